import pytest

from bbfloor.planning.prediction import predict
from bbfloor.planning.simulator import simulate
from tests.planning.cases import CASES, load

each_case = pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)


@each_case
def test_the_run_matches_the_worked_case(path):
    line, start, case = load(path)
    expect, near = case["expect"], 1e-6 * line.route.work
    run = simulate(line, case["items"], start)
    assert run.completions == pytest.approx(expect["completions"], abs=near)
    for found, expected in zip(run.handoffs, expect["handoffs"], strict=True):
        assert found == pytest.approx(expected, abs=near)
    assert (run.starvations, run.spares) == (expect["starvations"], expect["spares"])


@each_case
def test_the_prediction_matches_the_worked_case(path):
    line, start, case = load(path)
    prediction = predict(line, start)
    assert prediction.balance_point == pytest.approx(case["expect"]["balance_point"], abs=1e-9)
    assert prediction.items_per_hour == pytest.approx(case["expect"]["items_per_hour"], rel=1e-8)
