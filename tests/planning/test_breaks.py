from datetime import UTC, datetime

from bbfloor.planning.breaks import after_working, working_seconds, working_times
from bbfloor.planning.calendar import Span


def at(hour, minute=0):
    return datetime(2030, 1, 1, hour, minute, tzinfo=UTC)


BREAKS = (Span(at(9), at(9, 15)), Span(at(12), at(12, 30)))


def test_work_ends_later_by_the_breaks_on_the_way():
    assert after_working(at(8), 3600, BREAKS) == at(9)
    assert after_working(at(8), 4 * 3600, BREAKS) == at(12, 45)
    assert after_working(at(9, 10), 60, BREAKS) == at(9, 16)
    assert working_seconds(at(9, 10), at(13), BREAKS) == 195 * 60


def test_only_a_break_that_was_taken_is_cut_out_of_the_log():
    moments = [at(8, 59), at(9, 16), at(11, 59), at(12, 10), at(12, 20), at(12, 31)]
    times = list(working_times(moments, BREAKS))
    assert [(each - times[0]) / 60 for each in times] == [0, 2, 165, 176, 186, 197]
