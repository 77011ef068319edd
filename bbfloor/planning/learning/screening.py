"""Which timings say something about speed, and which about a tap or a standard instead."""

from collections.abc import Iterator

import numpy as np

from bbfloor.planning.conditions import Floats
from bbfloor.planning.learning.fit import Fit, Mask, Table, fit

FASTEST = 20  # times standard pace: nobody works like that, but anyone can tap like that
SHORT, LONG = 0.25, 2.5  # times the usual; further out where times vary enough
TAIL = 3.7  # standard deviations: one honest timing in ten thousand lies beyond
FEW = 8  # timings

CLEAR = 3.5  # standard errors; high, since every step is looked at again and again
WRONG = 1.2  # times the standard, or its inverse
MOST_WRONG = 12


def believable(table: Table) -> Mask:
    """Without forgotten taps and unannounced breaks.

    A late tap makes one timing too long and the next too short. Only the short one is plain to
    see, so it takes the one before with it.
    """
    total = table.seconds.sum(axis=1)
    rushed = total * FASTEST < table.standard
    if rushed.all():
        return np.zeros(len(rushed), np.bool_)
    paces = total / table.standard
    main = table.seconds.argmax(axis=1)
    ratios = table.ratios(1 / _medians(paces, main, ~rushed, len(table.workers)))
    # Against the stretch's own usual time, or a wrong standard would pass for wrong taps.
    ratios /= _medians(ratios, table.stretch, ~rushed, len(table.stretches))[table.stretch]
    # The cube root of a gamma variate is close to normal.
    roots = np.cbrt(ratios) - 1
    deviation = 1.4826 * np.median(np.abs(roots / table.spread**0.5)[~rushed])
    outlying = np.abs(roots) > TAIL * deviation * table.spread**0.5
    short = rushed | (outlying & (ratios < SHORT))
    wrong: Mask = short | (outlying & (ratios > LONG))
    before = table.previous[short]
    wrong[before[before >= 0]] = True
    return ~wrong


def _medians(values: Floats, groups: np.ndarray, rows: Mask, count: int) -> Floats:
    """By group. One with few values gets the median of all."""
    medians = np.full(count, np.median(values[rows]))
    for group in np.flatnonzero(np.bincount(groups[rows]) >= FEW):
        medians[group] = np.median(values[rows & (groups == group)])
    return medians


def hides_walking(table: Table, rows: Mask) -> bool:
    """Do the first steps of subassemblies stand out, with enough others to go by?"""
    first, others = rows & table.after_gap, rows & ~table.after_gap
    if first.sum() < FEW or table.standard[first].sum() > table.standard[others].sum():
        return False
    return abs(fit(table, others).surprise(table, first)[1]) > CLEAR - 1


def wrong_standards(table: Table, rows: Mask, trusted: Mask) -> Iterator[tuple[int, float]]:
    """Stretches at odds with the same workers' `trusted` timings, each with work over standard.

    The worst goes first, since it makes its neighbours look wrong the other way.
    """
    rows, found = rows.copy(), fit(table, trusted)
    for _ in range(MOST_WRONG):
        suspect = _most_suspect(table, rows, found)
        own = rows & (table.stretch == suspect)
        rows &= ~own
        if own.sum() < FEW or (trusted & ~own).sum() < FEW:
            return
        without = fit(table, trusted & ~own)
        ratio, errors = without.surprise(table, own)
        if abs(errors) < CLEAR:
            return
        if not 1 / WRONG < ratio < WRONG:
            yield suspect, ratio
            trusted, found = trusted & ~own, without


def _most_suspect(table: Table, rows: Mask, found: Fit) -> int:
    stretch, count = table.stretch[rows], len(table.stretches)
    timed = np.bincount(stretch, minlength=count)
    means = np.bincount(stretch, table.ratios(found.speeds)[rows], count) / np.maximum(timed, 1)
    weights = np.bincount(stretch, 1 / table.spread[rows], count) * (timed >= FEW)
    return int(np.argmax(np.log(means, where=means > 0, out=np.zeros(count)) ** 2 * weights))
