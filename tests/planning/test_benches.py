"""The model of stations, whole steps and skills: exact, compiled, and in the long run."""

import json
from pathlib import Path
from random import Random

import pytest

from bbfloor.brigade.errors import InvalidLine
from bbfloor.formats.linefile import from_data
from bbfloor.planning.benches.exact import Exact
from bbfloor.planning.benches.kernel import run_shifts
from bbfloor.planning.benches.limit import limit_of
from bbfloor.planning.forecast import forecast
from bbfloor.planning.live import live_line, live_start
from bbfloor.planning.prediction import Verdict, predict
from bbfloor.planning.simulator import simulate
from bbfloor.planning.start import Start
from tests.brigade.shift import Shift
from tests.builders import (
    line_of,
    random_line,
    subassembly,
    with_random_benches,
    with_skills,
    with_steps,
)
from tests.planning.generators import floor_start, on_a_floor, placed_start, ten_into_one
from tests.planning.test_kernel import ITEMS, assert_same_completions, drawn_work

CASES = Path(__file__).parents[1] / "cases" / "stations"


def case(name):
    return json.loads((CASES / f"{name}.json").read_text())


def stations(seconds, speeds, **options):
    return line_of(subassembly("A", None, *seconds), speeds=speeds, stations=True, **options)


def completions(run, items):
    while len(run.completions) < items:
        run.complete()
    return run.completions


def any_line(rng, seed):
    line = random_line(rng, size=rng.randint(1, 6), keep_spares=rng.choice((None, 0, 1)))
    return with_random_benches(rng, on_a_floor(rng, line) if seed % 2 else line)


@pytest.mark.parametrize("name", ["midway", "some-whole", "whole", "whole-fastest-first"])
def test_the_run_matches_the_worked_case(name):
    given = case(name)
    run = simulate(from_data(given["line"]), given["items"])
    assert run.completions == pytest.approx(given["expect"]["completions"], abs=1e-6)


@pytest.mark.parametrize("rate", case("exponential")["rates"], ids=lambda x: x["items_per_hour"])
def test_exponential_work_gives_the_markov_chains_rate(rate):
    made = forecast(stations(rate["seconds"], rate["speeds"]), hours=100, runs=20, cv=1, seed=7)
    assert made.items.mean / 100 == pytest.approx(rate["items_per_hour"], rel=0.01)


@pytest.mark.parametrize(
    ("speeds", "whole", "rate"), [((1, 2), False, 96), ((1, 2), True, 72), ((2, 1), True, 96)]
)
def test_with_whole_steps_slowest_first_is_not_always_best(speeds, whole, rate):
    found = predict(stations([50, 30, 20], speeds, whole_steps=whole))
    assert (found.items_per_hour, found.limit_per_hour) == pytest.approx((rate, 108))
    assert found.effort.blocked == pytest.approx(1 - rate / 108)


def test_the_hand_off_is_at_the_end_of_the_whole_step():
    line = stations([50, 30, 20], (1, 2), whole_steps=True)
    assert simulate(line, 5).handoffs[-1] == predict(line).balance_point == (50,)


@pytest.mark.parametrize("seed", range(30))
def test_on_a_plain_line_it_is_the_plain_simulator(seed):
    rng = Random(seed)
    line = random_line(rng)
    line = on_a_floor(rng, line, handoffs=(0,)) if seed % 2 else line
    start = None if seed % 2 else placed_start(rng, line)
    plain = simulate(line, 20, start, draw_work=drawn_work(line, 0.3, seed))
    run = Exact(line, start, draw_work=drawn_work(line, 0.3, seed))
    assert completions(run, 20) == pytest.approx(plain.completions)


