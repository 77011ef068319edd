from dataclasses import replace
from functools import cache
from statistics import fmean

import pytest

from bbfloor.brigade import actions as a
from bbfloor.brigade import events as e
from bbfloor.brigade.line import Confirm
from bbfloor.brigade.route import Route
from bbfloor.brigade.tree import Tree
from bbfloor.planning.learning.history import standing
from bbfloor.planning.learning.lessons import learn
from bbfloor.planning.learning.suggestions import suggest_lineup, suggest_speed
from bbfloor.planning.learning.timings import timings
from bbfloor.planning.live import live_line
from tests.builders import line_of, subassembly, y_line
from tests.planning.played import Played, long_line

TRUE = (0.8, 1.0, 1.3)
BY_SUBASSEMBLY = {"confirm": Confirm.SUBASSEMBLY}


@cache
def fifty_items():
    return Played(long_line(), TRUE).play(items=50)


def speeds_of(shift):
    estimates = shift.lessons().speeds.estimates
    return [estimates[code].speed for code in shift.speeds]


def timed(shift):
    return timings(standing(shift.log), shift.versions, shift.brigade.line)


@pytest.mark.parametrize(
    ("options", "speeds", "habits"),
    [
        ({}, TRUE, {}),
        (BY_SUBASSEMBLY, TRUE, {}),
        ({}, (1.6, 1.0, 0.6), {}),
        ({"walk_speed": 1.2}, TRUE, {"walk_back": 8, "gap": 10}),
        ({"walk_speed": 1.2, **BY_SUBASSEMBLY}, TRUE, {"walk_back": 8, "gap": 10}),
        ({}, TRUE, {"walk_back": 8, "gap": 10}),
        ({}, TRUE, {"forget": 0.1, "scrap": 0.05}),
    ],
    ids=["steps", "subassemblies", "blocked", "walking", "both", "undeclared walking", "mistakes"],
)
def test_speeds_are_within_five_percent_after_fifty_items(options, speeds, habits):
    shift = Played(long_line(**options), speeds, **habits).play(items=50)
    assert speeds_of(shift) == pytest.approx(speeds, rel=0.05)
    assert shift.lessons().speeds.cv == pytest.approx(0.3, abs=0.04)


def test_intervals_cover_as_claimed_and_right_speeds_get_no_suggestion():
    """A third of this line's stretches change hands, so a bias from that would show."""
    found = []
    for seed in range(25):
        shift = Played(long_line(TRUE, **BY_SUBASSEMBLY), TRUE, seed=seed).play(items=30)
        speeds = shift.lessons().speeds
        found += [(speeds.estimates[code], true) for code, true in shift.speeds.items()]
        assert suggest_lineup(live_line(shift.brigade), speeds.estimates) is None
        assert not speeds.standards
    assert 0.88 <= fmean(each.low < true < each.high for each, true in found) < 1
    assert fmean(each.speed / true for each, true in found) == pytest.approx(1, abs=0.007)
    assert not any(suggest_speed(true, each) for each, true in found)


def test_the_giver_is_not_flattered_by_the_steps_that_end_before_a_hand_off():
    line = line_of(subassembly("A", None, 30, 30), speeds=(1, 1))
    shift = Played(line, (1, 1.1), cv=0.5).play(items=800)
    alone = [t.seconds["w1"] for t in timed(shift) if set(t.seconds) == {"w1"}]
    assert 30 / fmean(alone) > 1.2
    assert speeds_of(shift) == pytest.approx((1, 1.1), rel=0.04)


def test_stored_speeds_and_estimated_positions_are_no_evidence():
    misled = Played(long_line((3, 0.2, 1)), TRUE).play(items=50)
    assert misled.lessons().speeds == fifty_items().lessons().speeds


def test_lunch_in_mid_step_changes_nothing():
    plain, lunch = (Played(long_line(), TRUE).play(seconds=1234) for _ in range(2))
    lunch.do(a.Pause())
    lunch.now += 1800
    lunch.do(a.Start())
    usual, found = (shift.play(items=10).lessons() for shift in (plain, lunch))
    assert speeds_of(lunch) == pytest.approx(speeds_of(plain))
    assert found.output.runs[0].seconds == pytest.approx(usual.output.runs[0].seconds)
    assert found.output.stoppages.count == 0


def test_a_break_is_left_out_whether_or_not_it_is_announced():
    for announced in (True, False):
        shift = Played(line_of(subassembly("A", None, 10, 20)), (2,), cv=0).play(seconds=302)
        if announced:
            shift.do(a.Leave("w1", reason="break"))
        shift.now += 1800
        if announced:
            shift.do(a.Join("w1"))
        lessons = shift.play(items=20).lessons()
        assert speeds_of(shift) == pytest.approx([2], rel=0.001)
        assert lessons.speeds.left_out == (0 if announced else 1)
        [run] = lessons.output.runs
        assert run.work / run.seconds == pytest.approx(2, rel=0.02)


