"""Estimates and live forecasts beside shifts played through the real rules.

python -m benchmarks.learning [SHIFTS]
"""

import sys
from statistics import fmean

from bbfloor.brigade.line import Confirm
from bbfloor.planning.learning.expectation import expect
from tests.planning.played import Played, long_line

SPEEDS = (0.8, 1.0, 1.3)
ITEMS, SECONDS = 50, 7200
WALKS = {"walk_back": 8, "gap": 10}
CASES = {
    "confirmed per step": ({}, SPEEDS, {}),
    "per subassembly": ({"confirm": Confirm.SUBASSEMBLY}, SPEEDS, {}),
    "fastest first": ({}, SPEEDS[::-1], {}),
    "declared walking": ({"walk_speed": 1.2}, SPEEDS, WALKS),
    "undeclared walking": ({}, SPEEDS, WALKS),
    "5% scrap, 5% forgotten taps": ({}, SPEEDS, {"scrap": 0.05, "forget": 0.05}),
}


def trial(options, speeds, habits, seed):
    """All stored speeds are 1. The forecast is made after ITEMS, for SECONDS more."""
    shift = Played(long_line(**options), speeds, seed=seed, **habits).play(items=ITEMS)
    lessons, before = shift.lessons(), shift.state.completed
    band = expect(shift.brigade, shift.now, lessons, seconds=SECONDS).forecast.items
    made = shift.play(seconds=SECONDS).state.completed - before
    return [(lessons.speeds.estimates[w], true) for w, true in shift.speeds.items()], band, made


def main(shifts=40):
    for name, case in CASES.items():
        trials = [trial(*case, seed) for seed in range(shifts)]
        speeds = [each for found, _, _ in trials for each in found]
        print(
            f"{name}: within 5% {fmean(abs(e.speed / v - 1) < 0.05 for e, v in speeds):.0%}, "
            f"covered {fmean(e.low < v < e.high for e, v in speeds):.0%}; "
            f"below P10 {fmean(made < band.p10 for _, band, made in trials):.0%}, "
            f"above P90 {fmean(made > band.p90 for _, band, made in trials):.0%}, "
            f"band {fmean((band.p90 - band.p10) / band.p50 for _, band, _ in trials):.1%} wide, "
            f"bias {fmean(band.mean / made - 1 for _, band, made in trials):+.1%}",
            flush=True,
        )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
