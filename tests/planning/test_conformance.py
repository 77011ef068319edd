"""The simulators shadow the floor: workers who obey the live rules make what is simulated."""

from functools import cache
from itertools import count, product
from random import Random

import pytest

from bbfloor.brigade.line import Confirm
from bbfloor.planning.benches.exact import Exact
from bbfloor.planning.benches.marks import marks_for
from bbfloor.planning.engine import Engine
from bbfloor.planning.start import Start
from tests.builders import random_line, with_random_benches
from tests.planning.generators import on_a_floor
from tests.planning.obedient import Obedient

FEW, MANY = 50, 400  # items


def any_line(rng):
    options = {"keep_spares": rng.choice([None, 0, 2]), "confirm": rng.choice(list(Confirm))}
    line = random_line(rng, size=rng.randint(1, 6), **options)
    return on_a_floor(rng, line) if rng.random() < 0.5 else line


def luck(rng, line):
    """Each item's work, the same for the floor and for the simulator, and the chances of scrap."""
    cv, numbers = rng.choice([0.1, 0.3, 0.6]), count(1)

    @cache
    def work(item):
        return [step.seconds * rng.gammavariate(cv**-2, cv**2) for step in line.route.steps]

    chance = rng.choice([0, 0.05])
    return work, lambda: work(next(numbers)), dict.fromkeys(line.route.order[:-1], chance)


def flaws(line, scrap, seed, items):
    dice, parts = Random(seed), product(range(1, 9 * items), line.route.order)
    return {(item, code) for item, code in parts if dice.random() < scrap.get(code, 0)}


def plain_apart(seed, items):
    rng = Random(seed)
    line = any_line(rng)
    work, draw, scrap = luck(rng, line)
    engine = Engine(line, Start(), scrap=scrap, seed=seed, draw_work=draw)
    finish, flawed = engine.stock.finish, flaws(line, scrap, seed, items)

    def note_flaw(code, item):
        """The floor gets the simulator's luck, and its own for a part that only it builds."""
        sound = finish(code, item)
        (flawed.discard if sound else flawed.add)((item, code))
        return sound

    engine.stock.finish = note_flaw
    while len(engine.completions) < items:
        engine.step()
    floor = Obedient(line, work, flawed=flawed, flaws_show_late=True).play(items)
    return floor.completions[items - 1] / engine.completions[items - 1] - 1


def benches_apart(seed, items):
    rng = Random(seed)
    line = with_random_benches(rng, any_line(rng))
    work, draw, scrap = luck(rng, line)
    run = Exact(line, Start(), scrap=scrap, seed=seed, draw_work=draw)
    while len(run.completions) < items:
        run.complete()
    flawed = flaws(line, scrap, seed, items)
    floor = Obedient(line, work, marks=marks_for(line, Start()), flawed=flawed).play(items)
    return floor.completions[items - 1] / run.completions[items - 1] - 1


def agree(apart, seed):
    """Most runs are the same to the second. One that a tie has parted needs longer to average."""
    return abs(apart(seed, FEW)) < 1e-6 or abs(apart(seed, MANY)) < 0.02


@pytest.mark.parametrize("seed", range(16))
def test_on_a_plain_line(seed):
    assert agree(plain_apart, seed)


@pytest.mark.parametrize("seed", [*range(40), 500_117])  # the last has a swap between tied taps
def test_with_stations_whole_steps_and_skills(seed):
    assert agree(benches_apart, seed)
