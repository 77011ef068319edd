from functools import cache
from statistics import fmean

import msgspec
import pytest

from bbfloor.brigade import actions as a
from bbfloor.planning.learning.calibration import calibrate
from bbfloor.planning.learning.expectation import expect
from bbfloor.planning.learning.lessons import Lessons, learn
from bbfloor.planning.live import live_line
from tests.planning.people import POWER, People
from tests.planning.played import long_line

TRUE = (0.9, 1.0, 1.1)


def with_novice(seed, **options):
    line, novices = long_line(steps=3, **options), {"w1": (3, POWER)}
    return People(line, TRUE, seed=seed, cv=0.25, novices=novices).play(items=50)


@cache
def one_shift():
    return with_novice(0)


@pytest.mark.parametrize("options", [{}, {"stations": True, "whole_steps": True}], ids=str)
def test_the_estimate_is_of_a_novices_speed_now(options):
    found = []
    for seed in range(6):
        shift = with_novice(seed, **options)
        novice, *others = shift.lessons().speeds.estimates.values()
        assert novice.trend.improving
        assert not any(each.trend and each.trend.improving for each in others)
        found.append((novice, shift.general_speed("w1")))
    # Their mean over those items is a quarter lower.
    assert fmean(each.speed / true for each, true in found) == pytest.approx(1, abs=0.04)
    assert sum(each.low < true < each.high for each, true in found) >= 5


def test_moving_on_to_easier_steps_is_not_learning():
    easier = dict.fromkeys(range(6, 9), 0.85)
    shift = People(long_line(steps=3), (1, 1, 1), cv=0.2, true_work=easier).play(items=40)
    shift.do(a.Lineup(("w2", "w3", "w1")))
    estimates = shift.play(items=40).lessons().speeds.estimates
    assert not any(each.trend and each.trend.improving for each in estimates.values())


def test_the_forecast_expects_a_novice_to_go_on_improving():
    errors, gains = [], []
    for seed in range(4):
        shift = with_novice(seed)
        found, so_far = expect(shift.brigade, shift.now, shift.lessons(), seconds=5400), shift.now
        assert found.pace == pytest.approx(1, abs=0.04)
        made = shift.play(seconds=5400).state.completed - 50
        errors.append(found.forecast.items.mean / made - 1)
        gains.append(made / 5400 / (50 / so_far))
    assert fmean(gains) > 1.15
    assert abs(fmean(errors)) < 0.03


def test_further_gains_come_late_are_in_doubt_and_level_off():
    shift = one_shift()
    line, lessons = live_line(shift.brigade), shift.lessons()
    now, day, year = (calibrate(line, lessons, {}, seconds=3600 * x) for x in (0, 8, 2000))
    speeds = [model.line.workers[0].speed for model in (now, day, year)]
    assert 1.3 * speeds[0] < speeds[1] < speeds[2] < 2.5 * speeds[0]
    assert day.deviations["w1"] > 2 * now.deviations["w1"]
    assert day.deviations["w3"] < 0.05

    fan = expect(shift.brigade, shift.now, lessons, seconds=8 * 3600).forecast.fan
    assert fan[len(fan) // 2].seconds > 4.05 * 3600
    assert (fan[0].seconds, fan[-1].seconds) == pytest.approx((0, 8 * 3600))


def test_a_novice_is_followed_when_the_log_begins_after_their_first_day():
    shift = one_shift()
    lessons = learn(shift.log[len(shift.log) // 6 :], shift.versions, shift.brigade.line)
    estimate = lessons.speeds.estimates["w1"]
    assert estimate.trend.improving
    assert estimate.low < shift.general_speed("w1") < estimate.high


def test_lessons_are_stored_whole_and_those_of_the_first_release_still_serve():
    shift = one_shift()
    stored = msgspec.json.decode(msgspec.json.encode(shift.lessons()))
    loaded, learnt = msgspec.convert(stored, Lessons), shift.lessons()
    assert (loaded.speeds, loaded.output.runs) == (learnt.speeds, learnt.output.runs)
    for estimate in stored["speeds"]["estimates"].values():
        del estimate["trend"]
    for run in stored["output"]["runs"]:
        del run["batches"], run["skills"], run["marks"]
    found = expect(shift.brigade, shift.now, msgspec.convert(stored, Lessons), seconds=shift.now)
    assert found.forecast.items.p50 == pytest.approx(50, rel=0.1)
