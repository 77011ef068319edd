"""Iterated local search over a pool of routes, in the part of Python that numba compiles.

A round takes a member of the pool, upsets it or crosses it with another, and shortens the result
by exchanging adjacent stretches. When the pool stalls, a larger one starts from random routes.
All state is in arrays and the random numbers are its own, so the search takes the same path
compiled or not, however its steps are batched.

An order here has the root at both ends: the first stands for the start of the route.
"""

from typing import NamedTuple

from bbfloor.planning.routes.problem import Integers

# The places in Search.counts. AGE counts the present pool's rounds, and LEAD is its shortest.
COUNTS = 10
RANDOM, PENDING, ROUND, BEST, BEST_ROUND, MEMBER, MEMBERS, AGE, LEAD, LEAD_AGE = range(COUNTS)

GRACE = 50  # rounds for each node before a pool may be called stalled
CROSS_ONE_IN = 6
REVERSE_ONE_IN = 16
SHORT_STRETCH = 8


class Search(NamedTuple):
    gaps: Integers
    feeds: Integers
    inputs: Integers  # how many each node has
    nearest: Integers  # each node's likeliest successors, nearest first; -1 ends a row
    order: Integers
    place: Integers  # of each node in `order`; the root's is the last
    pool: Integers  # an order in each row, of which the first MEMBERS are in use
    lengths: Integers  # of the pool's orders
    best: Integers
    pending: Integers  # a stack of nodes whose successor has changed
    is_pending: Integers
    scratch: Integers
    tally: Integers  # more scratch, by node
    counts: Integers


def advance(s: Search, steps: int, patience: int, target: int) -> bool:
    """True once the target is met, or `patience` rounds have brought nothing better."""
    counts = s.counts
    for _ in range(steps):
        if counts[PENDING]:
            counts[PENDING] -= 1
            node = s.pending[counts[PENDING]]
            s.is_pending[node] = 0
            shorten(s, node)
            continue
        judge(s)
        if counts[BEST] <= target or counts[ROUND] - counts[BEST_ROUND] >= patience:
            return True
        propose(s)
        restore_precedence(s)
    return False


def below(counts: Integers, limit: int) -> int:
    """A random number from Park and Miller's generator, which never overflows 64 bits."""
    counts[RANDOM] = counts[RANDOM] * 48271 % 2147483647
    return int(counts[RANDOM] % limit)


def revisit(s: Search, node: int) -> None:
    if not s.is_pending[node]:
        s.is_pending[node] = 1
        s.pending[s.counts[PENDING]] = node
        s.counts[PENDING] += 1


def shorten(s: Search, a: int) -> None:
    """Look for cuts after a, b and c such that giving each the next one's successor gains.

    A move that gains can be started at a cut from which every partial sum gains, so the lists of
    nearest nodes are read only that far.
    """
    gaps, order, place, nearest = s.gaps, s.order, s.place, s.nearest
    i = place[a] if a != order[0] else 0
    after_a = order[i + 1]
    for m in range(nearest.shape[1]):
        after_b = nearest[a, m]
        first_gain = gaps[a, after_a] - gaps[a, after_b]
        if after_b < 0 or first_gain <= 0:
            return
        j = place[after_b] - 1
        b = order[j]
        for n in range(nearest.shape[1]):
            after_c = nearest[b, n]
            gain = first_gain + gaps[b, after_b] - gaps[b, after_c]
            if after_c < 0 or gain <= 0:
                break
            k = place[after_c] - 1
            c = order[k]
            if (i < j < k or j < k < i or k < i < j) and gain + gaps[c, after_c] > gaps[c, after_a]:
                low, high = min(i, j, k), max(i, j, k)
                middle = i + j + k - low - high
                if may_exchange(order, place, s.feeds, low, middle, high):
                    exchange(s, low, middle, high)
                    return


def may_exchange(
    order: Integers, place: Integers, feeds: Integers, low: int, middle: int, high: int
) -> bool:
    """Whether nothing in the earlier stretch feeds the later one."""
    index = middle
    while index > low and not middle < place[feeds[order[index]]] <= high:
        index -= 1
    return index == low


def exchange(s: Search, low: int, middle: int, high: int) -> None:
    order, place, scratch = s.order, s.place, s.scratch
    for index in (low, middle, high):
        revisit(s, order[index])
    for index in range(low + 1, high + 1):
        scratch[index + (high - middle if index <= middle else low - middle)] = order[index]
    for index in range(low + 1, high + 1):
        order[index] = scratch[index]
        place[order[index]] = index


