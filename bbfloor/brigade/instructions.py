"""What each worker should do now: the paper's Table 1, extended to a floor with parked items."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from enum import StrEnum
from typing import Protocol

from bbfloor.brigade import table
from bbfloor.brigade.buffers import Part
from bbfloor.brigade.line import Line
from bbfloor.brigade.pairing import Pairing
from bbfloor.brigade.passing import blockers, stretch
from bbfloor.brigade.skills import shortfall, terms_of
from bbfloor.brigade.state import Item, Starvation, State


class Kind(StrEnum):
    GO_FORWARD = "go_forward"
    WALK_BACK = "walk_back"
    STARVED = "starved"
    WAIT = "wait"


class Answer(StrEnum):
    DONE = "done"
    TAKE = "take"


class Task(StrEnum):
    """A row of the table."""

    SWAP = "swap"  # park yours, take the parked one ahead
    BLOCKED = "blocked"  # wait for the worker ahead
    WORK = "work"
    TAKE_PARKED = "take_parked"
    START_ITEM = "start_item"
    TAKE_OVER = "take_over"
    FOLLOW = "follow"
    NO_MORE = "no_more"  # the line is running dry
    PAUSED = "paused"
    AWAIT_STEP = "await_step"  # go to a worker who has a whole or skilled step to finish first
    UNSKILLED = "unskilled"  # keep yours: they lack its skill, and another item lies there
    FULL = "full"  # as many items are in progress as may be
    NO_SKILL = "no_skill"  # the lineup cannot finish an item


_ROWS: dict[Task, tuple[Kind, Answer | None]] = {
    Task.SWAP: (Kind.GO_FORWARD, Answer.TAKE),
    Task.BLOCKED: (Kind.WAIT, None),
    Task.WORK: (Kind.GO_FORWARD, Answer.DONE),
    Task.TAKE_PARKED: (Kind.WALK_BACK, Answer.TAKE),
    Task.START_ITEM: (Kind.WALK_BACK, Answer.TAKE),
    Task.TAKE_OVER: (Kind.WALK_BACK, Answer.TAKE),
    Task.FOLLOW: (Kind.WALK_BACK, None),
    Task.NO_MORE: (Kind.WAIT, None),
    Task.PAUSED: (Kind.WAIT, None),
    Task.AWAIT_STEP: (Kind.WALK_BACK, None),
    Task.UNSKILLED: (Kind.WAIT, None),
    Task.FULL: (Kind.WAIT, None),
    Task.NO_SKILL: (Kind.WAIT, None),
}
_DUTIES = {
    table.WORK: Task.WORK,
    table.BLOCKED: Task.BLOCKED,
    table.SWAP: Task.SWAP,
    table.UNSKILLED: Task.UNSKILLED,
}


@dataclass(frozen=True, slots=True)
class Instruction:
    task: Task
    item: int | None = None
    step: int | None = None
    other: str | None = None  # the worker to walk to, follow or wait for
    pick_up: tuple[Part, ...] = ()
    starvation: Starvation | None = None
    skill: str = ""  # the one whose lack makes them wait

    @property
    def kind(self) -> Kind:
        kind, _ = _ROWS[self.task]
        return Kind.STARVED if self.starvation and self.task is not Task.PAUSED else kind

    @property
    def answer(self) -> Answer | None:
        return _ROWS[self.task][1]

    @property
    def key(self) -> str:
        """Differs when the task does, and only then: someone else's progress leaves it alone."""
        match self.task:
            case Task.WORK | Task.BLOCKED:
                parts = [part.origin for part in self.pick_up]
                return f"{self.task} {self.item} {self.step} {parts}"
            case Task.TAKE_PARKED | Task.TAKE_OVER:
                return f"take {self.item}"
            case _:
                return f"{self.task} {self.item} {self.other}"


class Held(Protocol):
    """As much of an item as decides who is held up. The end of a log is enough to know it."""

    @property
    def step(self) -> int: ...
    @property
    def holder(self) -> str | None: ...


def instruct(line: Line, state: State, worker: str) -> Instruction:
    return instruct_all(line, state)[worker]


