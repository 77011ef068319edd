"""Searches here end at a target or a stall, never by the clock."""

import random
from math import inf

import numba
import pytest

from bbfloor.planning.routes import kernel, search
from bbfloor.planning.routes.budget import Budget
from bbfloor.planning.routes.floor import PER_METRE, Floor, metres
from bbfloor.planning.routes.methods import shortest
from bbfloor.planning.routes.problem import Problem
from tests.planning.routes.floors import random_floor, read_case
from tests.planning.routes.instances import KINDS, generate, integer_bound


def searched(line, target):
    floor, budget = Floor(line), Budget.of(inf)
    problem = Problem.of_floor(floor, budget)
    order = search.improve(problem, list(range(len(floor))), budget, int(target * PER_METRE))
    return metres(line, floor.route(order).order)


@pytest.mark.parametrize("name", ["ESC12", "ftv35", "ft53.1"])
def test_published_instances_come_within_two_percent(public_data, name):
    line, expected = read_case(public_data / "tsplib" / f"{name}.json")
    best = expected["shortest"]
    assert best <= searched(line, best * 1.02) <= best * 1.02


@pytest.mark.parametrize("kind", ["unrelated", "cranes", "sparse"])
def test_search_reaches_the_integer_programmes_optimum(kind):
    line = generate(kind, 35, nested=0)
    optimum, proven = integer_bound(line)
    assert proven
    assert searched(line, optimum) == optimum


@pytest.mark.parametrize("kind", KINDS)
def test_search_reaches_the_exact_optimum_under_heavy_precedence(kind):
    line = generate(kind, 22, nested=1)
    floor = Floor(line)
    order, proven = shortest(floor, Budget.of(inf))
    optimum = metres(line, floor.route(order).order)
    assert proven
    assert searched(line, optimum) == optimum


@pytest.mark.parametrize("size", [4, 5, 25])
def test_the_interpreter_and_the_compiler_take_the_same_path(size):
    # The interpreter also checks every index, which compiled code does not.
    problem = Problem.of_floor(Floor(random_floor(random.Random(size), size)), Budget.of(inf))
    slow, fast = (search._start(problem, list(range(size))) for _ in range(2))
    kernel.advance(slow, 20_000, 10**9, -1)
    for _ in range(20):
        search._compiled().result()(fast, 1000, 10**9, -1)
    assert [each.tolist() for each in slow] == [each.tolist() for each in fast]


def test_with_nowhere_to_keep_a_cache_the_search_still_compiles(monkeypatch):
    search._compiled().result()
    # Numba finds no place for the cache of a file that is not there, as on a read-only disk.
    source = compile("def advance(s, a, b, c): return True", "/nowhere/kernel.py", "exec")
    exec(source, names := {"__name__": kernel.__name__})
    with pytest.raises(RuntimeError, match="cannot cache"):
        numba.njit(cache=True)(names["advance"])
    monkeypatch.setattr(kernel, "advance", names["advance"])
    monkeypatch.setattr(kernel, "HELPERS", ())
    assert search._compile().signatures
