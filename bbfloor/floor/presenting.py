"""A line's state as messages: all of it for supervisors, and a worker's share for a tablet."""

from typing import TypeVar

from msgspec import Struct
from msgspec.structs import astuple

from bbfloor.brigade.brigade import Brigade
from bbfloor.brigade.buffers import Part
from bbfloor.brigade.instructions import Task, last_step
from bbfloor.brigade.state import Item, Place
from bbfloor.floor import messages
from bbfloor.floor.barcodes import barcode
from bbfloor.floor.rows import Loaded
from bbfloor.people.callers import Caller
from bbfloor.people.models import Role, Worker

S = TypeVar("S", bound=Struct)


def line_state(loaded: Loaded) -> messages.LineState:
    brigade, state = loaded.brigade, loaded.brigade.state
    items = [_item(brigade, item) for item in state.queue]
    return messages.LineState(
        seq=state.seq,
        line=brigade.line.code,
        version=state.version,
        next_version=state.next_version,
        running=state.running,
        stop_at=state.stop_at,
        completed=state.completed,
        starvations=state.starvations,
        provisioned=not any(item.lacking for item in items),
        buffers={
            code: [_label(brigade, part) for part in state.buffers.contents(code)]
            for code in brigade.line.route.order[:-1]
        },
        workers=[_member(loaded, place) for place in state.lineup],
        items=items,
        calls=state.calls,
    )


def seen_by(caller: Caller, state: messages.LineState) -> messages.LineState | messages.WorkerState:
    """Workers see nobody's speed, and nothing from which to work it out."""
    if caller.at_least(Role.SUPERVISOR):
        return state
    member = next((each for each in state.workers if each.code == caller.worker), None)
    return messages.WorkerState(
        seq=state.seq,
        line=state.line,
        version=state.version,
        running=state.running,
        completed=state.completed,
        worker=caller.worker,
        member=_narrow(member, messages.Member) if member else None,
        call=next((call for call in state.calls if call.worker == caller.worker), None),
        lineup=[_narrow(each, messages.Person) for each in state.workers],
        items=[_narrow(each, messages.Item) for each in state.items],
    )


def person(worker: Worker) -> messages.Person:
    photo = worker.photo.url if worker.photo else None
    return messages.Person(worker.code, str(worker), worker.shown_colour, photo)


def _narrow(message: Struct, kind: type[S]) -> S:
    """As its base class, whose fields come first."""
    return kind(*astuple(message)[: len(kind.__struct_fields__)])


def _member(loaded: Loaded, place: Place) -> messages.RatedMember:
    worker = loaded.people[place.worker]
    who, tap = person(worker), loaded.brigade.memo.last_taps.get(place.worker)
    return messages.RatedMember(
        *(who.code, who.name, who.colour, who.photo),
        instruction=_instruction(loaded.brigade, place.worker),
        leaving=place.leaving is not None,
        undo=tap.action if tap else None,
        speed=loaded.brigade.workers[place.worker].speed,
    )


def _instruction(brigade: Brigade, worker: str) -> messages.Instruction:
    told, line = brigade.instructions[worker], brigade.line
    step = None if told.step is None else line.route.steps[told.step]
    until = leave = None
    if told.task is Task.WORK and step is not None:
        until, code = last_step(line, step.index), step.subassembly
        if until == line.route.span(code)[-1] and code != line.tree.root:
            leave = _label(brigade, Part(code, str(told.item), 0, told.item))
    held = brigade.state.held_by(worker)
    return messages.Instruction(
        kind=told.kind,
        answer=told.answer,
        ticket=brigade.ticket(worker),
        item=told.item,
        subassembly=step.subassembly if step else None,
        step=told.step,
        step_name=step.step.name if step else None,
        task=told.task,
        other=told.other,
        until=until,
        pick_up=[_label(brigade, part) for part in told.pick_up],
        leave=leave,
        park=held.id if held and told.task is Task.SWAP else None,
        starvation=told.starvation,
    )


def _item(brigade: Brigade, item: Item) -> messages.TrackedItem:
    steps, progress = brigade.line.route.steps, brigade.memo.progress[item.id]
    return messages.TrackedItem(
        id=item.id,
        step=item.step,
        subassembly=steps[item.step].subassembly,
        holder=item.holder,
        skipped=item.skipped,
        position=brigade.position(item, progress.since),
        since=progress.since,
        speed=progress.speed,
        limit=steps[last_step(brigade.line, item.step)].end,
        lacking=brigade.lacking(item),
    )


def _label(brigade: Brigade, part: Part) -> messages.Label:
    code = barcode(brigade.line.code, part)
    return messages.Label(part.label, part.item, part.id, part.buffer, code)
