"""The forecast beside the same model in SimPy: python -m benchmarks.forecast

Times are CPU time on one core, the median of a few rounds. Exits non-zero if a target is missed.
"""

import sys
from dataclasses import replace
from random import Random
from statistics import fmean, median
from time import process_time

from bbfloor.brigade.line import HandoffMode, Line, Worker
from bbfloor.brigade.route import Route
from bbfloor.brigade.tree import Step, Subassembly, Tree
from bbfloor.planning.forecast import forecast
from benchmarks import simpy_brigade, simpy_stations

SPEEDS = (0.8, 0.9, 1.0, 1.05, 1.1, 1.2)
CV = 0.3
ROUNDS = 9


def y_line(steps=60, seconds=8.0, speeds=SPEEDS, walk_speed=None):
    rng = Random(1)

    def subassembly(code, feeds, y):
        work = tuple(Step("Step", seconds * rng.uniform(0.75, 1.25)) for _ in range(steps // 3))
        return Subassembly(code, work, feeds, start=(0, y), end=(8, y))

    tree = Tree((subassembly("A", "C", 0), subassembly("B", "C", 4), subassembly("C", None, 8)))
    workers = tuple(Worker(f"w{rank}", speed) for rank, speed in enumerate(speeds))
    return Line("bench", Route(tree, ("A", "B", "C")), workers=workers, walk_speed=walk_speed)


def compiled(line, **options):
    return forecast(line, **options).items.mean


def plain(line, **options):
    model = simpy_stations if line.stations else simpy_brigade
    return fmean(model.items_in_shifts(line, **options))


def compare(*cases):
    """For each (model, line, hours, runs): the seconds for a run, and the mean of the items."""
    results = [[] for _ in cases]
    for seed in range(ROUNDS):  # in turns, so that a busy machine slows all alike
        for found, (model, line, hours, runs) in zip(results, cases, strict=True):
            began = process_time()
            mean = model(line, hours=hours, runs=runs, cv=CV, seed=seed)
            found.append(((process_time() - began) / runs, mean))
    return [(median(t for t, _ in found), fmean(m for _, m in found)) for found in results]


def main():
    met, reverse = True, y_line(speeds=SPEEDS[::-1])
    whole = replace(y_line(), stations=True, whole_steps=True)
    for name, line in (
        ("slowest first", y_line()),
        ("fastest first", reverse),
        ("stations", replace(y_line(), stations=True)),
        ("stations, fastest first", replace(reverse, stations=True)),
        ("whole stations", whole),
        ("whole stations, fastest first", replace(whole, workers=reverse.workers)),
    ):
        compiled(line, hours=1, runs=1, cv=CV, seed=0)  # compile, or load from the cache
        (slow, expected), (fast, mean) = compare((plain, line, 8, 2), (compiled, line, 8, 300))
        apart = abs(mean / expected - 1)
        met &= slow / fast >= 50 and apart <= 0.01
        print(
            f"{name}: SimPy {slow * 1e3:.1f} ms a shift, forecast {fast * 1e3:.3f} ms, "
            f"{slow / fast:.0f} times as fast; "
            f"means {expected:.1f} and {mean:.1f}, {apart:.2%} apart"
        )
    for name, line, hours in (
        ("ten times the steps", y_line(steps=600, seconds=0.8), 8),
        ("ten times the hours", y_line(), 80),
        ("with walking", y_line(walk_speed=1.2), 8),
    ):
        (base, _), (more, _) = compare((compiled, y_line(), 8, 100), (compiled, line, hours, 40))
        met &= more / base <= 15
        print(f"{name}: {more / base:.1f} times the time")
    leaving = replace(whole, handoff=HandoffMode.LEAVE)
    (base, _), (more, _) = compare((compiled, whole, 8, 100), (compiled, leaving, 8, 100))
    print(f"items left ready: {more / base:.1f} times the time of whole stations")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
