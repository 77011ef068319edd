"""How many items by a given time, with variable work and all that is uncertain about a line."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from math import ceil

import numpy as np
from numpy.random import SFC64, Generator

from bbfloor.brigade import values
from bbfloor.brigade.errors import refuse_any
from bbfloor.brigade.line import Line
from bbfloor.brigade.skills import crew_problems
from bbfloor.planning.conditions import Floats, draw, stoppage_rate
from bbfloor.planning.start import Start
from bbfloor.planning.uncertainty import Uncertainty

MAX_HOURS = 10_000
MAX_RUNS = 100_000
MAX_CV = 5
MAX_STEPS = 10**10  # in all runs together: some minutes of computing

FAN_POINTS = 24
BAND_RUNS = 2000  # enough for the bands of the hand-offs
BATCH_STEPS = 4_000_000  # between two reports of progress
BATCH_RUNS = 500


@dataclass(frozen=True, slots=True)
class Items:
    mean: float
    p10: int
    p50: int
    p90: int


@dataclass(frozen=True, slots=True)
class Band:
    """Positions between which a hand-off falls, late in the time forecast."""

    p10: float
    p50: float
    p90: float


@dataclass(frozen=True, slots=True)
class FanPoint:
    seconds: float
    p10: int
    p50: int
    p90: int


@dataclass(frozen=True, slots=True)
class Forecast:
    items: Items  # completed from now on
    target_chance: float | None  # of at least the target
    handoffs: tuple[Band | None, ...]  # None where the time is too short to see one
    fan: tuple[FanPoint, ...]  # from now to the end


def forecast(
    line: Line,
    *,
    hours: float,
    runs: int,
    cv: float,
    seed: int,
    start: Start | None = None,
    uncertainty: Uncertainty | None = None,
    target: int | None = None,
    progress: Callable[[float], object] | None = None,
) -> Forecast:
    """Each step of each item has gamma-distributed work with the coefficient of variation `cv`.

    `progress` is told the share of the runs that is done.
    """
    uncertainty = uncertainty or Uncertainty()
    refuse_any([*_problems(hours, runs, cv, seed, target), *uncertainty.problems(line)])
    start = start or Start.placed(line)
    refuse_any([*start.problems(line), *crew_problems(line)])
    horizon = hours * 3600
    steps = _steps_in_a_run(line, horizon, uncertainty)
    refuse_any(_size_problems(steps * runs))

    from bbfloor.planning.arrays import Shifts  # numba takes a while to load

    shifts, rng = Shifts(line, start, horizon), Generator(SFC64(seed))
    moments = np.linspace(0, horizon, FAN_POINTS + 1)
    batch = min(ceil(BATCH_STEPS / steps), BATCH_RUNS)
    counts, handoffs = [], []
    for done in range(0, runs, batch):
        size = min(batch, runs - done)
        outcomes = shifts.run(rng, cv, draw(rng, line, uncertainty, moments, size))
        counts.append(outcomes.items)
        if done < BAND_RUNS:
            handoffs.append(outcomes.handoffs)
        if progress:
            progress((done + size) / runs)

    items = np.concatenate(counts)
    fan = np.percentile(items, (10, 50, 90), axis=0, method="inverted_cdf").T.tolist()
    return Forecast(
        items=Items(float(items[:, -1].mean()), *fan[-1]),
        target_chance=None if target is None else float(np.mean(items[:, -1] >= target)),
        handoffs=tuple(map(_band, np.concatenate(handoffs).T)),
        fan=tuple(FanPoint(at, *row) for at, row in zip(moments.tolist(), fan, strict=True)),
    )


def _band(positions: Floats) -> Band | None:
    seen = positions[~np.isnan(positions)]
    return Band(*np.percentile(seen, (10, 50, 90)).tolist()) if len(seen) else None


def _steps_in_a_run(line: Line, horizon: float, uncertainty: Uncertainty) -> float:
    """Roughly. A hand-off or a stoppage costs as much as a few steps."""
    workers = len(line.workers)
    items = horizon * sum(worker.speed for worker in line.workers) / line.route.work + workers
    stoppages = horizon * stoppage_rate(uncertainty.stoppages)
    return items * (len(line.route.steps) + 3 * workers) + 3 * stoppages


def _problems(hours: float, runs: int, cv: float, seed: int, target: int | None) -> Iterator[str]:
    if not 0 < hours <= MAX_HOURS:
        yield f"hours must be above 0 and at most {MAX_HOURS:,}, not {hours}"
    if not isinstance(runs, int) or not 1 <= runs <= MAX_RUNS:
        yield f"runs must be a whole number from 1 to {MAX_RUNS:,}, not {runs}"
    if not 0 <= cv <= MAX_CV:
        yield f"cv must be a number from 0 to {MAX_CV}, not {cv}"
    if not isinstance(seed, int) or seed < 0:
        yield f"seed must be a whole number, 0 or more, not {seed}"
    if target is not None:
        yield from values.not_negative("target", target)


def _size_problems(steps: float) -> Iterator[str]:
    if steps > MAX_STEPS:
        yield (
            f"hours and runs: together they ask for about {steps:.1e} steps, "
            f"and the limit is {MAX_STEPS:.0e}; lower one of them"
        )
