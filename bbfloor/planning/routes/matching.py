"""The large-arcs construction, and the lower bound that its first step gives."""

import numpy as np

from bbfloor.planning.routes.problem import Integers, Problem


def match(problem: Problem) -> Integers:
    """Each node's successor in the cheapest matching of ends to starts."""
    from scipy.optimize import linear_sum_assignment  # slow to load; small lines never need it

    successors = linear_sum_assignment(np.where(problem.possible, problem.gaps, np.inf))[1]
    return successors.astype(np.int64)


def lower_bound(problem: Problem, successors: Integers) -> int:
    """Every route is a matching, so none is shorter than the cheapest."""
    if int(problem.gaps.max()) * len(problem) > 2**53:
        return 0  # the matching was found in floating point, which is not exact this high
    return int(problem.gaps[np.arange(len(problem)), successors].sum())


def construct(problem: Problem, successors: Integers) -> list[int]:
    ring = _cycle(_joined(problem, successors), problem.root)
    return _with_precedence(problem, [*ring[1:], problem.root])


def _cycle(successors: Integers, first: int) -> list[int]:
    nodes = [first]
    while (node := int(successors[nodes[-1]])) != first:
        nodes.append(node)
    return nodes


def _joined(problem: Problem, matched: Integers) -> Integers:
    """Grow Prim's spanning tree over the cycles, splicing each in as it is reached.

    An edge of that tree weighs the detour there and back, since the two ways may differ.
    """
    gaps, successors, nodes = problem.gaps, matched.copy(), np.arange(len(problem))

    def detours(here: Integers, there: Integers) -> Integers:
        a, b = here[:, None], there[None, :]
        after_a, after_b = successors[a], successors[b]
        added: Integers = gaps[a, after_b] + gaps[b, after_a] - gaps[a, after_a] - gaps[b, after_b]
        return added

    reached, nearest = np.zeros(len(problem), np.bool_), np.full(len(problem), np.inf)
    cycle = np.array(_cycle(successors, problem.root))
    while True:
        reached[cycle] = True
        if reached.all():
            return successors
        nearest = np.minimum(nearest, detours(cycle, nodes).min(axis=0))
        cycle = np.array(_cycle(successors, int(np.where(reached, np.inf, nearest).argmin())))
        row, column = divmod(int(detours(nodes[reached], cycle).argmin()), len(cycle))
        a, b = nodes[reached][row], cycle[column]
        successors[a], successors[b] = successors[b], successors[a]


def _with_precedence(problem: Problem, order: list[int]) -> list[int]:
    """From the leaves up, a node that comes too early takes the cheapest place after its inputs."""
    gaps = problem.gaps
    earliest_after: dict[int, int] = {}
    for node, parent in enumerate(problem.feeds):
        if node in earliest_after and order.index(node) < order.index(earliest_after[node]):
            order.remove(node)
            start = order.index(earliest_after[node])
            before, after = order[start:-1], order[start + 1 :]
            added = gaps[before, node] + gaps[node, after] - gaps[before, after]
            order.insert(start + 1 + int(added.argmin()), node)
        earliest_after[parent] = max(node, earliest_after.get(parent, node), key=order.index)
    return order
