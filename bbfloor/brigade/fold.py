"""Every change of state, one event at a time. Nothing is decided here, and no route is needed."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from bbfloor.brigade import events as e
from bbfloor.brigade.buffers import STOCK, Buffers
from bbfloor.brigade.state import Call, Item, Place, State


def replay(events: Iterable[e.Event]) -> State:
    state = State()
    for event in events:
        apply(state, event)
    return state


def apply(state: State, event: e.Event) -> None:
    state.seq += 1
    apply_to_buffers(state.buffers, event)
    if isinstance(event, e.ItemEvent):
        _item(state, event)
    elif isinstance(event, e.PartEvent):
        if isinstance(event, e.PartFound) and event.part.origin.startswith(STOCK):
            state.last_stock = _stock_number(event.part.origin, state.last_stock + 1)
    elif isinstance(event, e.WorkerEvent):
        _worker(state, event)
    elif isinstance(event, e.LineEvent):
        _line(state, event)
    elif isinstance(event, e.HelpEvent):
        _help(state, event)
    else:
        _undo(state, event)


def apply_to_buffers(buffers: Buffers, event: e.Event) -> None:
    """The share of `apply` that needs nothing else of the state."""
    match event:
        case e.PartMade() | e.PartFound():
            buffers.put(event.part)
        case e.PartReserved():
            buffers.reserve(event.part, event.item)
        case e.PartUsed() | e.PartScrapped() | e.PartRemoved():
            buffers.remove(event.part)
        case e.ItemStarved() | e.ItemScrapped():
            buffers.release(event.item)
        case e.TapUndone():
            for part in event.after.parts:
                buffers.remove(part)
            for part in event.before.parts:
                buffers.put(part)


def _stock_number(origin: str, following: int) -> int:
    """Above the following one after a restore, which leaves numbers out."""
    digits = origin.removeprefix(STOCK)
    return max(int(digits), following) if digits.isdecimal() else following


def _item(state: State, event: e.ItemEvent) -> None:
    match event:
        case e.ItemStarted():
            state.items[event.item] = Item(event.item, event.step, event.worker, event.skipped)
            state.last_item = event.item
            _change_place(state, event.worker, starved=None)
        case e.ItemTaken():
            _change_item(state, event.item, holder=event.worker)
            _change_place(state, event.worker, starved=None)
        case e.ItemParked():
            _change_item(state, event.item, holder=None)
        case e.StepDone() if event.next_step is not None:
            _change_item(state, event.item, step=event.next_step)
        case e.ItemCompleted():
            del state.items[event.item]
            state.completed += 1
        case e.ItemStarved():
            del state.items[event.item]
            state.starvations += 1
            _change_place(state, event.worker, starved=event.starvation)
        case e.ItemScrapped():
            del state.items[event.item]


def _worker(state: State, event: e.WorkerEvent) -> None:
    # A speed belongs to the worker, not to the line's state.
    match event:
        case e.WorkerJoined():
            state.lineup.insert(event.rank, Place(event.worker))
            state.marks = ()
        case e.LeavePlanned():
            _change_place(state, event.worker, leaving=event.reason)
        case e.WorkerLeft():
            del state.lineup[state.rank(event.worker)]
            state.marks = ()
        case e.SkillsChanged():
            _change_place(state, event.worker, skills=event.skills)


def _line(state: State, event: e.LineEvent) -> None:
    match event:
        case e.LineStarted():
            state.running, state.pause_reason = True, ""
        case e.LinePaused():
            state.running, state.pause_reason = False, event.reason
        case e.StopPlanned():
            state.stop_at = event.stop_at
        case e.LineStopped():
            state.running, state.stop_at, state.pause_reason = False, None, ""
        case e.VersionPlanned():
            state.next_version = event.version
        case e.VersionPublished():
            state.version, state.next_version, state.marks = event.version, None, ()
        case e.MarksChosen():
            state.marks = event.marks


def _help(state: State, event: e.HelpEvent) -> None:
    match event:
        case e.HelpCalled():
            call = Call(event.call, event.worker, event.reason, event.called_at)
            state.calls.append(replace(call, place=event.place, component=event.component))
        case e.HelpAcknowledged():
            state.calls = [
                replace(call, acknowledged=True) if call.id == event.call else call
                for call in state.calls
            ]
        case e.HelpResolved():
            state.calls = [call for call in state.calls if call.id != event.call]


def _undo(state: State, event: e.TapUndone) -> None:
    before, after = event.before, event.after
    for item in after.items:
        del state.items[item.id]
    state.items.update({item.id: item for item in before.items})
    for place in before.places:
        _change_place(state, place.worker, starved=place.starved)
    state.completed -= after.completed - before.completed
    state.starvations -= after.starvations - before.starvations


def _change_item(state: State, item: int, **changes: Any) -> None:
    state.items[item] = replace(state.items[item], **changes)


def _change_place(state: State, worker: str | None, **changes: Any) -> None:
    state.lineup = [replace(p, **changes) if p.worker == worker else p for p in state.lineup]
