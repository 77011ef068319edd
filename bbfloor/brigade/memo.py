"""What a line remembers beside its facts: tickets, estimates, taps to undo and lost numbers.

None of it is replayed, so these rules can change without making an old log unreadable.
"""

from dataclasses import dataclass, field

from bbfloor.brigade.buffers import STOCK
from bbfloor.brigade.events import Snapshot
from bbfloor.brigade.stalls import Stopwatch
from bbfloor.brigade.state import State


@dataclass(frozen=True, slots=True)
class Ticket:
    value: str
    key: str  # of the instruction that it was issued for


@dataclass(frozen=True, slots=True)
class Progress:
    """An item stood at `position` at the time `since`, and has moved at `speed` from then on."""

    position: float
    since: float
    speed: float


@dataclass(frozen=True, slots=True)
class LastTap:
    action: str
    first_seq: int
    last_seq: int
    before: Snapshot
    after: Snapshot
    final: str = ""  # why it cannot be undone whatever else happens


@dataclass(frozen=True, slots=True)
class Handoff:
    """What a giver last gave up. It lasts while their hands are empty and the taker has it."""

    taker: str
    item: int
    step: int  # in progress when it was taken
    ticket: str | None = None  # of the giver's `done`, until that has come
    own_step: int = 0  # what that `done` is for; the taker may have named a later one


@dataclass(frozen=True, slots=True)
class Numbering:
    """What keeps new numbers apart from those of a log that a restore has replaced."""

    last_item: int = 0
    last_stock: int = 0
    ticket_mark: str = ""
    # The lost log may have these items' next parts already, so those get a stock number.
    origins: dict[int, str] = field(default_factory=dict)

    def next_item(self, state: State) -> int:
        return max(state.last_item, self.last_item) + 1

    def next_stock(self, state: State) -> int:
        return max(state.last_stock, self.last_stock) + 1

    def stock_origin(self, state: State) -> str:
        return f"{STOCK}{self.next_stock(state)}"

    def origin(self, item: int) -> str:
        """Of the parts that this item makes."""
        return self.origins.get(item, str(item))

    def ticket(self, state: State, rank: int) -> str:
        """A log only grows, and each has a mark of its own, so this has never been used."""
        return f"{state.seq}.{rank}{self.ticket_mark}"


@dataclass(frozen=True, slots=True)
class Memo:
    tickets: dict[str, Ticket] = field(default_factory=dict)
    progress: dict[int, Progress] = field(default_factory=dict)
    last_taps: dict[str, LastTap] = field(default_factory=dict)
    numbering: Numbering = field(default_factory=Numbering)
    handoffs: dict[str, Handoff] = field(default_factory=dict)  # by giver
    stopwatches: dict[str, Stopwatch] = field(default_factory=dict)
    counted: dict[str, int] = field(default_factory=dict)  # the `seq` of each buffer's last count
    # These three stay empty on a plain line.
    begun: list[int] = field(default_factory=list)  # items whose holder was told to do their step
    put_down: dict[str, int] = field(default_factory=dict)  # by worker, until they take another
    broken_off: list[int] = field(default_factory=list)  # items left in the middle of a whole step
