"""People come and go: `join`, `leave`, a new lineup, a new speed and calls for help."""

from dataclasses import replace

from bbfloor.brigade import events as e
from bbfloor.brigade import values
from bbfloor.brigade.actions import (
    AcknowledgeCall,
    CallHelp,
    Join,
    Leave,
    Lineup,
    ResolveCall,
    SetSpeed,
)
from bbfloor.brigade.decide.decision import Decision
from bbfloor.brigade.errors import Refused
from bbfloor.brigade.line import MAX_WORKERS
from bbfloor.brigade.skills import can_finish
from bbfloor.brigade.state import Call


def join(d: Decision, action: Join) -> None:
    speed = d.known(action.worker).speed
    lineup = d.state.workers
    if action.worker in lineup:
        if d.state.place(action.worker).leaving is None:
            raise Refused("in_lineup", f"{d.before.name(action.worker)} is in the lineup already.")
        d.emit(e.LeavePlanned(action.worker, None))
        return
    if len(lineup) >= MAX_WORKERS:
        raise Refused("lineup_full", f"A lineup holds at most {MAX_WORKERS} workers.")
    rank = action.rank
    if rank is None:
        faster = (rank for rank, code in enumerate(lineup) if d.workers[code].speed > speed)
        rank = _useful_rank(d, action.worker, next(faster, len(lineup)))
    elif not 0 <= rank <= len(lineup):
        raise Refused("bad_rank", f"The rank must be from 0 to {len(lineup)}, not {rank}.")
    d.emit(e.WorkerJoined(action.worker, rank, speed))


def _useful_rank(d: Decision, worker: str, by_speed: int) -> int:
    """The nearest at which the lineup can finish an item, if there is one."""
    crew = [d.workers[code] for code in d.state.workers]
    ranks = sorted(range(len(crew) + 1), key=lambda rank: abs(rank - by_speed))
    useful = (x for x in ranks if can_finish(d.line, [*crew[:x], d.workers[worker], *crew[x:]]))
    return next(useful, by_speed)


def leave(d: Decision, action: Leave) -> None:
    d.require_place(action.worker)
    item = d.state.held_by(action.worker)
    if item and action.at_handoff:
        d.emit(e.LeavePlanned(action.worker, action.reason))
        return
    if item:
        d.emit(e.ItemParked(item.id, action.worker))
    d.emit(e.WorkerLeft(action.worker, action.reason))


def let_leavers_go(d: Decision) -> None:
    for place in list(d.state.lineup):
        if place.leaving is not None and not d.state.held_by(place.worker):
            d.emit(e.WorkerLeft(place.worker, place.leaving))


def lineup(d: Decision, action: Lineup) -> None:
    if twice := values.repeated(action.workers):
        raise Refused("repeated_worker", f"The lineup lists {twice[0]!r} more than once.")
    for code in action.workers:
        d.known(code)
    if action.speeds and len(action.speeds) != len(action.workers):
        raise Refused("bad_speed", "Give a speed for every worker of the lineup, or for none.")
    for code, speed in zip(action.workers, action.speeds, strict=False):
        set_speed(d, SetSpeed(code, speed))
    staying = _staying(d, action.workers)
    leaving = {place.worker: place.leaving for place in d.state.lineup}
    for code in d.state.workers:
        if code not in staying:
            leave(d, Leave(code, reason="lineup"))
    for rank, code in enumerate(action.workers):
        if code not in staying:
            join(d, Join(code, rank))
            if (reason := leaving.get(code)) is not None:  # moving them was their hand-off
                d.emit(e.LeavePlanned(code, reason))


def _staying(d: Decision, wanted: tuple[str, ...]) -> list[str]:
    """The most workers who are in the wanted order already, by preference those with an item.

    Before all else, those in the middle of a whole step.
    """

    def worth(chain: list[str]) -> tuple[int, int, int]:
        return len(finishing.intersection(chain)), len(chain), len(holders.intersection(chain))

    items, whole = d.state.items.values(), d.line.benches.whole
    holders = {item.holder for item in items}
    finishing = {item.holder for item in items if item.id in d.begun and whole[item.step]}
    ranks = {code: rank for rank, code in enumerate(wanted)}
    chains: list[list[str]] = [[]]
    for code in d.state.workers:
        if code in ranks:
            fitting = (c for c in chains if not c or ranks[c[-1]] < ranks[code])
            chains.append([*max(fitting, key=worth), code])
    return max(chains, key=worth)


def set_speed(d: Decision, action: SetSpeed) -> None:
    worker = d.known(action.worker)
    for problem in values.positive("The speed", action.speed):
        raise Refused("bad_speed", f"{problem}.")
    if action.speed != worker.speed:
        d.workers[worker.code] = replace(worker, speed=action.speed)
        d.emit(e.SpeedChanged(worker.code, action.speed))


def call_help(d: Decision, action: CallHelp) -> None:
    d.known(action.worker)
    if not action.reason.strip():
        raise Refused("reason_required", "A call for help needs a reason.")
    if any(call.worker == action.worker for call in d.state.calls):
        raise Refused("call_open", f"{d.before.name(action.worker)} has called already.")
    item = d.state.held_by(action.worker)
    place = d.line.route.steps[item.step].step.name if item else ""
    component = action.component.strip()
    d.emit(e.HelpCalled(d.state.seq + 1, action.worker, action.reason, d.now, place, component))


def acknowledge_call(d: Decision, action: AcknowledgeCall) -> None:
    if not _open_call(d, action.call).acknowledged:
        d.emit(e.HelpAcknowledged(action.call))


def resolve_call(d: Decision, action: ResolveCall) -> None:
    if action.worker not in (None, _open_call(d, action.call).worker):
        raise Refused("not_your_call", "That call is someone else's.")
    d.emit(e.HelpResolved(action.call))


def _open_call(d: Decision, call_id: int) -> Call:
    for call in d.state.calls:
        if call.id == call_id:
            return call
    raise Refused("unknown_call", f"Call {call_id} is not open.")
