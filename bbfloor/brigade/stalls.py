"""A stall: someone has had a tap to make for several times as long as it should take."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from bbfloor.brigade.instructions import Instruction, Task
from bbfloor.brigade.line import Line
from bbfloor.brigade.passing import stretch
from bbfloor.brigade.state import State

STALLED = "stalled"  # the reason for leaving, of a worker whom the others went on without

# Times the usual seconds, and seconds on top, so that short steps leave time to fetch a tool.
ASK, ASK_SLACK = 3, 20
STALL, STALL_SLACK = 4, 45
SLOW = 0.75  # a speed
WALK_SPEED = 1.0  # metres a second, where the line does not say


@dataclass(frozen=True, slots=True)
class Stopwatch:
    """Runs while a worker has a tap to make, and starts again when their hands hold other work."""

    hands: str = ""
    spent: float = 0.0
    since: float | None = None  # None while it stands

    def seconds(self, now: float) -> float:
        return self.spent + (0.0 if self.since is None else max(now - self.since, 0.0))


class Allowance(NamedTuple):
    """Seconds on the stopwatch."""

    usual: float
    ask: float
    stall: float


class HoldUp(NamedTuple):
    worker: str  # whose tap is awaited
    item: int | None  # theirs, if it is the next one ahead


def wound(
    old: Mapping[str, Stopwatch],
    state: State,
    instructions: Mapping[str, Instruction],
    now: float,
    answered: Collection[str] = (),
) -> dict[str, Stopwatch]:
    """Everyone's stopwatch after a change."""
    held = {item.holder: f"{item.id} {item.step}" for item in state.items.values()}
    found = {}
    for worker, told in instructions.items():
        hands, was = held.get(worker, ""), old.get(worker)
        goes_on = was and was.hands == hands and worker not in answered
        spent = was.seconds(now) if was and goes_on else 0.0
        found[worker] = Stopwatch(hands, spent, now if told.answer else None)
    return found


def patience(speeds: Iterable[float]) -> int:
    """Coarse, and one for the whole crew, so that it tells nobody's speed."""
    slowest, times = min(speeds, default=1.0), 1
    while slowest * times < SLOW:
        times *= 2
    return times


def allowance(line: Line, told: Instruction, patience: int) -> Allowance:
    if told.task is Task.WORK and told.step is not None:
        steps, code = line.route.steps, line.route.steps[told.step].subassembly
        work = line.route.seconds(stretch(line, told.step))
        came_from = steps[max(told.step - 1, 0)].subassembly
        metres = 0.0 if came_from == code else line.gap(came_from, code)
    else:
        # A taker may well wait for the giver to finish a step.
        work, metres = line.longest_tap + line.handoff_seconds, line.metres
    work, walk = work * patience, metres / (line.walk_speed or WALK_SPEED)
    return Allowance(
        work + walk, ASK * work + ASK_SLACK + walk, STALL * work + STALL_SLACK + 2 * walk
    )


def hold_up(state: State, instructions: Mapping[str, Instruction], worker: str) -> HoldUp | None:
    """For a worker with nothing to tap: whom they wait for in the end."""
    told, awaited, seen = instructions[worker], None, {worker}
    while told.answer is None and told.other is not None and told.other not in seen:
        awaited, told = told.other, instructions[told.other]
        seen.add(awaited)
    if awaited is None or told.answer is None:
        return None
    own = state.held_by(worker)
    ahead = state.ahead_of(own)[:1] if own else []
    return HoldUp(awaited, ahead[0].id if ahead and ahead[0].holder == awaited else None)
