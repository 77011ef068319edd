"""Single changes that would raise a line's output, ranked by what they gain."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum

from bbfloor.brigade.line import HandoffMode, Line
from bbfloor.brigade.skills import can_finish, orderable
from bbfloor.planning.benches.costs import Cause, Cost
from bbfloor.planning.benches.limit import Limit
from bbfloor.planning.benches.search import (
    LONG,
    MEDIUM,
    WORTH_MOVING,
    Choice,
    afforded,
    choose_lineup,
    choose_marks,
    roughly,
)

MOST_OF_A_KIND = 3
MOST_LESSONS = 60  # of those that get a rough trial


class Change(StrEnum):
    LINEUP = "lineup"
    LEAVE_READY = "leave_ready"
    DIVISIBLE = "divisible"
    NO_STATION = "no_station"
    TEACH = "teach"


@dataclass(frozen=True, slots=True)
class Remedy:
    """`gain` is a share of today's output, and None if that is nothing."""

    change: Change
    items_per_hour: float = 0.0
    gain: float | None = None
    step: int | None = None
    worker: str | None = None
    skill: str = ""
    lineup: tuple[str, ...] = ()


def remedies_for(
    line: Line, cv: float, present: Choice | None, limit: Limit, costs: Sequence[Cost]
) -> tuple[Remedy, ...]:
    """`present` is None if the lineup cannot finish an item."""
    near = present.marks if present else None
    changes = [*(_of_steps(line, limit, costs) if present else ()), *_lessons(line, cv)]
    tried = [(remedy, choose_marks(other, cv, near or None)) for remedy, other in changes]
    if present or orderable(line, line.workers):
        best = choose_lineup(line, cv, present).best
        tried.append((Remedy(Change.LINEUP, lineup=tuple(x.code for x in best.line.workers)), best))
    today = present.items_per_hour if present else 0.0
    found = (
        replace(remedy, items_per_hour=rate, gain=rate / today - 1 if today else None)
        for remedy, choice in tried
        if (rate := choice.items_per_hour) > today * (1 + WORTH_MOVING)
    )
    return tuple(sorted(found, key=lambda each: -each.items_per_hour))


def _of_steps(line: Line, limit: Limit, costs: Sequence[Cost]) -> Iterator[tuple[Remedy, Line]]:
    if not line.leaves_ready and len(line.workers) > 1:
        yield Remedy(Change.LEAVE_READY), replace(line, handoff=HandoffMode.LEAVE)

    def dearest(cause: Cause, first: Sequence[int] = ()) -> list[int]:
        steps = [x.step for x in costs if x.cause is cause and x.step is not None]
        return list(dict.fromkeys([*first, *steps]))[: afforded(line, LONG, MOST_OF_A_KIND)]

    for step in dearest(Cause.WHOLE_STEP):
        yield Remedy(Change.DIVISIBLE, step=step), line.with_step(step, whole=False)
    for step in dearest(Cause.STATION, limit.stations):
        yield Remedy(Change.NO_STATION, step=step), line.with_step(step, station=False)


def _lessons(line: Line, cv: float) -> list[tuple[Remedy, Line]]:
    """The most promising of teaching one person one skill."""
    found: list[tuple[Remedy, Line]] = []
    for skill in line.skills:
        for worker in (each for each in line.workers if skill not in each.skills):
            taught = replace(worker, skills=(*worker.skills, skill))
            crew = tuple(taught if each is worker else each for each in line.workers)
            if len(found) < afforded(line, MEDIUM, MOST_LESSONS) and can_finish(line, crew):
                lesson = Remedy(Change.TEACH, worker=worker.code, skill=skill)
                found.append((lesson, replace(line, workers=crew)))
    return sorted(found, key=lambda each: -roughly(each[1], cv))[:MOST_OF_A_KIND]