def judge(s: Search) -> None:
    """Put the round's result in the place of the member that it came from, or drop it."""
    counts, order, size = s.counts, s.order, len(s.place)
    length = 0
    for index in range(size):
        length += s.gaps[order[index], order[index + 1]]
    if length < counts[BEST]:
        counts[BEST], counts[BEST_ROUND] = length, counts[ROUND]
        for index in range(size):
            s.best[index] = order[index]
    if counts[AGE] == 0 or length < counts[LEAD]:
        counts[LEAD], counts[LEAD_AGE] = length, counts[AGE]
    if counts[AGE] < counts[MEMBERS] or is_welcome(s, length):
        s.lengths[counts[MEMBER]] = length
        for index in range(size):
            s.pool[counts[MEMBER], index] = order[index]


def is_welcome(s: Search, length: int) -> bool:
    """The first member only improves; the last may lose up to two mean gaps. None may be a twin."""
    counts, member = s.counts, s.counts[MEMBER]
    leniency = 2 * counts[BEST] // len(s.place) // counts[MEMBERS] * member
    if length > s.lengths[member] + leniency // 100 * below(counts, 100):
        return False
    other = 0
    while other < counts[MEMBERS] and (other == member or s.lengths[other] != length):
        other += 1
    return bool(other == counts[MEMBERS])


def propose(s: Search) -> None:
    """Start the next round, leaving an order in `scratch` that may break precedence."""
    counts, scratch, size = s.counts, s.scratch, len(s.place)
    counts[ROUND] += 1
    counts[AGE] += 1
    if counts[AGE] > 2 * counts[LEAD_AGE] + GRACE * size:
        counts[AGE] = 0
        counts[MEMBERS] = min(2 * counts[MEMBERS], len(s.pool))
    members = counts[MEMBERS]
    member = counts[MEMBER] = counts[AGE] % members
    for index in range(size):
        scratch[index] = s.pool[member, index]
    # The first pool grows from the given route, which matters when there is no time for a second.
    if counts[AGE] < members and counts[AGE] != counts[ROUND]:
        for index in range(1, size):
            other = 1 + below(counts, index)
            scratch[index], scratch[other] = scratch[other], scratch[index]
    elif below(counts, CROSS_ONE_IN) == 0:
        cross(s, (member + 1 + below(counts, members - 1)) % members)
    else:
        upset(s, member)


def cross(s: Search, mate: int) -> None:
    """Put the nodes of one stretch in the order that another member gives them."""
    counts, size, chosen = s.counts, len(s.place), s.tally
    one, two = 1 + below(counts, size - 1), 1 + below(counts, size - 1)
    low, high = min(one, two), max(one, two)
    for index in range(size):
        chosen[s.scratch[index]] = low <= index <= high
    for index in range(size):
        if chosen[s.pool[mate, index]]:
            s.scratch[low] = s.pool[mate, index]
            low += 1


def upset(s: Search, member: int) -> None:
    """Take three adjacent stretches last to first, which no one exchange undoes, or backwards."""
    counts, movable = s.counts, len(s.place) - 1
    longest = 1 + below(counts, min(SHORT_STRETCH if below(counts, 4) else movable, movable // 3))
    one = 1 + below(counts, longest)
    two = 1 + below(counts, longest)
    three = 1 + below(counts, longest)
    start, span = below(counts, movable), one + two + three
    backwards = below(counts, REVERSE_ONE_IN) == 0
    for step in range(span):
        if backwards:
            source = span - 1 - step
        elif step < three:
            source = step + one + two
        elif step < three + two:
            source = step - three + one
        else:
            source = step - three - two
        # Wrapping round lets a node cross from one end of the route to the other.
        s.scratch[1 + (start + step) % movable] = s.pool[member, 1 + (start + source) % movable]


def restore_precedence(s: Search) -> None:
    """From `scratch` into `order`: a node that comes too early waits for its last input."""
    order, place, awaited, size = s.order, s.place, s.tally, len(s.place)
    for node in range(size):
        awaited[node] = s.inputs[node] + 1  # its own turn counts as one
    filled = 0
    for index in range(1, size):
        node = s.scratch[index]
        awaited[node] -= 1
        while not awaited[node]:
            filled += 1
            order[filled], place[node] = node, filled
            node = s.feeds[node]
            awaited[node] -= 1
    member = s.counts[MEMBER]
    for index in range(size):
        node = s.pool[member, index]
        if order[place[node] + 1 if index else 1] != s.pool[member, index + 1]:
            revisit(s, node)


HELPERS = (
    below,
    revisit,
    shorten,
    may_exchange,
    exchange,
    judge,
    is_welcome,
    propose,
    cross,
    upset,
    restore_precedence,
)
