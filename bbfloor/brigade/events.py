"""What can happen on a line. These are stored for good: add fields only with a default.

A `step` is an index on the route of the version in force. A `part` is as it was just before.
"""

from dataclasses import dataclass

from bbfloor.brigade.buffers import Part
from bbfloor.brigade.state import Item, Place, Starvation


@dataclass(frozen=True)
class LineStarted:
    pass


@dataclass(frozen=True)
class LinePaused:
    reason: str = ""


@dataclass(frozen=True)
class StopPlanned:
    stop_at: int | None


@dataclass(frozen=True)
class LineStopped:
    """The planned stop was reached, with no item left half-built."""


@dataclass(frozen=True)
class VersionPlanned:
    version: int | None


@dataclass(frozen=True)
class VersionPublished:
    version: int


@dataclass(frozen=True)
class WorkerJoined:
    worker: str
    rank: int
    speed: float


@dataclass(frozen=True)
class LeavePlanned:
    worker: str
    reason: str | None  # None when they stay after all


@dataclass(frozen=True)
class WorkerLeft:
    worker: str
    reason: str


@dataclass(frozen=True)
class WorkerAnswered:
    """That they are still there, though they have not tapped for long."""

    worker: str


@dataclass(frozen=True)
class SpeedChanged:
    worker: str
    speed: float


@dataclass(frozen=True)
class SkillsChanged:
    """All that they have from now on, of the skills that the line needs."""

    worker: str
    skills: tuple[str, ...]


@dataclass(frozen=True)
class MarksChosen:
    """A step for each worker but the last. They hold until the lineup or the version changes."""

    marks: tuple[int, ...]


@dataclass(frozen=True)
class ItemStarted:
    item: int
    worker: str | None  # None for one found half-built on the floor
    step: int
    skipped: tuple[str, ...] = ()


@dataclass(frozen=True)
class ItemTaken:
    item: int
    worker: str
    step: int
    position: float  # an estimate
    giver: str | None = None  # None if it was parked
    rank: int | None = None  # the giver's


@dataclass(frozen=True)
class ItemParked:
    item: int
    worker: str
    # These two are set if the worker was told to leave it for someone else.
    rank: int | None = None
    step: int | None = None  # its next


@dataclass(frozen=True)
class StepDone:
    """`worker` did it. They no longer hold the item if their tap crossed with a hand-off."""

    item: int
    worker: str | None
    subassembly: str
    step: int
    next_step: int | None
    confirmed: bool = True  # False if it only follows from the step that a taker named


@dataclass(frozen=True)
class ItemCompleted:
    item: int
    worker: str | None


@dataclass(frozen=True)
class ItemStarved:
    item: int
    worker: str | None
    starvation: Starvation


@dataclass(frozen=True)
class ItemScrapped:
    item: int
    worker: str
    subassembly: str
    step: int
    reason: str


@dataclass(frozen=True)
class PartMade:
    part: Part
    worker: str | None


@dataclass(frozen=True)
class PartFound:
    """By a count, or as stock that was there before the line."""

    part: Part


@dataclass(frozen=True)
class PartReserved:
    part: Part
    item: int


@dataclass(frozen=True)
class PartUsed:
    part: Part
    item: int
    subassembly: str


@dataclass(frozen=True)
class PartScrapped:
    part: Part
    reason: str
    worker: str | None = None


@dataclass(frozen=True)
class PartRemoved:
    """Gone without a defect: missing at a count, or of no use to a new version."""

    part: Part
    reason: str


@dataclass(frozen=True)
class Snapshot:
    """The piece of a state that one tap touched."""

    items: tuple[Item, ...] = ()
    parts: tuple[Part, ...] = ()
    places: tuple[Place, ...] = ()
    completed: int = 0
    starvations: int = 0


@dataclass(frozen=True)
class TapUndone:
    """The events from `first_seq` to `last_seq` no longer count: `after` goes back to `before`."""

    worker: str
    first_seq: int
    last_seq: int
    before: Snapshot
    after: Snapshot


@dataclass(frozen=True)
class HelpCalled:
    call: int
    worker: str
    reason: str
    called_at: float
    place: str = ""  # the name of their step
    component: str = ""


@dataclass(frozen=True)
class HelpAcknowledged:
    call: int


@dataclass(frozen=True)
class HelpResolved:
    call: int


LineEvent = (
    LineStarted
    | LinePaused
    | StopPlanned
    | LineStopped
    | VersionPlanned
    | VersionPublished
    | MarksChosen
)
WorkerEvent = (
    WorkerJoined | LeavePlanned | WorkerLeft | SpeedChanged | WorkerAnswered | SkillsChanged
)
ItemEvent = (
    ItemStarted | ItemTaken | ItemParked | StepDone | ItemCompleted | ItemStarved | ItemScrapped
)
PartEvent = PartMade | PartFound | PartReserved | PartUsed | PartScrapped | PartRemoved
HelpEvent = HelpCalled | HelpAcknowledged | HelpResolved
Event = LineEvent | WorkerEvent | ItemEvent | PartEvent | HelpEvent | TapUndone
