"""What people ask of a line. The rules answer with events, or refuse."""

from dataclasses import dataclass

from bbfloor.brigade.line import Line


@dataclass(frozen=True)
class Start:
    """Start the line, or resume it."""


@dataclass(frozen=True)
class Pause:
    """Tell everyone to wait where they are. On a paused line, a reason holds from now on."""

    reason: str = ""


@dataclass(frozen=True)
class Build:
    """Stop after this many more items, with none left half-built. Null cancels the stop."""

    items: int | None


@dataclass(frozen=True)
class RunDry:
    """Start no new item, and stop when those in progress are finished."""


@dataclass(frozen=True)
class Done:
    """The instructed work is done, or all work up to and including `step`.

    It still counts if the item has just been taken over, and the taker has not tapped since.
    """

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
    """So many parts lie on a buffer's shelf, apart from any in a worker's hands.

    If fewer than recorded, `missing` may say which are gone. `as_of` is the `seq` at which they
    were counted, and `recorded` how many the record had on the shelf then.
    """

    buffer: str
    count: int
    missing: tuple[str, ...] = ()
    as_of: int | None = None
    recorded: int | None = None


@dataclass(frozen=True)
class AddItems:
    """Record half-built items that lie on the floor, one for each next step listed."""

    steps: tuple[int, ...]


@dataclass(frozen=True)
class Join:
    """Enter the lineup empty-handed, at `rank` or by speed. It also cancels a planned leave.

    `from_line` is the code of the line that the worker belongs to.
    """

    worker: str
    rank: int | None = None
    from_line: str | None = None


@dataclass(frozen=True)
class Leave:
    """Park the item and go, or go at the next hand-off."""

    worker: str
    at_handoff: bool = False
    reason: str = "leave"


@dataclass(frozen=True)
class StillHere:
    """The worker is not away, but needs more time."""

    worker: str


@dataclass(frozen=True)
class Relieve:
    """Go on without the `absent` worker who holds this one up. Take their item, if it is next."""

    worker: str
    ticket: str
    absent: str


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
    """Call a supervisor. `component` names the material that has run out."""

    worker: str
    reason: str
    component: str = ""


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


@dataclass(frozen=True)
class ReviewSkills:
    """Bring the lineup's skills into line with what its workers have today."""


@dataclass(frozen=True)
class SetMarks:
    """Put marks in force, unless the version or the lineup that they were chosen for has gone."""

    version: int
    workers: tuple[str, ...]
    marks: tuple[int, ...]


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
    | StillHere
    | Relieve
    | ReviewSkills
    | SetMarks
)
