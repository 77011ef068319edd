"""The best fixed zones of whole steps for a line's workers: what a brigade is compared with."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from heapq import nlargest
from math import inf
from typing import NamedTuple

import numpy as np

from bbfloor.brigade.errors import refuse_any
from bbfloor.brigade.line import Line, Worker
from bbfloor.brigade.skills import can_finish, crew_problems, orderable
from bbfloor.planning.start import Start
from bbfloor.planning.track import Track

# Bounds the search over orders. It allows for all 924 halves of a crew of twelve.
BUDGET = 924 * 12 * 12
SAME = 1e-9  # cycle times this close, relatively, differ only by rounding

RUNS, ITEMS = 32, 600  # with uneven times


class _Kind(NamedTuple):
    """Workers of one kind can stand in for each other."""

    speed: float
    skills: tuple[str, ...]


Order = Sequence[_Kind]  # along the route


@dataclass(frozen=True, slots=True)
class Zone:
    worker: str
    first_step: int  # its index on the route
    steps: int  # 0 for a worker who is not needed
    start: float  # positions
    end: float
    seconds: float  # for each item, with the walk through the zone and back


@dataclass(frozen=True, slots=True)
class Zones:
    zones: tuple[Zone, ...]  # along the route
    cycle_seconds: float
    items_per_hour: float
    proven_optimal: bool  # over every order of the workers; for its order it always is


def best_zones(line: Line) -> Zones:
    refuse_any(Start().problems(line))
    crew = line.workers if can_finish(line, line.workers) else orderable(line, line.workers)
    refuse_any([] if crew else crew_problems(line))
    search = _Search(line)
    order, cycle = search.tighten([_kind(line, worker) for worker in crew or ()])
    order, cycle = _shortest(order, cycle, search.any_order_within)
    zones = tuple(search.zones(order, cycle * (1 + SAME / 2)))
    cycle = max(zone.seconds for zone in zones)
    return Zones(zones, cycle, 3600 / cycle, proven_optimal=not search.cut_short)


def uneven_rate(line: Line, zones: Zones, cv: float, in_progress: int) -> float:
    """Items an hour with gamma-distributed work, and so many items anywhere between the zones."""
    rng, speeds = np.random.default_rng(0), {each.code: each.speed for each in line.workers}
    used = [zone for zone in zones.zones if zone.steps]
    items = ITEMS + 8 * in_progress
    times = np.empty((items, len(used), RUNS))
    for number, zone in enumerate(used):
        steps = line.route.steps[zone.first_step : zone.first_step + zone.steps]
        work = np.array([step.seconds for step in steps]) / speeds[zone.worker]
        # One gamma variate with the mean and the variance of their sum.
        spread = max(cv**2 * (work**2).sum() / work.sum() ** 2, 1e-12)
        handling = line.handoff_seconds * ((number > 0) + (number < len(used) - 1))
        times[:, number] = rng.gamma(1 / spread, work.sum() * spread, (items, RUNS))
        times[:, number] += zone.seconds - work.sum() + handling
    free, ends = np.zeros((len(used), RUNS)), np.zeros((items, RUNS))
    for item in range(items):
        ready = ends[item - in_progress] if item >= in_progress else ends[-1]
        for number in range(len(used)):
            ready = free[number] = np.maximum(ready, free[number]) + times[item, number]
        ends[item] = ready
    first = items // 8
    return float(3600 * (items - 1 - first) / (ends[-1] - ends[first]).mean())


def _kind(line: Line, worker: Worker) -> _Kind:
    return _Kind(worker.speed, line.needed(worker.skills))


def _shortest(
    order: Order, cycle: float, within: Callable[[float], tuple[Order, float] | None]
) -> tuple[Order, float]:
    """Halve the range of cycle times. Each success lowers its top to one that really occurs."""
    low = 0.0
    while low < (high := cycle * (1 - SAME)):
        attempt = high if low > 0.99 * high else (low + high) / 2
        found = within(attempt)
        if found and found[1] < cycle:
            order, cycle = found
        else:
            low = attempt
    return order, cycle


class _Clock:
    """For one kind: the seconds to get to each step's start and end, and to walk back."""

    def __init__(self, line: Line, track: Track, kind: _Kind) -> None:
        at = [track.round_trip(edge, kind.speed) for edge in range(len(track.edges))]
        steps = [index for index, leg in enumerate(track.legs) if leg.subassembly]
        self._starts = [at[leg] for leg in steps] + [at[-1]]
        self._ends = [at[leg + 1] for leg in steps]
        able, count = {"", *kind.skills}, len(steps)
        self._stops = [*(n for n in range(count) if line.benches.skill(n) not in able), count]

    def reach(self, first: int, seconds: float) -> int:
        """The first step that no longer fits in a zone that begins at `first`."""
        stop = self._stops[bisect_left(self._stops, first)]
        return bisect_right(self._ends, self._starts[first] + seconds, first, stop)

    def seconds(self, first: int, stop: int) -> float:
        return self._ends[stop - 1] - self._starts[first] if stop > first else 0.0


