"""Most steps end without concerning anyone but the next in the queue for a station.

Those need no look at the table, which is most of an event's cost. It keeps to what numba knows.
"""

from math import inf

from bbfloor.brigade.table import BLOCKED, NOBODY, WORK, is_stranded
from bbfloor.planning.benches.model import AT_STATION, EVENTS, ITEMS, PRODUCTIVE, WALKING, Model
from bbfloor.planning.benches.motion import carry, seconds_left, work_of


def watch_all(m: Model) -> None:
    """For each held item, the first step that it cannot reach quietly."""
    queue, count, orderly = m.queue, m.meters.counts[ITEMS], m.ground.shortcuts
    for item in range(count):
        rank = queue.holders[item]
        orderly = orderly and queue.steps[item] <= queue.hindmost[item]
        orderly = orderly and (rank == NOBODY or not is_stranded(m.terms, queue, rank, item))
    for item in range(count):
        m.items.watch[item] = _watch(m, item) if orderly and _is_left_alone(m, item) else 0


def _is_left_alone(m: Model, item: int) -> bool:
    """It is worked on or waits for a station, and nobody is coming for it."""
    rank, holding = m.queue.holders[item], m.queue.holding
    if rank == NOBODY or (rank + 1 < len(holding) and holding[rank + 1] == NOBODY):
        return False
    return m.hands.duties[rank] == WORK or m.hands.duties[rank] == BLOCKED


def _watch(m: Model, item: int) -> int:
    step, behind = m.queue.steps[item], item + 1
    is_followed = behind < m.meters.counts[ITEMS] and m.queue.steps[behind] == step
    if is_followed and not (m.terms.station[step] and _is_left_alone(m, behind)):
        return 0
    watch = min(m.ground.skill_ends[step], m.terms.marks[m.queue.holders[item]] + 1)
    if m.items.tidy[m.items.slots[item]]:
        return watch
    return min(watch, m.ground.first_step[m.ground.subassembly[step] + 1])


def quiet_steps(m: Model) -> float:
    """Finish them in order of time. Returns the time of the first other event."""
    queue, due, count = m.queue, m.hands.due, m.meters.counts[ITEMS]
    while True:
        rank, now = 0, due[0]
        for each in range(1, len(due)):
            sooner = due[each] <= now
            rank, now = (each, due[each]) if sooner else (rank, now)
        item = queue.holding[rank]
        if item == NOBODY or now == inf or queue.steps[item] + 1 >= m.items.watch[item]:
            return now
        step = queue.steps[item] + 1
        queues = item > 0 and m.terms.begins[queue.steps[item - 1]] <= step
        if queues and not (m.terms.station[step] and _may_queue(m, item, step)):
            return now
        _move_on(m, rank, item, now)
        if queues:
            _stop(m, rank, item)
        else:
            due[rank] = now + seconds_left(m, rank, item)
        if item + 1 < count and queue.steps[item + 1] == step - 1:
            _let_in(m, item + 1, now)
        m.meters.counts[EVENTS] += 1


def _may_queue(m: Model, item: int, step: int) -> bool:
    return m.queue.steps[item - 1] == step and m.queue.holders[item - 1] != NOBODY


def _move_on(m: Model, rank: int, item: int, now: float) -> None:
    hands, ground, done = m.hands, m.ground, m.queue.steps[item]
    m.meters.sums[PRODUCTIVE] += work_of(m, item)
    if hands.backs[rank] < ground.backs[done]:
        m.meters.sums[WALKING] += (ground.backs[done] - hands.backs[rank]) / hands.paces[rank]
    hands.backs[rank] = ground.backs[done] + ground.lengths[done]
    hands.since[rank], hands.busy[rank] = now, 0.0
    if m.terms.begins[done + 1] > done:
        hands.began[rank] = now
    m.queue.steps[item], m.items.shares[item] = done + 1, 0.0


def _stop(m: Model, rank: int, item: int) -> None:
    hands = m.hands
    hands.duties[rank], hands.due[rank], m.queue.begun[item] = BLOCKED, inf, False
    hands.causes[rank], hands.cause_steps[rank] = AT_STATION, m.queue.steps[item]


def _let_in(m: Model, item: int, now: float) -> None:
    hands, rank = m.hands, m.queue.holders[item]
    carry(m, item, now)
    hands.duties[rank], hands.follows[rank], hands.began[rank] = WORK, False, now
    hands.due[rank] = now + hands.busy[rank] + seconds_left(m, rank, item)
    m.queue.begun[item] = True
