import random
from datetime import UTC, date, datetime, time, timedelta
from itertools import pairwise
from zoneinfo import ZoneInfo

import pytest

from bbfloor.planning.calendar import Hours, Span, Weekly, shifts_of
from tests.clock import utc

BERLIN = ZoneInfo("Europe/Berlin")
SPRING, AUTUMN = date(2026, 3, 28), date(2026, 10, 24)


def hours(text):
    return Hours(*map(time.fromisoformat, text.split("-")))


def weekly(name, span, *breaks, days=range(7), id=None):
    return Weekly(name, tuple(days), hours(span), tuple(map(hours, breaks)), id)


def test_a_night_shift_belongs_to_the_day_it_began():
    mondays = weekly("Night", "22:00-06:00", days=[0])
    [shift] = shifts_of([mondays], BERLIN, utc("2026-01-06T02:00"), utc("2026-01-06T03:00"))
    assert shift.day == date(2026, 1, 5)
    assert (shift.start, shift.end) == (utc("2026-01-05T21:00"), utc("2026-01-06T05:00"))
    assert shifts_of([mondays], BERLIN, shift.end, utc("2026-01-07T00:00")) == []


@pytest.mark.parametrize(("day", "length"), [(SPRING, 7), (AUTUMN, 9), (date(2026, 6, 1), 8)])
def test_the_night_shift_follows_the_clock_when_it_changes(day, length):
    assert weekly("Night", "22:00-06:00").on(day, BERLIN).working_seconds() == length * 3600


def test_breaks_in_the_skipped_hour_are_taken_when_the_clock_jumps():
    shift = weekly("Night", "22:00-06:00", "02:10-02:30", "02:45-03:00").on(SPRING, BERLIN)
    assert shift.breaks == (
        Span(utc("2026-03-29T01:00"), utc("2026-03-29T01:20")),
        Span(utc("2026-03-29T01:20"), utc("2026-03-29T01:35")),
    )


def test_a_break_in_the_repeated_hour_is_taken_once_and_keeps_its_length():
    shift = weekly("Night", "22:00-06:00", "02:45-03:15").on(AUTUMN, BERLIN)
    assert shift.breaks == (Span(utc("2026-10-25T00:45"), utc("2026-10-25T01:15")),)
    assert shift.working_seconds() == 8.5 * 3600


def test_working_seconds_leave_out_breaks_and_what_lies_outside_the_shift():
    shift = weekly("Day", "08:00-16:00", "12:00-12:30").on(date(2026, 1, 5), UTC)
    assert shift.working_seconds(utc("2026-01-05T07:00"), utc("2026-01-05T12:10")) == 4 * 3600
    assert shift.working_seconds(utc("2026-01-05T12:10")) == 3.5 * 3600
    assert shift.working_seconds(utc("2026-01-05T17:00")) == 0


@pytest.mark.parametrize("zone", ["Europe/Berlin", "America/Santiago", "Australia/Lord_Howe"])
def test_shifts_round_the_clock_leave_no_gap_and_no_overlap_all_year(zone):
    rng = random.Random(zone)
    edges = [time(0, 10), time(2, 10), time(2, 20), time(rng.randint(3, 22)), time(23, 30)]
    pattern = [Weekly("S", tuple(range(7)), Hours(*e)) for e in pairwise([*edges, edges[0]])]
    shifts = shifts_of(pattern, ZoneInfo(zone), utc("2026-01-01"), utc("2027-01-01"))
    assert len(shifts) > 1800
    assert all(a.start < a.end == b.start for a, b in pairwise(shifts))


def test_the_ends_of_time_do_not_overflow():
    pattern, week = [weekly("Night", "22:00-06:00")], timedelta(weeks=1)
    first, last = datetime.min.replace(tzinfo=UTC), datetime.max.replace(tzinfo=UTC)
    assert shifts_of(pattern, BERLIN, first, first + week)
    assert shifts_of(pattern, BERLIN, last - week, last)


def test_overlaps_are_found_across_midnight_and_the_end_of_the_week():
    sunday_night = weekly("Night", "22:00-06:00", days=[6])
    assert weekly("Early", "05:30-14:00", days=[0, 1]).clash(sunday_night) == "Monday"
    assert sunday_night.clash(weekly("Early", "05:30-14:00", days=[0])) == "Sunday"
    assert weekly("Early", "06:00-22:00").clash(sunday_night) is None


@pytest.mark.parametrize(
    ("breaks", "problem"),
    [
        (["05:45-06:15"], "The break 05:45-06:15 does not lie within the shift, 22:00-06:00."),
        (["00:00-00:20", "23:45-00:15"], "The breaks 23:45-00:15 and 00:00-00:20 overlap."),
        (["22:00-06:00"], "The breaks leave no time to work."),
    ],
)
def test_bad_breaks_are_named(breaks, problem):
    assert list(weekly("Night", "22:00-06:00", *breaks).problems()) == [problem]
