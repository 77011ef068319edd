import json
import subprocess
import sys
from dataclasses import asdict, astuple
from random import Random
from statistics import fmean

import pytest

from bbfloor.planning.prediction import Verdict, predict
from bbfloor.planning.simulator import simulate
from bbfloor.planning.start import Start
from tests.builders import line_of, random_line, subassembly, y_line
from tests.planning.generators import floor_start, on_a_floor, placed_start


@pytest.mark.parametrize(
    ("speeds", "verdict", "loss"),
    [
        ((1,), Verdict.SETTLES, 0),
        ((1, 1.0001), Verdict.SETTLES, 0),
        ((1, 1, 2), Verdict.SETTLES, 0),
        ((2, 1, 3), Verdict.SETTLES, 0),
        ((1.0002, 1, 1.0004), Verdict.SETTLES, 0),
        ((1, 1), Verdict.CYCLES, 0),
        ((1,) * 30, Verdict.CYCLES, 0),
        ((1, 1, 2, 2), Verdict.CYCLES, 0),
        ((3, 1, 2), Verdict.BLOCKING, 1 / 11),
        ((3, 2, 1), Verdict.BLOCKING, 1 / 2),
    ],
)
def test_lineups_get_their_verdict_and_loss(speeds, verdict, loss):
    prediction = predict(y_line(speeds))
    assert (prediction.verdict, prediction.loss) == (verdict, pytest.approx(loss, abs=1e-9))
    assert prediction.full_items_per_hour == pytest.approx(30 * sum(speeds))
    assert prediction.items_per_hour == pytest.approx(30 * sum(speeds) * (1 - loss))
    settles = verdict is Verdict.SETTLES
    assert prediction.balance_point == (prediction.shares if settles else None)
    assert (prediction.items_to_settle is not None) == settles


def test_equal_speeds_show_equal_shares_and_no_balance_even_when_started_on_them():
    line = y_line((1, 1, 1))
    prediction = predict(line, Start.placed(line, [0, 40, 80]))
    assert (prediction.verdict, prediction.shares) == (Verdict.CYCLES, (40, 80))


def test_a_line_at_its_balance_point_has_settled_unless_it_will_starve():
    line = y_line()
    assert predict(line, Start.placed(line, [0, 20, 60], {"A": 1})).items_to_settle == 0
    assert predict(line, Start.placed(line, [0, 20, 60])).items_to_settle > 0


def test_slow_settling_is_estimated():
    # The error starts at half the work, and shrinks by the ratio of the speeds with each item.
    assert predict(y_line((1, 1.0001))).items_to_settle == pytest.approx(39_122, abs=3)


@pytest.mark.parametrize("seed", range(60))
def test_it_foretells_the_exact_simulator(seed):
    rng = Random(seed)
    line = random_line(rng, size=rng.randint(1, 5), keep_spares=rng.choice((None, 1)))
    line = on_a_floor(rng, line) if seed % 2 else line
    start = placed_start(rng, line) if seed % 3 else floor_start(rng, line, missing=0.1)
    prediction, run = predict(line, start), simulate(line, 240, start)

    seconds = (fmean(run.completions[180:]) - fmean(run.completions[120:180])) / 60
    assert prediction.items_per_hour == pytest.approx(3600 / seconds, rel=0.005)
    assert astuple(prediction.effort) == pytest.approx(astuple(run.effort), abs=0.03)
    if prediction.balance_point is None:
        assert run.handoffs[-1] != pytest.approx(run.handoffs[-2], abs=1e-3)
    elif prediction.items_to_settle < 240:
        unsettled = [
            number
            for number, handoffs in enumerate(run.handoffs, 1)
            for at, point in zip(handoffs, prediction.balance_point, strict=True)
            if at is not None and abs(at - point) > line.route.work / 100
        ]
        assert prediction.items_to_settle == max(unsettled, default=0)


def test_a_large_line_is_predicted_as_plain_data():
    parts = [subassembly(f"P{n}", "F", *[2] * 50) for n in range(99)]
    speeds = [1 + n / 100 for n in range(30)]
    line = line_of(*parts, subassembly("F", None, *[2] * 50), speeds=speeds)
    found = json.loads(json.dumps(asdict(predict(line)), allow_nan=False))
    assert found["verdict"] == "settles"
    assert found["balance_point"][0] == pytest.approx(10_000 / sum(speeds))


def test_the_simulator_and_prediction_load_no_numerical_library():
    code = (
        "import sys, bbfloor.planning.simulator, bbfloor.planning.prediction\n"
        "assert not {'numpy', 'numba', 'scipy', 'simpy'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
