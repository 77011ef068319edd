"""Speeds from timings, by maximum likelihood.

A stretch's work, which is each worker's seconds times their speed, is taken to be gamma-distributed
around its standard. Averaging only the stretches that one person did alone would flatter the
giver: those that end before a hand-off are the short ones. The likelihood uses shared ones too.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from bbfloor.brigade.line import Line
from bbfloor.planning.conditions import Floats
from bbfloor.planning.learning.timings import Timing

Mask = NDArray[np.bool_]

USUAL_CV = 0.3
USUAL_CV_WEIGHT = 2  # in timings
PULL = 1.0  # towards the crew's pace, just enough to fix a speed about which nothing is known
ROUNDS = 40


@dataclass(frozen=True)
class Table:
    """Timings as arrays, with a row for each."""

    workers: list[str]
    stretches: list[tuple[int, ...]]
    seconds: Floats  # by worker
    finisher: NDArray[np.intp]
    stretch: NDArray[np.intp]
    standard: Floats
    spread: Floats  # the variance of work over standard, if each step's cv were 1
    after_gap: Mask
    previous: NDArray[np.intp]  # -1 for none

    @classmethod
    def of(cls, timings: Sequence[Timing], line: Line) -> Self:
        workers = sorted({code for t in timings for code in (*t.seconds, t.finisher)})
        stretches = sorted({t.steps for t in timings})
        numbers = {steps: number for number, steps in enumerate(stretches)}
        stretch = np.array([numbers[t.steps] for t in timings])
        works = [np.array([line.route.steps[s].seconds for s in steps]) for steps in stretches]
        columns = {code: column for column, code in enumerate(workers)}
        seconds = np.zeros((len(timings), len(workers)))
        for row, timing in enumerate(timings):
            for code, spent in timing.seconds.items():
                seconds[row, columns[code]] = spent
        return cls(
            workers,
            stretches,
            seconds,
            finisher=np.array([columns[t.finisher] for t in timings]),
            stretch=stretch,
            standard=np.array([work.sum() for work in works], float)[stretch],
            spread=np.array([(work**2).sum() / work.sum() ** 2 for work in works])[stretch],
            after_gap=np.array([t.after_gap for t in timings]),
            previous=np.array([-1 if t.previous is None else t.previous for t in timings]),
        )

    def ratios(self, speeds: Floats) -> Floats:
        """Work over standard, at these speeds."""
        ratios: Floats = (self.seconds * speeds).sum(axis=1) / self.standard
        return ratios


@dataclass(frozen=True)
class Fit:
    speeds: Floats
    covariance: Floats  # of their logarithms
    cv: float

    def surprise(self, table: Table, rows: Mask) -> tuple[float, float]:
        """For rows outside the fit: their work over standard, and its standard errors from 1."""
        shares = (table.seconds[rows] * self.speeds).sum(axis=0)
        standard = table.standard[rows]
        ratio = shares.sum() / standard.sum()
        shares /= shares.sum()
        noise = self.cv**2 * (table.spread[rows] * standard**2).sum() / standard.sum() ** 2
        return float(ratio), float(
            np.log(ratio) / (noise + shares @ self.covariance @ shares) ** 0.5
        )

    def evidence(
        self, table: Table, ratios: Floats, rows: NDArray[np.intp], column: int
    ) -> tuple[Floats, Floats]:
        """Each row's slope and curvature of the log-likelihood, in one speed's logarithm."""
        own = table.seconds[rows, column] * self.speeds[column] / table.standard[rows]
        shape, ends = _shape(self.cv, table.spread[rows]), table.finisher[rows] == column
        share = own / ratios[rows]
        return (shape - 1) * share - shape * own + ends, (shape - 1) * share**2 + ends


def _shape(cv: float, spread: Floats) -> Floats:
    return np.maximum(1 / (cv**2 * spread), 1.5)


def fit(table: Table, rows: Mask) -> Fit:
    """Newton's method. For a given cv the log-likelihood is concave in the speeds."""
    times, spread = table.seconds[rows] / table.standard[rows, None], table.spread[rows]
    pace = len(times) / times.sum()
    ends = np.bincount(table.finisher[rows], minlength=len(table.workers)) + PULL
    speeds, cv = np.full(len(ends), pace), USUAL_CV
    for _ in range(ROUNDS):
        ratios = np.einsum("rw,w->r", times, speeds)  # a BLAS would start threads for this
        shape = _shape(cv, spread)
        slope = np.einsum("rw,r->w", times, (shape - 1) / ratios - shape)
        slope += ends / speeds - PULL / pace
        curve = np.einsum("rv,rw->vw", times * ((shape - 1) / ratios**2)[:, None], times)
        curve += np.diag(ends / speeds**2)
        step = np.linalg.solve(curve, slope)
        change = np.abs(step / speeds).max()
        speeds = speeds + step / max(2 * change, 1)  # damped, to stay above zero
        squares = ((ratios - 1) ** 2 / spread).sum() + USUAL_CV_WEIGHT * USUAL_CV**2
        before, cv = cv, (squares / (max(len(times) - len(ends), 0) + USUAL_CV_WEIGHT)) ** 0.5
        if change < 1e-5 and abs(cv / before - 1) < 1e-4:
            break
    # The shape is held above 1 for concavity, which must not narrow the intervals.
    widening = max(float(np.mean(cv**2 * spread * shape)), 1.0)
    return Fit(speeds, np.linalg.inv(curve) / np.outer(speeds, speeds) * widening, float(cv))
