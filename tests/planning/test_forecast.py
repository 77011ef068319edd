import json
from dataclasses import asdict, replace
from math import inf, nan
from random import Random

import pytest

from bbfloor.brigade.errors import InvalidLine
from bbfloor.planning.engine import Engine
from bbfloor.planning.forecast import Items, forecast
from bbfloor.planning.start import Start, StartItem
from bbfloor.planning.uncertainty import Scrap, Stoppages, Uncertainty
from benchmarks.simpy_brigade import items_in_shifts
from tests.builders import y_line


def shift(line=None, **options):
    return forecast(line or y_line(), **{"hours": 8, "runs": 300, "cv": 0.3, "seed": 1, **options})


def width(result):
    return result.items.p90 - result.items.p10


def test_without_variation_every_run_is_the_same():
    result = shift(y_line((1,)), cv=0)
    assert result.items == Items(240, 240, 240, 240)
    assert [point.p50 for point in result.fan] == list(range(0, 241, 10))
    assert (result.handoffs, result.target_chance) == ((), None)


def test_a_seed_gives_the_same_result_every_time():
    known = Uncertainty({"w1": 0.1}, Scrap({"A": 2}, 50), Stoppages(2, [60, 300], 7200))
    assert shift(uncertainty=known) == shift(uncertainty=known) != shift(uncertainty=known, seed=2)


def test_the_fan_rises_from_now_to_the_result_and_is_plain_data():
    result = shift()
    fan = json.loads(json.dumps(asdict(result), allow_nan=False))["fan"]
    assert fan[0] == {"seconds": 0, "p10": 0, "p50": 0, "p90": 0}
    assert [fan[-1][key] for key in fan[-1]] == [28800, *list(asdict(result.items).values())[1:]]
    assert all(point["p10"] <= point["p50"] <= point["p90"] for point in fan)


def test_the_chance_of_a_target_follows_the_percentiles():
    items = shift().items
    assert shift(target=0).target_chance == 1
    assert shift(target=items.p10).target_chance >= 0.9
    assert shift(target=items.p90 + 1).target_chance <= 0.1


def test_handoff_bands_surround_the_balance_point_and_narrow_with_the_noise():
    bands = zip(shift(cv=0.3).handoffs, shift(cv=0.05).handoffs, (20, 60), strict=True)
    for wide, narrow, point in bands:
        assert wide.p10 < narrow.p10 < point < narrow.p90 < wide.p90


def test_a_time_too_short_for_an_item_has_no_bands():
    result = shift(hours=0.001)
    assert (result.items.p90, result.handoffs) == (0, (None, None))


def test_it_counts_from_the_live_state():
    nearly_done = Start((StartItem(7, 119, holder=None),))
    assert shift(hours=0.002, start=nearly_done).items.p10 == 1


def test_progress_is_reported_up_to_the_end():
    told = []
    shift(runs=1200, hours=1, progress=told.append)
    assert len(told) > 1
    assert told == sorted(told)
    assert told[-1] == 1


@pytest.mark.parametrize("speeds", [(0.5, 1, 1.5), (1, 1, 1), (1.5, 1, 0.5)])
def test_the_mean_agrees_with_the_model_in_simpy(speeds):
    counts = items_in_shifts(y_line(speeds), hours=8, runs=8, cv=0.3, seed=1)
    assert shift(y_line(speeds)).items.mean == pytest.approx(sum(counts) / 8, rel=0.01)


@pytest.mark.parametrize(
    ("few", "many"),
    [
        (Uncertainty({"w3": 0.2}), Uncertainty({"w3": 0.02})),
        (Uncertainty(scrap=Scrap({"A": 2}, 20)), Uncertainty(scrap=Scrap({"A": 200}, 2000))),
        (Uncertainty(scrap=Scrap({}, 10)), Uncertainty(scrap=Scrap({}, 5000))),
        (
            Uncertainty(stoppages=Stoppages(2, [300] * 2, 7200)),
            Uncertainty(stoppages=Stoppages(200, [300] * 200, 720_000)),
        ),
    ],
)
def test_few_observations_widen_the_band(few, many):
    assert width(shift(uncertainty=few)) > 1.3 * width(shift(uncertainty=many))


