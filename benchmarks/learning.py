"""Estimates and live forecasts beside shifts played through the real rules.

python -m benchmarks.learning [SHIFTS] [--tuning] [--only WORD]

Use --tuning while changing anything. The seeds without it are for the reported figures alone.
"""

from argparse import ArgumentParser
from dataclasses import dataclass, field
from math import log
from random import Random
from statistics import fmean

from bbfloor.brigade.line import Confirm, HandoffMode
from bbfloor.planning.learning.expectation import expect
from tests.builders import with_skills, with_steps
from tests.planning.people import POWER, People
from tests.planning.played import long_line

TUNING_SEEDS, REPORTED_SEEDS = 0, 1_000_000  # the first of each
STEPS, ITEMS, SECONDS = 4, 50, 3600  # steps in each of three subassemblies
APART = 2.7  # the fastest over the slowest, at most
KNACK = log(APART) / 12**0.5 / 3  # a ninth of the variance between people, so a tenth of all
WALKS = {"walk_back": 8, "gap": 10}
BENCHES = {"stations": True, "whole_steps": True}
LEAVE = {**BENCHES, "handoff": HandoffMode.LEAVE}


@dataclass(frozen=True)
class Kind:
    line: dict = field(default_factory=dict)
    habits: dict = field(default_factory=dict)
    fastest_first: bool = False
    skill: bool = False


KINDS = {
    "Confirmed per step": Kind(),
    "Per subassembly": Kind({"confirm": Confirm.SUBASSEMBLY}),
    "Fastest first": Kind(fastest_first=True),
    "Declared walking": Kind({"walk_speed": 1.2}, WALKS),
    "Undeclared walking": Kind({}, WALKS),
    "5% scrap, 5% forgotten taps": Kind({}, {"scrap": 0.05, "forget": 0.05}),
    "Whole stations, meeting": Kind(BENCHES),
    "Whole stations, left ready": Kind(LEAVE),
    "A skill that one worker has": Kind(skill=True),
}


@dataclass(frozen=True)
class Worker:
    novice: bool
    covered: bool
    covered_in_general: bool
    close: bool
    improving: bool


@dataclass(frozen=True)
class Outcome:
    workers: list
    below: float
    above: float
    outside: bool
    width: float
    error: float

    @property
    def has_novice(self):
        return any(worker.novice for worker in self.workers)


def shift_of(kind, seed):
    """All stored speeds are 1. In every other shift, the slowest worker is a novice."""
    rng, line = Random(f"crew {seed}"), long_line(steps=STEPS, **kind.line)
    speeds = sorted((APART ** rng.uniform(-0.5, 0.5) for _ in range(3)), reverse=kind.fastest_first)
    if kind.skill:
        line = with_skills(with_steps(line, {7: {"skill": "test"}}), "", "test", "")
    slowest = line.workers[speeds.index(min(speeds))].code
    curve = 2 * 50 ** rng.random(), POWER * rng.uniform(0.6, 1.4)
    novices, cv = {slowest: curve} if seed % 2 else {}, rng.uniform(0.2, 0.35)
    return People(line, speeds, seed=seed, cv=cv, knack=KNACK, novices=novices, **kind.habits)


def trial(kind, seed):
    """The forecast is made after ITEMS, for SECONDS more."""
    shift = shift_of(kind, seed).play(items=ITEMS)
    lessons, before = shift.lessons(), shift.state.completed
    wrong = [step for each in lessons.speeds.standards for step in each.steps]
    workers = [
        Worker(
            novice=code in shift.novices,
            covered=each.low < shift.own_speed(code, wrong) < each.high,
            covered_in_general=each.low < shift.general_speed(code) < each.high,
            close=abs(each.speed / shift.own_speed(code, wrong) - 1) < 0.05,
            improving=bool(each.trend and each.trend.improving),
        )
        for code, each in lessons.speeds.estimates.items()
    ]

    def outlook(target=None):
        return expect(brigade, then, lessons, seconds=SECONDS, target=target).forecast

    brigade, then = shift.brigade, shift.now
    made = shift.play(seconds=SECONDS).state.completed - before
    found = outlook(made)
    band = found.items
    below, above = float(made < band.p10), float(made > band.p90)
    if made in (band.p10, band.p90):
        # A tie is beyond the end by the share of that count's chance that lies in the outer tenth.
        at_least, more = found.target_chance, outlook(made + 1).target_chance
        below = min(max((at_least - 0.9) / (at_least - more), 0), 1)
        above = min(max((0.1 - more) / (at_least - more), 0), 1)
    outside, width = not band.p10 <= made <= band.p90, (band.p90 - band.p10) / band.p50
    return Outcome(workers, below, above, outside, width, band.mean / made - 1)


def share(values):
    return f"{fmean(values):.0%}" if (values := list(values)) else "none"


def report(name, outcomes):
    workers = [worker for each in outcomes for worker in each.workers]
    cells = (
        name,
        share(worker.close for worker in workers),
        share(worker.covered for worker in workers),
        share(each.below for each in outcomes),
        share(each.above for each in outcomes),
        f"{fmean(each.width for each in outcomes):.1%}",
        f"{fmean(each.error for each in outcomes):+.1%}",
    )
    print(f"| {' | '.join(cells)} |", flush=True)


def main():
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("shifts", type=int, nargs="?", default=60, help="of each kind")
    parser.add_argument("--tuning", action="store_true")
    parser.add_argument("--only", default="", help="the kinds with this in their name")
    args, outcomes = parser.parse_args(), []
    print("| Line | Within 5% | In the interval | Below P10 | Above P90 | Width | Error |")
    for number, (name, kind) in enumerate(KINDS.items()):
        if args.only in name:
            first = (TUNING_SEEDS if args.tuning else REPORTED_SEEDS) + 10_000 * number
            outcomes += (own := [trial(kind, first + n) for n in range(args.shifts)])
            report(name, own)
    for name, wanted in (("All without a novice", False), ("All with a novice", True)):
        if own := [each for each in outcomes if each.has_novice == wanted]:
            report(name, own)
    report("All", outcomes)
    print(f"Outside the band, with ties inside: {share(each.outside for each in outcomes)}")
    for name, novice in (("Steady workers", False), ("Novices", True)):
        own = [worker for each in outcomes for worker in each.workers if worker.novice == novice]
        print(
            f"{name}: {sum(x.improving for x in own)} of {len(own)} said to be getting faster; "
            f"in the interval {share(x.covered for x in own)}, "
            f"and their speed over all steps {share(x.covered_in_general for x in own)}"
        )


if __name__ == "__main__":
    main()
