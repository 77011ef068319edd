"""Every change of state, one event at a time. Nothing is decided here, and no route is needed."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from bbfloor.brigade import events as e
from bbfloor.brigade.buffers import STOCK
from bbfloor.brigade.state import Call, Item, Place, State


def replay(events: Iterable[e.Event]) -> State:
    state = State()
    for event in events:
        apply(state, event)
    return state


def apply(state: State, event: e.Event) -> None:
    state.seq += 1
    if isinstance(event, e.ItemEvent):
        _item(state, event)
    elif isinstance(event, e.PartEvent):
        _part(state, event)
    elif isinstance(event, e.WorkerEvent):
        _worker(state, event)
    elif isinstance(event, e.LineEvent):
        _line(state, event)
    elif isinstance(event, e.HelpEvent):
        _help(state, event)
    else:
        _undo(state, event)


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
            _give_up(state, event.item)
            state.starvations += 1
            _change_place(state, event.worker, starved=event.starvation)
        case e.ItemScrapped():
            _give_up(state, event.item)


def _part(state: State, event: e.PartEvent) -> None:
    match event:
        case e.PartMade():
            state.buffers.put(event.part)
        case e.PartFound():
            state.buffers.put(event.part)
            if event.part.origin.startswith(STOCK):
                state.last_stock += 1
        case e.PartReserved():
            state.buffers.reserve(event.part, event.item)
        case e.PartUsed() | e.PartScrapped() | e.PartRemoved():
            state.buffers.remove(event.part)


def _worker(state: State, event: e.WorkerEvent) -> None:
    # A speed belongs to the worker, not to the line's state.
    match event:
        case e.WorkerJoined():
            state.lineup.insert(event.rank, Place(event.worker))
        case e.LeavePlanned():
            _change_place(state, event.worker, leaving=event.reason)
        case e.WorkerLeft():
            del state.lineup[state.rank(event.worker)]


def _line(state: State, event: e.LineEvent) -> None:
    match event:
        case e.LineStarted():
            state.running = True
        case e.LinePaused():
            state.running = False
        case e.StopPlanned():
            state.stop_at = event.stop_at
        case e.LineStopped():
            state.running, state.stop_at = False, None
        case e.VersionPlanned():
            state.next_version = event.version
        case e.VersionPublished():
            state.version, state.next_version = event.version, None


def _help(state: State, event: e.HelpEvent) -> None:
    match event:
        case e.HelpCalled():
            state.calls.append(Call(event.call, event.worker, event.reason, event.called_at))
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
    for part in after.parts:
        state.buffers.remove(part)
    for part in before.parts:
        state.buffers.put(part)
    for place in before.places:
        _change_place(state, place.worker, starved=place.starved)
    state.completed -= after.completed - before.completed
    state.starvations -= after.starvations - before.starvations


def _give_up(state: State, item: int) -> None:
    del state.items[item]
    state.buffers.release(item)


def _change_item(state: State, item: int, **changes: Any) -> None:
    state.items[item] = replace(state.items[item], **changes)


def _change_place(state: State, worker: str | None, **changes: Any) -> None:
    state.lineup = [replace(p, **changes) if p.worker == worker else p for p in state.lineup]
