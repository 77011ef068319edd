"""The lemmas and theorems of Bartholdi, Eisenstein and Lim, on random trees."""

from itertools import accumulate, pairwise
from random import Random

import pytest

from bbfloor.planning.engine import Engine
from bbfloor.planning.lead_in import is_provisioned
from bbfloor.planning.simulator import simulate
from tests.builders import random_line
from tests.planning.generators import floor_start, on_a_floor, placed_start

seeds = pytest.mark.parametrize("seed", range(40))


def events(engine, items):
    for _ in range(100_000):
        if len(engine.completions) == items:
            return
        yield
        engine.step()
    pytest.fail("the line is stuck")


@seeds
def test_a_new_item_is_fully_provisioned_and_stays_so(seed):
    rng = Random(seed)
    line = random_line(rng, keep_spares=rng.choice((None, 0, 1)))
    engine = Engine(line, placed_start(rng, line))
    old, seen = set(engine.queue), set()
    for _ in events(engine, 12):
        new = set(engine.queue) - old
        assert all(is_provisioned(engine, item) for item in new)
        seen |= new
    assert len(seen - set(engine.queue)) <= len(engine.completions)
    assert seen


@seeds
def test_starvations_and_buffer_growth_are_bounded_from_any_start(seed):
    rng = Random(seed)
    line = random_line(rng)
    engine = Engine(line, placed_start(rng, line))
    bound = len(line.tree) * len(line.workers)
    base, provisioned = len(engine.stock.buffers), False
    for _ in events(engine, 20):
        assert len(engine.stock.buffers) <= base + bound
        if not provisioned and all(is_provisioned(engine, item) for item in engine.queue):
            base, provisioned = len(engine.stock.buffers), True
    assert provisioned
    assert engine.stock.starvations <= len(line.workers)


@seeds
def test_rising_speeds_balance_at_the_full_rate(seed):
    rng = Random(seed)
    speeds = list(accumulate(rng.uniform(0.3, 0.6) for _ in range(rng.randint(1, 5))))
    line = random_line(rng, speeds=speeds)
    work, total = line.route.work, sum(speeds)
    run = simulate(line, 120, placed_start(rng, line))
    expected = [work * each / total for each in accumulate(speeds[:-1])]
    assert run.handoffs[-1] == pytest.approx(expected, abs=1e-6 * work)
    assert run.completions[-1] - run.completions[-2] == pytest.approx(work / total, rel=1e-5)


@pytest.mark.parametrize("seed", range(120))
def test_no_deadlock_and_no_passing_from_any_floor(seed):
    rng = Random(seed)
    line = random_line(rng, keep_spares=rng.choice((None, 0, 2)))
    line = on_a_floor(rng, line) if seed % 2 else line
    start = floor_start(rng, line, missing=0.2)
    engine = Engine(line, start, scrap={rng.choice(line.route.order): 0.2}, seed=seed)
    for _ in events(engine, 15):
        ranks = [item.holder.rank for item in engine.queue if item.holder]
        assert all(a > b for a, b in pairwise(ranks))
        assert all(a.place >= b.place for a, b in pairwise(engine.queue))
    assert engine.stock.starvations <= len(start.items) + engine.stock.scrapped
    assert all(item.holder for item in engine.queue)
