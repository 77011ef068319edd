"""Taking back a worker's last tap, while nothing has built on it."""

from bbfloor.brigade import events as e
from bbfloor.brigade.actions import Undo
from bbfloor.brigade.decide.decision import Decision
from bbfloor.brigade.errors import Refused
from bbfloor.brigade.memo import LastTap
from bbfloor.brigade.passing import in_order, overtakers
from bbfloor.brigade.state import State
from bbfloor.brigade.table import ITEMS_A_WORKER

# A refusal ends with what to do instead.
ASK_FOR_HELP = "If something is wrong, tap Help."
FINISH_IT = "Finish that step by hand, or tap Help."


def undo(d: Decision, action: Undo) -> None:
    d.require_place(action.worker, action.ticket)
    tap = d.before.memo.last_taps.get(action.worker)
    if tap is None:
        raise Refused("nothing_to_undo", "There is no tap to undo.")
    if tap.final:
        raise Refused("built_on", tap.final)
    _require_untouched(d, tap)
    d.emit(e.TapUndone(action.worker, tap.first_seq, tap.last_seq, tap.before, tap.after))
    _require_no_passing(d, tap)
    most = max(ITEMS_A_WORKER * len(d.state.lineup), len(d.before.state.items))
    if not d.line.is_plain and len(d.state.items) > most:
        raise Refused("built_on", f"A new item has been started in its place. {ASK_FOR_HELP}")


def record(action: str, before: State, after: State) -> LastTap:
    """What a tap changed. A changed part also ties the tap to the item that it belongs to."""
    parts = before.buffers.difference(after.buffers)
    items = {item.id for item in set(before.items.values()) ^ set(after.items.values())}
    items |= {part.item for part in parts if part.item is not None}
    places = set(before.lineup) ^ set(after.lineup)

    def snapshot(state: State) -> e.Snapshot:
        return e.Snapshot(
            tuple(item for item in state.queue if item.id in items),
            tuple(part for part in parts if part in state.buffers),
            tuple(place for place in state.lineup if place in places),
            state.completed,
            state.starvations,
        )

    return LastTap(action, before.seq + 1, after.seq, snapshot(before), snapshot(after))


def _first(name: str) -> str:
    return f"Ask {name} to tap Undo first."


def _require_untouched(d: Decision, tap: LastTap) -> None:
    for then in tap.after.items:
        now = d.state.items.get(then.id)
        if now is None:
            raise Refused(
                "built_on", f"Item {then.id} has been finished or given up since. {ASK_FOR_HELP}"
            )
        if now.holder is not None and now.holder != then.holder:
            name = d.before.name(now.holder)
            raise Refused("built_on", f"{name} has taken item {then.id}. {_first(name)}")
        if now != then:
            raise Refused("built_on", f"Item {then.id} has moved since. {FINISH_IT}")
    for part in tap.after.parts:
        if part not in d.state.buffers:
            raise Refused(
                "built_on", f"Part {part.id} has been taken or scrapped since. {ASK_FOR_HELP}"
            )


def _require_no_passing(d: Decision, tap: LastTap) -> None:
    for item in tap.before.items:
        if item.holder is not None:
            name = d.before.name(item.holder)
            if item.holder not in d.state.workers:
                raise Refused("built_on", f"{name} has left the lineup. {ASK_FOR_HELP}")
            if sum(other.holder == item.holder for other in d.state.queue) > 1:
                raise Refused("built_on", f"{name} has taken another item. {_first(name)}")
        if passed := overtakers(d.line, d.state, item):
            raise Refused("built_on", f"Item {passed[0].id} has gone beyond that step. {FINISH_IT}")
    if not in_order(d.state):
        raise Refused("built_on", f"Others have moved on. {ASK_FOR_HELP}")
