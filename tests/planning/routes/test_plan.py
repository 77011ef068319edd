import random
from dataclasses import replace
from itertools import count, pairwise
from math import inf, nan
from pathlib import Path

import pytest

from bbfloor.brigade.values import LARGEST
from bbfloor.planning.routes import Method, budget, default_route, metres, plan_route, search
from tests.builders import line_of, random_line, subassembly
from tests.planning.routes.floors import SHAPES, brute_force, is_postorder, random_floor, read_case
from tests.planning.routes.instances import generate, integer_bound

CASES = sorted((Path(__file__).parents[2] / "cases" / "route").glob("*.json"))


@pytest.fixture
def brief_search(monkeypatch):
    monkeypatch.setattr(search, "PATIENCE", 2)


@pytest.mark.parametrize("method", ["postorder", "shortest"])
@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_worked_cases_match_exactly(path, method):
    line, expected = read_case(path)
    plan = plan_route(line, method)
    assert (plan.metres, plan.proven_optimal) == (expected[method], True)


@pytest.mark.parametrize("seed", range(60))
def test_small_floors_match_brute_force(seed):
    rng = random.Random(seed)
    line = random_floor(rng, rng.randint(1, 7), rng.choice([*SHAPES]), table=seed % 2)
    postorder, shortest, large_arcs = (plan_route(line, method, 0) for method in Method)
    assert postorder.metres == pytest.approx(brute_force(line, postorders=True))
    assert is_postorder(line.tree, postorder.route.order)
    assert shortest.metres == pytest.approx(brute_force(line))
    assert large_arcs.metres == metres(line, large_arcs.route.order) >= shortest.metres - 1e-9
    assert postorder.proven_optimal
    assert shortest.proven_optimal
    assert not large_arcs.proven_optimal


def test_a_star_of_twenty_is_proven_with_no_time_given():
    line = generate("cranes", 20, nested=0)
    plan = plan_route(line, Method.SHORTEST, 0)
    assert (plan.metres, plan.proven_optimal) == integer_bound(line)


def test_a_deep_tree_is_proven_beyond_twenty():
    assert plan_route(random_floor(random.Random(0), 26), Method.SHORTEST, inf).proven_optimal


def test_wide_junctions_are_exact_in_a_postorder():
    parts = [subassembly(f"L{n}", "A", 1) for n in range(11)]
    parts += [subassembly("A", "R", 1), subassembly("B", "R", 1), subassembly("R", None, 1)]
    rng, codes = random.Random(4), [each.code for each in parts]
    distances = {a: {b: rng.randrange(100) for b in codes} for a in codes}
    # With B kept from among the leaves, the shortest route of all is a postorder.
    for leaf in codes[:11]:
        distances[leaf]["B"] = 10_000
    line = line_of(*parts, distances=distances)
    plan = plan_route(line, Method.POSTORDER, 0)
    assert (plan.metres, plan.proven_optimal) == (plan_route(line, Method.SHORTEST).metres, True)
    assert plan.metres < metres(line, default_route(line).order)


@pytest.mark.usefixtures("brief_search")
def test_beyond_proof_each_method_improves_on_the_last_and_claims_nothing():
    line = random_floor(random.Random(5), 75, "bushy")
    postorder, shortest = (plan_route(line, method, inf) for method in ("postorder", "shortest"))
    assert is_postorder(line.tree, postorder.route.order)
    assert shortest.metres < postorder.metres < metres(line, default_route(line).order)
    assert not postorder.proven_optimal
    assert not shortest.proven_optimal


@pytest.mark.parametrize("method", Method)
def test_a_hidden_chain_of_short_walks_is_found(method):
    line = generate("unrelated", 60, nested=0)
    order = [*random.Random(6).sample(line.route.order[:-1], 59), line.tree.root]
    distances = {a: {b: 2 + far for b, far in row.items()} for a, row in line.distances.items()}
    for after, before in pairwise(order):
        distances[after][before] = 1
    plan = plan_route(replace(line, distances=distances), method, inf)
    assert list(plan.route.order) == order
    assert plan.proven_optimal == (method != Method.LARGE_ARCS)


@pytest.mark.parametrize("method", Method)
def test_without_a_floor_plan_the_default_route_stands(method):
    line = random_line(random.Random(7), size=40)
    plan = plan_route(line, method)
    assert (plan.route, plan.metres) == (default_route(line), 0)


def test_the_largest_distances_do_not_overflow():
    line = random_floor(random.Random(8), 7, table=True)
    scale = LARGEST / 100
    far = {a: {b: m * scale for b, m in row.items()} for a, row in line.distances.items()}
    assert plan_route(replace(line, distances=far), "shortest").metres == brute_force(line) * scale


@pytest.mark.parametrize("method", ["postorder", "shortest"])
@pytest.mark.parametrize("shape", ["star", "bushy", "binary"])
@pytest.mark.parametrize("seconds", [0, 5, 150, 400])
def test_planning_stops_at_the_deadline_wherever_it_falls(monkeypatch, method, shape, seconds):
    clock, fractions = count(), []  # a second passes at each look
    monkeypatch.setattr(budget, "monotonic", clock.__next__)
    monkeypatch.setattr(search, "BATCH_SECONDS", 0)
    line = random_floor(random.Random(9), 45, shape)
    plan = plan_route(line, method, seconds, fractions.append)
    assert next(clock) <= seconds + 30
    assert plan.metres <= metres(line, default_route(line).order)
    assert fractions == sorted(fractions)
    assert 0 <= fractions[0] <= fractions[-1] == 1


def test_progress_can_cancel():
    def cancel(fraction):
        assert fraction < 1
        raise InterruptedError

    with pytest.raises(InterruptedError):
        plan_route(generate("points", 40, nested=0), Method.SHORTEST, progress=cancel)


@pytest.mark.parametrize("seconds", [-1, nan])
def test_impossible_seconds_are_refused(seconds):
    with pytest.raises(ValueError, match="seconds must be 0 or more"):
        plan_route(random_floor(random.Random(0), 3), Method.SHORTEST, seconds)
