"""Each worker's speed with an interval, and the standards that look wrong."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import exp, hypot

import numpy as np

from bbfloor.brigade.line import Line
from bbfloor.planning.conditions import Floats
from bbfloor.planning.learning import screening
from bbfloor.planning.learning.fit import USUAL_CV, Fit, Mask, Table, fit
from bbfloor.planning.learning.practice import Trend, at_present_speeds, find_trends
from bbfloor.planning.learning.timings import Timing

Z95 = 1.96
VAGUE = 0.3  # a standard error above this is no estimate
ALONE = 0.9  # of a stretch's work, by one worker
TOOK_PART = 3  # times the stretch's work, in all
TREND_ROUNDS = 3


@dataclass(frozen=True, slots=True)
class Estimate:
    """`low` to `high` is a 95% interval, and `error` the standard error of the logarithm.

    Nobody else does the `own_steps`, which are `own_share` of this worker's timed work. On those,
    a fast worker and a generous standard look alike. With a `trend`, the speed is the latest.
    """

    speed: float
    low: float
    high: float
    error: float
    timings: int
    own_steps: tuple[int, ...]
    own_share: float
    trend: Trend | None = None


@dataclass(frozen=True, slots=True)
class WrongStandard:
    """`observed` is in standard seconds too. With one worker, the difference may be theirs.

    `after_gap` steps open a subassembly, so their time may hold a walk that is not declared.
    """

    steps: tuple[int, ...]
    standard: float
    observed: float
    timings: int
    workers: int
    after_gap: bool


@dataclass(frozen=True, slots=True)
class Speeds:
    estimates: dict[str, Estimate]
    standards: tuple[WrongStandard, ...] = ()
    cv: float = USUAL_CV  # of a step's work
    used: int = 0  # timings
    left_out: int = 0


def learn_speeds(timings: Sequence[Timing], line: Line) -> Speeds:
    if len(timings) < screening.FEW:
        return Speeds({})
    as_timed, trends = Table.of(timings, line), dict[str, Trend]()
    # A novice's first timings look like mistakes, and their steps like wrong standards, until the
    # trend is allowed for.
    for rounds_left in reversed(range(TREND_ROUNDS)):
        table = at_present_speeds(as_timed, timings, trends)
        believed = screening.believable(table)
        if believed.sum() < screening.FEW:
            return Speeds({}, left_out=len(timings))
        rows = believed & ~table.after_gap if screening.hides_walking(table, believed) else believed
        suspects = dict(screening.wrong_standards(table, believed, rows))
        rows = rows & ~np.isin(table.stretch, list(suspects))
        found = fit(table, rows)
        better = find_trends(table, timings, rows, found, trends) if rounds_left else trends
        if better == trends:
            break
        trends = better
    standards = (
        _wrong_standard(table, believed & (table.stretch == stretch), found, ratio)
        for stretch, ratio in sorted(suspects.items())
    )
    used = int(rows.sum())
    estimates = _estimates(table, rows, found, trends)
    return Speeds(estimates, tuple(filter(None, standards)), found.cv, used, len(timings) - used)


def _estimates(
    table: Table, rows: Mask, found: Fit, trends: dict[str, Trend]
) -> dict[str, Estimate]:
    work: Floats = np.zeros((len(table.stretches), len(table.workers)))
    np.add.at(work, table.stretch[rows], table.seconds[rows] * found.speeds)
    alone = work > ALONE * work.sum(axis=1, keepdims=True)
    estimates = {}
    for column, code in enumerate(table.workers):
        speed, error = float(found.speeds[column]), float(found.covariance[column, column] ** 0.5)
        if trend := trends.get(code):
            error = hypot(error, trend.error)
        timed = int(np.count_nonzero(table.seconds[rows, column]))
        if timed < screening.FEW or error > VAGUE:
            continue
        own = np.flatnonzero(alone[:, column])
        estimates[code] = Estimate(
            speed=speed,
            low=speed * exp(-Z95 * error),
            high=speed * exp(Z95 * error),
            error=error,
            timings=timed,
            own_steps=tuple(sorted({step for each in own for step in table.stretches[each]})),
            own_share=float(work[own, column].sum() / work[:, column].sum()),
            trend=trend,
        )
    return estimates


def _wrong_standard(table: Table, rows: Mask, found: Fit, ratio: float) -> WrongStandard | None:
    """None if it is off in one direction for one worker, and not for another."""
    work = table.seconds[rows] * found.speeds
    standard = float(table.standard[rows][0])
    # How many times each did the stretch, adding up their shares of it.
    times = (work / work.sum(axis=1, keepdims=True)).sum(axis=0)
    took_part = times >= TOOK_PART
    own_ratios = work.sum(axis=0)[took_part] / times[took_part] / standard
    if (np.log(own_ratios) / np.log(ratio) < 1 / 3).any():
        return None
    steps = table.stretches[table.stretch[rows][0]]
    workers, after_gap = max(len(own_ratios), 1), bool(table.after_gap[rows].any())
    return WrongStandard(steps, standard, standard * ratio, len(work), workers, after_gap)
