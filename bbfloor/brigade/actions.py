"""What people ask of a line. The rules answer with events, or refuse."""

from dataclasses import dataclass

from bbfloor.brigade.line import Line


@dataclass(frozen=True)
class Start:
    """Start the line, or resume it."""


@dataclass(frozen=True)
class Pause:
    """Tell everyone to wait where they are."""


@dataclass(frozen=True)
class Build:
    """Stop after this many more items, with none left half-built. Null cancels the stop."""

    items: int | None


@dataclass(frozen=True)
class RunDry:
    """Start no new item, and stop when those in progress are finished."""


@dataclass(frozen=True)
class Done:
    """The instructed work is done, or all work up to and including `step`."""

    worker: str
    ticket: str
    step: int | None = None
    scanned: tuple[str, ...] = ()


@dataclass(frozen=True)
class Take:
    """The worker has the instructed item, with `step` in progress if that is given."""

    worker: str
    ticket: str
    step: int | None = None
    scanned: tuple[str, ...] = ()


@dataclass(frozen=True)
class Undo:
    """Take back the worker's last `done`, `take` or `scrap`."""

    worker: str
    ticket: str | None = None


@dataclass(frozen=True)
class Scrap:
    """Scrap the part with this label, or without a label the worker's work in hand."""

    reason: str
    label: str | None = None
    worker: str | None = None
    ticket: str | None = None


@dataclass(frozen=True)
class Count:
    """A buffer holds this many parts. If fewer than recorded, `missing` may say which are gone."""

    buffer: str
    count: int
    missing: tuple[str, ...] = ()


@dataclass(frozen=True)
class AddItems:
    """Record half-built items that lie on the floor, one for each next step listed."""

    steps: tuple[int, ...]


@dataclass(frozen=True)
class Join:
    """Enter the lineup empty-handed, at `rank` or by speed. It also cancels a planned leave."""

    worker: str
    rank: int | None = None


@dataclass(frozen=True)
class Leave:
    """Park the item and go, or go at the next hand-off."""

    worker: str
    at_handoff: bool = False
    reason: str = "leave"


@dataclass(frozen=True)
class Lineup:
    """The whole new lineup. Workers who are left out leave, and new ones join.

    `speeds`, if given, has a stored speed for each of them.
    """

    workers: tuple[str, ...]
    speeds: tuple[float, ...] = ()


@dataclass(frozen=True)
class SetSpeed:
    """Change a worker's stored speed."""

    worker: str
    speed: float


@dataclass(frozen=True)
class CallHelp:
    """Call a supervisor."""

    worker: str
    reason: str


@dataclass(frozen=True)
class AcknowledgeCall:
    """Tell the caller that help is on its way."""

    call: int


@dataclass(frozen=True)
class ResolveCall:
    """Close a call. A worker may close only their own."""

    call: int
    worker: str | None = None


@dataclass(frozen=True)
class Publish:
    """Put a version of the line in force, as soon as that strands no item."""

    version: int
    line: Line


Action = (
    Start
    | Pause
    | Build
    | RunDry
    | Done
    | Take
    | Undo
    | Scrap
    | Count
    | AddItems
    | Join
    | Leave
    | Lineup
    | SetSpeed
    | CallHelp
    | AcknowledgeCall
    | ResolveCall
    | Publish
)
