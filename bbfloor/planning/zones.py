"""The best fixed zones of whole steps for a line's workers: what a brigade is compared with."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from heapq import nlargest
from math import inf
from typing import NamedTuple

from bbfloor.brigade.errors import refuse_any
from bbfloor.brigade.line import Line
from bbfloor.planning.start import Start
from bbfloor.planning.track import Track

# Bounds the search over orders. It allows for all 924 halves of a crew of twelve.
BUDGET = 924 * 12 * 12
SAME = 1e-9  # cycle times this close, relatively, differ only by rounding

Order = Sequence[float]  # speeds along the route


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
    search = _Search(line)
    order, cycle = search.tighten([worker.speed for worker in line.workers])
    order, cycle = _shortest(order, cycle, search.any_order_within)
    zones = tuple(search.zones(order, cycle * (1 + SAME / 2)))
    cycle = max(zone.seconds for zone in zones)
    return Zones(zones, cycle, 3600 / cycle, proven_optimal=not search.cut_short)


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
    """For one speed: the seconds to get to each step's start and end, and to walk back."""

    def __init__(self, track: Track, speed: float) -> None:
        at = [track.round_trip(edge, speed) for edge in range(len(track.edges))]
        steps = [index for index, leg in enumerate(track.legs) if leg.subassembly]
        self._starts = [at[leg] for leg in steps] + [at[-1]]
        self._ends = [at[leg + 1] for leg in steps]

    def reach(self, first: int, seconds: float) -> int:
        """The first step that no longer fits in a zone that begins at `first`."""
        return bisect_right(self._ends, self._starts[first] + seconds, first)

    def seconds(self, first: int, stop: int) -> float:
        return self._ends[stop - 1] - self._starts[first] if stop > first else 0.0


class _Filled(NamedTuple):
    """The first zones, each as long as the cycle time allows."""

    stop: int
    speed: float  # of their workers together
    order: tuple[float, ...]


class _Search:
    def __init__(self, line: Line) -> None:
        track = Track(line, by_step=True)
        self.cut_short = False
        self._workers = line.workers
        self._counts = Counter(worker.speed for worker in line.workers)
        self._clocks = {speed: _Clock(track, speed) for speed in self._counts}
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
        # A set of workers is a number with one digit for each speed: how many of them it has.
        base = len(self._workers) + 1
        digits = [(base**n, speed, count) for n, (speed, count) in enumerate(self._counts.items())]
        sets, self.cut_short = {0: _Filled(0, 0.0, ())}, False
        for _ in self._workers:
            larger: dict[int, _Filled] = {}
            for key, filled in sets.items():
                for digit, speed, count in digits:
                    if key // digit % base < count:
                        stop = self._clocks[speed].reach(filled.stop, seconds)
                        if (known := larger.get(key + digit)) is None or stop > known.stop:
                            order = (*filled.order, speed)
                            larger[key + digit] = _Filled(stop, filled.speed + speed, order)
            self.cut_short |= len(larger) > width
            sets = self._least_idle(larger, seconds, width) if len(larger) > width else larger
        (filled,) = sets.values()
        return self.tighten(filled.order) if filled.stop == self._steps else None

    def zones(self, order: Order, seconds: float) -> Iterator[Zone]:
        waiting = list(self._workers)
        for speed, first, stop in self._cuts(order, seconds):
            worker = next(each for each in waiting if each.speed == speed)
            waiting.remove(worker)
            start, end = self._positions[first], self._positions[stop]
            busy = self._clocks[speed].seconds(first, stop)
            yield Zone(worker.code, first, stop - first, start, end, busy)

    def _least_idle(
        self, sets: dict[int, _Filled], seconds: float, width: int
    ) -> dict[int, _Filled]:
        def used(entry: tuple[int, _Filled]) -> float:
            return self._positions[entry[1].stop] - entry[1].speed * seconds

        return dict(nlargest(width, sets.items(), key=used))

    def _cuts(self, order: Order, seconds: float) -> Iterator[tuple[float, int, int]]:
        stop = 0
        for speed in order:
            first, stop = stop, self._clocks[speed].reach(stop, seconds)
            yield speed, first, stop

    def _cycle(self, order: Order, seconds: float) -> float:
        """The longest zone when each is filled up to `seconds`; inf if steps are left over."""
        cuts = list(self._cuts(order, seconds))
        if cuts[-1][2] < self._steps:
            return inf
        return max(self._clocks[speed].seconds(first, stop) for speed, first, stop in cuts)
