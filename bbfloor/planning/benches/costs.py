"""What separates a line's output from its limit: where the crew's time goes, by cause."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import pairwise

from bbfloor.brigade.line import Line
from bbfloor.planning.benches import model
from bbfloor.planning.benches.limit import Limit
from bbfloor.planning.benches.trials import Trial

NOTHING = 1e-6  # of the output


class Cause(StrEnum):
    STATION = "station"
    WHOLE_STEP = "whole_step"
    SKILL = "skill"
    WALK = "walk"
    HANDING_OVER = "handing_over"
    HELD_UP = "held_up"  # behind a slower worker


@dataclass(frozen=True, slots=True)
class Cost:
    """A walk goes between two subassemblies, or back along one, which is then both."""

    cause: Cause
    items_per_hour: float = 0.0
    step: int | None = None
    skill: str = ""
    walk: tuple[str, str] | None = None


def costs_of(line: Line, trial: Trial, limit: Limit) -> tuple[Cost, ...]:
    """The largest first. They add up to the limit less the output."""
    full, lost = line.full_items_per_hour, defaultdict[Cost, float](float)
    for cost, amount in _lost(line, trial):
        lost[cost] += amount
    lost[Cost(Cause.HELD_UP)] = max(full - trial.items_per_hour - sum(lost.values()), 0.0)
    # The limit allows for some waiting at whatever sets it.
    setting = [
        each
        for each in lost
        if (each.cause is Cause.STATION and each.step in limit.stations)
        or each.skill in limit.skills
    ]
    if there := sum(lost[each] for each in setting):
        for each in setting:
            lost[each] *= max(1 - (full - limit.items_per_hour) / there, 0.0)
    scale = max(limit.items_per_hour - trial.items_per_hour, 0.0) / (sum(lost.values()) or 1)
    costs = (replace(each, items_per_hour=amount * scale) for each, amount in lost.items())
    felt = (each for each in costs if each.items_per_hour > NOTHING * full)
    return tuple(sorted(felt, key=lambda each: -each.items_per_hour))


def _lost(line: Line, trial: Trial) -> Iterator[tuple[Cost, float]]:
    waits = trial.waits.tolist()
    for step in range(len(line.route.steps)):
        yield Cost(Cause.STATION, step=step), waits[model.AT_STATION][step]
        yield Cost(Cause.WHOLE_STEP, step=step), waits[model.FOR_WHOLE][step]
        if skill := line.benches.skill(step):
            yield Cost(Cause.SKILL, skill=skill), waits[model.FOR_SKILL][step]
    yield Cost(Cause.HANDING_OVER), trial.handing_over
    # For each item, a gap is walked both ways, and a subassembly on the way back.
    order = line.route.order
    metres = {gap: 2 * line.gap(*gap) for gap in pairwise(order)}
    metres |= {(code, code): line.length(code) for code in order}
    total = sum(metres.values())
    for walk, length in metres.items() if total else ():
        yield Cost(Cause.WALK, walk=walk), trial.walking * length / total
