"""Learning on lines with stations, whole steps, skills and items that are left ready."""

from dataclasses import replace
from functools import cache
from random import Random

import pytest

from bbfloor.brigade import actions as a
from bbfloor.brigade import events as e
from bbfloor.brigade.line import Confirm, HandoffMode
from bbfloor.planning.benches.marks import marks_for
from bbfloor.planning.learning import trials
from bbfloor.planning.learning.calibration import calibrate
from bbfloor.planning.learning.expectation import expect
from bbfloor.planning.learning.history import standing
from bbfloor.planning.learning.lessons import learn
from bbfloor.planning.learning.suggestions import suggest_lineup
from bbfloor.planning.learning.timings import timings
from bbfloor.planning.live import live_line
from bbfloor.planning.start import Start
from tests.builders import (
    line_of,
    random_line,
    subassembly,
    with_random_benches,
    with_skills,
    with_steps,
)
from tests.planning.generators import on_a_floor
from tests.planning.obedient import Obedient
from tests.planning.people import People
from tests.planning.played import Logged, Played, long_line

TRUE = (0.8, 1.0, 1.3)
BENCHES = {"stations": True, "whole_steps": True}
LEAVE = {**BENCHES, "handoff": HandoffMode.LEAVE}


class Walkers(Obedient, Logged):
    pass


def timed(shift, first=0):
    return timings(standing(shift.log[first:]), shift.versions, shift.brigade.line)


def outlook(shift, lessons=None):
    return expect(shift.brigade, shift.now, lessons or shift.lessons(), seconds=3600)


def certified(*skills, **options):
    line = with_steps(long_line(steps=4, **options), {7: {"skill": "test"}})
    return with_skills(line, *skills)


@cache
def any_benches(seed):
    """Every stretch takes just its standard work, so any waiting that is counted will show."""
    rng = Random(seed)
    line = random_line(rng, size=rng.randint(2, 5), confirm=rng.choice(list(Confirm)))
    line = with_random_benches(rng, line)
    shift = People(line, [worker.speed for worker in line.workers], seed=seed, cv=0, scrap=0.05)
    shift.walk_back = rng.choice([0, 6])
    return shift.play(items=25)


def work_over_standard(shift, timing):
    work = sum(shift.brigade.workers[code].speed * x for code, x in timing.seconds.items())
    return work / shift.brigade.line.route.seconds(timing.steps)


