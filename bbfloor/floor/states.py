"""A line's state as messages: all of it for supervisors, and a worker's share for a tablet."""

from collections.abc import Sequence
from functools import lru_cache
from typing import TypeVar

from msgspec import Struct
from msgspec.structs import asdict, astuple

from bbfloor.brigade.brigade import Brigade
from bbfloor.brigade.buffers import Part
from bbfloor.brigade.instructions import Task, last_step
from bbfloor.brigade.names import initials, told_apart
from bbfloor.brigade.state import Item
from bbfloor.floor import messages
from bbfloor.floor.barcodes import barcode
from bbfloor.floor.rows import Loaded
from bbfloor.people.callers import Caller
from bbfloor.people.models import Role, Worker
from bbfloor.site import STANDARD_SPEED

S = TypeVar("S", bound=Struct)

PARTS_LISTED = 8  # of each buffer


def line_state(loaded: Loaded, *, all_parts: bool = False) -> messages.LineState:
    """Unless asked for all, it lists each buffer's oldest parts, so that stock costs nothing."""
    brigade, state = loaded.brigade, loaded.brigade.state
    items = [_item(brigade, item, loaded.per_person) for item in state.queue]
    buffers, most = brigade.line.route.order[:-1], None if all_parts else PARTS_LISTED
    crew = people([loaded.people[code] for code in state.workers])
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
            code: [label(brigade.line.code, part) for part in state.buffers.contents(code, most)]
            for code in buffers
        },
        workers=[_member(loaded, each) for each in crew],
        items=items,
        calls=state.calls,
        log_id=loaded.log_id,
        stock={code: state.buffers.count(code) for code in buffers},
        per_person=loaded.per_person,
        pause_reason=state.pause_reason,
        missing_skill=brigade.shortfall.skill if brigade.shortfall else None,
        marks=state.marks,
        wrong_order=bool(brigade.shortfall and brigade.shortfall.misplaced),
    )


def seen_by(caller: Caller, state: messages.LineState) -> messages.LineState | messages.WorkerState:
    """Workers see nobody's speed, and nothing from which to work it out."""
    if caller.at_least(Role.SUPERVISOR):
        return state
    own = _seat(state, caller.worker or "")
    return messages.WorkerState(
        seq=state.seq,
        line=state.line,
        version=state.version,
        running=state.running,
        completed=state.completed,
        worker=caller.worker,
        member=own.member,
        call=own.call,
        lineup=[_narrow(each, messages.Person) for each in state.workers],
        items=[_narrow(each, messages.Item) for each in state.items],
        log_id=state.log_id,
        pause_reason=state.pause_reason,
        crew=[_seat(state, each.code, each.at) for each in caller.crew],
        missing_skill=state.missing_skill,
        wrong_order=state.wrong_order,
    )


def _seat(state: messages.LineState, worker: str, signed_in_at: float = 0.0) -> messages.Seat:
    member = next((_narrow(x, messages.Member) for x in state.workers if x.code == worker), None)
    call = next((each for each in state.calls if each.worker == worker), None)
    return messages.Seat(worker, member, call, signed_in_at)


def people(workers: Sequence[Worker]) -> list[messages.Person]:
    """No two of them have the same name or initials."""
    names = told_apart(each.for_rules() for each in workers)
    return [
        messages.Person(
            code=each.code,
            name=name,
            colour=each.shown_colour,
            photo=each.photo.url if each.photo else None,
            initials=letters,
        )
        for each, name, letters in zip(workers, names, initials(names), strict=True)
    ]


@lru_cache(maxsize=32_768)
def label(line: str, part: Part) -> messages.Label:
    return messages.Label(part.label, part.item, part.id, part.buffer, barcode(line, part))


def _narrow(message: Struct, kind: type[S]) -> S:
    """As its base class, whose fields come first."""
    return kind(*astuple(message)[: len(kind.__struct_fields__)])


def _member(loaded: Loaded, who: messages.Person) -> messages.RatedMember:
    brigade, code = loaded.brigade, who.code
    tap, gave = brigade.memo.last_taps.get(code), brigade.memo.handoffs.get(code)
    hold_up = brigade.hold_up(code)
    return messages.RatedMember(
        **asdict(who),
        instruction=_instruction(brigade, code),
        leaving=brigade.state.place(code).leaving is not None,
        undo=tap.action if tap else None,
        coming=brigade.coming_for(code),
        gave=messages.Handoff(gave.taker, gave.item, gave.ticket) if gave else None,
        stopwatch=_stopwatch(brigade, code),
        held_up_by=hold_up and messages.HoldUp(*hold_up, _stopwatch(brigade, hold_up.worker)),
        put_down=brigade.memo.put_down.get(code),
        speed=brigade.workers[code].speed if loaded.per_person else STANDARD_SPEED,
    )


def _stopwatch(brigade: Brigade, worker: str) -> messages.Stopwatch:
    watch, allowed = brigade.stopwatch(worker), brigade.allowance(worker)
    return messages.Stopwatch(watch.spent, watch.since, allowed.ask, allowed.stall)


def _instruction(brigade: Brigade, worker: str) -> messages.Instruction:
    told, line = brigade.instructions[worker], brigade.line
    step = None if told.step is None else line.route.steps[told.step]
    until = leave = None
    if told.task is Task.WORK and step is not None:
        until, code = last_step(line, step.index), step.subassembly
        if until == line.route.span(code)[-1] and code != line.tree.root:
            origin = brigade.memo.numbering.origin(told.item or 0)
            leave = label(line.code, Part(code, origin, 0, told.item))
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
        pick_up=[label(line.code, part) for part in told.pick_up],
        leave=leave,
        park=held.id if held and told.task is Task.SWAP else None,
        starvation=told.starvation,
        skill=told.skill or None,
        then_put_down=brigade.will_put_down(worker),
        again=bool(told.answer) and told.item in brigade.memo.broken_off,
    )


def _item(brigade: Brigade, item: Item, per_person: bool) -> messages.TrackedItem:
    steps, progress = brigade.line.route.steps, brigade.memo.progress[item.id]
    # An estimate moves at its holder's speed.
    start = steps[item.step].start
    return messages.TrackedItem(
        id=item.id,
        step=item.step,
        subassembly=steps[item.step].subassembly,
        holder=item.holder,
        skipped=item.skipped,
        position=brigade.position(item, progress.since) if per_person else start,
        since=progress.since,
        speed=progress.speed if per_person else 0.0,
        limit=steps[last_step(brigade.line, item.step)].end,
        lacking=brigade.lacking(item),
    )
