"""The events: finishing a step, putting an item down and taking one.

It keeps to what numba knows.
"""

from math import inf, nan

from bbfloor.brigade.table import NOBODY, SWAP, WORK, duty, pair_off, puts_down, swapped_for
from bbfloor.planning.benches.model import (
    EVENTS,
    HANDING_OVER,
    ITEMS,
    NOW,
    PHASE,
    PICK_UPS,
    PRODUCTIVE,
    SCRAPPED,
    STARVATIONS,
    Model,
)
from bbfloor.planning.benches.motion import advance, back_of, begin, has_room, near, plan, work_of
from bbfloor.planning.benches.shortcuts import quiet_steps, watch_all
from bbfloor.planning.spares import release, replace_inputs, use_surplus

# What `proceed` stops for. After STARTED, the caller draws the next item's luck.
NOTHING, STARTED, COMPLETED, GIVEN_UP, STUCK = range(5)
# What comes next at one instant.
TAKING, FINISHING = range(2)


def proceed(m: Model) -> int:
    """Run until an item is started or ends."""
    counts = m.meters.counts
    while True:
        news = _settle(m)
        if news != NOTHING:
            return news
        plan(m)
        watch_all(m)
        now = quiet_steps(m)
        if now == inf:
            return STUCK
        advance(m, now)
        counts[PHASE] = FINISHING
        counts[EVENTS] += len(m.hands.due)


def next_slot(m: Model) -> int:
    return m.items.slots[m.meters.counts[ITEMS]]


def ended_slot(m: Model) -> int:
    return m.items.slots[m.meters.counts[ITEMS] + 1]


def _settle(m: Model) -> int:
    """All that happens at this instant. Steps end one by one, and a tie goes to the hand-off."""
    queue, counts, taken = m.queue, m.meters.counts, NOBODY
    while True:
        item = _first_to_finish(m) if counts[PHASE] == FINISHING else NOBODY
        counts[PHASE] = TAKING
        news = NOTHING if item == NOBODY else _finish(m, item)
        if news != NOTHING:
            return news
        while True:
            pair_off(m.terms, queue, counts[ITEMS], has_room(m))
            if not _put_down(m):
                break
        if item != NOBODY and queue.holders[item] != NOBODY and duty(m.terms, queue, item) == WORK:
            begin(m, item)
        if taken != NOBODY and queue.holders[taken] != NOBODY:
            # As on the floor: whoever must wait with it is free to leave it at the next tap.
            queue.begun[taken] = duty(m.terms, queue, taken) == WORK
        taken = _take(m)
        if taken != NOBODY:
            continue
        if _first_to_finish(m) != NOBODY:
            counts[PHASE] = FINISHING
        elif _may_start(m):
            _start(m)
            return STARTED
        else:
            return NOTHING


def _first_to_finish(m: Model) -> int:
    behind = NOBODY  # the step on which a finished item is just changing hands
    for item in range(m.meters.counts[ITEMS]):
        rank, step = m.queue.holders[item], m.queue.steps[item]
        if m.items.shares[item] >= 1 and rank != NOBODY and step != behind:
            if not m.hands.busy[rank]:
                return item
            behind = step
    return NOBODY


def _finish(m: Model, item: int) -> int:
    ground, items, queue, spares = m.ground, m.items, m.queue, m.meters.spares
    step, slot = queue.steps[item], items.slots[item]
    own = ground.subassembly[step]
    m.meters.sums[PRODUCTIVE] += work_of(m, item)
    step += 1
    opens = step == ground.first_step[own + 1]
    if opens:
        items.has[slot][own] = sound = not items.flawed[slot][own] or items.has[slot][own]
        m.meters.counts[SCRAPPED] += not sound
        if step == len(ground.work):
            _end(m, item)
            return COMPLETED if sound else GIVEN_UP
        own += 1
        while items.skipped[slot][own]:
            own += 1
        step = ground.first_step[own]
    queue.steps[item], queue.begun[item] = step, m.terms.begins[step] < step
    items.shares[item] = 0.0
    if not opens or items.tidy[slot] or replace_inputs(ground.parent, own, spares, items.has[slot]):
        return NOTHING
    release(ground.parent, own, spares, items.has[slot])
    m.meters.counts[STARVATIONS] += 1
    _end(m, item)
    return GIVEN_UP


