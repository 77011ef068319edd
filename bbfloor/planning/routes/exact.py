"""Held and Karp's dynamic programme, over only those sets of nodes that can end a route."""

import numpy as np
from numpy.typing import NDArray

from bbfloor.planning.routes.budget import Budget
from bbfloor.planning.routes.postorder import Tails
from bbfloor.planning.routes.problem import Integers, Problem

ALWAYS_EXACT = 20  # nodes; a star of that many is the largest programme that is run
MOST_SETS = 2 ** (ALWAYS_EXACT - 1)
MOST_NODES = 63  # a set is the bits of one integer
NEVER = 2**62


def is_small(problem: Problem) -> bool:
    """Deep trees have few sets, so some of far more than ALWAYS_EXACT nodes are small."""
    sets = [1] * len(problem)
    for node, parent in enumerate(problem.feeds):
        sets[parent] *= sets[node] + 1
    return len(problem) <= MOST_NODES and sets[-1] <= MOST_SETS


def exact_tails(problem: Problem, budget: Budget) -> Tails | None:
    """The shortest order from each first node, without the root. None if time runs out."""
    root, gaps = problem.root, problem.gaps
    # One layer for each size of set. lengths[set, node] is the shortest way through the set that
    # starts at the node; only the choices are kept of earlier layers, a byte each.
    sets = np.array([1 << root], np.int64)
    lengths = np.full((1, len(problem)), NEVER, np.int64)
    lengths[0, root] = 0
    layers: list[tuple[Integers, NDArray[np.int8]]] = []
    for _ in range(root):
        open_to = [
            np.flatnonzero(sets & (1 << node | 1 << parent) == 1 << parent)
            for node, parent in enumerate(problem.feeds)
        ]
        grown = np.sort(np.concatenate([sets[rows] | 1 << n for n, rows in enumerate(open_to)]))
        grown = grown[np.diff(grown, prepend=0) > 0]
        longer = np.full((len(grown), len(problem)), NEVER, np.int64)
        choices = np.zeros(longer.shape, np.int8)
        for node, rows in enumerate(open_to):
            if not budget.left():
                return None
            options = lengths[rows]
            options += gaps[node]
            choice = options.argmin(axis=1)
            into = np.searchsorted(grown, sets[rows] | 1 << node)
            longer[into, node] = options[np.arange(len(rows)), choice]
            choices[into, node] = choice
        sets, lengths = grown, longer
        layers.append((sets, choices))

    def follow(node: int) -> list[int]:
        order, left = [], int(sets[0])
        for layer, choices in reversed(layers):
            order.append(node)
            node, left = int(choices[np.searchsorted(layer, left), node]), left ^ 1 << node
        return order

    # Followed now, so that the tables can be freed.
    orders = {node: follow(node) for node in range(root) if lengths[0, node] < NEVER}
    return Tails(lengths[0, :root].tolist(), orders.__getitem__)
