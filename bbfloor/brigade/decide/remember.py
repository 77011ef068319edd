"""Bringing the memo up to date after an action."""

from dataclasses import replace

from bbfloor.brigade import events as e
from bbfloor.brigade.actions import Action, Count, Done, Relieve, Scrap, Take, Undo
from bbfloor.brigade.brigade import Brigade
from bbfloor.brigade.decide import undo
from bbfloor.brigade.decide.decision import Decision
from bbfloor.brigade.instructions import Instruction, Task
from bbfloor.brigade.memo import Handoff, LastTap, Memo, Progress, Ticket
from bbfloor.brigade.stalls import wound

Instructions = dict[str, Instruction]


def remember(d: Decision, action: Action) -> Brigade:
    memo = Memo(numbering=d.numbering, begun=sorted(d.begun), put_down=_put_down(d))
    after = Brigade(d.line, d.workers, d.state, memo, d.next_line)
    tapper = action.worker if isinstance(action, Done | Take | Scrap | Undo) else None
    renewed = tapper if isinstance(action, Undo) else None
    after.memo.tickets.update(_tickets(d, after.instructions, renewed))
    after.memo.begun[:] = _begun(d, after.instructions)
    after.memo.broken_off[:] = _broken_off(d)
    after.memo.progress.update(_progress(d, after.instructions))
    after.memo.last_taps.update(_last_taps(d, action, tapper))
    after.memo.handoffs.update(_handoffs(d, action))
    answered = [event.worker for event in d.events if isinstance(event, e.WorkerAnswered)]
    old = d.before.memo
    after.memo.stopwatches.update(
        wound(old.stopwatches, d.state, after.instructions, d.now, answered)
    )
    after.memo.counted.update(old.counted)
    if isinstance(action, Count):
        after.memo.counted[action.buffer] = d.state.seq
    return after


def _begun(d: Decision, instructions: Instructions) -> list[int]:
    if d.line.is_plain:
        return []
    if not d.state.running:
        return sorted(d.begun & d.state.items.keys())
    return sorted(x.item for x in instructions.values() if x.task is Task.WORK and x.item)


def _put_down(d: Decision) -> dict[str, int]:
    found = dict(d.before.memo.put_down)
    for event in d.events:
        if isinstance(event, e.ItemParked) and event.rank is not None:
            found[event.worker] = event.item
        elif isinstance(event, e.WorkerLeft):
            found.pop(event.worker, None)
        elif isinstance(event, e.LineStarted):  # it has been put down during the pause
            found.clear()
    return {
        worker: item
        for worker, item in found.items()
        if item in d.state.items and not d.state.held_by(worker) and worker in d.state.workers
    }


def _broken_off(d: Decision) -> list[int]:
    """Each stays so until its step is done. An undone `take` breaks nothing off."""
    memo = d.before.memo
    parked = {event.item for event in d.events if isinstance(event, e.ItemParked)}
    undone = any(isinstance(event, e.TapUndone) for event in d.events)
    found = {*memo.broken_off, *(() if undone else parked.intersection(memo.begun))}
    was, items = d.before.state.items, d.state.items
    return sorted(
        item
        for item in found & items.keys()
        if items[item].step == was[item].step and d.line.benches.whole[items[item].step]
    )


def _tickets(d: Decision, instructions: Instructions, renew: str | None) -> dict[str, Ticket]:
    tickets = {}
    for rank, (worker, instruction) in enumerate(instructions.items()):
        ticket = d.before.memo.tickets.get(worker)
        if ticket is None or ticket.key != instruction.key or worker == renew:
            ticket = Ticket(d.numbering.ticket(d.state, rank), instruction.key)
        tickets[worker] = ticket
    return tickets


def _progress(d: Decision, instructions: Instructions) -> dict[int, Progress]:
    taken = {event.item: event.position for event in d.events if isinstance(event, e.ItemTaken)}
    progress = {}
    for item in d.state.items.values():
        was = d.before.state.items.get(item.id)
        if item.holder is None and d.line.benches.whole[item.step]:
            position = d.line.route.steps[item.step].start  # whoever takes it begins again
        elif item.id in taken:
            position = taken[item.id]
        elif was and was.step == item.step:
            position = d.before.position(was, d.now)
        else:
            position = d.line.route.steps[item.step].start
        speed = 0.0
        if item.holder is not None and instructions[item.holder].task is Task.WORK:
            speed = d.workers[item.holder].speed
        progress[item.id] = Progress(position, d.now, speed)
    return progress


def _handoffs(d: Decision, action: Action) -> dict[str, Handoff]:
    found = dict(d.before.memo.handoffs)
    if isinstance(action, Done) and action.worker in found:
        found[action.worker] = replace(found[action.worker], ticket=None)
    for event in d.events:
        if isinstance(event, e.ItemTaken) and event.giver is not None:
            handoff = Handoff(event.worker, event.item, event.step)
            told = d.before.instructions.get(event.giver)
            if told and told.task is Task.WORK and told.item == event.item:
                ticket = d.before.ticket(event.giver)
                handoff = replace(handoff, ticket=ticket, own_step=told.step or 0)
            found[event.giver] = handoff
    holders = {item.id: item.holder for item in d.state.items.values()}
    return {
        giver: handoff
        for giver, handoff in found.items()
        if giver not in holders.values() and holders.get(handoff.item) == handoff.taker
    }


def _last_taps(d: Decision, action: Action, tapper: str | None) -> dict[str, LastTap]:
    taps = dict(d.before.memo.last_taps)
    if isinstance(action, Relieve):  # nobody can be put back on the line for them
        taps.pop(action.worker, None)
    if tapper is not None:
        if isinstance(action, Undo):
            del taps[tapper]
        elif tapper in d.before.state.workers:  # a giver may have left at the hand-off
            taps[tapper] = undo.record(type(action).__name__.lower(), d.before.state, d.state)
    for event in d.events:
        match event:
            case e.WorkerLeft():
                taps.pop(event.worker, None)
                if tapper in taps:
                    final = (
                        f"{d.before.name(event.worker)} has left the lineup. {undo.ASK_FOR_HELP}"
                    )
                    taps[tapper] = replace(taps[tapper], final=final)
            case e.LineStopped() | e.VersionPublished():
                final = f"The line has stopped or changed since. {undo.ASK_FOR_HELP}"
                taps = {worker: replace(tap, final=final) for worker, tap in taps.items()}
    return taps
