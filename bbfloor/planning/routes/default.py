"""The route for a line file that gives none: plain Python, whole numbers and no clock."""

from itertools import pairwise

from bbfloor.brigade.line import Line
from bbfloor.brigade.route import Route
from bbfloor.planning.routes.floor import Floor
from bbfloor.planning.routes.postorder import Junction, Tails, best_postorder

FEW_INPUTS = 8
TRIALS = 300_000  # moves tried at one junction: bounds the work without a clock


def default_route(line: Line) -> Route:
    """A short postorder, the same on every run. The line's present route plays no part."""
    floor = Floor(line)
    return floor.route(quick_postorder(floor))


def quick_postorder(floor: Floor) -> list[int]:
    return best_postorder(floor, quick_tails) if floor.has_plan else list(range(len(floor)))


def quick_tails(junction: Junction) -> Tails:
    """Exact up to FEW_INPUTS inputs."""
    if len(junction.exits) <= FEW_INPUTS:
        return _exact(junction)
    return junction.tails_from(greedy_order(junction))


def _exact(junction: Junction) -> Tails:
    """Held and Karp's recurrence. Among equals, the input listed earlier goes first."""
    walks, inputs = junction.walks, range(len(junction.exits))
    everything = (1 << len(inputs)) - 1
    # rest[left][last]: the shortest finish through the set `left`, and the input to take next.
    rest = [{last: (junction.exits[last], last) for last in inputs}]
    for left in range(1, everything):
        options = [(n, rest[left ^ 1 << n][n][0]) for n in inputs if left >> n & 1]
        rest.append(
            {
                last: min((walks[last][n] + length, n) for n, length in options)
                for last in inputs
                if not left >> last & 1
            }
        )

    def follow(first: int) -> list[int]:
        order, left = [first], everything ^ 1 << first
        while left:
            order.append(rest[left][order[-1]][1])
            left ^= 1 << order[-1]
        return order

    orders = [follow(first) for first in inputs]
    return Tails([rest[everything ^ 1 << n][n][0] for n in inputs], orders.__getitem__)


def greedy_order(junction: Junction) -> list[int]:
    walks, parent = junction.ring(), len(junction.exits)
    ring = min(
        [parent, *range(parent), parent],
        _nearest_first(walks),
        key=lambda ring: sum(walks[a][b] for a, b in pairwise(ring)),
    )
    _move_runs(ring, walks)
    return ring[1:-1]


def _nearest_first(walks: list[list[int]]) -> list[int]:
    """Built backwards from the parent, since that end is the fixed one."""
    parent = len(walks) - 1
    backwards, left = [parent], list(reversed(range(parent)))
    while left:
        backwards.append(min(left, key=lambda each: walks[each][backwards[-1]]))
        left.remove(backwards[-1])
    return [parent, *reversed(backwards)]


def _move_runs(ring: list[int], walks: list[list[int]]) -> None:
    """Move runs of up to three inputs to better places while that shortens the ring."""
    trials, improved = 0, True
    while improved:
        improved = False
        for start, size in ((n, k) for k in (1, 2, 3) for n in range(1, len(ring) - k)):
            if (trials := trials + len(ring)) > TRIALS:
                return
            run, others = ring[start : start + size], ring[:start] + ring[start + size :]
            head, onward = run[0], walks[run[-1]]
            costs = [walks[a][head] + onward[b] - walks[a][b] for a, b in pairwise(others)]
            if (least := min(costs)) < costs[start - 1]:
                place = costs.index(least) + 1
                ring[:] = others[:place] + run + others[place:]
                improved = True
