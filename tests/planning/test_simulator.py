from math import nan

import pytest

from bbfloor.brigade.buffers import Part
from bbfloor.brigade.errors import InvalidLine
from bbfloor.planning.simulator import simulate
from bbfloor.planning.start import Start, StartItem
from tests.builders import y_line
from tests.planning.generators import ten_into_one


def parts_of(item, buffers):
    return tuple(Part(code, str(item), item, item) for code in buffers)


def test_an_empty_floor_starts_like_workers_at_zero():
    assert simulate(y_line(), 9, Start()) == simulate(y_line(), 9)


def test_empty_hands_take_a_parked_item():
    run = simulate(y_line((1,)), 2, Start((StartItem(4, 100, holder=None),)))
    assert run.completions == (20, 140)


def test_a_worker_who_reaches_a_parked_items_step_takes_it_and_comes_back_for_their_own():
    start = Start((StartItem(5, 0, holder=0), StartItem(4, 25, holder=None)))
    # Their own is parked at 10, where that step starts.
    assert simulate(y_line((1,)), 2, start).completions == (10 + 95, 10 + 95 + 110)


def test_a_walk_back_that_ends_at_a_parked_item_reaches_nobody_behind_it():
    items = (StartItem(3, 0, holder=0), StartItem(2, 80, holder=None), StartItem(1, 110, holder=1))
    assert simulate(y_line((1, 1)), 1, Start(items)).handoffs == ((None,),)


@pytest.mark.parametrize("position", [60, 70])
def test_inputs_that_the_floor_still_lists_are_picked_up_once(position):
    run = simulate(y_line((1,)), 2, Start((StartItem(4, position, 0),), parts_of(4, "AB")))
    assert (run.completions[0], run.starvations, run.spares) == (120 - position, 0, {})


def test_an_estimate_at_the_very_end_of_a_subassembly_still_yields_its_part():
    run = simulate(y_line((1,)), 1, Start((StartItem(4, 60, 0),), parts_of(4, "A")))
    assert (run.completions, run.starvations) == ((60,), 0)


def test_an_item_estimated_beyond_the_one_ahead_moves_back_and_keeps_its_parts():
    start = Start((StartItem(5, 61, 0), StartItem(4, 58, 1)), parts_of(4, "A"))
    run = simulate(y_line((1, 1)), 2, start)
    assert (run.completions, run.starvations, run.spares) == ((62, 62), 0, {})


def test_new_parts_never_replace_spares_that_bear_old_ids():
    start = Start(parts=(Part("A", "1", 1), Part("A", "2", 2)))
    assert simulate(y_line(), 5, start).spares == {"A": 2}


def test_surplus_spares_are_used_up_by_skipping():
    line = y_line((1,), keep_spares=1)
    run = simulate(line, 4, Start.placed(line, spares={"A": 3}))
    assert (run.completions, run.spares) == ((120, 210, 300, 420), {"A": 1})


def test_keeping_two_spares_stops_the_pile_at_no_cost():
    paper = simulate(ten_into_one(), 1000, scrap={"P3": 0.05}, seed=1)
    kept = simulate(ten_into_one(keep_spares=2), 1000, scrap={"P3": 0.05}, seed=1)
    assert paper.starvations == paper.scrapped > 30
    assert max(paper.spares.values()) > 30
    assert max(kept.spares.values()) <= 4
    assert kept.completions[-1] <= paper.completions[-1]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"positions": [1, 2]}, "2 given for 3 workers"),
        ({"positions": [5, 2, 9]}, "5 is before 2"),
        ({"positions": [1, 2, 121]}, "121 is off the route"),
        ({"positions": [nan, 2, 3]}, "nan is off the route"),
        ({"spares": {"X": 1}}, "'X' is an unknown buffer"),
        ({"spares": {"C": 1}}, "'C' is the final assembly"),
        ({"spares": {"A": -1}}, "'A' needs a whole number"),
    ],
)
def test_a_wrong_placing_is_refused_by_name(options, message):
    with pytest.raises(InvalidLine, match=message):
        Start.placed(y_line(), **options)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"items": 0}, "items must be"),
        ({"line": y_line(())}, "no workers"),
        ({"scrap": {"X": 0.1}}, "'X' is an unknown subassembly"),
        ({"scrap": {"A": 1}}, "'A' needs a chance"),
        ({"start": Start((StartItem(2, 0, 1), StartItem(1, 5, 0)))}, "rising order"),
        ({"start": Start((StartItem(1, 0, 3),))}, "ranks of the lineup"),
        ({"start": Start((StartItem(1, nan, 0),))}, "finite position"),
        ({"start": Start((StartItem(1, 0, 0), StartItem(1, 0, 1)))}, "more than once"),
        ({"start": Start(parts=parts_of(1, "X"))}, "'X' is an unknown buffer"),
    ],
)
def test_a_wrong_run_is_refused_by_name(options, message):
    with pytest.raises(InvalidLine, match=message):
        simulate(**{"line": y_line(), "items": 3, **options})
