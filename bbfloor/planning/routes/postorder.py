"""The shortest postorder, built from the leaves up.

A subtree is entered at one of its leaves and left at its top. Knowing its shortest length from
each leaf, all that remains at its parent is to put the inputs in order.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from bbfloor.planning.routes.floor import Floor


@dataclass(frozen=True, slots=True)
class Tails:
    """For each input that might come first: the walk from its end on, and the inputs' order."""

    lengths: list[int]
    order: Callable[[int], list[int]]


@dataclass(frozen=True, slots=True)
class Junction:
    """The inputs of one subassembly, numbered from 0 as they are listed."""

    walks: list[list[int]]  # from one input's end, through all of another's subtree
    exits: list[int]  # from an input's end to the subassembly itself
    entries: list[int]  # through an input's subtree if it comes first: a guess, for heuristics

    def ring(self) -> list[list[int]]:
        """All walks in one table, whose last row and column stand for the subassembly itself."""
        rows = zip([*self.walks, self.entries], [*self.exits, 0], strict=True)
        return [[*row, out] for row, out in rows]

    def tails_from(self, order: list[int]) -> Tails:
        """One good order serves all: whichever input must come first is moved to its front."""
        walks, path = self.ring(), [*order, len(order)]
        whole = sum(walks[a][b] for a, b in pairwise(path))
        lengths = [whole] * len(order)
        for before, each, after in zip(path, path[1:], path[2:], strict=False):
            lifted = walks[before][after] - walks[before][each] - walks[each][after]
            lengths[each] += lifted + walks[each][order[0]]
        return Tails(lengths, lambda first: [first, *(each for each in order if each != first)])


def best_postorder(
    floor: Floor, solve: Callable[[Junction], Tails], like: Sequence[int] = ()
) -> list[int]:
    """The result is the shortest postorder if every answer of `solve` is the shortest.

    `like` is an earlier postorder, from which to guess where each subtree will be approached from.
    """
    approach = _approaches(floor, like)
    from_leaf: dict[int, dict[int, int]] = {}  # subtree, then first leaf: the length
    entered_at: dict[tuple[int, int], int] = {}  # input, then the next input: the latter's leaf
    tails: dict[int, Tails] = {}

    def walk(after: int, subtree: int) -> int:
        if after == subtree:
            return 0
        if not floor.inputs[subtree]:
            return floor.gap(after, subtree)
        length, entered_at[after, subtree] = min(
            (floor.gap(after, leaf) + rest, leaf) for leaf, rest in from_leaf[subtree].items()
        )
        return length

    for top, inputs in enumerate(floor.inputs):
        if not inputs:
            from_leaf[top] = {top: 0}
            continue
        walks = [[walk(after, subtree) for subtree in inputs] for after in inputs]
        if (before := approach.get(top)) is None:
            entries = [min(from_leaf[each].values()) for each in inputs]
        else:
            entries = [walk(before, each) for each in inputs]
        tails[top] = solve(Junction(walks, [floor.gap(each, top) for each in inputs], entries))
        from_leaf[top] = {
            leaf: length + tail
            for each, tail in zip(inputs, tails[top].lengths, strict=True)
            for leaf, length in from_leaf.pop(each).items()
        }
    lengths = from_leaf[floor.root]
    return _unfold(floor, min(lengths, key=lengths.__getitem__), tails, entered_at)


def _approaches(floor: Floor, order: Sequence[int]) -> dict[int, int]:
    """What a postorder builds just before each subtree, except those that it starts with."""
    sizes: dict[int, int] = {}
    for top in order:
        sizes[top] = 1 + sum(sizes[each] for each in floor.inputs[top])
    return {top: order[n - sizes[top]] for n, top in enumerate(order) if n >= sizes[top]}


def _unfold(
    floor: Floor, first_leaf: int, tails: dict[int, Tails], entered_at: dict[tuple[int, int], int]
) -> list[int]:
    backwards, waiting = [], [(floor.root, first_leaf)]
    while waiting:
        top, leaf = waiting.pop()
        backwards.append(top)
        if inputs := floor.inputs[top]:
            first = next(index for index, each in enumerate(inputs) if each >= leaf)
            order = [inputs[index] for index in tails[top].order(first)]
            waiting.append((order[0], leaf))
            waiting.extend((each, entered_at.get((a, each), each)) for a, each in pairwise(order))
    return backwards[::-1]
