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
    return floor.route(best_postorder(floor, quick_tails) if floor.has_plan else range(len(floor)))


def quick_tails(junction: Junction) -> Tails:
    """Exact up to FEW_INPUTS inputs."""
    return _exact(junction) if len(junction.exits) <= FEW_INPUTS else _greedy(junction)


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


def _greedy(junction: Junction) -> Tails:
    """One good order serves all: whichever input must come first is moved to its front."""
    count = len(junction.exits)
    # Row and column `count` stand for the parent, which closes the order into a ring.
    walks = [[*row, out] for row, out in zip(junction.walks, junction.exits, strict=True)]
    walks.append([min(row[n] for row in walks if row is not walks[n]) for n in range(count)] + [0])

    def length(ring: list[int]) -> int:
        return sum(walks[a][b] for a, b in pairwise(ring))

    ring = min([count, *range(count), count], _nearest_first(walks), key=length)
    _move_runs(ring, walks)
    whole, lengths = length(ring[1:]), [0] * count
    for before, each, after in zip(ring, ring[1:], ring[2:], strict=False):
        lifted = walks[before][after] - walks[before][each] - walks[each][after]
        lengths[each] = whole if before == count else whole + lifted + walks[each][ring[1]]
    order = ring[1:-1]
    return Tails(lengths, lambda first: [first, *(each for each in order if each != first)])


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
