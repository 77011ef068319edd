"""One item's whole course along the track, worked out from that of the item ahead.

Nobody passes, so an item depends only on the one ahead and on when each worker comes back for
it. That needs no event queue, and costs one pass over the legs. The prediction runs this as it
stands and the forecast compiles it, so it keeps to what numba knows.
"""

from math import inf
from typing import NamedTuple, Protocol

# A worker this close, as a share of the time elapsed, has arrived: rounding must not split a tie.
ARRIVED = 1e-14


class Numbers(Protocol):
    """A list, or an array in compiled code."""

    def __getitem__(self, index: int, /) -> float: ...
    def __setitem__(self, index: int, value: float, /) -> None: ...
    def __len__(self) -> int: ...


class Ground(NamedTuple):
    edges: Numbers  # as in Track
    backs: Numbers
    work: Numbers  # by leg, for the item at hand; a leg with none is walked


class Crew(NamedTuple):
    paces: Numbers  # seconds for a standard second
    # For each worker on their way back: when they would reach the start. They meet an item as
    # soon as the time plus the item's back comes to this.
    due: Numbers
    gave_up: Numbers  # the place where each last gave up an item
    handoff_seconds: float


class Trail(NamedTuple):
    """An item's course: straight lines between points, with one at every edge. Ends in inf."""

    places: Numbers
    times: Numbers


def trail_room(legs: int, workers: int) -> int:
    """An item adds a point a leg and three a hand-off to those of the items that block it."""
    return (workers + 2) * (legs + 3 * workers + 6)


def clear(trail: Trail, edges: Numbers) -> None:
    """Make it the trail of an item that is long gone."""
    for index in range(len(edges)):
        trail.places[index], trail.times[index] = edges[index], 0.0
    trail.places[len(edges)] = inf


def carry(
    ground: Ground,
    crew: Crew,
    ahead: Trail,
    trail: Trail,
    rank: int,
    place: float,
    time: float,
    stop: float,
) -> float:
    """Take an item from a worker, place and time to the edge `stop`, and return the time there.

    Fills `trail`, and updates `crew` for those who gave the item up.
    """
    edges, backs, work = ground
    paces, due, gave_up, handoff_seconds = crew
    ahead_places, ahead_times = ahead
    places, times = trail
    point = join(ahead, trail, place, time)
    count = point + 2
    leg, back = locate(ground, place)
    last = len(paces) - 1
    caught = False
    while ahead_places[point] <= stop:
        if place == edges[leg + 1] < ahead_places[point]:
            # Most legs are crossed whole, with nothing in the way and nobody to meet.
            met = due[rank + 1] * (1 - ARRIVED) if rank < last else inf
            legs = glide(ground, ahead, trail, leg + 1, point, count, time, paces[rank], met, stop)
            if legs:
                leg, point, count = leg + legs, point + legs, count + legs
                place, time, back = edges[leg + 1], times[count - 1], backs[leg + 1]
                continue
        # Head for the next point of the trail ahead, which cannot be passed before its time.
        to, earliest = ahead_places[point], ahead_times[point]
        if to > edges[leg + 1]:
            leg += 1
        span, walk = edges[leg + 1] - edges[leg], backs[leg + 1] - backs[leg]
        seconds = work[leg] * paces[rank] if work[leg] else walk
        then = time + seconds * ((to - place) / span)
        bends, reached = place < to == edges[leg + 1], True
        if earliest > then:
            share = 0.0
            if to > place and not caught:
                slowness = (earliest - ahead_times[point - 1]) / (to - ahead_places[point - 1])
                share = catch_up(time, then, earliest - slowness * (to - place), earliest)
            bends, reached = True, share <= 0
            to = to if reached else place + share * (to - place)
            then = earliest if reached else time + share * (then - time)
        back_then = backs[leg + 1] - walk * ((edges[leg + 1] - to) / span)

        if rank < last and then + back_then >= due[rank + 1] * (1 - ARRIVED):
            short, gain = due[rank + 1] - time - back, then + back_then - time - back
            share = 0.0 if short <= 0 else short / max(gain, short)
            place = min(place + share * (to - place), to)
            time += share * (then - time)
            back += share * (back_then - back)
            places[count], times[count] = place, time
            count += 1
            if handoff_seconds:
                time += handoff_seconds
                places[count], times[count] = place, time
                count += 1
            due[rank], gave_up[rank] = time + back, place
            rank += 1
            caught = False
            continue

        place, time, back, caught = to, then, back_then, not reached
        point += reached
        if bends:
            places[count], times[count] = place, time
            count += 1
    due[rank], gave_up[rank] = time + back, place
    leave(ahead, point - 1, trail, count)
    return time


def glide(
    ground: Ground,
    ahead: Trail,
    trail: Trail,
    leg: int,
    point: int,
    count: int,
    time: float,
    pace: float,
    met: float,
    stop: float,
) -> int:
    """Cross legs up to the first on which anything happens. Returns how many."""
    edges, backs, work = ground
    for crossed in range(len(work) - leg):
        at = leg + crossed
        edge, back = edges[at + 1], backs[at + 1]
        time += work[at] * pace if work[at] else back - backs[at]
        free = ahead.places[point + crossed] == edge and ahead.times[point + crossed] <= time
        if not free or time + back >= met or edge > stop:
            return crossed
        trail.places[count + crossed], trail.times[count + crossed] = edge, time
    return len(work) - leg


def locate(ground: Ground, place: float) -> tuple[int, float]:
    """A place's leg and its back."""
    edges, backs, leg = ground.edges, ground.backs, 0
    while edges[leg + 1] < place:
        leg += 1
    share = (place - edges[leg]) / (edges[leg + 1] - edges[leg])
    return leg, backs[leg] + share * (backs[leg + 1] - backs[leg])


def join(ahead: Trail, trail: Trail, place: float, time: float) -> int:
    """Begin a trail at a place, with nothing in the way before it. Returns the points before."""
    point = 0
    while ahead.places[point] < place:
        trail.places[point], trail.times[point] = ahead.places[point], 0.0
        point += 1
    trail.places[point], trail.times[point] = place, 0.0
    trail.places[point + 1], trail.times[point + 1] = place, time
    return point


def catch_up(time: float, then: float, ahead_time: float, ahead_then: float) -> float:
    """The share of a stretch that an item covers freely, from both items' times at its ends."""
    lag = time - ahead_time
    return lag / (lag + ahead_then - then) if lag > ARRIVED * time else 0.0


def leave(ahead: Trail, point: int, trail: Trail, count: int) -> None:
    """End a trail. Beyond an item that was given up, the one ahead of it is in the way."""
    if ahead.places[point + 1] < inf:
        while ahead.places[point] < inf:
            trail.places[count], trail.times[count] = ahead.places[point], ahead.times[point]
            count += 1
            point += 1
    trail.places[count] = inf
