"""The choices of `Buffers`, with parts only counted. It keeps to what numba knows.

Subassemblies go by their index in the route.
"""

from typing import Any, Protocol

Counts = Any  # a list, or an array in compiled code


class Feeding(Protocol):
    @property
    def parent(self) -> Counts: ...
    @property
    def largest_first(self) -> Counts: ...
    @property
    def keep_spares(self) -> int: ...  # -1 for the paper's rule


def use_surplus(tree: Feeding, spares: Counts, skipped: Counts) -> None:
    """As Buffers.surplus."""
    for each in tree.largest_first:
        skipped[each] = skipped[tree.parent[each]]
        if not skipped[each] and 0 <= tree.keep_spares < spares[each]:
            spares[each] -= 1
            skipped[each] = True


def replace_inputs(parent: Counts, consumer: int, spares: Counts, has: Counts) -> bool:
    """As Buffers.choose: a spare for every missing input, or else nothing is taken."""
    for each in range(consumer):
        if parent[each] == consumer and not has[each] and not spares[each]:
            return False
    for each in range(consumer):
        if parent[each] == consumer and not has[each]:
            spares[each] -= 1
    return True


def release(parent: Counts, consumer: int, spares: Counts, has: Counts) -> None:
    """As Buffers.release, for an item that is starved at `consumer`."""
    for part in range(len(parent) - 1):
        spares[part] += has[part] and parent[part] >= consumer