@pytest.mark.parametrize("seed", range(30))
def test_shortcuts_change_nothing(seed):
    rng = Random(seed)
    line = any_line(rng, seed)
    given = {"scrap": dict.fromkeys(line.route.order, 0.05), "seed": seed}
    start = floor_start(rng, line, missing=0.1)
    quick, slow = (
        Exact(line, start, draw_work=drawn_work(line, 0.3, seed), shortcuts=each, **given)
        for each in (True, False)
    )
    assert completions(quick, 25) == pytest.approx(completions(slow, 25))
    assert quick.effort().productive == pytest.approx(slow.effort().productive)


@pytest.mark.parametrize("seed", range(30))
def test_on_identical_work_the_kernel_completes_items_when_the_simulator_does(seed):
    rng = Random(seed)
    line, cv = any_line(rng, seed), rng.choice((0, 0.3, 1.0))
    line = line.with_step(0, station=True)
    start = (None, placed_start(rng, line), floor_start(rng, line, missing=0.1))[seed % 3]
    draw = drawn_work(line, cv, seed) if cv else None
    assert_same_completions(line, start, simulate(line, ITEMS + 9, start, draw_work=draw), cv, seed)
    assert len(run_shifts.signatures) == 1


@pytest.mark.parametrize("keep_spares", [None, 2])
def test_scrap_starves_items_and_leaves_spares_as_on_a_plain_line(keep_spares):
    line, scrap = ten_into_one(keep_spares=keep_spares), {"P2": 0.2, "P7": 0.1}
    plain, run = simulate(line, 300, scrap=scrap), Exact(line, scrap=scrap)
    assert completions(run, 300)[-1] == pytest.approx(plain.completions[-1], rel=0.05)
    assert max(run.spares().values()) <= 4 if keep_spares else run.spares()["P0"] > 30


@pytest.mark.parametrize("seed", range(10))
def test_it_runs_on_from_any_state_of_the_floor(seed):
    rng = Random(seed)
    shift = Shift(any_line(rng, seed))
    for _ in range(rng.randint(5, 80)):
        shift.now += rng.uniform(0, 20)
        shift.tap(rng.choice([w for w in shift.state.workers if shift[w].answer]))
    run = simulate(live_line(shift.brigade), 12, live_start(shift.brigade, shift.now))
    assert run.starvations == 0


def test_the_limit_is_set_by_a_station_or_by_a_skill():
    press = limit_of(stations([10, 80, 10], (1, 2)))
    assert (press.items_per_hour, press.stations) == (pytest.approx(3600 * 2 / 80), (1,))
    line = with_steps(line_of(subassembly("A", None, 40, 60), speeds=(1, 2)), {1: {"skill": "x"}})
    rare = limit_of(with_skills(line, "x", ""))
    assert (rare.items_per_hour, rare.skills) == (pytest.approx(60), ("x",))
    assert limit_of(with_skills(line, "", "x")).items_per_hour == pytest.approx(108)
    assert limit_of(line).items_per_hour == 0


@pytest.mark.parametrize("seed", range(12))
def test_no_run_beats_the_limit(seed):
    line = any_line(Random(seed), seed)
    limit = limit_of(line).items_per_hour
    made = forecast(line, hours=2000 / limit, runs=1, cv=0, seed=0).items.mean
    assert made <= 2000 <= 2000 * line.full_items_per_hour / limit + 1e-6


def test_a_crew_that_cannot_finish_is_refused_by_name_and_predicted_to_make_nothing():
    line = with_steps(stations([10, 10], (1, 1)), {1: {"skill": "solder"}})
    with pytest.raises(InvalidLine, match="“solder”, which the step “A step 2” needs"):
        simulate(line, 3)
    with pytest.raises(InvalidLine, match="solder"):
        forecast(line, hours=1, runs=1, cv=0, seed=0)
    assert (predict(line).verdict, predict(line).items_per_hour) == (Verdict.UNSKILLED, 0)


def test_marks_must_fit_the_line():
    with pytest.raises(InvalidLine, match=r"marks \[7\] must be a step"):
        simulate(stations([10, 10], (1, 1), handoff="leave"), 3, Start(marks=(7,)))
