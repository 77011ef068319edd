"""What the API and sockets send. These types are also the OpenAPI schema."""

from msgspec import Struct

from bbfloor.brigade.instructions import Answer, Kind, Task
from bbfloor.brigade.state import Call, Starvation


class Label(Struct):
    """A part. `id` is what is written on it; `item` is null for a spare."""

    label: str
    item: int | None
    id: str
    buffer: str
    barcode: str


class Instruction(Struct):
    """`step` and `until` count along the route from 0. `other` is a worker's code.

    `skill` is the one whose lack makes them wait. With `then_put_down`, this `done` will most
    likely leave the item for someone else. `again` marks a whole step that someone has broken off.
    """

    kind: Kind
    answer: Answer | None
    ticket: str
    item: int | None
    subassembly: str | None
    step: int | None
    step_name: str | None
    task: Task
    other: str | None
    until: int | None
    pick_up: list[Label]
    leave: Label | None
    park: int | None
    starvation: Starvation | None
    skill: str | None = None
    then_put_down: bool = False
    again: bool = False


class Person(Struct):
    code: str
    name: str
    colour: str
    photo: str | None
    initials: str


class Stopwatch(Struct):
    """At time t a worker has had a tap to make for spent + (t - since) seconds.

    `since` is null while they have none. After `ask` seconds they are asked whether they are
    there, and after `stall` seconds the others may go on without them.
    """

    spent: float
    since: float | None
    ask: float
    stall: float


class HoldUp(Struct):
    """Whose tap a worker waits for. `item` is what `relieve` would put in their hands."""

    worker: str
    item: int | None
    stopwatch: Stopwatch


class Handoff(Struct):
    """`ticket` is that of a `done` which would still count."""

    taker: str
    item: int
    ticket: str | None


class Member(Person):
    """A worker in the lineup. `undo` names the tap that `undo` would try to take back.

    `coming` is who is walking back for their item, and `gave` says who has their last one.
    `put_down` is the item that they were last told to leave, until they take another.
    """

    instruction: Instruction
    leaving: bool
    undo: str | None
    coming: str | None
    gave: Handoff | None
    stopwatch: Stopwatch
    held_up_by: HoldUp | None
    put_down: int | None


class RatedMember(Member):
    speed: float


class Item(Struct):
    id: int
    step: int
    subassembly: str
    holder: str | None
    skipped: tuple[str, ...]


class TrackedItem(Item):
    """At time t it is estimated to be at min(position + (t - since) * speed, limit)."""

    position: float
    since: float
    speed: float
    limit: float
    lacking: list[str]


class LineState(Struct, tag="state"):
    """For supervisors. `workers` is the lineup; `items` runs from the back to the front.

    `stock` counts each buffer's parts. `log_id` changes when the site is restored. Without
    `per_person`, each worker's speed reads 1 and an item stays at the start of its step.
    `missing_skill` keeps the lineup from finishing an item. With `wrong_order` someone has it, but
    stands too late. `marks` has, for each worker but the last, the first step after which they may
    leave an item ready.
    """

    seq: int
    line: str
    version: int
    next_version: int | None
    running: bool
    stop_at: int | None
    completed: int
    starvations: int
    provisioned: bool
    buffers: dict[str, list[Label]]
    workers: list[RatedMember]
    items: list[TrackedItem]
    calls: list[Call]
    log_id: str
    stock: dict[str, int]
    per_person: bool
    pause_reason: str
    missing_skill: str | None = None
    marks: tuple[int, ...] = ()
    wrong_order: bool = False

    @property
    def lists_all_parts(self) -> bool:
        return all(len(parts) == self.stock[code] for code, parts in self.buffers.items())


class Seat(Struct):
    worker: str
    member: Member | None
    call: Call | None
    signed_in_at: float = 0.0


class WorkerState(Struct, tag="state"):
    """For a tablet. `worker` is who is signed in, and `member` is null outside the lineup.

    A crew screen has no worker of its own, and gets the same for each of its `crew`.
    """

    seq: int
    line: str
    version: int
    running: bool
    completed: int
    worker: str | None
    member: Member | None
    call: Call | None
    lineup: list[Person]
    items: list[Item]
    log_id: str
    pause_reason: str
    crew: list[Seat] = []
    missing_skill: str | None = None
    wrong_order: bool = False
