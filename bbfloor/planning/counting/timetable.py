"""What the calendar makes of each moment."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from enum import StrEnum
from math import inf

from bbfloor.planning.calendar import Shift


class Period(StrEnum):
    SHIFT = "shift"
    BREAK = "break"
    OFF = "off"


class Timetable:
    def __init__(self, shifts: Iterable[Shift]) -> None:
        """The shifts are in order. Moments are seconds since 1970."""
        changes = {-inf: Period.OFF}
        for shift in shifts:
            changes[shift.start.timestamp()] = Period.SHIFT
            for start, end in shift.breaks:
                changes[start.timestamp()] = Period.BREAK
                changes[end.timestamp()] = Period.SHIFT
            changes[shift.end.timestamp()] = Period.OFF
        self._edges = [*changes, inf]
        self._periods = list(changes.values())

    def split(self, start: float, end: float) -> Iterator[tuple[float, float, Period]]:
        index = bisect_right(self._edges, start)
        while start < end:
            until = min(self._edges[index], end)
            yield start, until, self._periods[index - 1]
            start, index = until, index + 1
