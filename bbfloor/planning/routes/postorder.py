"""The shortest postorder, built from the leaves up.

A subtree is entered at one of its leaves and left at its top. Knowing its shortest length from
each leaf, all that remains at its parent is to put the inputs in order.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

from bbfloor.planning.routes.floor import Floor


@dataclass(frozen=True, slots=True)
class Junction:
    """The inputs of one subassembly, numbered from 0 as they are listed."""

    walks: list[list[int]]  # from one input's end, through all of another's subtree
    exits: list[int]  # from an input's end to the subassembly itself


@dataclass(frozen=True, slots=True)
class Tails:
    """For each input that might come first: the walk from its end on, and the inputs' order."""

    lengths: list[int]
    order: Callable[[int], list[int]]


def best_postorder(floor: Floor, solve: Callable[[Junction], Tails]) -> list[int]:
    """The result is the shortest postorder if every answer of `solve` is the shortest."""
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
        tails[top] = solve(Junction(walks, [floor.gap(each, top) for each in inputs]))
        from_leaf[top] = {
            leaf: length + tail
            for each, tail in zip(inputs, tails[top].lengths, strict=True)
            for leaf, length in from_leaf.pop(each).items()
        }
    lengths = from_leaf[floor.root]
    return _unfold(floor, min(lengths, key=lengths.__getitem__), tails, entered_at)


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
