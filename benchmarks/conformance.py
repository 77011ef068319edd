"""Workers who obey the live rules, beside the simulators: python -m benchmarks.conformance

The tests use other seeds. Exits non-zero if any line's output is 2% apart.
"""

import sys

from tests.planning.test_conformance import FEW, benches_apart, plain_apart

SEEDS = range(700_000, 700_200)
MANY = 2000  # items, for a run that a tie or scrap has parted from the simulator's


def main():
    met = True
    for name, apart in (("plain", plain_apart), ("stations, whole steps, skills", benches_apart)):
        parted = [abs(apart(seed, MANY)) for seed in SEEDS if abs(apart(seed, FEW)) > 1e-6]
        worst = max(parted, default=0)
        met &= worst < 0.02
        print(f"{name}: {len(SEEDS) - len(parted)} of {len(SEEDS)} the same, the worst {worst:.1%}")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
