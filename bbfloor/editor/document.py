"""A draft as the editor holds it: numbers as they were typed, and no promise that it can run."""

from collections import defaultdict
from typing import Any

from msgspec import Struct

from bbfloor.brigade.line import Confirm
from bbfloor.brigade.tree import Point
from bbfloor.lines import models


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


class WorkerForm(Struct):
    code: str  # blank for somebody new
    name: str
    speed: str


def document_of(line: models.Line) -> Document:
    """Straight from the rows, so that a draft which was spoiled elsewhere can be mended here."""
    rows, steps = list(line.subassemblies.order_by("pk")), _steps(line)
    keys = {each.pk: f"s{number}" for number, each in enumerate(rows)}
    by_code = {each.code: keys[each.pk] for each in rows}
    return Document(
        name=line.name,
        subassemblies=[_subassembly(each, keys, steps[each.pk]) for each in rows],
        route=[keys[each.pk] for each in sorted(rows, key=lambda each: each.route_order)],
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
    )


def written(number: float | None) -> str:
    """Text that reads back as exactly this number."""
    return "" if number is None else str(number).removesuffix(".0")


def _subassembly(
    row: models.Subassembly, keys: dict[int, str], steps: list[StepForm]
) -> SubassemblyForm:
    start, end = (
        None if x is None or y is None else (x, y)
        for x, y in ((row.start_x, row.start_y), (row.end_x, row.end_y))
    )
    return SubassemblyForm(
        key=keys[row.pk],
        code=row.code,
        steps=steps,
        feeds=keys.get(row.feeds_id) if row.feeds_id else None,
        name=row.name,
        quantity=written(row.quantity),
        start=start,
        end=end,
        components=_components(row.components),
    )


def _steps(line: models.Line) -> dict[int, list[StepForm]]:
    """Without model instances, since saving reads thousands while it holds the write lock."""
    rows = models.Step.objects.filter(subassembly__line=line).values_list(
        "subassembly", "name", "seconds", "source_id", "estimated", "text", "picture", "components"
    )
    found = defaultdict(list)
    for owner, name, seconds, source, estimated, text, picture, components in rows:
        used = _components(components)
        found[owner].append(
            StepForm(name, written(seconds), source, estimated, text, picture, used)
        )
    return found


def _components(stored: list[dict[str, Any]] | None) -> list[ComponentForm]:
    return [
        ComponentForm(**{**each, "quantity": written(each.get("quantity", 1))})
        for each in stored or ()
    ]
