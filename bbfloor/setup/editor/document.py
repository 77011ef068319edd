"""A draft as the editor holds it: numbers as they were typed, and no promise that it can run."""

from typing import Any

from msgspec import Struct

from bbfloor.brigade.line import Confirm, HandoffMode
from bbfloor.brigade.tree import Component, Point, Step
from bbfloor.formats.linefile import extras_of
from bbfloor.lines import drafts, models


class ComponentForm(Struct):
    code: str
    name: str = ""
    quantity: str = "1"
    unit: str = ""


class StepForm(Struct):
    name: str
    time: str
    id: int | str | None = None
    estimated: bool = False
    text: str = ""
    picture: str = ""
    components: list[ComponentForm] = []
    extras: dict[str, Any] = {}  # the page sends them back, whether it shows them or not


class SubassemblyForm(Struct):
    """The rest of the document refers to its `key`, so that its code can be retyped."""

    key: str
    code: str
    steps: list[StepForm]
    feeds: str | None = None
    name: str = ""
    quantity: str = "1"
    start: Point | None = None
    end: Point | None = None
    components: list[ComponentForm] = []


class DistanceForm(Struct):
    after: str
    before: str
    metres: str


class Document(Struct):
    name: str
    subassemblies: list[SubassemblyForm]
    route: list[str]
    distances: list[DistanceForm] = []
    confirm: Confirm = Confirm.STEP
    require_scan: bool = False
    keep_spares: str = ""
    walk_speed: str = ""
    handoff_seconds: str = ""
    stations: bool = False
    whole_steps: bool = False
    handoff: HandoffMode = HandoffMode.MEET

    def in_route_order(self) -> list[SubassemblyForm]:
        """Any that the route leaves out come last."""
        places = {key: place for place, key in enumerate(self.route)}
        return sorted(self.subassemblies, key=lambda each: places.get(each.key, len(places)))

    def has_skills(self) -> bool:
        return any(step.extras.get("skill") for each in self.subassemblies for step in each.steps)

    def pictures(self) -> set[str]:
        return {step.picture for each in self.subassemblies for step in each.steps} - {""}


class WorkerForm(Struct):
    code: str  # blank for somebody new
    name: str
    speed: str


def document_of(line: models.Line) -> Document:
    """Straight from the rows, so that a draft which was spoiled elsewhere can be mended here."""
    subassemblies, route = _tree(drafts.rows_of(line.pk))
    by_code = {each.code: each.key for each in subassemblies}
    return Document(
        name=line.name,
        subassemblies=subassemblies,
        route=route,
        distances=[
            DistanceForm(by_code[after], by_code[before], written(metres))
            for after, row in line.distances.items()
            for before, metres in row.items()
            if after in by_code and before in by_code
        ],
        confirm=Confirm(line.confirm),
        require_scan=line.require_scan,
        keep_spares=written(line.keep_spares),
        walk_speed=written(line.walk_speed),
        handoff_seconds=written(line.handoff_seconds or None),
        stations=line.stations,
        whole_steps=line.whole_steps,
        handoff=HandoffMode(line.handoff),
    )


def written(number: float | None) -> str:
    """Text that reads back as exactly this number."""
    return "" if number is None else str(number).removesuffix(".0")


def _tree(rows: drafts.Rows) -> tuple[list[SubassemblyForm], list[str]]:
    found = list(rows.each())
    keys = {row.id: f"s{number}" for number, (row, _) in enumerate(found)}
    route = [keys[row.id] for row, _ in sorted(found, key=lambda each: each[0].route_order)]
    return [_subassembly(row, keys, steps) for row, steps in found], route


def _subassembly(
    row: drafts.SubassemblyRow, keys: dict[int, str], steps: list[drafts.StepRow]
) -> SubassemblyForm:
    return SubassemblyForm(
        key=keys[row.id],
        code=row.code,
        steps=[_step(drafts.step_of(each)) for each in steps],
        feeds=keys.get(row.feeds_id) if row.feeds_id else None,
        name=row.name,
        quantity=written(row.quantity),
        start=drafts.point(row.start_x, row.start_y),
        end=drafts.point(row.end_x, row.end_y),
        components=_components(drafts.components(row.components)),
    )


def _step(step: Step) -> StepForm:
    return StepForm(
        name=step.name,
        time=written(step.seconds),
        id=step.id,
        estimated=step.estimated,
        text=step.text,
        picture=step.picture,
        components=_components(step.components),
        extras=extras_of(step),
    )


def _components(used: tuple[Component, ...]) -> list[ComponentForm]:
    return [ComponentForm(each.code, each.name, written(each.quantity), each.unit) for each in used]
