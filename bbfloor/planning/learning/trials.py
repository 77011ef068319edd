"""What the model makes of one lineup, and how much each worker's speed matters to that."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from statistics import fmean

import numpy as np
from numpy.random import SFC64, Generator

from bbfloor.brigade.line import Line
from bbfloor.planning.conditions import Floats, draw
from bbfloor.planning.start import Start
from bbfloor.planning.track import Track
from bbfloor.planning.uncertainty import Uncertainty

BOTTLENECK = 0.9  # of the crew's mean speed
TRIAL_ITEMS, TRIAL_STEPS, TRIAL_RUNS = 80, 200_000, (4, 64)
NUDGE = 0.06  # the deviation of each speed in a trial of its influence
RIDGE = 0.003  # a run's own noise over the doubt in an influence, squared

Marks = tuple[int, ...] | None  # as in Start


def influence(line: Line, marks: Marks, cv: float) -> Floats:
    """By rank: each speed's share in the output."""
    speeds = [worker.speed for worker in line.workers]
    if line.is_plain:
        return _plain_influence(speeds)
    # Whoever works at a busy station or has a scarce skill sets the output. A trial finds them.
    shares = np.array(speeds) / sum(speeds)
    drawn, rates = _trial(line, marks, cv, dict.fromkeys((x.code for x in line.workers), NUDGE))
    nudges = np.log(drawn) - np.log(drawn).mean(axis=0)
    unexplained = np.log(rates) - nudges @ shares
    curve = np.einsum("rv,rw->vw", nudges, nudges) + RIDGE * np.eye(len(speeds))
    shares = np.maximum(shares + np.linalg.solve(curve, unexplained @ nudges), 0.01 * shares)
    found: Floats = shares / shares.sum()
    return found


def _plain_influence(speeds: Sequence[float]) -> Floats:
    # Slow workers at the end hold up the rest, and then set the output alone.
    last = min(range(len(speeds)), key=lambda rank: fmean(speeds[rank:]))
    first = last if fmean(speeds[last:]) < BOTTLENECK * fmean(speeds) else 0
    shares: Floats = np.r_[np.zeros(first), speeds[first:]] / sum(speeds[first:])
    return shares


def rate(
    line: Line, marks: Marks, cv: float, deviations: Mapping[str, float], shares: Floats
) -> float:
    """Standard seconds of work in a second, with no scrap or stoppage. `shares` is `influence`."""
    drawn, rates = _trial(line, marks, cv, deviations)
    speeds = np.array([worker.speed for worker in line.workers])
    weights = speeds / speeds.sum() if line.is_plain else shares
    luck = drawn.mean(axis=0) / speeds @ weights  # of the speeds that happened to be drawn
    return float(rates.mean() / luck)


def _trial(
    line: Line, marks: Marks, cv: float, deviations: Mapping[str, float]
) -> tuple[Floats, Floats]:
    """Each run's speeds, and its rate once it is under way."""
    from bbfloor.planning.arrays import Shifts  # numba takes a while to load

    speed, crew = sum(worker.speed for worker in line.workers), len(line.workers)
    track, items = Track(line), TRIAL_ITEMS + 4 * crew
    cycle = track.round_trip(len(track.legs), speed / crew) / crew + 2 * line.handoff_seconds
    start = None
    if not line.is_plain:
        start, fastest = (
            replace(Start.placed(line), marks=marks),
            max(x.speed for x in line.workers),
        )
        stations = (x.seconds for x in line.route.steps if line.benches.station[x.index])
        cycle = max(cycle, max(stations, default=0) / fastest)
    moments = np.linspace(items * cycle / 4, items * cycle, 23)
    count = int(np.clip(TRIAL_STEPS / (items * len(line.route.steps)), *TRIAL_RUNS))
    rng = Generator(SFC64(0))
    conditions = draw(rng, line, Uncertainty(deviations), moments, count)
    made = Shifts(line, start, moments[-1]).run(rng, cv, conditions).items
    centred = moments - moments.mean()
    slopes = np.einsum("rm,m->r", made, centred) / (centred**2).sum()
    return 1 / conditions.paces, np.maximum(slopes, 1 / moments[-1]) * line.route.work
