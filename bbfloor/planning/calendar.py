"""A weekly pattern on the plant's clock, turned into shifts in UTC."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from itertools import pairwise, product
from typing import NamedTuple

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")

DAY, WEEK, NO_TIME = timedelta(days=1), timedelta(weeks=1), timedelta(0)


class Span(NamedTuple):
    """From `start` up to, but without, `end`."""

    start: datetime
    end: datetime

    def seconds_within(self, start: datetime, end: datetime) -> float:
        return max(min(self.end, end) - max(self.start, start), NO_TIME).total_seconds()


@dataclass(frozen=True, slots=True)
class Shift:
    """One shift on one date. Its moments are in UTC, and `end` belongs to the next shift."""

    name: str
    day: date  # the one on which it begins, by the plant's clock
    start: datetime
    end: datetime
    breaks: tuple[Span, ...] = ()
    target: int | None = None
    pattern: int | None = None  # the ID of the weekly shift that it comes from

    def working_seconds(self, start: datetime | None = None, end: datetime | None = None) -> float:
        """Between two moments, within the shift and outside its breaks."""
        start, end = start or self.start, end or self.end
        resting = sum(each.seconds_within(start, end) for each in self.breaks)
        return Span(self.start, self.end).seconds_within(start, end) - resting


class Hours(NamedTuple):
    """Two readings of the clock. An end that is not after the start is on the next day."""

    start: time
    end: time

    def __str__(self) -> str:
        return f"{self.start:%H:%M}-{self.end:%H:%M}"

    @property
    def length(self) -> timedelta:
        return _from_to(self.start, self.end) or DAY


@dataclass(frozen=True, slots=True)
class Weekly:
    """A shift of the weekly pattern."""

    name: str
    days: tuple[int, ...]  # on which it begins; Monday is 0
    hours: Hours
    breaks: tuple[Hours, ...] = ()
    id: int | None = None

    def problems(self) -> Iterator[str]:
        breaks = self._breaks_in_order()
        for after, each in breaks:
            if after + each.length > self.hours.length:
                yield f"The break {each} does not lie within the shift, {self.hours}."
        for (after, first), (later, second) in pairwise(breaks):
            if after + first.length > later:
                yield f"The breaks {first} and {second} overlap."
        if not self.working_time:
            yield "The breaks leave no time to work."

    @property
    def working_time(self) -> timedelta:
        return self.hours.length - sum((each.length for each in self.breaks), NO_TIME)

    def clash(self, other: "Weekly") -> str | None:
        """The first weekday on which this shift would begin and overlap the other."""
        for day, other_day in product(sorted(self.days), other.days):
            gap = (other._in_week(other_day) - self._in_week(day)) % WEEK
            if gap < self.hours.length or WEEK - gap < other.hours.length:
                return WEEKDAYS[day]
        return None

    def on(self, day: date, zone: tzinfo) -> Shift:
        """When clocks change, the shift keeps its clock times and each break its length."""
        begins = datetime.combine(day, self.hours.start)
        start, end = first_moment(begins, zone), first_moment(begins + self.hours.length, zone)
        breaks, free = [], start
        for after, each in self._breaks_in_order():
            opens = max(first_moment(begins + after, zone), free)
            free = min(opens + each.length, end)
            if opens < free:
                breaks.append(Span(opens, free))
        return Shift(self.name, day, start, end, tuple(breaks), pattern=self.id)

    def _breaks_in_order(self) -> list[tuple[timedelta, Hours]]:
        return sorted((_from_to(self.hours.start, each.start), each) for each in self.breaks)

    def _in_week(self, day: int) -> timedelta:
        return day * DAY + _from_to(time(), self.hours.start)


def shifts_of(
    pattern: Iterable[Weekly], zone: tzinfo, start: datetime, end: datetime
) -> list[Shift]:
    """Those that overlap the range, in order."""
    # A shift lasts a day at most, and no clock is a day away from UTC.
    first = max(start.toordinal() - 3, 3)
    last = min(end.toordinal() + 2, date.max.toordinal() - 3)
    found = (
        weekly.on(day, zone)
        for weekly in pattern
        for day in map(date.fromordinal, range(first, last + 1))
        if day.weekday() in weekly.days
    )
    wanted = (each for each in found if max(each.start, start) < min(each.end, end))
    return sorted(wanted, key=lambda shift: shift.start)


def first_moment(reading: datetime, zone: tzinfo) -> datetime:
    """When the clock first shows this, or jumps past it. Later readings never come earlier."""
    late = reading.replace(tzinfo=zone, fold=0).astimezone(UTC)
    early = reading.replace(tzinfo=zone, fold=1).astimezone(UTC)
    # Only a skipped reading has its second fold first, and the jump lies between the two.
    while (seconds := (late - early).total_seconds()) > 1:
        middle = early + timedelta(seconds=seconds // 2)
        if middle.astimezone(zone).replace(tzinfo=None) < reading:
            early = middle
        else:
            late = middle
    return late


def _from_to(start: time, end: time) -> timedelta:
    return (datetime.combine(date.min, end) - datetime.combine(date.min, start)) % DAY