def test_stoppages_take_their_share_of_the_time():
    tenth = Uncertainty(stoppages=Stoppages(1000, [60, 120] * 500, 900_000))
    assert shift(uncertainty=tenth).items.mean == pytest.approx(0.9 * shift().items.mean, rel=0.01)


def real_shift(rng, line, seconds, scrap=None):
    """Items from the exact simulator, on work drawn by other code than the forecast's."""

    def draw_work():
        return [rng.gammavariate(0.3**-2, step.seconds * 0.3**2) for step in line.route.steps]

    engine = Engine(line, scrap=scrap, seed=rng.getrandbits(32), draw_work=draw_work)
    while engine.now <= seconds:
        engine.step()
    return len(engine.completions)


def assert_calibrated(pairs):
    """About a tenth lie beyond each end of the band, and a narrower one would leave out more."""
    below = sum(outcome < items.p10 for outcome, items in pairs) / len(pairs)
    above = sum(outcome > items.p90 for outcome, items in pairs) / len(pairs)
    assert max(below, above) <= 0.14
    assert sum(outcome <= items.p10 for outcome, items in pairs) / len(pairs) >= 0.06
    assert sum(outcome >= items.p90 for outcome, items in pairs) / len(pairs) >= 0.06


def test_the_band_is_calibrated_for_known_speeds():
    rng, items = Random(1), shift(hours=1, runs=2000).items
    assert_calibrated([(real_shift(rng, y_line(), 3600), items) for _ in range(200)])


def stoppages_in(rng, seconds):
    """The durations of those in some time: one in 10 minutes of running, of a minute each."""
    durations, now = [], 0.0
    while (now := now + rng.expovariate(1 / 600)) < seconds:
        durations.append(min(rng.expovariate(1 / 60), seconds - now))
        now += durations[-1]
    return durations


def test_the_band_is_calibrated_when_speeds_scrap_and_stoppages_are_only_observed():
    rng, line, pairs = Random(1), y_line(), []
    for seed in range(200):
        seen = stoppages_in(rng, 7200)
        known = Uncertainty(
            speeds={worker.code: 0.05 for worker in line.workers},
            scrap=Scrap({"B": sum(rng.random() < 0.05 for _ in range(160))}, 160),
            stoppages=Stoppages(len(seen), seen, 7200),
        )
        workers = tuple(replace(w, speed=w.speed * rng.gauss(1, 0.05)) for w in line.workers)
        running = 3600 - sum(stoppages_in(rng, 3600))
        outcome = real_shift(rng, replace(line, workers=workers), running, {"B": 0.05})
        pairs.append((outcome, shift(hours=1, runs=100, seed=seed, uncertainty=known).items))
    assert_calibrated(pairs)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        *(({"hours": hours}, "hours must be") for hours in (0, -1, nan, inf)),
        *(({"runs": runs}, "runs must be") for runs in (0, 1.5, 10**9)),
        *(({"cv": cv}, "cv must be") for cv in (-0.1, nan, 50)),
        ({"seed": -1}, "seed must be"),
        ({"target": -1}, "target must be"),
        ({"hours": 10_000, "runs": 100_000}, "lower one of them"),
        ({"line": y_line(())}, "no workers"),
        ({"line": y_line(()), "start": Start()}, "no workers"),
        ({"uncertainty": Uncertainty({"w1": nan})}, "speeds: 'w1'"),
        ({"uncertainty": Uncertainty(scrap=Scrap({"X": 1}, 5))}, "scrap: 'X' is an unknown"),
        ({"uncertainty": Uncertainty(stoppages=Stoppages(2, [], 60))}, "no duration"),
    ],
)
def test_bad_arguments_are_refused_by_name(options, message):
    with pytest.raises(InvalidLine, match=message):
        shift(**options)
