"""The events of one action, gathered as the rules work through it."""

from bbfloor.brigade.brigade import Brigade
from bbfloor.brigade.errors import Refused
from bbfloor.brigade.events import Event, ItemParked, ItemTaken, StepDone, TapUndone
from bbfloor.brigade.fold import apply
from bbfloor.brigade.line import Worker


class Decision:
    """It works on a copy of the state, so a refusal halfway through changes nothing."""

    def __init__(self, before: Brigade, now: float) -> None:
        self.before = before
        self.now = now
        self.line = before.line
        self.next_line = before.next_line
        self.workers = dict(before.workers)
        self.numbering = before.memo.numbering
        self.state = before.state.copy()
        self.events: list[Event] = []
        self.begun = set(before.memo.begun)

    def emit(self, event: Event) -> None:
        apply(self.state, event)
        self.events.append(event)
        if isinstance(event, StepDone | ItemParked):
            self.begun.discard(event.item)
        elif isinstance(event, ItemTaken):  # nobody puts down what they were just told to take
            self.begun.add(event.item)
        elif isinstance(event, TapUndone):  # whoever gets an item back goes on with it
            self.begun |= {item.id for item in event.before.items if item.holder}

    def known(self, worker: str) -> Worker:
        if worker not in self.workers:
            raise Refused("unknown_worker", f"There is no worker {worker!r} on this line.")
        return self.workers[worker]

    def require_place(self, worker: str, ticket: str | None = None) -> None:
        """The worker must be in the lineup, and their ticket, if one is given, current."""
        self.known(worker)
        if worker not in self.state.workers:
            raise Refused("not_in_lineup", f"{self.before.name(worker)} is not in the lineup.")
        if ticket is not None and ticket != self.before.ticket(worker):
            raise Refused("outdated_ticket", "The instruction has changed since this tap.")

    def require_step(self, step: int) -> None:
        if not 0 <= step < len(self.line.route.steps):
            last = len(self.line.route.steps) - 1
            raise Refused("unknown_step", f"There is no step {step}: steps run from 0 to {last}.")
