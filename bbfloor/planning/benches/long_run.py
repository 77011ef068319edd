"""A line's output in the long run, within a budget of events and with no compiler."""

from dataclasses import dataclass, replace
from math import isnan
from random import Random
from statistics import fmean

from bbfloor.brigade.line import Line
from bbfloor.planning.benches import model
from bbfloor.planning.benches.exact import Exact
from bbfloor.planning.benches.marks import fair_start
from bbfloor.planning.effort import Effort
from bbfloor.planning.start import Start

HUMAN_CV = 0.25  # of one person's times for one step
MAX_ITEMS = 2000
SAME = 9  # digits
SETTLED = 0.01  # of the work content
EVENT_COST = 8  # against a leg of the plain prediction, for which budgets are set


@dataclass(frozen=True, slots=True)
class LongRun:
    items_per_hour: float
    handoffs: tuple[float, ...]  # their means
    settled_after: int | None  # items; None if the hand-offs keep moving
    effort: Effort


def at_standard_times(line: Line, start: Start, budget: int) -> LongRun:
    """Exact if the line repeats itself within the budget. Else the later half stands for it."""
    if _fewest(line, budget) < _enough(line):  # too large to be followed from any start
        start = replace(fair_start(line), marks=start.marks)
    run = Exact(line, start)
    sums: list[list[float]] = []
    seen: dict[object, int] = {}
    first = None
    while first is None and _goes_on(run, budget):
        sums.append(list(run.model.meters.sums))
        state = _state(run)
        first, seen[state] = seen.get(state), len(sums) - 1
    repeats, first = first is not None, (len(sums) - 1) // 2 if first is None else first
    seconds = run.completions[-1] - run.completions[first]
    work = sums[-1][model.PRODUCTIVE] - sums[first][model.PRODUCTIVE]
    # Items end in bunches, so short of a whole cycle the work done is the steadier measure.
    items = len(sums) - 1 - first if repeats else work / line.route.work
    ranks = zip(*run.gave_up[first + 1 :], strict=True)
    means = tuple(fmean([x for x in places if not isnan(x)] or [0.0]) for places in ranks)
    far = SETTLED * line.route.work
    off = [any(abs(a - b) > far for a, b in zip(x, means, strict=True)) for x in run.gave_up]
    settled = max((n for n, is_off in enumerate(off, 1) if is_off), default=0)
    return LongRun(
        3600 * items / seconds,
        means,
        settled if settled <= first + 1 else None,
        run.effort(sums[first]),
    )


def at_uneven_times(line: Line, start: Start, budget: int) -> float:
    """Items an hour, good to about 1%."""
    rng, shape = Random(0), HUMAN_CV**-2
    scales = [step.seconds / shape for step in line.route.steps]
    run = Exact(
        line,
        replace(fair_start(line), marks=start.marks),
        draw_work=lambda: [rng.gammavariate(shape, scale) for scale in scales],
    )
    sums = []
    while _goes_on(run, budget):
        sums.append(list(run.model.meters.sums))
    now, then = sums[-1], sums[len(sums) // 8]
    work = now[model.PRODUCTIVE] - then[model.PRODUCTIVE]
    return 3600 * work / line.route.work / (now[model.NOW] - then[model.NOW])


def _enough(line: Line) -> int:
    """Items, for all workers to have had a few."""
    return 4 * len(line.workers) + 4


def _fewest(line: Line, budget: int) -> int:
    return min(_enough(line), max(2 * budget // (EVENT_COST * model.events_an_item(line)), 3))


def _goes_on(run: Exact, budget: int) -> bool:
    """Complete one more item, if the budget allows it or there are too few to judge by."""
    done, is_spent = len(run.completions), run.counts[model.EVENTS] > budget / EVENT_COST
    # Items that end at one instant give no rate.
    is_enough = (
        done >= _fewest(run.line, budget) and run.completions[(done - 1) // 2] < run.completions[-1]
    )
    if is_enough and (is_spent or done >= MAX_ITEMS):
        return False
    run.complete()
    return True


def _state(run: Exact) -> object:
    m, count = run.model, run.counts[model.ITEMS]
    slots = m.items.slots[:count]
    numbers = (*m.items.shares[:count], *m.hands.backs, *m.hands.busy)
    return (
        *m.queue.steps[:count],
        *m.queue.holders[:count],
        *(round(each, SAME) for each in numbers),
        *m.meters.spares,
        *(m.items.tidy[slot] for slot in slots),
    )
