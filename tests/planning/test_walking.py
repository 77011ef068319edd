from dataclasses import astuple, replace
from itertools import accumulate, pairwise
from random import Random

import pytest

from bbfloor.planning.prediction import Verdict, predict
from bbfloor.planning.simulator import simulate
from tests.builders import line_of, random_line, subassembly, y_line
from tests.planning.generators import on_a_floor


def straight(speeds, **options):
    bench = subassembly("A", None, 100, 50, start=(0, 0), end=(30, 0))
    return line_of(bench, speeds=speeds, walk_speed=1.5, **options)


@pytest.mark.parametrize("seed", range(10))
def test_one_worker_walks_gaps_twice_and_lengths_once(seed):
    rng = Random(seed)
    line = on_a_floor(rng, random_line(rng, speeds=[0.8]))
    order = line.route.order
    metres = 2 * sum(line.gap(*pair) for pair in pairwise(order)) + sum(map(line.length, order))
    cycle = line.route.work / 0.8 + metres / 1.2
    first, second = simulate(line, 2).completions
    assert second - first == pytest.approx(cycle)
    prediction = predict(line)
    assert prediction.items_per_hour == pytest.approx(3600 / cycle)
    assert prediction.effort.walking == pytest.approx(metres / 1.2 / cycle)


def test_a_straight_line_balances_as_if_walking_slowed_each_worker():
    speeds = (0.5, 1, 1.6)
    rates = [1 / (150 / speed + 30 / 1.5) for speed in speeds]
    point = [150 * each / sum(rates) for each in accumulate(rates[:-1])]
    run, prediction = simulate(straight(speeds), 80), predict(straight(speeds))
    assert run.handoffs[-1] == pytest.approx(point)
    assert run.completions[-1] - run.completions[-2] == pytest.approx(1 / sum(rates))
    assert prediction.balance_point == pytest.approx(point)
    assert prediction.items_per_hour == pytest.approx(3600 * sum(rates))
    assert prediction.effort.blocked == 0
    assert prediction.effort.walking == pytest.approx(prediction.loss)


def test_a_predecessor_keeps_working_until_reached():
    # The second finishes at 75 s, with the first halfway. They close at 1 + 7.5 a second.
    assert simulate(straight((1, 2)), 1).handoffs == ((pytest.approx(75 + 75 / 8.5),),)


def test_without_a_walking_speed_distances_count_for_nothing():
    assert predict(replace(straight((1, 2)), walk_speed=None)).loss == 0


def test_given_distances_are_walked():
    line = y_line((1,), distances={"A": {"B": 14}}, walk_speed=2)
    assert simulate(line, 2).completions == pytest.approx((127, 261))


def test_a_handoff_stops_both_workers():
    line = y_line((1, 2), handoff_seconds=5)
    run, prediction = simulate(line, 60), predict(line)
    assert run.completions[-1] - run.completions[-2] == pytest.approx(40 + 5)
    assert prediction.items_per_hour == pytest.approx(3600 / 45)
    assert astuple(prediction.effort) == pytest.approx((40 / 45, 0, 5 / 45, 0))


def test_blocked_capacity_is_reported():
    assert astuple(simulate(y_line((3, 2, 1)), 6).effort) == pytest.approx((0.5, 0, 0, 0.5))


def test_it_notices_when_travel_keeps_a_line_from_settling():
    # The last hand-off falls in the gap, where the fastest worker is no faster than the others.
    line = y_line((2, 1, 3), distances={"B": {"C": 20}}, walk_speed=1)
    assert predict(replace(line, walk_speed=None)).verdict is Verdict.SETTLES
    prediction, run = predict(line), simulate(line, 200)
    assert (prediction.verdict, prediction.balance_point) == (Verdict.TRAVEL, None)
    assert run.handoffs[-1] != pytest.approx(run.handoffs[-2], abs=1)


def test_equal_workers_who_walk_are_still_healthy():
    prediction = predict(straight((1, 1, 1)))
    assert prediction.verdict is Verdict.CYCLES
    assert prediction.items_per_hour == pytest.approx(3 * 3600 / 170)


def test_a_handoff_that_wanders_within_a_gap_has_settled():
    line = y_line((1, 1.2), distances={"B": {"C": 60}}, walk_speed=1)
    prediction = predict(line)
    assert (prediction.verdict, prediction.balance_point) == (Verdict.SETTLES, (60,))
    assert simulate(line, 200).handoffs[-2:] == ((pytest.approx(60),),) * 2


def test_an_unsorted_lineup_whose_handoffs_wander_within_gaps_has_settled():
    rng = Random(271)
    size, workers = rng.randint(1, 4), rng.randint(2, 5)
    line = random_line(rng, size=size, speeds=[rng.uniform(0.6, 1.6) for _ in range(workers)])
    line = on_a_floor(rng, line, handoffs=(0, 2, 8))
    for handoffs in simulate(line, 400).handoffs[-4:]:
        assert predict(line).balance_point == pytest.approx(handoffs, abs=1e-3)


def test_a_worker_too_fast_for_rounding_is_still_met():
    line = line_of(
        subassembly("A", "B", 1),
        subassembly("B", "C", 1e-6, start=(0, 0), end=(30, 0)),
        subassembly("C", None, 1),
        speeds=(1e9, 1, 1e4),
        walk_speed=1,
    )
    assert len(simulate(line, 30).completions) == 30
