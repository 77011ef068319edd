"""The live forecast: from the state of the floor, with what the log has taught."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from math import ceil, inf

import numpy as np

from bbfloor.brigade.brigade import Brigade
from bbfloor.planning.forecast import MAX_CV, FanPoint, Forecast, Items, forecast
from bbfloor.planning.learning.calibration import calibrate
from bbfloor.planning.learning.lessons import Lessons
from bbfloor.planning.live import live_line, live_start
from bbfloor.planning.uncertainty import Uncertainty

# One seed for all states, so that the figures move only when the line does.
SEED = 0
STEPS = 3_000_000  # in all runs together: some tens of milliseconds
FEWEST_RUNS, MOST_RUNS = 120, 600
LONGEST_RUN = 100_000  # steps; the count for a longer time is scaled up from this many
# Many lines never record any scrap, so a record without any counts for more than its length.
CLEAN_RECORD = 3


@dataclass(frozen=True, slots=True)
class Expectation:
    forecast: Forecast  # of items from now on
    runs: int
    pace: float


def expect(
    brigade: Brigade,
    now: float,
    lessons: Lessons,
    *,
    seconds: float,
    target: int | None = None,
    stored: Mapping[str, float] | None = None,
) -> Expectation:
    """For the next `seconds`, if the present lineup works from now on. It needs a lineup."""
    start = live_start(brigade, now)
    model = calibrate(live_line(brigade), lessons, stored or {}, marks=start.marks, seconds=seconds)
    line, state, output = model.line, brigade.state, lessons.output
    # The pace stretches the clock, and so slows walking and working alike.
    modelled = seconds * model.pace
    items = modelled * sum(worker.speed for worker in line.workers) / line.route.work
    steps = items * (len(line.route.steps) + 3 * len(line.workers))
    scale = max(steps / LONGEST_RUN, 1)
    runs = round(min(max(STEPS / steps, FEWEST_RUNS), MOST_RUNS))
    scrap = output.scrap
    if not scrap.counts:
        scrap = replace(scrap, items=CLEAN_RECORD * scrap.items)
    found = forecast(
        line,
        hours=modelled / scale / 3600,
        runs=runs,
        cv=min(lessons.speeds.cv, MAX_CV),
        seed=SEED,
        start=start,
        uncertainty=Uncertainty(model.deviations, scrap, output.stoppages),
        target=None if target is None else ceil(target / scale),
    )
    most = inf if state.stop_at is None else max(state.stop_at - state.completed, len(state.items))

    def counts(band: Items | FanPoint) -> list[int]:
        return [round(min(count * scale, most)) for count in (band.p10, band.p50, band.p90)]

    def moment(point: FanPoint) -> float:
        """A novice is run at their mean speed, so the first items really come later than that."""
        steady = point.seconds * stretch
        if not model.progress:
            return steady
        times = np.linspace(0, seconds, len(model.progress))
        return float(np.interp(steady / seconds, model.progress, times))

    mean, stretch = min(found.items.mean * scale, most), scale / model.pace
    result = Forecast(
        Items(mean, *counts(found.items)),
        0.0 if target is not None and target > most else found.target_chance,
        found.handoffs,
        tuple(FanPoint(moment(point), *counts(point)) for point in found.fan),
    )
    return Expectation(result, runs, model.pace)
