import csv
from itertools import combinations_with_replacement, pairwise, permutations
from random import Random

import pytest

from bbfloor.brigade.errors import InvalidLine
from bbfloor.formats.reading import read_path
from bbfloor.planning.zones import best_zones
from tests.builders import line_of, random_line, subassembly, y_line
from tests.planning.generators import with_speeds


def brute_force(line):
    marks = [0.0, *(step.end for step in line.route.steps)]
    return min(
        max(
            (b - a) / w.speed
            for w, (a, b) in zip(order, pairwise((0, *cuts, marks[-1])), strict=True)
        )
        for order in permutations(line.workers)
        for cuts in combinations_with_replacement(marks, len(order) - 1)
    )


@pytest.mark.parametrize("seed", range(40))
def test_small_lines_match_brute_force_over_cuts_and_orders(seed):
    rng = Random(seed)
    speeds = [rng.choice((1, rng.uniform(0.5, 2))) for _ in range(rng.randint(1, 4))]
    line = random_line(rng, size=rng.randint(1, 4), speeds=speeds)
    best = best_zones(line)
    assert best.proven_optimal
    assert best.cycle_seconds == pytest.approx(brute_force(line), rel=1e-8)
    assert sorted(zone.worker for zone in best.zones) == [w.code for w in line.workers]
    steps = [n for z in best.zones for n in range(z.first_step, z.first_step + z.steps)]
    assert steps == list(range(len(line.route.steps)))


def test_the_fast_worker_goes_where_the_long_step_is():
    best = best_zones(line_of(subassembly("A", None, 40, 10, 10), speeds=(1, 2)))
    assert [(z.worker, z.start, z.end) for z in best.zones] == [("w2", 0, 40), ("w1", 40, 60)]
    assert (best.cycle_seconds, best.items_per_hour) == (20, 180)


def test_a_worker_walks_their_own_zone_but_not_the_gap_to_the_next():
    parts = (
        subassembly("A", "B", 30, start=(0, 0), end=(6, 0)),
        subassembly("B", None, 30, start=(16, 0), end=(20, 0)),
    )
    assert best_zones(line_of(*parts, walk_speed=2)).cycle_seconds == 60 + (2 * 10 + 6 + 4) / 2
    assert best_zones(line_of(*parts, walk_speed=2, speeds=(1, 1))).cycle_seconds == 30 + 6 / 2


@pytest.mark.parametrize(("workers", "proven"), [(12, True), (20, False)])
def test_large_crews_get_good_zones_and_are_told_if_those_are_not_proven(workers, proven):
    rng = Random(1)
    speeds = [rng.uniform(0.7, 1.3) for _ in range(workers)]
    line = line_of(subassembly("A", None, *(rng.uniform(5, 15) for _ in range(200))), speeds=speeds)
    best = best_zones(line)
    assert best.proven_optimal is proven
    assert 1 <= best.cycle_seconds / (line.route.work / sum(speeds)) < 1.03


def test_equal_workers_never_beat_the_published_optimum(public_data):
    with (public_data / "salbp" / "best-cycle-times.csv").open() as file:
        rows = list(csv.DictReader(file))
    lines = {
        name: read_path(public_data / "salbp" / name).line for name in {r["file"] for r in rows}
    }
    assert rows
    for row in rows:
        line = with_speeds(lines[row["file"]], [1] * int(row["stations"]))
        best, longest = best_zones(line), max(step.seconds for step in line.route.steps)
        assert best.proven_optimal
        assert int(row["optimum"]) <= best.cycle_seconds <= int(row["optimum"]) + longest


def test_a_line_without_workers_is_refused():
    with pytest.raises(InvalidLine, match="no workers"):
        best_zones(y_line(()))
