import json
from dataclasses import asdict
from itertools import permutations
from random import Random

import pytest

from bbfloor.brigade.errors import InvalidLine
from bbfloor.planning.lineups import Lineup, best_lineup, candidates, evaluate, pick
from bbfloor.planning.prediction import predict
from tests.builders import line_of, random_line, subassembly, y_line
from tests.planning.generators import on_a_floor, with_speeds


def test_fastest_first_loses_half_to_slowest_first():
    advice = best_lineup(y_line((3, 2, 1)))
    assert advice.best.workers == ("w3", "w2", "w1")
    assert advice.loss == pytest.approx(0.5)
    assert advice.proven_optimal


@pytest.mark.parametrize("speeds", [(1,), (1, 2), (1, 1, 1), (2, 1, 3), (1.001, 1)])
def test_no_change_is_advised_that_gains_nothing(speeds):
    advice = best_lineup(y_line(speeds))
    assert (advice.best, advice.loss) == (advice.present, 0)


def test_with_walking_the_slowest_worker_belongs_where_the_walk_is():
    line = line_of(
        subassembly("A", "B", 60, start=(0, 0), end=(0, 0)),
        subassembly("B", "C", 10, start=(0, 0), end=(40, 0)),
        subassembly("C", None, 150, start=(40, 0), end=(40, 0)),
        speeds=(0.8, 1, 2),
        walk_speed=1,
    )
    advice = best_lineup(line)
    assert advice.best.workers == ("w2", "w1", "w3")
    assert advice.loss > 0.01


@pytest.mark.parametrize("seed", range(6))
def test_no_order_is_better_than_the_advice(seed):
    rng = Random(seed)
    speeds = [rng.uniform(0.6, 1.6) for _ in range(3)]
    line = on_a_floor(rng, random_line(rng, speeds=speeds))
    most = max(predict(with_speeds(line, order)).items_per_hour for order in permutations(speeds))
    assert best_lineup(line).best.items_per_hour == pytest.approx(most, rel=0.002)


def test_results_may_come_back_as_json_in_any_order():
    line = on_a_floor(Random(1), y_line((1.2, 0.7, 1)))
    sent = [json.dumps(asdict(evaluate(line, list(codes)))) for codes in candidates(line)]
    advice = pick(line, [Lineup(**json.loads(each)) for each in reversed(sent)])
    assert json.dumps(asdict(advice)) == json.dumps(asdict(best_lineup(line)))


def test_a_large_crew_that_walks_has_a_bounded_list_of_candidates():
    line = on_a_floor(Random(1), y_line([2 - n / 30 for n in range(30)]))
    codes = tuple(worker.code for worker in line.workers)
    found = candidates(line)
    assert found[:2] == [codes, codes[::-1]]
    assert len(set(found)) == len(found) == 120
    assert all(sorted(each) == sorted(codes) for each in found)


def test_a_candidate_must_list_the_crew():
    with pytest.raises(InvalidLine, match="must list each"):
        evaluate(y_line(), ["w1", "w1", "w2"])