def test_waiting_behind_someone_is_not_working():
    shift = Played(y_line((1, 1)), (1, 1))
    shift.tap("w1", "w2", "w1")
    for shift.now, worker in ((4, "w1"), (50, "w2"), (57, "w1")):
        shift.tap(worker)
    assert [t.seconds for t in timed(shift)] == [{"w1": 4}, {"w2": 50}, {"w1": 7}]


def test_an_undone_tap_and_a_catch_up_are_not_timed():
    shift = Played(y_line((1, 1)), (1, 1))
    shift.tap("w1")
    shift.now = 1
    shift.tap("w1")
    shift.do(a.Undo("w1"))
    for shift.now in (10, 30):
        shift.tap("w1")
    shift.now = 80
    shift.tap("w2", step=3)
    for shift.now in (100, 120):
        shift.tap("w2")
    assert [(t.steps, t.seconds) for t in timed(shift)] == [((1,), {"w1": 20}), ((4,), {"w2": 20})]


def test_tapping_through_without_working_teaches_nothing():
    lessons = Played(y_line(), (500, 600, 700)).play(items=20).lessons()
    assert (lessons.speeds.estimates, lessons.output.runs) == ({}, ())


def test_a_new_version_keeps_the_timings_of_unchanged_steps():
    shift = Played(long_line(), TRUE).play(items=25)
    tree = shift.brigade.line.tree
    longer = replace(tree["B"], steps=tuple(replace(s, seconds=25) for s in tree["B"].steps[:5]))
    route = Route(Tree((tree["A"], longer, tree["C"])), ("B", "A", "C"))
    shift.do(a.Publish(2, replace(shift.brigade.line, route=route)))
    shift.play(items=25)
    assert shift.state.version == 2
    assert speeds_of(shift) == pytest.approx(TRUE, rel=0.05)
    counts = [sum(t.steps == (step,) for t in timed(shift)) for step in (1, 6)]
    assert counts[0] < 30 < 45 < counts[1]


def test_the_log_may_begin_anywhere():
    shift = fifty_items()
    for cut in range(300, 340, 3):
        lessons = learn(shift.log[cut:], shift.versions, shift.brigade.line)
        assert lessons.speeds.estimates["w3"].speed == pytest.approx(1.3, rel=0.05)
        assert [run.workers for run in lessons.output.runs] == [("w1", "w2", "w3")]


def test_wrong_speeds_are_suggested_only_once_that_is_clear():
    early = Played(long_line(), TRUE).play(items=1).lessons().speeds.estimates
    late = fifty_items().lessons().speeds.estimates
    assert [suggest_speed(1, early.get(code)) for code in late] == [None] * 3
    low, same, high = (suggest_speed(1, each) for each in late.values())
    assert ([low, high], same) == (pytest.approx([0.8, 1.3], rel=0.05), None)


def test_a_lineup_is_suggested_when_a_faster_worker_is_held_up():
    shift = Played(long_line(), (1.3, 0.8, 1.0)).play(items=30)
    found = suggest_lineup(live_line(shift.brigade), shift.lessons().speeds.estimates)
    assert found.workers == ("w2", "w3", "w1")
    assert found.items_per_hour == pytest.approx(3600 * 3.1 / 228, rel=0.04)


def test_steps_that_only_one_person_does_are_named():
    first, _, last = fifty_items().lessons().speeds.estimates.values()
    assert {0, 1, 2} <= set(first.own_steps) <= set(range(8))
    assert 23 in last.own_steps
    assert min(first.own_share, last.own_share) > 0.5

    turns = Played(long_line(), (1, 1, 1)).play(items=10)
    turns.do(a.Lineup(("w2", "w3", "w1")))
    assert all(x.own_share < 0.2 for x in turns.play(items=10).lessons().speeds.estimates.values())


def test_wrong_standards_are_flagged_and_do_not_bend_the_speeds():
    shift = Played(long_line(), TRUE, true_work={2: 4, 18: 0.5}).play(items=25)
    shift.do(a.Lineup(("w3", "w2", "w1")))
    tight, generous = shift.play(items=25).lessons().speeds.standards
    assert [tight.steps, generous.steps] == [(2,), (18,)]
    assert [tight.observed, generous.observed] == pytest.approx([56, 7], rel=0.12)
    assert min(tight.workers, generous.workers) >= 2
    assert speeds_of(shift) == pytest.approx(TRUE, rel=0.05)


def test_scrap_and_stoppages_are_observed():
    shift = Played(y_line(), TRUE, scrap=0.1).play(items=10)
    shift.do(a.Pause())
    shift.now += 240
    shift.do(a.Start())
    shift.play(items=10).now += 600  # nobody taps
    output = shift.play(items=10).lessons().output
    scrapped = [x.event.part.buffer for x in shift.log if isinstance(x.event, e.PartScrapped)]
    assert output.scrap.counts == {code: scrapped.count(code) for code in "AB"}
    assert output.scrap.items == shift.state.last_item
    assert output.stoppages.durations == pytest.approx((240, 600), abs=30)
    assert output.stoppages.seconds == pytest.approx(shift.now)


def test_without_speeds_only_output_is_observed():
    lessons = fifty_items().lessons(speeds=False)
    assert (lessons.speeds.estimates, lessons.output) == ({}, fifty_items().lessons().output)
