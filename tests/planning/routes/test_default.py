import random
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from bbfloor.brigade.route import Route
from bbfloor.planning.routes import default_route, metres
from tests.builders import line_of, subassembly
from tests.planning.routes.floors import SHAPES, brute_force, is_postorder, random_floor


def test_metres_are_the_forward_gaps_and_a_table_overrides_coordinates():
    line = line_of(
        subassembly("A", "C", 1, start=(0, 0), end=(5, 0)),
        subassembly("B", "C", 1, start=(6, 2), end=(9, 9)),
        subassembly("C", None, 1, start=(0, 0), end=(1, 1)),
        distances={"B": {"C": 4}},
    )
    assert metres(line, "ABC") == 3 + 4


@pytest.mark.parametrize("inputs", [3, 12])
@pytest.mark.parametrize("point", [None, (0.1, 0.7)])
def test_listing_order_holds_without_a_floor_plan_and_on_ties(inputs, point):
    leaves = [f"L{n}" for n in range(inputs, 0, -1)]
    feeds = {"X": "B", **dict.fromkeys(leaves, "A"), "A": "R", "B": "R", "R": None}
    end = point and (0.3, 0.2)
    line = line_of(*(subassembly(c, to, 1, start=point, end=end) for c, to in feeds.items()))
    assert default_route(line).order == (*leaves, "A", "X", "B", "R")


@pytest.mark.parametrize("seed", range(30))
def test_small_floors_get_the_shortest_postorder(seed):
    rng = random.Random(seed)
    line = random_floor(rng, rng.randint(1, 8), table=seed % 2)
    order = default_route(line).order
    assert is_postorder(line.tree, order)
    assert metres(line, order) == pytest.approx(brute_force(line, postorders=True))


def test_the_present_route_plays_no_part():
    line = random_floor(random.Random(1), 40, "bushy")
    other = replace(line, route=Route(line.tree, tuple(reversed(line.tree.subtree("S0")))))
    assert other.route != line.route
    assert default_route(other) == default_route(line)


@pytest.mark.parametrize("shape", SHAPES)
def test_large_trees_of_any_shape_get_a_postorder(shape):
    line = random_floor(random.Random(2), 1200 if shape == "chain" else 300, shape)
    assert is_postorder(line.tree, default_route(line).order)


def test_a_wide_junction_is_far_shorter_than_its_listing_order():
    line = random_floor(random.Random(3), 100, "star")
    assert metres(line, default_route(line).order) < metres(line, line.route.order) / 4


def test_no_numerical_library_is_loaded():
    script = """
import random, sys
from bbfloor.planning.routes import default_route
from tests.planning.routes.floors import random_floor
default_route(random_floor(random.Random(0), 60, "bushy"))
assert not {"numpy", "numba", "scipy"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", script], check=True, cwd=Path(__file__).parents[3])
