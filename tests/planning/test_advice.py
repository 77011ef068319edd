from dataclasses import replace
from itertools import combinations_with_replacement, pairwise, permutations
from random import Random

import pytest

from bbfloor.brigade.line import HandoffMode
from bbfloor.planning.benches.advice import advise
from bbfloor.planning.benches.costs import Cause
from bbfloor.planning.benches.limit import Limit, limit_of
from bbfloor.planning.benches.remedies import Change
from bbfloor.planning.benches.search import choose_lineup, choose_marks
from bbfloor.planning.zones import best_zones, uneven_rate
from benchmarks.benches import GRAPHS, graph_line, share_of_limit
from tests.brigade.test_benches import two_skills
from tests.builders import (
    line_of,
    random_line,
    subassembly,
    with_random_benches,
    with_skills,
    with_steps,
    y_line,
)
from tests.planning.test_benches import stations


@pytest.mark.parametrize(("graph", "speeds", "least"), GRAPHS)
def test_leaving_items_ready_comes_near_the_limit(public_data, graph, speeds, least):
    line = graph_line(public_data, graph, speeds)
    choice = choose_marks(line)
    assert share_of_limit(line, choice.marks, runs=8) >= max(least, 0.95)
    assert choice.trial.pick_ups <= 2 * len(speeds)


def test_the_same_line_gets_the_same_marks():
    line = stations([6, 2, 5, 7, 1, 2, 3], (1, 1, 1), whole_steps=True, handoff=HandoffMode.LEAVE)
    assert choose_marks(line).marks == choose_marks(replace(line)).marks != ()


def test_the_best_lineup_may_be_fastest_first():
    found = choose_lineup(stations([50, 30, 20], (1, 2), whole_steps=True))
    assert [worker.speed for worker in found.best.line.workers] == [2, 1]
    assert found.best.items_per_hour > 1.25 * found.present.items_per_hour


def test_a_large_crew_is_put_in_an_order_that_can_finish():
    line = line_of(subassembly("A", None, *[10] * 8), speeds=range(1, 9), stations=True)
    line = with_skills(
        with_steps(line, {1: {"skill": "a"}, 6: {"skill": "b"}}), "b", *[""] * 6, "a"
    )
    found = choose_lineup(line)
    order = [worker.code for worker in found.best.line.workers]
    assert found.present is None
    assert order.index("w8") < order.index("w1")


def test_only_the_skill_that_nobody_has_sets_a_limit_of_nothing():
    assert limit_of(two_skills("a", "a")) == Limit(0, skills=("b",))


def test_the_costs_name_the_whole_step_and_add_up():
    advice = advise(stations([50, 30, 20], (1, 2), whole_steps=True))
    assert (advice.costs[0].cause, advice.costs[0].step) == (Cause.WHOLE_STEP, 0)
    lost = sum(each.items_per_hour for each in advice.costs)
    assert advice.items_per_hour + lost == pytest.approx(advice.limit.items_per_hour)
    gains = {(each.change, each.step): each.gain for each in advice.remedies}
    assert gains[Change.DIVISIBLE, 0] > 0.25 < gains[Change.LINEUP, None]
    assert list(gains.values()) == sorted(gains.values(), reverse=True)


def test_a_station_that_sets_the_limit_is_the_first_remedy():
    line = with_steps(
        line_of(subassembly("A", None, 10, 80, 10), speeds=(1, 1, 1)), {1: {"station": True}}
    )
    advice = advise(line)
    assert advice.limit.stations == (1,)
    assert advice.items_per_hour == pytest.approx(45, rel=0.01)
    assert (advice.remedies[0].change, advice.remedies[0].step) == (Change.NO_STATION, 1)


def test_it_says_whom_to_teach_what():
    line = with_steps(line_of(subassembly("A", None, 40, 60), speeds=(1, 2)), {1: {"skill": "x"}})
    advice = advise(with_skills(line, "x", ""))
    assert advice.costs[0].skill == "x"
    best = advice.remedies[0]
    assert (best.change, best.worker, best.skill) == (Change.TEACH, "w2", "x")
    stuck = advise(line)
    assert (stuck.items_per_hour, stuck.shortfall.skill) == (0, "x")
    assert [(each.worker, each.gain) for each in stuck.remedies] == [("w2", None), ("w1", None)]


def test_the_longest_walk_is_named():
    line = y_line(walk_speed=1, distances={"A": {"B": 2}, "B": {"C": 12}}, whole_steps=True)
    walks = [each for each in advise(line).costs if each.cause is Cause.WALK]
    assert [each.walk for each in walks] == [("B", "C"), ("A", "B")]


def test_it_says_so_when_zones_win():
    zones = advise(stations([50, 30, 20], (1, 2), whole_steps=True)).zones
    assert (zones.in_progress, zones.gain < -0.05) == (2, True)
    assert advise(y_line()).zones.gain > 0.1


@pytest.mark.parametrize("items", [3, 6])
def test_zones_with_exponential_work_are_a_closed_queue(items):
    line = stations([20] * 3, (1, 1, 1))
    rate = uneven_rate(line, best_zones(line), 1, items)
    assert rate == pytest.approx(180 * items / (items + 2), rel=0.015)


@pytest.mark.parametrize("seed", range(15))
def test_the_best_zones_keep_to_skills(seed):
    rng = Random(seed)
    line = random_line(rng, size=3, speeds=[rng.uniform(0.5, 2) for _ in range(3)])
    line, count = with_random_benches(rng, line), len(line.route.steps)

    def seconds(worker, first, stop):
        steps = line.route.steps[first:stop]
        able = all(each.step.skill in ("", *worker.skills) for each in steps)
        return sum(each.seconds for each in steps) / worker.speed if able else float("inf")

    best = min(
        max(seconds(w, *ends) for w, ends in zip(order, pairwise((0, *cuts, count)), strict=True))
        for order in permutations(line.workers)
        for cuts in combinations_with_replacement(range(count + 1), 2)
    )
    assert best_zones(line).cycle_seconds == pytest.approx(best)
