"""A line's shifts: the kept ones up to the calendar's last edit, and the pattern's from then on."""

from dataclasses import replace
from datetime import UTC, date, datetime, time, timedelta

from django.db.models import Max, Q, QuerySet

from bbfloor.people.callers import Caller
from bbfloor.planning.calendar import DAY, WEEK, Shift, Span, shifts_of
from bbfloor.plant.models import KeptShift, ShiftException, Site, Target, WeeklyShift

__all__ = ["Shift", "next_shift", "shift_at", "shifts_between"]

_LONGEST = 2 * DAY  # more than any shift, whatever the clocks do


def shift_at(line_id: int, moment: datetime) -> Shift | None:
    """The shift under way. A shift's start belongs to it, and its end does not."""
    return next(iter(shifts_between(line_id, moment, moment + timedelta.resolution)), None)


def next_shift(line_id: int, moment: datetime) -> Shift | None:
    """The first that starts after the moment."""
    if soon := _first_to_start(line_id, moment, moment + WEEK + DAY):
        return soon
    if kept := KeptShift.objects.filter(line_id=line_id, start__gt=moment).first():
        return kept.for_rules()
    # A week after the last edit and the last exception, every weekly shift has had its turn.
    last_day = ShiftException.objects.filter(line_id=line_id).aggregate(last=Max("day"))["last"]
    last = datetime.combine(last_day or moment.date(), time.max, UTC)
    usual = max(moment, last, Site.current().settled_at or moment)
    return _first_to_start(line_id, moment, usual + WEEK + _LONGEST)


def shifts_between(line_id: int, start: datetime, end: datetime) -> list[Shift]:
    """Every shift that overlaps the range, whole and in order."""
    site = Site.current()
    if site.settled_at is None or start >= end:
        return []
    kept = KeptShift.objects.filter(line_id=line_id, end__gt=start, start__lt=end)
    if end < site.settled_at:  # bounds the walk along the index
        kept = kept.filter(end__lt=end + _LONGEST)
    return [row.for_rules() for row in kept] + from_pattern(site, line_id, start, end)


def breaks_between(line_id: int, start: datetime, end: datetime) -> tuple[Span, ...]:
    """Those of every shift that overlaps the range, in order."""
    return tuple(each for shift in shifts_between(line_id, start, end) for each in shift.breaks)


def from_pattern(site: Site, line_id: int, start: datetime, end: datetime) -> list[Shift]:
    """The shifts in the range that are not kept yet."""
    settled = site.settled_at
    if settled is None or end < settled - _LONGEST:
        return []
    pattern = [row.for_rules() for row in pattern_of(line_id)]
    found = shifts_of(pattern, site.zone, max(start, settled - _LONGEST), end)
    found = [each for each in found if each.end > settled]
    if found and found[0].start < settled + _LONGEST:
        recent = KeptShift.objects.filter(line_id=line_id, end__gt=settled - _LONGEST)
        found = _after([row.for_rules() for row in recent], found)
    return with_targets(line_id, [each for each in found if each.start < end])


def pattern_of(line_id: int) -> QuerySet[WeeklyShift]:
    return WeeklyShift.objects.filter(Q(all_lines=True) | Q(lines=line_id)).distinct()


def pattern_for(caller: Caller) -> QuerySet[WeeklyShift]:
    """The shifts of the lines that the caller may see."""
    rows = WeeklyShift.objects.prefetch_related("lines")
    if caller.lines is None:
        return rows
    return rows.filter(Q(all_lines=True) | Q(lines__in=caller.lines)).distinct()


def with_targets(line_id: int, shifts: list[Shift]) -> list[Shift]:
    """By today's targets and exceptions. Shifts that are called off are left out."""
    if not shifts:
        return []
    usual: dict[int | None, int] = dict(
        Target.objects.filter(line_id=line_id).values_list("shift", "items")
    )
    days = [each.day for each in shifts]
    rows = ShiftException.objects.filter(line_id=line_id, day__range=(min(days), max(days)))
    exceptions: dict[tuple[int | None, date], int | None] = {
        (row.shift_id, row.day): row.target for row in rows.order_by()
    }
    found = []
    for shift in shifts:
        if (shift.pattern, shift.day) not in exceptions:
            found.append(replace(shift, target=usual.get(shift.pattern)))
        elif (target := exceptions[shift.pattern, shift.day]) is not None:
            found.append(replace(shift, target=target))
    return found


def _after(kept: list[Shift], shifts: list[Shift]) -> list[Shift]:
    """An edited pattern neither repeats a kept shift nor begins before the last has ended."""
    if not kept:
        return shifts
    done, free = {(each.pattern, each.day) for each in kept}, kept[-1].end
    return [
        replace(
            shift,
            start=max(shift.start, free),
            breaks=tuple(Span(max(start, free), end) for start, end in shift.breaks if end > free),
        )
        for shift in shifts
        if shift.end > free and (shift.pattern, shift.day) not in done
    ]


def _first_to_start(line_id: int, after: datetime, before: datetime) -> Shift | None:
    return next((s for s in shifts_between(line_id, after, before) if s.start > after), None)
