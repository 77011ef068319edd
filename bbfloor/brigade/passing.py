"""No passing: the queue keeps the lineup's order, and nobody works beyond an item ahead."""

from itertools import pairwise

from bbfloor.brigade.line import Line
from bbfloor.brigade.state import Item, State
from bbfloor.brigade.table import is_blocked


def stretch(line: Line, step: int) -> range:
    """The steps that are confirmed together with this one. Within them, order is unknown."""
    return line.benches.stretches[step]


def tap_seconds(line: Line) -> list[float]:
    """The standard time of each stretch."""
    return [line.route.seconds(each) for each in dict.fromkeys(line.benches.stretches)]


def beyond(line: Line, step: int, other: int) -> bool:
    return step >= stretch(line, other).stop


def blockers(line: Line, state: State, item: Item) -> list[Item]:
    """The items ahead that keep this one from its next step, nearest first."""
    ahead = state.ahead_of(item)
    return [other for other in ahead if is_blocked(line.benches, item.step, other.step)]


def reach(line: Line, state: State, item: Item) -> int:
    """The last step that the item may have done before those ahead move on."""
    ahead = min((other.step for other in state.ahead_of(item)), default=None)
    if ahead is None:
        return len(line.route.steps) - 1
    return ahead - 1 if line.benches.station[ahead] else stretch(line, ahead)[-1]


def in_order(state: State) -> bool:
    """Does each worker hold one item at most, in the order of the lineup?"""
    ranks = {worker: rank for rank, worker in enumerate(state.workers)}
    holders = [item.holder for item in state.queue if item.holder is not None]
    return all(holder in ranks for holder in holders) and all(
        ranks[behind] < ranks[ahead] for behind, ahead in pairwise(holders)
    )


def overtakers(line: Line, state: State, item: Item) -> list[Item]:
    """The items behind this one that have had a step done beyond it, or its station's."""
    first = item.step if line.benches.station[item.step] else stretch(line, item.step).stop
    return [
        other
        for other in state.queue
        if other.id > item.id and list(line.route.work_of(range(first, other.step), other.skipped))
    ]
