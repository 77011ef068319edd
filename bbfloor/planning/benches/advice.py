"""A line's limit, its output, what separates them, and what would help."""

from dataclasses import dataclass
from math import ceil

from bbfloor.brigade.errors import refuse_any
from bbfloor.brigade.line import Line
from bbfloor.brigade.skills import Shortfall, shortfall
from bbfloor.planning.benches.costs import Cost, costs_of
from bbfloor.planning.benches.limit import Limit, limit_of
from bbfloor.planning.benches.long_run import HUMAN_CV
from bbfloor.planning.benches.remedies import Remedy, remedies_for
from bbfloor.planning.benches.search import Choice, choose_marks
from bbfloor.planning.start import Start
from bbfloor.planning.zones import best_zones, uneven_rate


@dataclass(frozen=True, slots=True)
class Rival:
    """The best fixed zones, with the brigade's uneven times and as many items in progress."""

    items_per_hour: float
    in_progress: int
    gain: float  # the brigade's over them; below zero where zones win


@dataclass(frozen=True, slots=True)
class Advice:
    """Rates are for step times that vary by `cv`, with no scrap or stoppages."""

    cv: float
    full_items_per_hour: float
    limit: Limit
    items_per_hour: float
    marks: tuple[int, ...]
    costs: tuple[Cost, ...]
    remedies: tuple[Remedy, ...]
    zones: Rival | None
    shortfall: Shortfall | None


def advise(line: Line, cv: float = HUMAN_CV) -> Advice:
    refuse_any(Start().problems(line))
    lacking, limit = shortfall(line, [worker.skills for worker in line.workers]), limit_of(line)
    present = None if lacking else choose_marks(line, cv)
    costs = costs_of(line, present.trial, limit) if present else ()
    return Advice(
        cv=cv,
        full_items_per_hour=line.full_items_per_hour,
        limit=limit,
        items_per_hour=min(present.items_per_hour, limit.items_per_hour) if present else 0.0,
        marks=present.marks if present else (),
        costs=costs,
        remedies=remedies_for(line, cv, present, limit, costs),
        zones=rival_of(present, cv) if present else None,
        shortfall=lacking,
    )


def rival_of(brigade: Choice, cv: float) -> Rival:
    # Rounded up, so that any doubt is in the zones' favour.
    in_progress = max(ceil(round(brigade.trial.in_progress, 1)), len(brigade.line.workers))
    rate = uneven_rate(brigade.line, best_zones(brigade.line), cv, in_progress)
    return Rival(rate, in_progress, brigade.items_per_hour / rate - 1)