def _end(m: Model, item: int) -> None:
    queue, items, counts = m.queue, m.items, m.meters.counts
    slot = items.slots[item]
    for rank in range(queue.holders[item], len(queue.holding)):
        items.gave_up[slot][rank] = m.ground.positions[-1] + m.ground.work[-1]
    for place in range(item, counts[ITEMS]):
        queue.steps[place], queue.begun[place] = queue.steps[place + 1], queue.begun[place + 1]
        queue.holders[place] = queue.holders[place + 1]
        items.shares[place], items.slots[place] = items.shares[place + 1], items.slots[place + 1]
    items.slots[counts[ITEMS]] = slot
    counts[ITEMS] -= 1


def _put_down(m: Model) -> bool:
    queue, count = m.queue, m.meters.counts[ITEMS]
    for item in range(count):
        rank = queue.holders[item]
        if rank == NOBODY:
            continue
        if queue.takers[item] != NOBODY and now_of(m) - m.hands.began[rank] <= near(m):
            queue.begun[item] = False  # a tie goes to the hand-off
        if puts_down(m.terms, queue, count, has_room(m), item):
            queue.holders[item], queue.begun[item] = NOBODY, False
            _handle(m, rank)
            return True
    return False


def _take(m: Model) -> int:
    """The item that someone takes, or NOBODY."""
    queue, hands = m.queue, m.hands
    for item in range(m.meters.counts[ITEMS]):
        holder, rank = queue.holders[item], queue.takers[item]
        if rank != NOBODY and not hands.busy[rank]:
            apart = hands.backs[rank] - back_of(m, item)
            if holder == NOBODY and abs(apart) <= near(m):
                _hold(m, rank, item)
                return item
            is_free = holder != NOBODY and not hands.busy[holder]
            if is_free and apart <= near(m) and not m.terms.whole[queue.steps[item]]:
                _handle(m, holder)
                _hold(m, rank, item)
                return item
        behind_one = holder != NOBODY and item > 0 and queue.holders[item - 1] == NOBODY
        if behind_one and not hands.busy[holder] and duty(m.terms, queue, item) == SWAP:
            ahead = swapped_for(m.terms, queue, item)
            if abs(hands.backs[holder] - back_of(m, ahead)) <= near(m):
                _hold(m, holder, ahead)
                queue.holders[item], queue.begun[item] = NOBODY, False
                return ahead
    return NOBODY


def _hold(m: Model, rank: int, item: int) -> None:
    items, slot, step = m.items, m.items.slots[item], m.queue.steps[item]
    m.hands.backs[rank] = back_of(m, item)
    m.queue.holders[item], m.queue.begun[item], m.hands.began[rank] = rank, True, -inf
    if items.giver[slot] != NOBODY:
        position = m.ground.positions[step] + items.shares[item] * m.ground.work[step]
        for giver in range(items.giver[slot], rank):
            items.gave_up[slot][giver] = position
    items.giver[slot] = rank
    m.meters.counts[PICK_UPS] += 1
    _handle(m, rank)


def _handle(m: Model, rank: int) -> None:
    if m.ground.handoff_seconds:
        m.hands.busy[rank] += m.ground.handoff_seconds
        m.meters.sums[HANDING_OVER] += m.ground.handoff_seconds / m.hands.paces[rank]


def _may_start(m: Model) -> bool:
    if m.queue.holding[0] != NOBODY or m.hands.busy[0] or m.hands.backs[0] > near(m):
        return False
    for item in range(m.meters.counts[ITEMS]):
        if m.queue.takers[item] == 0:
            return False
    return has_room(m)


def _start(m: Model) -> None:
    ground, items, item = m.ground, m.items, m.meters.counts[ITEMS]
    slot = items.slots[item]
    skipped, tidy = items.skipped[slot], True
    use_surplus(ground, m.meters.spares, skipped)
    for each in range(len(skipped)):
        items.has[slot][each] = skipped[each] and not skipped[ground.parent[each]]
        tidy = tidy and not skipped[each] and not items.flawed[slot][each]
    own = 0
    while skipped[own]:
        own += 1
    for rank in range(len(m.queue.holding)):
        items.gave_up[slot][rank] = nan
    m.queue.steps[item], m.queue.holders[item] = ground.first_step[own], 0
    m.queue.begun[item], items.shares[item] = False, 0.0
    items.tidy[slot], items.giver[slot] = tidy, 0
    m.meters.counts[ITEMS] += 1
    m.meters.counts[PICK_UPS] += 1


def now_of(m: Model) -> float:
    return m.meters.sums[NOW]
