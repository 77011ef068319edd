"""Going forward and walking back: `done` and `take`."""

from dataclasses import replace

from bbfloor.brigade import events as e
from bbfloor.brigade.actions import Done, Take
from bbfloor.brigade.buffers import Part
from bbfloor.brigade.decide.decision import Decision
from bbfloor.brigade.errors import Refused
from bbfloor.brigade.instructions import Answer, Instruction, inputs_to_pick_up, last_step
from bbfloor.brigade.memo import Handoff
from bbfloor.brigade.passing import beyond, blockers
from bbfloor.brigade.state import Item, Starvation

MAX_STEPS_A_TAP = 2000  # other lines may have to wait while they are recorded


def done(d: Decision, action: Done) -> None:
    if crossed := _crossed(d, action):
        item, step = crossed.item, crossed.own_step
    else:
        told = _instruction_answered(d, action, Answer.DONE)
        assert told.item is not None
        item, step = told.item, d.state.items[told.item].step
    if action.step is not None:
        d.require_step(action.step)
    until = last_step(d.line, step) if action.step is None else action.step
    if until < step:
        raise Refused("step_done", f"{_step_name(d, until)} is done already.")
    _advance(d, item, until, action, confirmed=True)


def _crossed(d: Decision, action: Done) -> Handoff | None:
    """The hand-off that came just before this tap, if the taker has not moved the item since."""
    handoff = d.before.memo.handoffs.get(action.worker)
    if handoff is None or handoff.ticket != action.ticket or not d.state.running:
        return None
    return handoff if d.state.items[handoff.item].step == handoff.step else None


def take(d: Decision, action: Take) -> None:
    instruction = _instruction_answered(d, action, Answer.TAKE)
    if action.step is not None:
        d.require_step(action.step)
    is_new = instruction.item is None
    item_id = _start_item(d, action.worker) if instruction.item is None else instruction.item
    # An earlier step than the recorded one is no error: the giver has moved on since.
    _advance(d, item_id, (action.step or 0) - 1, action, confirmed=False)
    item = d.state.items.get(item_id)
    if item is not None and item.holder and not is_new and d.line.benches.whole[item.step]:
        giver = d.before.name(item.holder)
        raise Refused(
            "whole_step",
            f"{_step_name(d, item.step)} is finished by whoever began it. "
            f"Ask {giver} to tap DONE for the steps before it.",
        )
    if item is not None and not is_new:
        pick_up(d, action.worker, item, until=None if action.step is None else item.step)


def pick_up(d: Decision, worker: str, item: Item, until: int | None = None) -> None:
    """They park any item of their own. `until` is the last step that this one may be on."""
    if own := d.state.held_by(worker):
        d.emit(e.ItemParked(own.id, worker))
    position = d.before.position(item, d.now, until)
    rank = None if item.holder is None else d.state.rank(item.holder)
    d.emit(e.ItemTaken(item.id, worker, item.step, position, item.holder, rank))


def reserve_inputs(d: Decision, item: Item, leave_in: str | None = None) -> None:
    """On a subassembly's first step, an item reserves its inputs or is starved."""
    code = d.line.route.steps[item.step].subassembly
    if item.step != d.line.route.span(code).start:
        return
    inputs = d.state.buffers.choose(d.line.tree, code, item.id)
    if inputs.missing:
        starvation = Starvation(item.id, code, inputs.missing, leave_in)
        d.emit(e.ItemStarved(item.id, item.holder, starvation))
        return
    for part in inputs.parts:
        if part.item is None:
            d.emit(e.PartReserved(part, item.id))


def _instruction_answered(d: Decision, action: Done | Take, answer: Answer) -> Instruction:
    if not d.state.running:
        raise Refused("paused", "The line is paused.")
    d.require_place(action.worker, action.ticket)
    instruction = d.before.instructions[action.worker]
    if instruction.answer is not answer:
        expected = instruction.answer or "no tap"
        raise Refused("wrong_answer", f"This instruction takes {expected}, not {answer}.")
    return instruction


def _start_item(d: Decision, worker: str) -> int:
    item = d.numbering.next_item(d.state)
    spares, skipped = d.state.buffers.surplus(d.line.tree, d.line.keep_spares)
    first = d.line.route.next_step(-1, skipped)
    assert first is not None  # the root is never skipped
    d.emit(e.ItemStarted(item, worker, first, tuple(sorted(skipped))))
    for part in spares:
        d.emit(e.PartReserved(part, item))
    return item


def _advance(d: Decision, item_id: int, until: int, action: Done | Take, confirmed: bool) -> None:
    """Do an item's steps up to and including `until`, or until it is finished or starved."""
    if until - d.state.items[item_id].step >= MAX_STEPS_A_TAP:
        raise Refused("too_many_steps", f"One tap confirms at most {MAX_STEPS_A_TAP:,} steps.")
    picked: list[Part] = []
    while (item := d.state.items.get(item_id)) and item.step <= until:
        _require_free(d, item)
        _require_skill(d, action.worker if confirmed else item.holder or action.worker, item.step)
        inputs = inputs_to_pick_up(d.line, d.state, item)
        picked.extend(inputs)
        do_step(d, replace(item, holder=action.worker) if confirmed else item, inputs, confirmed)
    _check_scans(d, picked, action.scanned)


def _require_free(d: Decision, item: Item) -> None:
    for other in blockers(d.line, d.state, item)[:1]:
        name = _step_name(d, item.step)
        if beyond(d.line, item.step, other.step):
            raise Refused("passing", f"{name} lies beyond item {other.id}, which is ahead.")
        raise Refused("station_taken", f"{name} is a station, and item {other.id} is there first.")


def _require_skill(d: Decision, worker: str, step: int) -> None:
    skill = d.line.benches.skill(step)
    skills = d.state.place(worker).skills if worker in d.state.workers else ()
    if skill and skill not in skills:
        name = d.before.name(worker)
        raise Refused(
            "missing_skill", f"{_step_name(d, step)} needs the skill {skill!r}, which {name} lacks."
        )


def do_step(d: Decision, item: Item, inputs: tuple[Part, ...], confirmed: bool) -> None:
    route = d.line.route
    code = route.steps[item.step].subassembly
    for part in inputs:
        d.emit(e.PartUsed(part, item.id, code))
    following = route.next_step(item.step, item.skipped)
    d.emit(e.StepDone(item.id, item.holder, code, item.step, following, confirmed))
    if following is None:
        d.emit(e.ItemCompleted(item.id, item.holder))
    elif following not in route.span(code):
        part = Part(code, d.numbering.origin(item.id), d.state.seq + 1, item.id)
        d.emit(e.PartMade(part, item.holder))
        reserve_inputs(d, d.state.items[item.id], leave_in=code)


def _check_scans(d: Decision, picked: list[Part], scanned: tuple[str, ...]) -> None:
    for label in scanned:
        if not any(part.answers_to(label) for part in picked):
            raise Refused("wrong_part", f"{label} is not a part for this step.")
    if d.line.require_scan:
        for part in picked:
            if not any(part.answers_to(label) for label in scanned):
                raise Refused("scan_required", f"Scan part {part.id} first.")


def _step_name(d: Decision, index: int) -> str:
    return f"The step {d.line.route.steps[index].step.name!r}"
