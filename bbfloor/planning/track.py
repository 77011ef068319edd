"""The route as a worker travels it: legs of work, and legs of walking between them."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from math import inf, nextafter

from bbfloor.brigade.line import Line


@dataclass(frozen=True, slots=True)
class Leg:
    subassembly: str | None  # None for a gap
    work: float  # standard seconds
    walk: float  # seconds to walk its length
    step: int = 0  # the index of its first step
    opens: bool = False  # it starts its subassembly
    closes: bool = False


class Track:
    """Legs end to end, one for each subassembly or for each step.

    A *place* is a position plus the seconds of the gaps behind it, so that it also tells apart
    the points within a gap. A place's *back* is the seconds of walking from there to the start.
    """

    def __init__(self, line: Line, *, by_step: bool = False) -> None:
        self.legs: list[Leg] = []
        # These three hold each leg's start, and then the end of the last.
        self.edges, self.positions, self.backs = [0.0], [0.0], [0.0]
        for leg, position in _legs(line, by_step):
            edge = self.edges[-1]
            self.legs.append(leg)
            self.edges.append(max(edge + (leg.work or leg.walk), nextafter(edge, inf)))
            self.positions.append(position)
            self.backs.append(self.backs[-1] + leg.walk)

    def leg_at(self, place: float) -> int:
        """A border belongs to the leg that it ends."""
        return _leg(self.edges, place)

    def place(self, position: float) -> float:
        """Where an item is on reaching a position, before any gap that follows."""
        return _convert(position, self.positions, self.edges)

    def position(self, place: float) -> float:
        return _convert(place, self.edges, self.positions)

    def back(self, place: float) -> float:
        return _convert(place, self.edges, self.backs)

    def round_trip(self, edge: int, speed: float) -> float:
        """The seconds for one worker to get from the start to an edge, and to walk back."""
        gaps = self.edges[edge] - self.positions[edge]
        return self.positions[edge] / speed + gaps + self.backs[edge]


def _legs(line: Line, by_step: bool) -> Iterator[tuple[Leg, float]]:
    """Each leg, with the position at its end."""
    route, pace = line.route, 1 / line.walk_speed if line.walk_speed else 0.0
    for index, code in enumerate(route.order):
        span = route.span(code)
        steps = route.steps[span.start : span.stop]
        if index and (gap := line.gap(route.order[index - 1], code) * pace):
            yield Leg(None, 0.0, gap), steps[0].start
        walk_per_work = line.length(code) * pace / sum(step.seconds for step in steps)
        for group in [(step,) for step in steps] if by_step else [steps]:
            work = sum(step.seconds for step in group)
            opens, closes = group[0] is steps[0], group[-1] is steps[-1]
            leg = Leg(code, work, work * walk_per_work, group[0].index, opens, closes)
            yield leg, group[-1].end


def _leg(scale: list[float], value: float) -> int:
    return bisect_left(scale, value, 1, len(scale) - 1) - 1


def _convert(value: float, scale: list[float], other: list[float]) -> float:
    leg = _leg(scale, value)
    if value >= scale[leg + 1]:
        return other[leg + 1]
    share = max(value - scale[leg], 0.0) / (scale[leg + 1] - scale[leg])
    return other[leg] + share * (other[leg + 1] - other[leg])
