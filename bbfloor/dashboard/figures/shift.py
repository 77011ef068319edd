"""A shift's count against its target, and whether the line will make it."""

from bisect import bisect_right
from collections.abc import Sequence
from datetime import UTC, datetime
from math import floor
from typing import Literal

import numpy as np
from msgspec import Struct

from bbfloor.planning.calendar import Shift

LIKELY, UNLIKELY = 0.8, 0.2
POINTS = 96

Standing = Literal["no_target", "met", "on_course", "at_risk", "short", "on_pace", "behind"]


class Expected(Struct):
    """A forecast of the count at `until`. Each row of `fan` is a time, P10, P50 and P90."""

    made_at: float
    since: float
    until: float
    p10: float
    p50: float
    p90: float
    target: int | None = None
    chance: float | None = None
    stale: bool = False
    fan: list[tuple[float, int, int, int]] = []


class Curves(Struct):
    """Counts at each of `times`, null where there is none. `fan` is P10, P50 and P90."""

    times: list[float]
    finished: list[int | None]
    due: list[float] | None
    fan: list[list[float | None]] | None


class ShiftCount(Struct):
    """`due` is the part of the target for the working time so far."""

    name: str
    start: float
    end: float
    break_until: float | None
    made: int
    target: int | None
    due: int | None
    needed_per_hour: float | None
    expected: Expected | None
    standing: Standing
    curves: Curves


def shift_count(
    shift: Shift, finished: Sequence[float], now: float, expected: Expected | None
) -> ShiftCount:
    """`finished` are the times of its items so far. A forecast for another time is passed over."""
    start, end, moment = shift.start.timestamp(), shift.end.timestamp(), _moment(now)
    if expected and (expected.since, expected.until) != (start, end):
        expected = None
    made, target, left = len(finished), shift.target, shift.working_seconds(moment)
    due = floor(_due(shift, now))
    lacking = max((target or 0) - made, 0)
    return ShiftCount(
        name=shift.name,
        start=start,
        end=end,
        break_until=next((b.timestamp() for a, b in shift.breaks if a <= moment < b), None),
        made=made,
        target=target,
        due=None if target is None else due,
        needed_per_hour=3600 * lacking / left if lacking and left else None,
        expected=expected,
        standing=_standing(made, target, due, expected),
        curves=_curves(shift, finished, now, expected),
    )


def by_chance(chance: float) -> Standing:
    """The verdict on a chance of making the target."""
    if chance >= LIKELY:
        return "on_course"
    return "at_risk" if chance >= UNLIKELY else "short"


def _standing(made: int, target: int | None, due: int, expected: Expected | None) -> Standing:
    """By the forecast where it can be trusted, and otherwise by the count so far."""
    if target is None:
        return "no_target"
    if made >= target:
        return "met"
    if not expected or expected.stale or expected.chance is None or expected.target != target:
        return "on_pace" if made >= due else "behind"
    return by_chance(expected.chance)


def _due(shift: Shift, at: float) -> float:
    worked = shift.working_seconds(end=_moment(at))
    return (shift.target or 0) * worked / (shift.working_seconds() or 1)


def _curves(
    shift: Shift, finished: Sequence[float], now: float, expected: Expected | None
) -> Curves:
    even = np.linspace(shift.start.timestamp(), shift.end.timestamp(), POINTS + 1).tolist()
    times = sorted({*even, now, *(edge.timestamp() for each in shift.breaks for edge in each)})
    fan = None
    if expected and expected.fan:
        ahead = [row for row in expected.fan if row[0] > now]
        moments, *columns = zip((now, *[len(finished)] * 3), *ahead, strict=True)
        fan = [
            [
                max(float(np.interp(at, moments, counts)), len(finished)) if at >= now else None
                for at in times
            ]
            for counts in columns
        ]
    return Curves(
        times=times,
        finished=[bisect_right(finished, at) if at <= now else None for at in times],
        due=None if shift.target is None else [_due(shift, at) for at in times],
        fan=fan,
    )


def _moment(seconds: float) -> datetime:
    return datetime.fromtimestamp(seconds, UTC)
