"""Who is still getting faster, and by how much.

A novice's time falls as a power of their repetitions, counted in items. Neither the power nor the
practice that they had before the log is known, so all likely curves are weighed against each other,
and against a steady speed.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import hypot, log, sqrt

import numpy as np
from numpy.typing import NDArray

from bbfloor.planning.conditions import Floats
from bbfloor.planning.learning.fit import Fit, Mask, Table
from bbfloor.planning.learning.timings import Timing

USUAL_POWER, POWER_DEVIATION = -log(0.79, 2), 0.1  # 79% of the time after each doubling
POWERS = USUAL_POWER + POWER_DEVIATION * np.arange(-2, 3)
HEAD_STARTS = np.geomspace(1, 300, 16)  # items done before the log
NOVICES = 0.25  # of all workers, before any tap
LIKELY, CLEAR = 0.27, 0.95  # chances: to allow for a trend, and to say that there is one
FEWEST_ITEMS = 8
STEP_DEVIATION = 0.15  # of one person's speed from step to step, wrong standards included
POINTS = 24

# No curve goes on for ever, and none is known beyond the practice that was seen.
MOST_GAIN = log(2)
FUTURE_DOUBT = 0.2  # of the further gain


@dataclass(frozen=True, slots=True)
class Trend:
    """Gains and errors are in logarithms of a speed.

    `past` has the speed at some events of the log, by `seq`, as a share of the present one.
    `error` is the part of an estimate's that comes from not knowing the curve.
    """

    improving: bool  # beyond reasonable doubt
    past: tuple[tuple[int, float], ...]
    error: float
    items: float  # of practice so far, as the curve suggests
    power: float
    power_error: float

    def share_at(self, seqs: Sequence[int]) -> Floats:
        known, shares = np.array(self.past).T
        found: Floats = np.interp(seqs, known, shares)
        return found

    def gain(self, items: Floats) -> Floats:
        """After so many more."""
        found: Floats = MOST_GAIN * np.tanh(self.power * np.log1p(items / self.items) / MOST_GAIN)
        return found

    def doubt(self, gain: float) -> float:
        """Of the speed after that gain, against the mean one in the log.

        A steeper curve means both a higher speed now and more to come, so those errors add up.
        """
        return hypot(self.error + gain * self.power_error / self.power, FUTURE_DOUBT * gain)


def at_present_speeds(table: Table, timings: Sequence[Timing], trends: dict[str, Trend]) -> Table:
    """With the seconds that each worker would need now."""
    seconds, seqs = table.seconds.copy(), [timing.seq for timing in timings]
    for code, trend in trends.items():
        seconds[:, table.workers.index(code)] *= trend.share_at(seqs)
    return replace(table, seconds=seconds)


def find_trends(
    table: Table, timings: Sequence[Timing], rows: Mask, found: Fit, allowed: dict[str, Trend]
) -> dict[str, Trend]:
    """The table and the fit are at present speeds by the `allowed` trends, which this refines."""
    items, seqs = np.array([(timing.item, timing.seq) for timing in timings]).T
    ratios, trends = table.ratios(found.speeds), {}
    for column, code in enumerate(table.workers):
        own = np.flatnonzero(table.seconds[:, column])
        practice, used = _practice(items[own]), own[rows[own]]
        if not len(used) or practice[-1] < FEWEST_ITEMS:
            continue
        scores, weights = found.evidence(table, ratios, used, column)
        noise = max(float((scores**2).sum() / weights.sum()), 1.0)  # some people vary more
        if code in allowed:
            scores = scores + weights * np.log(allowed[code].share_at(seqs[used].tolist()))
        curves = _curves(practice[rows[own]], practice[-1])
        chances = _chances(curves, scores / noise, weights / noise, table.stretch[used])
        if chances.sum() > LIKELY:
            means = np.einsum("cr,r->c", curves, weights) / weights.sum()
            trends[code] = _trend(chances, means, practice, seqs[own])
    return trends


def _practice(items: NDArray[np.int64]) -> Floats:
    """At each of one worker's timings: how many other items they had worked on."""
    first = np.zeros(len(items))
    first[np.unique(items, return_index=True)[1]] = 1
    return np.cumsum(first) - 1


def _curves(practice: Floats, now: float) -> Floats:
    """A row for each power and head start: the logarithm of the speed over the present one."""
    logs = np.log((HEAD_STARTS[:, None] + practice) / (HEAD_STARTS[:, None] + now))
    curves: Floats = np.multiply.outer(POWERS, logs).reshape(-1, len(practice))
    return curves


def _chances(curves: Floats, scores: Floats, weights: Floats, stretch: NDArray[np.intp]) -> Floats:
    """Of each curve. The rest is the chance of a steady speed.

    Each stretch has a level of its own, or moving on to easier steps would pass for learning.
    """
    order = np.argsort(stretch, kind="stable")
    starts = np.unique(stretch[order], return_index=True)[1]
    weighted = curves * weights
    left = np.vstack([scores - weighted, scores])  # the last row is for a steady speed
    fits = np.r_[np.einsum("cr,cr->c", curves, scores - weighted / 2), 0]
    sums, totals = (
        np.add.reduceat(left[:, order], starts, 1),
        np.add.reduceat(weights[order], starts),
    )
    kept = 1 / (1 + STEP_DEVIATION**2 * totals)
    fits += STEP_DEVIATION**2 * (kept * sums**2).sum(axis=1) / 2
    fits += (kept * sums).sum(axis=1) ** 2 / (kept * totals).sum() / 2  # the worker's own level
    usual = np.exp(-(((POWERS - USUAL_POWER) / POWER_DEVIATION) ** 2) / 2).repeat(len(HEAD_STARTS))
    odds = np.r_[NOVICES * usual / usual.sum(), 1 - NOVICES] * np.exp(fits - fits.max())
    chances: Floats = odds[:-1] / odds.sum()
    return chances


def _trend(chances: Floats, means: Floats, practice: Floats, seqs: NDArray[np.int64]) -> Trend:
    """`means` has each curve's mean over the worker's timings."""

    def deviation(values: Floats) -> float:
        return sqrt(max(float(chances @ values**2 - (chances @ values) ** 2), 0))

    # Closer together at first, where a curve bends most.
    points = np.unique((np.linspace(0, 1, POINTS) ** 2 * (len(seqs) - 1)).astype(int))
    shares = np.exp(chances @ _curves(practice[points], practice[-1]))
    powers = POWERS.repeat(len(HEAD_STARTS))
    slopes = powers / (np.tile(HEAD_STARTS, len(POWERS)) + practice[-1])
    items = float(chances @ powers / (chances @ slopes))
    return Trend(
        improving=bool(chances.sum() > CLEAR),
        past=tuple(zip(seqs[points].tolist(), shares.tolist(), strict=True)),
        error=deviation(means),
        items=items,
        power=float(chances @ powers),
        power_error=deviation(slopes) * items,
    )
