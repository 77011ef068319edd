"""Which order of the workers gives the most, and what the present one loses.

`best_lineup` does it all. To spread the work, `evaluate` each of the `candidates`, then `pick`.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import permutations

from bbfloor.brigade.errors import InvalidLine
from bbfloor.brigade.line import Line, Worker
from bbfloor.planning.balance import has_travel
from bbfloor.planning.prediction import BUDGET, NO_LOSS, Verdict, predict
from bbfloor.planning.track import Track

TRY_ALL = 5  # workers, whose orders number MAX_CANDIDATES
MAX_CANDIDATES = 120


@dataclass(frozen=True, slots=True)
class Lineup:
    workers: Sequence[str]  # codes, from first to last
    items_per_hour: float
    verdict: Verdict


@dataclass(frozen=True, slots=True)
class Advice:
    best: Lineup  # the present one, unless a change is worth making
    present: Lineup
    loss: float  # the fraction of the best one's rate that the present one loses
    proven_optimal: bool


def best_lineup(line: Line) -> Advice:
    return pick(line, [evaluate(line, workers) for workers in candidates(line)])


def candidates(line: Line) -> list[tuple[str, ...]]:
    """The present order, slowest to fastest, and any others that could be better."""
    distinct: dict[object, tuple[str, ...]] = {}
    for order in _orders(line):
        distinct.setdefault(tuple((w.speed, w.skills) for w in order), tuple(w.code for w in order))
        if len(distinct) == MAX_CANDIDATES:
            break
    return list(distinct.values())


def evaluate(line: Line, workers: Sequence[str]) -> Lineup:
    by_code = {worker.code: worker for worker in line.workers}
    if sorted(workers) != sorted(by_code):
        raise InvalidLine(f"lineup: {list(workers)} must list each of {list(by_code)} once")
    ordered = replace(line, workers=tuple(by_code[code] for code in workers))
    prediction = predict(ordered, budget=BUDGET // 10)
    return Lineup(tuple(workers), prediction.items_per_hour, prediction.verdict)


def pick(line: Line, evaluated: Iterable[Lineup]) -> Advice:
    """From the results for all candidates, in any order."""
    results = {tuple(each.workers): each for each in evaluated}
    lineups = [results[workers] for workers in candidates(line)]
    present, most = lineups[0], max(each.items_per_hour for each in lineups)
    as_good = [each for each in lineups if each.items_per_hour >= most * (1 - NO_LOSS)]
    healthy = (each for each in as_good if each.verdict in (Verdict.SETTLES, Verdict.CYCLES))
    best = next(healthy, as_good[0])
    loss = max(0.0, 1 - present.items_per_hour / best.items_per_hour) if most else 0.0
    speeds = {(worker.speed, worker.skills) for worker in line.workers}
    proven = len(line.workers) <= TRY_ALL or len(speeds) == 1 or _rising_is_best(line)
    return Advice(best, present, loss, proven)


def _rising_is_best(line: Line) -> bool:
    return line.is_plain and not has_travel(line, Track(line))


def _orders(line: Line) -> Iterator[Sequence[Worker]]:
    rising = sorted(line.workers, key=lambda worker: worker.speed)
    yield line.workers
    yield rising  # on a plain line without travel this gives the full rate, which nothing beats
    if _rising_is_best(line):
        return
    if len(rising) <= TRY_ALL:
        yield from permutations(rising)
        return
    yield from neighbours(rising)  # orders far from rising lose to blocking


def neighbours(order: Sequence[Worker]) -> Iterator[Sequence[Worker]]:
    """With one worker moved, by few places first."""
    for distance in range(1, len(order)):
        for low in range(len(order) - distance):
            high = low + distance + 1
            yield [*order[:low], *order[low + 1 : high], order[low], *order[high:]]
            yield [*order[:low], order[high - 1], *order[low : high - 1], *order[high:]]
