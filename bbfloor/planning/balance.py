"""The point at which a lineup could balance, and whether it is drawn there. No simulation."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from math import gcd

from bbfloor.brigade.line import Line
from bbfloor.planning.track import Track


@dataclass(frozen=True, slots=True)
class Balance:
    """Hand-offs that give every worker the same time for an item, walking included."""

    places: tuple[float, ...]
    seconds: float  # from one item to the next
    attracts: bool  # a small disturbance dies away


def shares(line: Line) -> tuple[float, ...]:
    """The hand-off positions that give each worker a share in proportion to their speed."""
    *sums, total = accumulate(worker.speed for worker in line.workers)
    return tuple(line.route.work * each / total for each in sums)


def has_travel(line: Line, track: Track) -> bool:
    return bool(track.backs[-1] or line.handoff_seconds)


def balance(line: Line, track: Track) -> Balance:
    speeds = [worker.speed for worker in line.workers]
    if not has_travel(line, track):
        places = tuple(map(track.place, shares(line)))
        return Balance(places, line.route.work / sum(speeds), attracts(speeds))
    # More time takes the crew further: find the time that takes it just to the end.
    low, high = 0.0, track.round_trip(len(track.legs), speeds[0]) + 2 * line.handoff_seconds
    while low < (middle := (low + high) / 2) < high:
        if _reach(line, track, middle)[-1] < track.edges[-1]:
            low = middle
        else:
            high = middle
    places = tuple(_reach(line, track, high)[:-1])
    all_work = all(a < b for a, b in pairwise((0.0, *places, track.edges[-1])))
    # A hand-off that wanders within a gap keeps its position, so rising speeds need no more.
    drawn = attracts(_felt_speeds(track, speeds, places)) or (rising(speeds) and attracts(speeds))
    return Balance(places, high, all_work and drawn)


def rising(speeds: Sequence[float]) -> bool:
    """Nobody is faster than the one ahead, so nobody catches up."""
    return all(a <= b for a, b in pairwise(speeds))


def attracts(speeds: Sequence[float]) -> bool:
    """Whether a small disturbance of the balance point dies away.

    The last n times between items, weighted by the speeds, add up to the work content. So it
    does if all roots of v1 + v2 z + ... + vn z^(n-1) lie inside the unit circle.
    """
    if rising(speeds):
        # Roots lie on the circle only if the crew falls into equal-sized teams of equal speed.
        rises = (rank for rank, (a, b) in enumerate(pairwise(speeds), 1) if a < b)
        return gcd(len(speeds), *rises) == 1
    terms = list(speeds)
    while len(terms) > 1:  # the Schur-Cohn test
        ratio = terms[0] / terms[-1]
        if abs(ratio) >= 1 - 1e-12:
            return False
        terms = [a - ratio * b for a, b in zip(terms, reversed(terms), strict=True)][1:]
    return True


def _reach(line: Line, track: Track, seconds: float) -> list[float]:
    """How far each worker gets in this time, starting where the one before got to."""
    places = [0.0]
    for rank, worker in enumerate(line.workers):
        handoffs = (rank > 0) + (rank < len(line.workers) - 1)
        free = max(seconds - handoffs * line.handoff_seconds, 0.0)
        places.append(_further(track, worker.speed, places[-1], free) if free else places[-1])
    return places[1:]


def _further(track: Track, speed: float, place: float, seconds: float) -> float:
    position = track.position(place)
    goal = position / speed + place - position + track.back(place) + seconds
    edges = range(len(track.edges))
    leg = bisect_right(edges, goal, lo=1, key=lambda edge: track.round_trip(edge, speed)) - 1
    if leg == len(track.legs):
        return track.edges[-1]
    before, after = track.round_trip(leg, speed), track.round_trip(leg + 1, speed)
    span = track.edges[leg + 1] - track.edges[leg]
    return track.edges[leg] + span * (goal - before) / (after - before)


def _felt_speeds(track: Track, speeds: Sequence[float], places: Sequence[float]) -> list[float]:
    """Speeds with the ratios that count at each hand-off, where both walk at the same pace."""
    felt = [1.0]
    for place, (giver, taker) in zip(places, pairwise(speeds), strict=True):
        leg = track.legs[track.leg_at(place)]
        felt.append(felt[-1] * ((leg.work / giver + leg.walk) / (leg.work / taker + leg.walk)))
    return felt
