import math
from dataclasses import replace

import pytest

from bbfloor.brigade.errors import InvalidLine
from bbfloor.brigade.line import Worker
from bbfloor.brigade.route import Route
from bbfloor.brigade.tree import Tree
from tests.builders import line_of, subassembly, y_line

BAD_NUMBERS = [0, -1, math.inf, math.nan, 10**400, 1e-300]


@pytest.mark.parametrize(
    ("feeds", "message"),
    [
        ({"A": "B", "B": "A", "C": None}, "in a cycle: 'A' -> 'B' -> 'A'"),
        ({"A": "A"}, "in a cycle: 'A' -> 'A'"),
        ({"A": None, "B": None}, "subassemblies 'A', 'B' feed nothing"),
        ({"A": "X", "B": None}, "subassembly 'A': feeds the unknown subassembly 'X'"),
        ({}, "no subassemblies"),
        ({"": None}, "code is blank"),
        ({"A\x00": None}, "U\\+0000"),
    ],
)
def test_a_broken_tree_is_refused_by_name(feeds, message):
    with pytest.raises(InvalidLine, match=message):
        Tree(tuple(subassembly(code, parent, 1) for code, parent in feeds.items()))


def test_all_problems_are_listed_at_once():
    with pytest.raises(InvalidLine) as refusal:
        Tree((subassembly("A", "X", -1), subassembly("A", None)))
    assert len(refusal.value.problems) == 4


@pytest.mark.parametrize("seconds", BAD_NUMBERS)
def test_a_bad_time_is_refused_with_its_step(seconds):
    with pytest.raises(InvalidLine, match=r"subassembly 'A': step 2 \('A step 2'\): seconds"):
        line_of(subassembly("A", None, 5, seconds))


@pytest.mark.parametrize("speed", BAD_NUMBERS)
def test_a_bad_speed_is_refused_with_its_worker(speed):
    with pytest.raises(InvalidLine, match="worker 'w2': speed"):
        y_line(speeds=(1, speed))


@pytest.mark.parametrize(
    ("order", "message"),
    [
        ("ACB", "'B' must come before 'C'"),
        ("AC", "'B' is missing"),
        ("ABXC", "'X' is an unknown subassembly"),
        ("AABC", "'A' is listed more than once"),
    ],
)
def test_a_bad_route_is_refused_by_name(order, message):
    with pytest.raises(InvalidLine, match=message):
        Route(y_line().tree, tuple(order))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"code": "a/b"}, "code 'a/b'"),
        ({"workers": (Worker("w"), Worker("w"))}, "worker 'w': listed more than once"),
        ({"distances": {"A": {"X": 1}}}, "distances: 'X' is an unknown"),
        ({"distances": {"A": {"B": -1}}}, "distances: 'A' to 'B' must be"),
        ({"walk_speed": 0}, "walk_speed"),
        ({"keep_spares": -1}, "keep_spares"),
    ],
)
def test_a_bad_setting_is_refused_by_name(change, message):
    with pytest.raises(InvalidLine, match=message):
        replace(y_line(), **change)


def test_quantities_multiply_down_the_tree():
    line = line_of(
        subassembly("screw", "leg", 2, quantity=4),
        subassembly("leg", "table", 10, quantity=4),
        subassembly("table", None, 30),
    )
    assert line.tree.pieces("screw") == 16
    assert [step.end for step in line.route.steps] == [32, 72, 102]


def test_a_given_distance_wins_over_coordinates():
    parts = (
        subassembly("A", "B", 1, start=(0, 0), end=(8, 1)),
        subassembly("B", None, 1, start=(10, 4), end=(12, 4)),
    )
    assert line_of(*parts).gap("A", "B") == 5
    assert line_of(*parts, distances={"A": {"B": 0}}).gap("A", "B") == 0
    assert line_of(*parts).length("A") == 9


def test_a_boundary_belongs_to_the_step_that_it_starts():
    route = y_line().route
    assert [route.step_at(position).index for position in (0, 9.9, 10, 120)] == [0, 0, 1, 4]


def test_a_deep_tree_needs_no_recursion():
    chain = [subassembly(f"S{n}", f"S{n + 1}", 1) for n in range(3000)]
    line = line_of(*chain, subassembly("S3000", None, 1))
    assert line.route.work == 3001
    assert line.tree.largest_first[0] == "S2999"
