"""A line reduced to what routing needs: numbered subassemblies and the gaps between them."""

from collections.abc import Iterable
from itertools import pairwise
from math import fsum

from bbfloor.brigade.line import Line
from bbfloor.brigade.route import Route

# Routes are compared in whole micrometres, so that a tie is a tie in any order of addition.
PER_METRE = 1_000_000


def metres(line: Line, order: Iterable[str]) -> float:
    """The length of a route: the sum of its forward gaps."""
    return fsum(line.gap(after, before) for after, before in pairwise(order))


class Floor:
    """Subassemblies are numbered in the postorder that takes inputs as they are listed.

    So 0, 1, 2... is a route, the root comes last, and a subtree is a run of numbers.
    """

    def __init__(self, line: Line) -> None:
        tree = line.tree
        backwards, waiting = [], [tree.root]
        while waiting:
            backwards.append(waiting.pop())
            waiting.extend(tree.inputs(backwards[-1]))
        self.line = line
        self.codes = backwards[::-1]
        number = {code: index for index, code in enumerate(self.codes)}
        self.inputs = [[number[each] for each in tree.inputs(code)] for code in self.codes]
        self.root = len(self.codes) - 1

    def __len__(self) -> int:
        return len(self.codes)

    @property
    def has_plan(self) -> bool:
        """Whether any gap can differ from 0."""
        return bool(self.line.distances) or any(each.start for each in self.line.tree)

    @property
    def has_only_postorders(self) -> bool:
        """True of a chain or a star: no subtree can be broken off to start another."""
        forks = (inputs for inputs in self.inputs if len(inputs) > 1)
        return not any(self.inputs[each] for inputs in forks for each in inputs)

    def gap(self, after: int, before: int) -> int:
        return round(self.line.gap(self.codes[after], self.codes[before]) * PER_METRE)

    def length(self, order: Iterable[int]) -> int:
        return sum(self.gap(after, before) for after, before in pairwise(order))

    def route(self, order: Iterable[int]) -> Route:
        return Route(self.line.tree, tuple(self.codes[each] for each in order))
