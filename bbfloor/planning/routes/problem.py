"""The one problem behind every method: the shortest order that respects an in-tree."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from bbfloor.planning.routes.budget import Budget
from bbfloor.planning.routes.floor import Floor
from bbfloor.planning.routes.postorder import Junction

Integers = NDArray[np.int64]


@dataclass(frozen=True)
class Problem:
    """Nodes are numbered in a postorder, and every order ends at the root, the last of them.

    No route leaves the root, so its row of `gaps` holds the cost of starting at each node. That
    closes a route into a ring.
    """

    gaps: Integers
    feeds: Sequence[int]  # for every node but the root

    @classmethod
    def of_floor(cls, floor: Floor, budget: Budget) -> "Problem | None":
        """None if time runs out: the gaps of thousands of subassemblies take seconds to list."""
        gaps = np.zeros((len(floor), len(floor)), np.int64)
        for after in range(floor.root):
            if not budget.left():
                return None
            gaps[after] = [floor.gap(after, before) for before in range(len(floor))]
        feeds = {each: top for top, inputs in enumerate(floor.inputs) for each in inputs}
        return cls(gaps, [feeds[each] for each in range(floor.root)])

    @classmethod
    def of_junction(cls, junction: Junction) -> "Problem":
        count = len(junction.exits)
        return cls(np.array(junction.ring(), np.int64), [count] * count)

    def __len__(self) -> int:
        return len(self.gaps)

    @property
    def root(self) -> int:
        return len(self.feeds)

    def length(self, order: Sequence[int]) -> int:
        return int(self.gaps[np.roll(order, 1), order].sum())

    @cached_property
    def possible(self) -> NDArray[np.bool_]:
        """Whether some route goes straight from one node to another."""
        inside = np.eye(len(self), dtype=np.bool_)  # [top, node]: the node is in top's subtree
        for node, parent in enumerate(self.feeds):
            inside[parent] |= inside[node]
        possible = ~(inside | inside.T)
        possible[range(self.root), self.feeds] = True
        possible[self.root] = inside.sum(axis=1) == 1
        return possible
