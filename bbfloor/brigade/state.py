"""The facts of a running line. Folding its events from an empty state gives exactly this."""

from dataclasses import dataclass, field, replace

from bbfloor.brigade.buffers import Buffers


@dataclass(frozen=True, slots=True)
class Item:
    id: int
    step: int  # the index on the route of the next step to do
    holder: str | None = None  # None while parked
    skipped: tuple[str, ...] = ()  # subassemblies that spares stand in for


@dataclass(frozen=True, slots=True)
class Starvation:
    item: int
    subassembly: str  # the one that could not be started
    missing: tuple[str, ...]  # the buffers that had no part for it
    leave_in: str | None = None  # the buffer for the work just finished, now a spare


@dataclass(frozen=True, slots=True)
class Place:
    """A worker in the lineup."""

    worker: str
    leaving: str | None = None  # why they go at the next hand-off, if they do
    starved: Starvation | None = None  # until they next take an item
    skills: tuple[str, ...] = ()  # those that they have, of the ones that the line needs


@dataclass(frozen=True, slots=True)
class Call:
    """An open call for help."""

    id: int
    worker: str
    reason: str
    at: float
    acknowledged: bool = False
    place: str = ""  # the name of the caller's step
    component: str = ""


@dataclass(slots=True)
class State:
    seq: int = 0
    version: int = 0
    next_version: int | None = None  # takes over once no item is in progress
    running: bool = False
    stop_at: int | None = None  # the count of completed items to stop at
    completed: int = 0
    starvations: int = 0
    last_item: int = 0
    last_stock: int = 0
    lineup: list[Place] = field(default_factory=list)
    items: dict[int, Item] = field(default_factory=dict)
    buffers: Buffers = field(default_factory=Buffers)
    calls: list[Call] = field(default_factory=list)
    pause_reason: str = ""
    # For each worker but the last: after this step they may leave their item ready.
    marks: tuple[int, ...] = ()

    def copy(self) -> "State":
        return replace(
            self,
            lineup=list(self.lineup),
            items=dict(self.items),
            buffers=self.buffers.copy(),
            calls=list(self.calls),
        )

    @property
    def workers(self) -> list[str]:
        return [place.worker for place in self.lineup]

    @property
    def queue(self) -> list[Item]:
        """From the back to the front. Items enter at the back and never pass, so IDs order it."""
        return sorted(self.items.values(), key=lambda item: -item.id)

    @property
    def wants_new_item(self) -> bool:
        short = self.stop_at is None or self.completed + len(self.items) < self.stop_at
        return short and self.next_version is None

    def place(self, worker: str) -> Place:
        return self.lineup[self.rank(worker)]

    def rank(self, worker: str) -> int:
        return self.workers.index(worker)

    def held_by(self, worker: str) -> Item | None:
        return next((item for item in self.items.values() if item.holder == worker), None)

    def ahead_of(self, item: Item) -> list[Item]:
        """Nearest first."""
        return [other for other in self.queue if other.id < item.id]