def instruct_all(line: Line, state: State, begun: Collection[int] = ()) -> dict[str, Instruction]:
    """In the order of the lineup. `begun` is as in `Memo`."""
    if not state.running:
        held = {item.holder: (item.id, item.step) for item in state.items.values()}
        return {code: Instruction(Task.PAUSED, *held.get(code, ())) for code in state.workers}
    pairing = Pairing(line, state, begun)
    return {
        place.worker: _empty_handed(pairing, rank)
        if pairing.queue.holding[rank] == table.NOBODY
        else _holding(pairing, pairing.queue.holding[rank])
        for rank, place in enumerate(state.lineup)
    }


def last_step(line: Line, step: int) -> int:
    """How far one `done` reaches from this step, unless it says otherwise."""
    return stretch(line, step)[-1]


def inputs_to_pick_up(line: Line, state: State, item: Item) -> tuple[Part, ...]:
    """The parts that lie reserved for an item on the first step of a subassembly."""
    code = line.route.steps[item.step].subassembly
    if item.step != line.route.span(code).start:
        return ()
    return state.buffers.choose(line.tree, code, item.id).parts


def holders_tasks(line: Line, items: Iterable[Held]) -> Iterator[Task]:
    """What the holder of each item is told, for a queue from the front to the back.

    It knows no lineup, so a holder who waits behind a parked item seems to swap to it.
    """
    held, terms = list(items), terms_of(line, [line.skills])
    queue = table.queue_of(
        steps=[item.step for item in held],
        holders=[table.NOBODY if item.holder is None else 0 for item in held],
        begun=[False] * len(held),
        workers=1,
    )
    table.look_ahead(terms, queue, len(held))
    return (_DUTIES[table.duty(terms, queue, place)] for place in range(len(held)))


def _holding(pairing: Pairing, place: int) -> Instruction:
    line, state, item = pairing.line, pairing.state, pairing.items[place]
    task = _DUTIES[table.duty(pairing.terms, pairing.queue, place)]
    if task is Task.WORK:
        return Instruction(task, item.id, item.step, pick_up=inputs_to_pick_up(line, state, item))
    ahead = pairing.items[place - 1]
    if task is Task.SWAP:
        if not line.is_plain:
            ahead = pairing.items[table.swapped_for(pairing.terms, pairing.queue, place)]
        return Instruction(task, ahead.id, ahead.step)
    if task is Task.UNSKILLED:
        skill = line.benches.skill(item.step)
        return Instruction(task, item.id, item.step, pairing.mover(ahead), skill=skill)
    # A parked blocker further on will be taken by the worker who is next ahead.
    blocker = blockers(line, state, item)[0]
    other = pairing.keeper(blocker) or ahead.holder or pairing.mover(ahead)
    return Instruction(task, item.id, item.step, other)


def _empty_handed(pairing: Pairing, rank: int) -> Instruction:
    line, state = pairing.line, pairing.state
    starvation = state.lineup[rank].starved

    def told(task: Task, item: Item | None, other: str | None, skill: str = "") -> Instruction:
        number, step = (item.id, item.step) if item else (None, None)
        return Instruction(task, number, step, other, starvation=starvation, skill=skill)

    if item := pairing.fetched_by(rank):
        if item.holder is None:
            return told(Task.TAKE_PARKED, item, None)
        whole = line.benches.whole[item.step]
        return told(Task.AWAIT_STEP if whole else Task.TAKE_OVER, item, item.holder)
    behind = pairing.behind(rank)
    stuck = behind[0].step < pairing.terms.earliest[0] if behind else pairing.terms.earliest[0] > 0
    if stuck and (behind or state.wants_new_item):
        lacking = shortfall(line, [place.skills for place in state.lineup])
        return told(Task.NO_SKILL, None, None, lacking.skill if lacking else "")
    nearest = next((item for item in behind if item.holder), None)
    if nearest is None and not state.wants_new_item:
        return told(Task.NO_MORE, None, None)
    if rank == 0:
        if pairing.room:
            return Instruction(Task.START_ITEM, step=0, starvation=starvation)
        return told(Task.FULL, None, pairing.mover(pairing.items[-1]))
    predecessor = state.lineup[rank - 1].worker
    if nearest and nearest.holder == predecessor:
        return told(Task.AWAIT_STEP, nearest, predecessor, pairing.lacked(rank, nearest))
    return told(Task.FOLLOW, None, predecessor)
