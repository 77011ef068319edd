"""Between two events: where everyone gets to, and when the next one is due.

It keeps to what numba knows.
"""

from math import inf

from bbfloor.brigade.table import (
    BLOCKED,
    NOBODY,
    SWAP,
    UNSKILLED,
    WORK,
    duty,
    is_blocked,
    lacked,
    may_take,
    swapped_for,
)
from bbfloor.planning.benches.model import (
    ADVANCED,
    AT_STATION,
    FOR_SKILL,
    FOR_WHOLE,
    ITEM_SECONDS,
    ITEMS,
    NOW,
    OTHER,
    WALKING,
    Model,
)

# Closer than this share of the time elapsed counts as a tie, which rounding must not split.
TIE = 1e-12


def near(m: Model) -> float:
    return TIE * (m.meters.sums[NOW] + m.ground.positions[-1] + m.ground.backs[-1] + 1)


def back_of(m: Model, item: int) -> float:
    """Where an item is. NOBODY stands for the start."""
    if item == NOBODY:
        return 0.0
    holder, step = m.queue.holders[item], m.queue.steps[item]
    if holder != NOBODY:
        return m.hands.backs[holder]
    return m.ground.backs[step] + m.items.shares[item] * m.ground.lengths[step]


def work_of(m: Model, item: int) -> float:
    step = m.queue.steps[item]
    return m.ground.work[step] * m.items.factors[m.items.slots[item]][step]


def advance(m: Model, now: float) -> None:
    hands, sums, count = m.hands, m.meters.sums, m.meters.counts[ITEMS]
    sums[ITEM_SECONDS] += count * (now - sums[ADVANCED])
    sums[NOW] = sums[ADVANCED] = now
    # Holders first, from the front: everyone's progress depends on an item's that is done before.
    for item in range(count):
        if m.queue.holders[item] != NOBODY:
            carry(m, item, now)
    for rank in range(len(hands.paces)):
        if m.queue.holding[rank] == NOBODY:
            target = hands.targets[rank]
            goal = back_of(m, target)
            if target != NOBODY and m.queue.holders[target] != NOBODY:
                hands.backs[rank] = max(hands.backs[rank], goal)  # they keep beside it
            _wait(m, rank, _walk(m, rank, goal, _free_seconds(m, rank, now)))


def carry(m: Model, item: int, now: float) -> None:
    hands, rank, step = m.hands, m.queue.holders[item], m.queue.steps[item]
    seconds, start = _free_seconds(m, rank, now), m.ground.backs[step]
    if hands.duties[rank] == SWAP:
        _walk(m, rank, back_of(m, swapped_for(m.terms, m.queue, item)), seconds)
        return
    if hands.backs[rank] < start:
        seconds = _walk(m, rank, start, seconds)
    if hands.duties[rank] != WORK:
        _wait(m, rank, seconds)
        return
    was = m.items.shares[item]
    share = was + seconds / (work_of(m, item) * hands.paces[rank]) if seconds else was
    if hands.due[rank] <= now + near(m):
        share = 1.0
    elif hands.follows[rank]:
        share = min(share, m.items.shares[item - 1])
    m.items.shares[item] = share = min(share, 1.0)
    if share > was:
        hands.backs[rank] = start + share * m.ground.lengths[step]


def _follows(m: Model, item: int) -> bool:
    if not item or m.queue.steps[item - 1] != m.queue.steps[item]:
        return False
    ahead, shares = m.queue.holders[item - 1], m.items.shares
    return ahead != NOBODY and m.hands.duties[ahead] == WORK and shares[item - 1] >= shares[item]


def _free_seconds(m: Model, rank: int, now: float) -> float:
    """Those since the last look that no hand-off took."""
    seconds, busy = now - m.hands.since[rank], m.hands.busy[rank]
    m.hands.since[rank] = now
    m.hands.busy[rank] = busy - seconds if busy - seconds > near(m) else 0.0
    return max(seconds - busy, 0.0)


def _walk(m: Model, rank: int, goal: float, seconds: float) -> float:
    """Returns the seconds that are left."""
    way = goal - m.hands.backs[rank]
    if not way:
        return seconds
    walked = min(abs(way), seconds)
    rest = abs(way) - walked
    m.hands.backs[rank] = goal if rest <= near(m) else goal - rest if way > 0 else goal + rest
    m.meters.sums[WALKING] += walked / m.hands.paces[rank]
    return seconds - walked


def _wait(m: Model, rank: int, seconds: float) -> None:
    hands = m.hands
    m.meters.waits[hands.causes[rank]][hands.cause_steps[rank]] += seconds / hands.paces[rank]


