"""The line file: a Line as plain data, and back."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import Field, fields, replace
from enum import StrEnum
from typing import Any, TypeVar

from bbfloor.brigade import values
from bbfloor.brigade.errors import InvalidLine, refuse_any
from bbfloor.brigade.line import Confirm, Distances, HandoffMode, Line, Worker
from bbfloor.brigade.route import Route
from bbfloor.brigade.tree import Component, Step, Subassembly, Tree, step_extras
from bbfloor.formats import fields as read
from bbfloor.formats.assembling import any_route
from bbfloor.formats.fields import Fields
from bbfloor.formats.limits import size_problems
from bbfloor.planning.routes import default_route

FORMAT = 1

Choice = TypeVar("Choice", bound=StrEnum)

# In the order in which they are written.
_KEYS: dict[type, tuple[str, ...]] = {
    Line: (
        *("format", "code", "name", "subassemblies", "route", "workers", "distances"),
        *("walk_speed", "handoff_seconds", "keep_spares", "confirm", "require_scan"),
        *("stations", "whole_steps", "handoff"),
    ),
    Subassembly: ("code", "name", "feeds", "quantity", "start", "end", "steps", "components"),
    Step: ("id", *(each.name for each in fields(Step) if each.name != "id")),
    Component: ("code", "name", "quantity", "unit"),
    Worker: ("code", "name", "speed", "skills"),
}
_DEFAULTS = {kind: {each.name: each.default for each in fields(kind)} for kind in _KEYS}

# A step's fields are read by their type, which may also allow None.
_READERS: dict[Any, Callable[[object], Any]] = {
    bool: read.flag,
    str: read.text,
    int: read.whole,
    float: read.number,
    int | str: read.identifier,
    tuple[str, ...]: read.texts,
}
_READERS |= {kind | None: reader for kind, reader in _READERS.items()}
_BY_TYPE = [each for each in fields(Step) if each.name not in ("name", "seconds", "components")]

# Lets the rest of a line be checked when its own tree or route is wrong.
STAND_IN = Route(Tree((Subassembly("-", (Step("-", 1),)),)), ("-",))


def from_data(data: object) -> Line:
    """The line that parsed JSON or YAML describes. Raises InvalidLine with every problem."""
    problems: list[str] = []
    top = Fields(data, "", problems, _KEYS[Line])
    if not top.is_mapping:
        raise InvalidLine(f"a line file holds keys with values, not {read.shown(data)}")
    _check_format(top)
    tree = _tree(top)
    order = top.get("route", read.texts, None)
    route = _route(tree, order, problems) if tree else STAND_IN
    distances = _distances(top)
    try:
        line = Line(
            code=top.need("code", read.text, "line"),
            route=route,
            name=top.get("name", read.text, ""),
            workers=_workers(top),
            distances=distances if tree else {},
            walk_speed=top.get("walk_speed", read.number, None),
            handoff_seconds=top.get("handoff_seconds", read.number, 0.0),
            keep_spares=top.get("keep_spares", read.whole, None),
            confirm=top.get("confirm", _one_of(Confirm), Confirm.STEP),
            require_scan=top.get("require_scan", read.flag, False),
            stations=top.get("stations", read.flag, False),
            whole_steps=top.get("whole_steps", read.flag, False),
            handoff=top.get("handoff", _one_of(HandoffMode), HandoffMode.MEET),
        )
    except InvalidLine as error:
        raise InvalidLine(*problems, *error.problems) from None
    refuse_any(problems)
    return replace(line, route=default_route(line)) if order is None else line


def to_data(line: Line) -> dict[str, Any]:
    """Ready for JSON, without defaults. `from_data` gives an equal line back."""
    given = {
        "format": FORMAT,
        "subassemblies": line.tree.subassemblies,
        "route": line.route.order,
        "distances": line.distances or None,
    }
    return _written(line, given)


def extras_of(step: Step) -> dict[str, Any]:
    """As a line file has them: without those that have their default."""
    found = ((each, getattr(step, each.name)) for each in step_extras())
    return {each.name: _plain(value) for each, value in found if value != each.default}


def with_extras(step: Step, data: object) -> Step:
    """The reverse of `extras_of`, for a step that has none yet. Raises InvalidLine."""
    if data == {}:
        return step
    given = Fields(data, "", [], [each.name for each in step_extras()])
    extras = _typed(given, step_extras())
    refuse_any([*given.problems, *Step("-", 1, **extras).problems()])
    return replace(step, **extras)


def skills_of(worker: Worker) -> list[str | dict[str, str]]:
    """As a line file lists them."""
    until = dict(worker.until)
    return [{"code": x, "until": until[x]} if x in until else x for x in worker.skills]


def with_skills(worker: Worker, given: Fields) -> Worker:
    """The reverse of `skills_of`. Problems are noted in `given`."""
    skills = []
    for number, data in enumerate(given.entries("skills"), 1):
        data = {"code": data} if isinstance(data, str) else data
        place = given.within(_place("skill", data, number))
        skill = Fields(data, place, given.problems, ("code", "until"))
        code = skill.need("code", read.text, f"number {number}")
        skills.append((code, skill.get("until", read.day, "")))
    skills.sort()
    until = tuple(each for each in skills if each[1])
    return replace(worker, skills=tuple(code for code, _ in skills), until=until)


def _written(thing: object, given: Mapping[str, object]) -> dict[str, Any]:
    kind = type(thing)
    data = {}
    for key in _KEYS[kind]:
        value = given[key] if key in given else getattr(thing, key)
        # The root says `feeds: null`, so that it reads as meant and not as forgotten.
        if key == "feeds" or (value is not None and value != _DEFAULTS[kind].get(key)):
            data[key] = _plain(value)
    return data


def _plain(value: object) -> object:
    match value:
        case StrEnum():
            return value.value
        case Worker() if value.until:
            return _written(value, {"skills": skills_of(value)})
        case float() if value.is_integer():
            return int(value)
        case tuple() | list():
            return [_plain(each) for each in value]
        case Mapping():
            return {key: _plain(each) for key, each in value.items()}
    return _written(value, {}) if type(value) in _KEYS else value


def _check_format(top: Fields) -> None:
    version = top.need("format", read.whole, FORMAT)
    if version > FORMAT:
        # Its other keys may mean anything, so they are not judged.
        raise InvalidLine(
            f"format {read.shown(version)} is newer than this bbfloor, which reads format {FORMAT}"
        )
    if version < FORMAT:
        top.note(f"format must be {FORMAT}, not {read.shown(version)}")


def _tree(top: Fields) -> Tree | None:
    entries = top.need("subassemblies", read.listed, None)
    if entries is None:
        return None
    refuse_any(size_problems(*_sizes(entries)))
    found = [_subassembly(each, number, top.problems) for number, each in enumerate(entries, 1)]
    subassemblies = tuple(each for each in found if each)
    if len(subassemblies) < len(found):
        # With a subassembly unknown, complaints about the tree's shape would mislead.
        for each in subassemblies:
            top.problems.extend(
                f"subassembly {read.shown(each.code)}: {p}" for p in each.problems()
            )
        return None
    try:
        return Tree(subassemblies)
    except InvalidLine as error:
        top.problems.extend(error.problems)
        return None


def _sizes(entries: list[object]) -> tuple[int, int, int]:
    def under(key: str, holders: list[object]) -> list[object]:
        lists = (each.get(key) for each in holders if isinstance(each, Mapping))
        return [entry for each in lists if isinstance(each, list | tuple) for entry in each]

    steps = under("steps", entries)
    return len(entries), len(steps), len(under("components", entries + steps))


def _place(kind: str, data: object, number: int) -> str:
    code = data.get("code") if isinstance(data, Mapping) else None
    named = isinstance(code, str) and code
    return f"{kind} {read.shown(code)}" if named else f"{kind} number {number}"


def _subassembly(data: object, number: int, problems: list[str]) -> Subassembly | None:
    given = Fields(data, _place("subassembly", data, number), problems, _KEYS[Subassembly])
    before = len(problems)
    code = given.need("code", read.text, "")
    feeds = given.get("feeds", read.text, None)
    has_its_place = given.is_mapping and len(problems) == before
    stand_in: list[object] = [{"seconds": 1}]
    steps = given.need("steps", read.listed, stand_in)
    subassembly = Subassembly(
        code=code,
        feeds=feeds,
        name=given.get("name", read.text, ""),
        quantity=given.get("quantity", read.number, 1.0),
        start=given.get("start", read.point, None),
        end=given.get("end", read.point, None),
        steps=tuple(_step(each, n, given) for n, each in enumerate(steps, 1)),
        components=_components(given),
    )
    return subassembly if has_its_place else None


def _step(data: object, number: int, parent: Fields) -> Step:
    given = Fields(data, parent.within(f"step {number}"), parent.problems, _KEYS[Step])
    return Step(
        name=given.get("name", read.text, f"Step {number}"),
        seconds=given.need("seconds", read.number, 1.0),
        **_typed(given, _BY_TYPE),
        components=_components(given),
    )


def _typed(given: Fields, wanted: Iterable[Field[Any]]) -> dict[str, Any]:
    return {each.name: given.get(each.name, _READERS[each.type], each.default) for each in wanted}


def _components(parent: Fields) -> tuple[Component, ...]:
    found = []
    for number, data in enumerate(parent.entries("components"), 1):
        data = {"code": data} if isinstance(data, str) else data
        place = parent.within(_place("component", data, number))
        given = Fields(data, place, parent.problems, _KEYS[Component])
        found.append(
            Component(
                code=given.need("code", read.text, f"number {number}"),
                name=given.get("name", read.text, ""),
                quantity=given.get("quantity", read.number, 1.0),
                unit=given.get("unit", read.text, ""),
            )
        )
    return tuple(found)


def _route(tree: Tree, order: tuple[str, ...] | None, problems: list[str]) -> Route:
    if order is not None:
        try:
            return Route(tree, order)
        except InvalidLine as error:
            problems.extend(error.problems)
    return any_route(tree)


def _workers(top: Fields) -> tuple[Worker, ...]:
    found = []
    for number, data in enumerate(top.entries("workers"), 1):
        given = Fields(data, _place("worker", data, number), top.problems, _KEYS[Worker])
        worker = Worker(
            code=given.need("code", read.text, f"number {number}"),
            speed=given.get("speed", read.number, 1.0),
            name=given.get("name", read.text, ""),
        )
        found.append(with_skills(worker, given))
    return tuple(found)


def _distances(top: Fields) -> Distances:
    if (data := top.data.get("distances")) is None:
        return {}
    table = Fields(data, "distances", top.problems)
    found = {}
    for after in table.names():
        place = f"distances from {after[: values.MAX_CODE]!r}"
        row = Fields(table.data[after], place, top.problems)
        found[after] = {before: row.need(before, read.number, 0.0) for before in row.names()}
    return found


def _one_of(choices: type[Choice]) -> Callable[[object], Choice]:
    def choice(value: object) -> Choice:
        if not isinstance(value, str) or value not in tuple(choices):
            raise read.Wrong(" or ".join(choices))
        return choices(value)

    return choice
