"""What a line remembers beside its facts: tickets, progress estimates and taps to undo.

None of it is replayed, so these rules can change without making an old log unreadable.
"""

from dataclasses import dataclass, field

from bbfloor.brigade.events import Snapshot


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
class Memo:
    tickets: dict[str, Ticket] = field(default_factory=dict)
    progress: dict[int, Progress] = field(default_factory=dict)
    last_taps: dict[str, LastTap] = field(default_factory=dict)