def plan(m: Model) -> None:
    """When nobody can do anything more at this instant."""
    for item in range(m.meters.counts[ITEMS]):
        if m.queue.holders[item] != NOBODY:
            _plan_holder(m, m.queue.holders[item], item)
    for rank in range(len(m.queue.holding)):
        if m.queue.holding[rank] == NOBODY:
            _plan_walker(m, rank)


def _plan_holder(m: Model, rank: int, item: int) -> None:
    hands, step = m.hands, m.queue.steps[item]
    hands.duties[rank] = what = duty(m.terms, m.queue, item)
    free_at = m.meters.sums[NOW] + hands.busy[rank]
    if what == WORK:
        begin(m, item)
        due = free_at + seconds_left(m, rank, item)
        hands.follows[rank] = follows = _follows(m, item)
        hands.due[rank] = max(due, hands.due[m.queue.holders[item - 1]]) if follows else due
        return
    m.queue.begun[item] = False
    hands.due[rank] = inf
    if what == SWAP:
        goal = back_of(m, swapped_for(m.terms, m.queue, item))
        hands.due[rank] = free_at + abs(goal - hands.backs[rank])
    at_station = what == BLOCKED and m.terms.station[step]
    hands.causes[rank] = FOR_SKILL if what == UNSKILLED else AT_STATION if at_station else OTHER
    hands.cause_steps[rank] = step


def seconds_left(m: Model, rank: int, item: int) -> float:
    """Of its step, and of the way there."""
    way = max(m.ground.backs[m.queue.steps[item]] - m.hands.backs[rank], 0.0)
    return way + (1 - m.items.shares[item]) * work_of(m, item) * m.hands.paces[rank]


def begin(m: Model, item: int) -> None:
    if not m.queue.begun[item]:
        m.queue.begun[item], m.hands.began[m.queue.holders[item]] = True, m.meters.sums[NOW]


def _plan_walker(m: Model, rank: int) -> None:
    """Those before them are planned already."""
    queue, hands, now = m.queue, m.hands, m.meters.sums[NOW]
    own = fetched_by(m, rank)
    hands.due[rank], hands.causes[rank], hands.targets[rank] = inf, OTHER, own
    if own != NOBODY and queue.holders[own] == NOBODY:
        hands.due[rank] = now + hands.busy[rank] + abs(hands.backs[rank] - back_of(m, own))
    elif own != NOBODY:
        if m.terms.whole[queue.steps[own]]:
            hands.causes[rank], hands.cause_steps[rank] = FOR_WHOLE, queue.steps[own]
        else:
            hands.due[rank] = now + _until_met(m, rank, own)
    elif rank == 0 and has_room(m):
        hands.due[rank] = now + hands.busy[rank] + hands.backs[rank]
    elif rank == 0:
        _blame_pile(m)
    elif queue.holding[rank - 1] == NOBODY:
        hands.targets[rank], hands.causes[rank] = hands.targets[rank - 1], hands.causes[rank - 1]
        hands.cause_steps[rank] = hands.cause_steps[rank - 1]
    else:
        hands.targets[rank] = target = queue.holding[rank - 1]
        if not may_take(m.terms, queue, rank, target):
            hands.causes[rank], hands.cause_steps[rank] = (
                FOR_SKILL,
                lacked(m.terms, queue, rank, target),
            )


def has_room(m: Model) -> bool:
    return m.meters.counts[ITEMS] < m.ground.most_items


def fetched_by(m: Model, rank: int) -> int:
    for item in range(m.meters.counts[ITEMS]):
        if m.queue.takers[item] == rank:
            return item
    return NOBODY


def _blame_pile(m: Model) -> None:
    """The first worker may start no item. That is owed to whatever the foremost one lies before."""
    for item in range(m.meters.counts[ITEMS]):
        step = m.queue.steps[item]
        at_station = m.terms.station[step] and is_blocked(m.terms, step, m.queue.hindmost[item])
        if at_station or (m.queue.holders[item] == NOBODY and m.terms.needs[step]):
            m.hands.causes[0] = AT_STATION if at_station else FOR_SKILL
            m.hands.cause_steps[0] = step
            return


def _until_met(m: Model, rank: int, item: int) -> float:
    """Too soon if the item is held up meanwhile, and then it is worked out again."""
    hands, holder, step = m.hands, m.queue.holders[item], m.queue.steps[item]
    apart = hands.backs[rank] + hands.busy[rank] - hands.backs[holder] - hands.busy[holder]
    lead, nearing = max(m.ground.backs[step] - hands.backs[holder], 0.0), 0.0
    if hands.duties[holder] == WORK and m.ground.lengths[step]:
        nearing = m.ground.lengths[step] / (work_of(m, item) * hands.paces[holder])
    walk = apart / 2 if apart <= 2 * lead else lead + (apart - 2 * lead) / (1 + nearing)
    return max(hands.busy[holder] + max(walk, 0.0), hands.busy[rank])
