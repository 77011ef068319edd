"""Seeded shifts that mix every action on random trees, checked after each one."""

import random
from collections import Counter
from contextlib import suppress

import pytest

from bbfloor.brigade import actions as a
from bbfloor.brigade import events as e
from bbfloor.brigade.errors import Refused
from bbfloor.brigade.fold import replay
from bbfloor.brigade.instructions import Task
from bbfloor.brigade.line import Confirm
from tests.brigade.shift import Shift
from tests.builders import random_line


def any_line(rng):
    keep_spares, confirm = rng.choice([None, 0, 2]), rng.choice(list(Confirm))
    return random_line(rng, keep_spares=keep_spares, confirm=confirm)


def random_tap(rng, brigade):
    ready = [worker for worker, told in brigade.instructions.items() if told.answer]
    if not ready:
        return a.Start() if brigade.state.lineup else a.Join(rng.choice(list(brigade.workers)))
    worker = rng.choice(ready)
    told = brigade.instructions[worker]
    step = told.step + rng.randint(-1, 4) if rng.random() < 0.2 else None
    return {"done": a.Done, "take": a.Take}[told.answer](worker, brigade.ticket(worker), step)


def random_action(rng, brigade):
    if rng.random() < 0.7:
        return random_tap(rng, brigade)
    state, route = brigade.state, brigade.line.route
    everyone = list(brigade.workers)
    worker = rng.choice(everyone)
    label = rng.choice([part.label for part in state.buffers] or ["none"])
    call = rng.choice([call.id for call in state.calls] or [0])
    weighted = {
        a.Undo(worker): 25,
        a.Scrap("flaw", label=label, worker=rng.choice([None, worker])): 8,
        a.Scrap("flaw", worker=worker): 3,
        a.Count(rng.choice(route.order), rng.randint(0, 4)): 4,
        a.AddItems((rng.randrange(len(route.steps)),)): 2,
        a.Join(worker, rng.choice([None, 0, 1])): 8,
        a.Leave(worker, at_handoff=rng.random() < 0.5): 6,
        a.Lineup(tuple(rng.sample(everyone, rng.randint(0, len(everyone))))): 2,
        a.SetSpeed(worker, rng.uniform(0.5, 2)): 1,
        a.CallHelp(worker, "help"): 1,
        rng.choice([a.AcknowledgeCall(call), a.ResolveCall(call)]): 1,
        rng.choice([a.Pause(), a.RunDry(), a.Build(rng.randint(1, 5))]): 1,
    }
    return rng.choices(list(weighted), list(weighted.values()))[0]


def human_action(rng, brigade):
    """A tap that crosses with a hand-off, or going on without someone. None if neither can be."""
    late = [a.Done(who, gave.ticket) for who, gave in brigade.memo.handoffs.items() if gave.ticket]
    waiting = {each: brigade.hold_up(each) for each in brigade.state.workers}
    relief = [a.Relieve(x, brigade.ticket(x), up.worker) for x, up in waiting.items() if up]
    return rng.choice([*late, *late, *relief, *map(a.StillHere, list(waiting)[:1])] or [None])


def standing(events):
    """The events that no undo has taken back."""
    undone = {
        seq
        for event in events
        if isinstance(event, e.TapUndone)
        for seq in range(event.first_seq, event.last_seq + 1)
    }
    return [event for seq, event in enumerate(events, 1) if seq not in undone]


def check_no_passing_or_deadlock(brigade):
    state, line = brigade.state, brigade.line
    holders = [item.holder for item in state.queue if item.holder]
    assert holders == [worker for worker in state.workers if worker in holders]

    def stage(step):
        by_step = line.confirm is Confirm.STEP
        return step if by_step else line.route.order.index(line.route.steps[step].subassembly)

    for told in brigade.instructions.values():
        if told.task is Task.WORK:
            ahead = [item for item in state.items.values() if item.id < told.item]
            assert all(stage(told.step) <= stage(item.step) for item in ahead)
    taken = [told.item for told in brigade.instructions.values() if told.answer == "take"]
    assert len(taken) == len(set(taken))
    if state.running and state.lineup:
        assert any(told.answer for told in brigade.instructions.values())
    assert all(part.item in state.items for part in state.buffers if part.item is not None)


def check_accounts(shift):
    events = standing(shift.events)
    kinds = Counter(type(event) for event in events)

    def parts(*types):
        return Counter(event.part.id for event in events if isinstance(event, types))

    made = parts(e.PartMade, e.PartFound)
    gone = parts(e.PartUsed, e.PartScrapped, e.PartRemoved)
    assert set(made.values()) <= {1}
    assert made == gone + Counter(part.id for part in shift.state.buffers)
    assert shift.state.completed == kinds[e.ItemCompleted]
    assert shift.state.starvations == kinds[e.ItemStarved]
    assert shift.state.starvations <= kinds[e.PartScrapped] + kinds[e.PartRemoved]
    used = Counter((u.item, u.part.buffer) for u in events if isinstance(u, e.PartUsed))
    assert set(used.values()) <= {1}
    assert replay(shift.events) == shift.state


@pytest.mark.parametrize("seed", range(60))
def test_any_mix_of_actions_keeps_the_line_sound(seed):
    rng = random.Random(seed)
    shift = Shift(any_line(rng), helpers=[("h1", 0.9), ("h2", 1.4)])
    issued = set()
    for _ in range(500):
        before = shift.brigade
        shift.now += rng.uniform(0, 10)
        action = random_action(rng, before)
        if rng.random() < 0.1:
            shift.now += rng.choice([0, 3600])
            action = human_action(rng, before) or action
        if rng.random() < 0.003:
            action = a.Publish(shift.state.seq, any_line(rng))
        with suppress(Refused):
            shift.do(action)
        check_no_passing_or_deadlock(shift.brigade)
        for worker, ticket in shift.brigade.memo.tickets.items():
            assert ticket == before.memo.tickets.get(worker) or ticket.value not in issued
            issued.add(ticket.value)
    check_accounts(shift)

    # Whatever state that left, plain taps finish every item.
    shift.do(a.Lineup(tuple(shift.brigade.workers)))
    check_it_runs_dry(shift, rng)


def check_it_runs_dry(shift, rng):
    shift.do(a.Start())
    shift.do(a.RunDry())
    for _ in range(5000):
        if shift.state.running:
            shift.tap(rng.choice([w for w in shift.state.workers if shift[w].answer]))
    assert (shift.state.running, shift.state.items) == (False, {})
    check_accounts(shift)


@pytest.mark.parametrize("seed", range(20))
def test_new_items_stay_fully_provisioned_and_buffers_bounded(seed):
    """Lemmas 1 and 3, on the floor."""
    rng = random.Random(seed)
    line = random_line(rng)
    shift = Shift(line)
    for _ in range(400):
        shift.tap(rng.choice([w for w in shift.state.workers if shift[w].answer]))
        assert not any(shift.brigade.lacking(item) for item in shift.state.queue)
        assert len(shift.state.buffers) <= len(line.tree) * len(line.workers)
    assert shift.state.starvations == 0
    assert shift.state.completed > 0
