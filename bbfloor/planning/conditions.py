"""Draw each run's speeds, scrap rates and stoppages, from all that the observations allow."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from bbfloor.brigade.line import Line
from bbfloor.planning.simulator import MAX_SCRAP
from bbfloor.planning.uncertainty import Scrap, Stoppages, Uncertainty

Floats = NDArray[np.float64]

# Seeing no scrap in a few items does not rule it out: start as if from half a part in ten items.
PRIOR_SCRAP, PRIOR_ITEMS = 0.5, 10

# Seconds of running credited to each stoppage at least, so that a short record gives a sane rate.
LEAST_RUNNING = 60.0


class Conditions(NamedTuple):
    """One row for each run."""

    paces: Floats  # by rank: seconds for a standard second
    scrap: Floats  # by subassembly, in route order: the chance that its part is scrapped
    running: Floats  # by moment asked about: the seconds that the line has run by then


def draw(rng: Generator, line: Line, known: Uncertainty, moments: Floats, runs: int) -> Conditions:
    return Conditions(
        1 / _speeds(rng, line, known, runs),
        _scrap(rng, line, known.scrap, runs),
        _running(rng, known.stoppages, moments, runs),
    )


def stoppage_rate(seen: Stoppages | None) -> float:
    """Stoppages for each second of running."""
    if not seen or not seen.count:
        return 0.0
    stopped = seen.count * sum(seen.durations) / len(seen.durations)
    return seen.count / max(seen.seconds - stopped, LEAST_RUNNING * seen.count)


def _speeds(rng: Generator, line: Line, known: Uncertainty, runs: int) -> Floats:
    """Log-normal around the stored speeds."""
    stored = np.array([worker.speed for worker in line.workers], dtype=float)
    deviations = np.array([known.speeds.get(worker.code, 0.0) for worker in line.workers])
    sigma = np.sqrt(np.log1p(deviations**2))
    speeds: Floats = stored * rng.lognormal(-(sigma**2) / 2, sigma, (runs, len(stored)))
    return speeds


def _scrap(rng: Generator, line: Line, seen: Scrap | None, runs: int) -> Floats:
    """From each rate's beta posterior."""
    shape = (runs, len(line.tree))
    if not seen or not (seen.items or any(seen.counts.values())):
        return np.zeros(shape)
    counts = np.array([seen.counts.get(code, 0) for code in line.route.order])
    sound = np.maximum(seen.items - counts, 0)
    rates = rng.beta(counts + PRIOR_SCRAP / len(counts), sound + PRIOR_ITEMS, shape)
    return np.minimum(rates, MAX_SCRAP)


def _running(rng: Generator, seen: Stoppages | None, moments: Floats, runs: int) -> Floats:
    """Stoppages come at random, at a rate and of a mean length that are uncertain themselves."""
    running = np.tile(moments, (runs, 1))
    if not seen or not seen.count:
        return running
    horizon, durations = moments[-1], np.array(seen.durations, dtype=float)
    rates = stoppage_rate(seen) * rng.gamma(seen.count, 1 / seen.count, runs)
    scales = len(durations) / rng.gamma(len(durations) + 1, 1, runs)
    for row, count, scale in zip(running, rng.poisson(rates * horizon), scales, strict=True):
        # Running time and time stood still, at the start and the end of each stoppage.
        ran = np.repeat(np.sort(rng.uniform(0, horizon, count)), 2)
        stood = np.repeat(np.cumsum(durations[rng.integers(len(durations), size=count)]), 2)
        ran, stood = np.r_[0, ran, horizon], scale * np.r_[0, 0, stood]
        row[:] = np.interp(moments, ran + stood, ran)
    return running
