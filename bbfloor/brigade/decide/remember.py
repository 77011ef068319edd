"""Bringing the memo up to date after an action."""

from dataclasses import replace

from bbfloor.brigade import events as e
from bbfloor.brigade.actions import Action, Done, Scrap, Take, Undo
from bbfloor.brigade.brigade import Brigade
from bbfloor.brigade.decide import undo
from bbfloor.brigade.decide.decision import Decision
from bbfloor.brigade.instructions import Instruction, Task
from bbfloor.brigade.memo import LastTap, Memo, Progress, Ticket

Instructions = dict[str, Instruction]


def remember(d: Decision, action: Action) -> Brigade:
    after = Brigade(d.line, d.workers, d.state, Memo(numbering=d.numbering), d.next_line)
    tapper = action.worker if isinstance(action, Done | Take | Scrap | Undo) else None
    renewed = tapper if isinstance(action, Undo) else None
    after.memo.tickets.update(_tickets(d, after.instructions, renewed))
    after.memo.progress.update(_progress(d, after.instructions))
    after.memo.last_taps.update(_last_taps(d, action, tapper))
    return after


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
        if item.id in taken:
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


def _last_taps(d: Decision, action: Action, tapper: str | None) -> dict[str, LastTap]:
    taps = dict(d.before.memo.last_taps)
    if tapper is not None:
        if isinstance(action, Undo):
            del taps[tapper]
        else:
            taps[tapper] = undo.record(type(action).__name__.lower(), d.before.state, d.state)
    for event in d.events:
        match event:
            case e.WorkerLeft():
                taps.pop(event.worker, None)
                if tapper in taps:
                    final = f"{d.before.name(event.worker)} has left the lineup."
                    taps[tapper] = replace(taps[tapper], final=final)
            case e.LineStopped() | e.VersionPublished():
                final = "The line has stopped or changed since."
                taps = {worker: replace(tap, final=final) for worker, tap in taps.items()}
    return taps