@pytest.mark.parametrize("seed", range(30))
def test_no_waiting_counts_as_work_and_few_timings_are_lost(seed):
    shift = any_benches(seed)
    for first in (0, len(shift.log) // 2):
        found = [work_over_standard(shift, timing) for timing in timed(shift, first)]
        assert found == pytest.approx([1] * len(found))
    ends = {stretch[-1] for stretch in shift.brigade.line.benches.stretches}
    taps = sum(isinstance(event, e.StepDone) and event.step in ends for event in shift.events)
    assert len(timed(shift)) > 0.95 * taps


@pytest.mark.parametrize("seed", range(30))
def test_the_lineup_is_read_from_any_piece_of_the_log(seed):
    shift = any_benches(seed)
    [run] = learn(shift.log[len(shift.log) // 3 :], shift.versions, shift.brigade.line).output.runs
    assert list(run.workers) == [code for code in shift.state.workers if code in run.workers]
    for code, skills in zip(run.workers, run.skills, strict=True):
        assert set(skills) <= set(shift.state.place(code).skills)


@pytest.mark.parametrize("seed", range(6))
def test_any_line_is_forecast_near_to_what_it_goes_on_to_make(seed):
    rng = Random(seed)
    line = with_random_benches(rng, random_line(rng, size=3, confirm=rng.choice(list(Confirm))))
    shift = People(line, [rng.uniform(0.6, 1.6) for _ in line.workers], seed=seed, walk_back=3)
    seconds, before = 3 * shift.play(items=50).now, shift.state.completed
    expected = expect(
        shift.brigade, shift.now, shift.lessons(), seconds=seconds
    ).forecast.items.mean
    made = shift.play(seconds=seconds).state.completed - before
    assert made == pytest.approx(expected, rel=0.1)


@pytest.mark.parametrize("options", [BENCHES, LEAVE], ids=["meet", "leave"])
@pytest.mark.parametrize("handoff", [0, 2])
def test_the_way_to_a_station_is_not_work(options, handoff):
    """These workers tap as a hand-off begins, and the tap is taken to come in its middle."""
    line = on_a_floor(Random(1), long_line(TRUE, steps=3, **options), handoffs=[handoff])
    standard = [step.seconds for step in line.route.steps]
    shift = Walkers(line, lambda item: standard, marks=marks_for(line, Start())).play(15)
    assert len(timed(shift)) >= 15 * len(standard)
    for timing in timed(shift):
        [(code, seconds)] = timing.seconds.items()
        due = line.route.seconds(timing.steps) / shift.brigade.workers[code].speed
        assert -1e-6 < seconds - due < handoff / 2 + 1e-6


def test_an_undone_tap_spoils_the_timing_of_whoever_it_let_into_the_station():
    shift = Played(line_of(subassembly("A", None, 10, 10), speeds=(1, 1), stations=True), (1, 1))
    shift.tap("w1", "w2", "w1")
    shift.now = 5
    shift.tap("w2")
    shift.now = 8
    shift.do(a.Undo("w2"))
    for shift.now, worker in ((10, "w2"), (17, "w1"), (20, "w2")):
        shift.tap(worker)
    assert [(each.steps, each.seconds) for each in timed(shift)] == [((1,), {"w2": 10})]


def test_each_spell_is_modelled_with_its_own_marks():
    shift = People(long_line(steps=4, **LEAVE), TRUE).play(items=30)
    first, later = shift.state.marks, len(shift.log) // 3
    shift.do(a.SetMarks(1, tuple(shift.state.workers), (10, 10)))
    assert outlook(shift).pace == pytest.approx(1, abs=0.04)
    runs = shift.play(items=20).lessons().output.runs
    assert [run.marks for run in runs] == [first, (10, 10)]
    assert outlook(shift).pace == pytest.approx(1, abs=0.04)

    cut = learn(shift.log[later:], shift.versions, shift.brigade.line)
    assert [run.marks for run in cut.output.runs] == [(10, 10)]


def test_output_with_a_worker_who_has_left_still_gives_the_pace():
    shift = People(certified("", "test", "test"), TRUE).play(items=40)
    lessons = learn(shift.log[100:], shift.versions, shift.brigade.line)
    shift.do(a.Leave("w3"))
    assert outlook(shift, lessons).pace == pytest.approx(1, abs=0.04)

    # As stored by a release that kept no skills: that crew could not have finished an item.
    runs = tuple(replace(run, skills=(), work=run.work / 2) for run in lessons.output.runs)
    unknown = replace(lessons, output=replace(lessons.output, runs=runs))
    assert outlook(shift, unknown).pace == 1


def test_output_from_before_a_step_became_a_station_is_no_guide():
    shift = Played(long_line(steps=2), TRUE).play(items=15)
    shift.do(a.Publish(2, shift.brigade.line.with_step(1, station=True)))
    assert (shift.state.version, shift.lessons().output.runs) == (2, ())


def test_the_worker_at_a_busy_station_sets_the_output_and_the_band():
    line = line_of(subassembly("A", None, 10, 10, 60), speeds=(1, 1, 1), **BENCHES)
    line = with_skills(line.with_step(2, skill="press"), "", "", "press")
    assert trials.influence(line, None, 0.3) == pytest.approx([0, 0, 1], abs=0.1)

    def width(vague):
        lessons = People(line, (1, 1, 1)).play(items=20).lessons()
        known = {code: x for code, x in lessons.speeds.estimates.items() if code != vague}
        speeds, output = replace(lessons.speeds, estimates=known), replace(lessons.output, runs=())
        return calibrate(line, replace(lessons, speeds=speeds, output=output), {}).deviations["w3"]

    assert width("w3") > 1.4 * width("w1")


def test_no_lineup_is_suggested_from_speeds_alone():
    shift = People(certified("test", "", ""), TRUE[::-1]).play(items=20)
    estimates = shift.lessons().speeds.estimates
    assert suggest_lineup(long_line(steps=4), estimates)
    assert suggest_lineup(live_line(shift.brigade), estimates) is None
