"""A line as pages draw it: every position worked out here, none in the browser."""

from msgspec import Struct

from bbfloor.brigade.line import Line
from bbfloor.brigade.tree import Point


class SubassemblyOutline(Struct):
    code: str
    name: str
    feeds: str | None
    first_step: int
    last_step: int
    from_position: float
    to_position: float
    start: Point | None
    end: Point | None


class StepOutline(Struct, omit_defaults=True):
    name: str
    subassembly: str
    position: float
    seconds: float
    station: bool = False
    whole: bool = False
    skill: str = ""


class Outline(Struct):
    """Subassemblies and steps are in the order of the route."""

    code: str
    name: str
    work: float
    subassemblies: list[SubassemblyOutline]
    steps: list[StepOutline]


def outline(line: Line) -> Outline:
    route, benches = line.route, line.benches
    subassemblies = []
    for code in route.order:
        each, span = line.tree[code], route.span(code)
        first, last = route.steps[span[0]], route.steps[span[-1]]
        subassemblies.append(
            SubassemblyOutline(
                code=code,
                name=each.title,
                feeds=each.feeds,
                first_step=first.index,
                last_step=last.index,
                from_position=first.start,
                to_position=last.end,
                start=each.start,
                end=each.end,
            )
        )
    steps = [
        StepOutline(s.step.name, s.subassembly, s.start, s.seconds, station, whole, s.step.skill)
        for s, station, whole in zip(route.steps, benches.station, benches.whole, strict=True)
    ]
    return Outline(line.code, line.title, route.work, subassemblies, steps)