class _Filled(NamedTuple):
    """The first zones, each as long as the cycle time allows."""

    stop: int
    speed: float  # of their workers together
    order: tuple[_Kind, ...]


class _Search:
    def __init__(self, line: Line) -> None:
        track = Track(line, by_step=True)
        self.cut_short = False
        self._workers = {worker.code: _kind(line, worker) for worker in line.workers}
        self._counts = Counter(self._workers.values())
        self._clocks = {kind: _Clock(line, track, kind) for kind in self._counts}
        self._positions = [*(step.start for step in line.route.steps), line.route.work]
        self._steps = len(line.route.steps)

    def tighten(self, order: Order) -> tuple[Order, float]:
        """The shortest cycle time for one order."""

        def within(seconds: float) -> tuple[Order, float] | None:
            cycle = self._cycle(order, seconds)
            return (order, cycle) if cycle < inf else None

        return _shortest(order, self._cycle(order, inf), within)

    def any_order_within(self, seconds: float) -> tuple[Order, float] | None:
        """Of all orders of the same workers, only the one that gets furthest matters."""
        width = max(BUDGET // (len(self._workers) * len(self._counts)), 1)
        # A set of workers is a number with one digit for each kind: how many of them it has.
        base = len(self._workers) + 1
        digits = [(base**n, kind, count) for n, (kind, count) in enumerate(self._counts.items())]
        sets, self.cut_short = {0: _Filled(0, 0.0, ())}, False
        for _ in self._workers:
            larger: dict[int, _Filled] = {}
            for key, filled in sets.items():
                for digit, kind, count in digits:
                    if key // digit % base < count:
                        stop = self._clocks[kind].reach(filled.stop, seconds)
                        if (known := larger.get(key + digit)) is None or stop > known.stop:
                            order = (*filled.order, kind)
                            larger[key + digit] = _Filled(stop, filled.speed + kind.speed, order)
            self.cut_short |= len(larger) > width
            sets = self._least_idle(larger, seconds, width) if len(larger) > width else larger
        (filled,) = sets.values()
        return self.tighten(filled.order) if filled.stop == self._steps else None

    def zones(self, order: Order, seconds: float) -> Iterator[Zone]:
        waiting = list(self._workers)
        for kind, first, stop in self._cuts(order, seconds):
            worker = next(each for each in waiting if self._workers[each] == kind)
            waiting.remove(worker)
            start, end = self._positions[first], self._positions[stop]
            busy = self._clocks[kind].seconds(first, stop)
            yield Zone(worker, first, stop - first, start, end, busy)

    def _least_idle(
        self, sets: dict[int, _Filled], seconds: float, width: int
    ) -> dict[int, _Filled]:
        def used(entry: tuple[int, _Filled]) -> float:
            return self._positions[entry[1].stop] - entry[1].speed * seconds

        return dict(nlargest(width, sets.items(), key=used))

    def _cuts(self, order: Order, seconds: float) -> Iterator[tuple[_Kind, int, int]]:
        stop = 0
        for kind in order:
            first, stop = stop, self._clocks[kind].reach(stop, seconds)
            yield kind, first, stop

    def _cycle(self, order: Order, seconds: float) -> float:
        """The longest zone when each is filled up to `seconds`; inf if steps are left over."""
        cuts = list(self._cuts(order, seconds))
        if cuts[-1][2] < self._steps:
            return inf
        return max(self._clocks[kind].seconds(first, stop) for kind, first, stop in cuts)
