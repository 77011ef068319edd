"""How far each way of planning a route is from the optimum, or from the published best.

python -m benchmarks.routes [--only small|published|generated] [--seconds S] [--size N]
"""

import argparse
import os
import random
from pathlib import Path
from statistics import mean, median
from time import monotonic

from bbfloor.planning.routes import Method, plan_route
from tests.planning.routes.floors import random_floor, read_case
from tests.planning.routes.instances import KINDS, generate, integer_bound


def small(options):
    print("Above the proven optimum, on 100 random floors of 6 to 16 subassemblies for each shape")
    for shape in ("random", "binary", "bushy", "star"):
        rng, above = random.Random(0), {Method.POSTORDER: [], Method.LARGE_ARCS: []}
        for _ in range(100):
            line = random_floor(rng, rng.randint(6, 16), shape)
            optimum = plan_route(line, Method.SHORTEST).metres
            for method, found in above.items():
                found.append(plan_route(line, method).metres / optimum - 1)
        for method, found in above.items():
            figures = f"median {median(found):6.1%}  mean {mean(found):6.1%}"
            print(f"  {shape:8}{method:12}{figures}  worst {max(found):6.1%}")


def published(options):
    if not (folder := os.environ.get("BBFLOOR_TEST_DATA")):
        print("TSPLIB is left out: BBFLOOR_TEST_DATA does not name a folder of public data")
        return
    print("Above the published best")
    for path in sorted(Path(folder, "tsplib").glob("*.json")):
        line, expected = read_case(path)
        compare(path.stem, line, expected["shortest"], options.seconds)


def generated(options):
    print(f"Above an integer programme's optimum or lower bound, {options.size} subassemblies")
    for kind in KINDS:
        line = generate(kind, options.size, options.nested)
        bound, proven = integer_bound(line, options.seconds)
        compare(f"{kind} ({'optimum' if proven else 'bound'})", line, bound, options.seconds)


def compare(name, line, reference, seconds):
    started = monotonic()
    shortest = plan_route(line, Method.SHORTEST, seconds).metres / reference - 1
    used = (monotonic() - started) / seconds
    large_arcs = plan_route(line, Method.LARGE_ARCS).metres / reference - 1
    print(
        f"  {name:20}{reference:8}  shortest {shortest:6.2%} in {used:4.0%} of the time given"
        f"  large-arcs {large_arcs:6.1%}",
        flush=True,
    )


def main():
    parts = {part.__name__: part for part in (small, published, generated)}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--only", choices=parts)
    parser.add_argument("--seconds", type=float, default=20)
    parser.add_argument("--size", type=int, default=50)
    # With precedence the integer programme's bound can be far below the optimum.
    parser.add_argument("--nested", type=float, default=0, help="share with precedence")
    options = parser.parse_args()
    for name in [options.only] if options.only else parts:
        parts[name](options)


if __name__ == "__main__":
    main()
