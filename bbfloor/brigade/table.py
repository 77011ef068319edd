"""Who goes for which item, and what each holder does: the table of instructions, on numbers.

The floor runs this as it stands and the simulator compiles it, so it keeps to what numba knows.
Workers go by rank, and items by their place in the queue, from the front.
"""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

NOBODY = -1
ITEMS_A_WORKER = 2  # the most in progress, on a line where items are put down

# What a holder does.
WORK, BLOCKED, SWAP, UNSKILLED = range(4)


class Places(Protocol):
    """`Terms`, or `Benches`."""

    @property
    def begins(self) -> Sequence[int]: ...
    @property
    def station(self) -> Sequence[bool]: ...


class Terms(NamedTuple):
    """What the line and the lineup allow."""

    begins: Sequence[int]  # these four as in `Benches`
    station: Sequence[bool]
    whole: Sequence[bool]
    needs: Sequence[int]
    able: Sequence[Sequence[bool]]  # by rank and need
    earliest: Sequence[int]  # as in `skills.earliest`
    marks: Sequence[int]  # by rank; the last step for a worker who has none


class Queue(NamedTuple):
    """The lists by item may be longer than the queue. `pair_off` fills the last three."""

    steps: list[int]
    holders: list[int]
    begun: list[int]  # its holder is at work on this stretch, or has only just taken it
    hindmost: list[int]  # the earliest step of any item ahead
    takers: list[int]  # who is walking back for it
    holding: list[int]  # by rank


def queue_of(steps: list[int], holders: list[int], begun: list[int], workers: int) -> Queue:
    return Queue(steps, holders, begun, [0] * len(steps), [NOBODY] * len(steps), [NOBODY] * workers)


def pair_off(terms: Terms, queue: Queue, count: int, room: bool) -> None:
    """From the front, each item gets one taker at most. `room` is for a new item.

    A parked one goes to the latest empty-handed worker within reach, a held one to the nearest.
    """
    look_ahead(terms, queue, count)
    holding = queue.holding
    for rank in range(len(holding)):
        holding[rank] = NOBODY
    for item in range(count):
        if queue.holders[item] != NOBODY:
            holding[queue.holders[item]] = item
    latest, bound = len(holding) - 1, False
    for item in range(count):
        holder, taker = queue.holders[item], NOBODY
        if holder != NOBODY:
            for rank in range(latest, holder, -1):
                taker = rank if may_take(terms, queue, rank, item) else taker
            latest, bound = holder - 1, False
        else:
            taker = _fetcher(terms, queue, latest, bound, item)
        if holder == NOBODY and taker != NOBODY:
            # Whoever leaves one ready is bound for another, which nobody may take from them.
            bound = _leaves_ready(terms, queue, count, room, taker, item)
            latest = taker if bound else taker - 1
        queue.takers[item] = NOBODY if bound else taker


def look_ahead(terms: Terms, queue: Queue, count: int) -> None:
    hindmost = len(terms.begins)
    for item in range(count):
        queue.hindmost[item] = hindmost
        hindmost = min(hindmost, queue.steps[item])


def _fetcher(terms: Terms, queue: Queue, latest: int, bound: bool, item: int) -> int:
    for rank in range(latest, latest - 1 if bound else -1, -1):
        if queue.holding[rank] != NOBODY:
            break
        if may_take(terms, queue, rank, item):
            return rank
    return NOBODY


def may_take(terms: Terms, queue: Queue, rank: int, item: int) -> bool:
    return is_able(terms, rank, queue.steps[item]) and not is_stranded(terms, queue, rank, item)


def is_able(terms: Terms, rank: int, step: int) -> bool:
    return terms.able[rank][terms.needs[step]]


def is_stranded(terms: Terms, queue: Queue, rank: int, item: int) -> bool:
    """Does it, or one that it cannot pass, need a worker before this one?"""
    return min(queue.steps[item], queue.hindmost[item]) < terms.earliest[rank]


def lacked(terms: Terms, queue: Queue, rank: int, item: int) -> int:
    """The step whose skill keeps this worker from taking the item."""
    stranded = is_stranded(terms, queue, rank, item)
    return terms.earliest[rank] - 1 if stranded else queue.steps[item]


def is_blocked(terms: Places, step: int, ahead: int) -> bool:
    """Must an item wait at this step, while one ahead of it is at that one?"""
    return terms.begins[step] > ahead or (terms.station[step] and step == ahead)


def duty(terms: Terms, queue: Queue, item: int) -> int:
    rank, step = queue.holders[item], queue.steps[item]
    if not is_able(terms, rank, step):
        return UNSKILLED
    blocked = is_blocked(terms, step, queue.hindmost[item])
    if terms.whole[step] and queue.begun[item] and not blocked:
        return WORK
    # A parked item that someone is walking back to is as good as held.
    reached = _is_free(queue, item - 1) and (blocked or terms.begins[queue.steps[item - 1]] <= step)
    if reached and may_take(terms, queue, rank, item - 1):
        return SWAP
    return BLOCKED if blocked else WORK


def swapped_for(terms: Terms, queue: Queue, item: int) -> int:
    """With SWAP: the foremost of the items that lie together ahead, which saves a swap for each."""
    rank, found = queue.holders[item], item - 1
    while _is_free(queue, found - 1) and queue.steps[found - 1] == queue.steps[found]:
        if not may_take(terms, queue, rank, found - 1):
            break
        found -= 1
    return found


def puts_down(terms: Terms, queue: Queue, count: int, room: bool, item: int) -> bool:
    """Does its holder leave it for someone else now? That takes no tap of its own."""
    rank, step, hindmost = queue.holders[item], queue.steps[item], queue.hindmost[item]
    if not is_able(terms, rank, step):
        one_lies = item > 0 and queue.holders[item - 1] == NOBODY and queue.steps[item - 1] == step
        return not (one_lies and hindmost >= terms.earliest[rank + 1])
    if is_stranded(terms, queue, rank, item) and is_blocked(terms, step, hindmost):
        return True
    if queue.begun[item]:
        return False
    first = terms.begins[step]
    if queue.takers[item] != NOBODY and (terms.whole[step] or (first and terms.whole[first - 1])):
        return True
    # An item behind that someone is fetching is not theirs to go back to.
    fetched = item + 1 < count and queue.takers[item + 1] != NOBODY
    return not fetched and _leaves_ready(terms, queue, count, room, rank, item)


def _is_free(queue: Queue, item: int) -> bool:
    return item >= 0 and queue.holders[item] == NOBODY and queue.takers[item] == NOBODY


def _leaves_ready(terms: Terms, queue: Queue, count: int, room: bool, rank: int, item: int) -> bool:
    """Past their mark, a worker leaves an item for those after them if they have other work.

    That is an item before the mark, or a new one. If none lies ready yet, any at an earlier step.
    """
    steps, mark = queue.steps, terms.marks[rank]
    if steps[item] <= mark or steps[item] < terms.earliest[rank + 1]:
        return False
    for other in range(item, count):
        # One that has skipped beyond an item ahead would only send them back to this one.
        if terms.begins[steps[other]] > queue.hindmost[other]:
            return False
        if other == item:
            continue
        if queue.holders[other] != NOBODY:
            return False
        is_next = other == item + 1 and steps[other] < terms.begins[steps[item]]
        wanted = steps[other] <= mark or (is_next and not _is_free(queue, item - 1))
        if wanted and may_take(terms, queue, rank, other):
            return True
    return rank == 0 and room
