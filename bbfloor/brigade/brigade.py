"""A line at one moment: all that the rules need in order to instruct and to decide."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from bbfloor.brigade import stalls
from bbfloor.brigade.buffers import Part
from bbfloor.brigade.instructions import (
    Instruction,
    Task,
    inputs_to_pick_up,
    instruct_all,
    last_step,
)
from bbfloor.brigade.line import Line, Worker
from bbfloor.brigade.memo import Memo
from bbfloor.brigade.names import told_apart
from bbfloor.brigade.pairing import Pairing
from bbfloor.brigade.provisioning import lacking
from bbfloor.brigade.skills import Shortfall, outdated, shortfall
from bbfloor.brigade.state import Item, State


@dataclass(frozen=True)
class Brigade:
    line: Line  # the version in force; its own `workers` play no part here
    workers: Mapping[str, Worker]  # those in the lineup, and any that an action may name
    state: State = field(default_factory=State)
    memo: Memo = field(default_factory=Memo)
    next_line: Line | None = None

    @cached_property
    def instructions(self) -> dict[str, Instruction]:
        """In the order of the lineup."""
        return instruct_all(self.line, self.state, self.memo.begun)

    @property
    def lineup(self) -> tuple[Worker, ...]:
        return tuple(self.workers[code] for code in self.state.workers)

    def outdated_skills(self) -> dict[str, tuple[str, ...]]:
        """What each worker has of the line's skills, if the lineup says otherwise."""
        return outdated(self.line, self.state, self.workers)

    @cached_property
    def shortfall(self) -> Shortfall | None:
        return shortfall(self.line, [place.skills for place in self.state.lineup])

    def ticket(self, worker: str) -> str:
        return self.memo.tickets[worker].value

    def name(self, worker: str) -> str:
        names = dict(zip(self.workers, told_apart(self.workers.values()), strict=True))
        return names.get(worker, worker)

    def coming_for(self, worker: str) -> str | None:
        """Who is walking back to take their item, at once or at the end of this step."""
        waiting = self._sent_to(worker, Task.AWAIT_STEP)
        if waiting and self.will_put_down(worker):
            return waiting
        return self._sent_to(worker, Task.TAKE_OVER)

    def _sent_to(self, worker: str, task: Task) -> str | None:
        told = self.instructions.items()
        return next((x for x, y in told if y.task is task and y.other == worker), None)

    def will_put_down(self, worker: str) -> bool:
        """After the work that they are told to do, unless someone may take it from them sooner."""
        told = self.instructions[worker]
        if self.line.is_plain or told.task is not Task.WORK or told.item is None:
            return False
        if self._sent_to(worker, Task.TAKE_OVER):
            return False
        item = self.state.items[told.item]
        following = self.line.route.next_step(last_step(self.line, item.step), item.skipped)
        if following is None:
            return False
        item = replace(item, step=following)
        then = replace(self.state, items={**self.state.items, item.id: item})
        return Pairing(self.line, then, {*self.memo.begun} - {item.id}).puts_down(item)

    def stopwatch(self, worker: str) -> stalls.Stopwatch:
        return self.memo.stopwatches.get(worker, stalls.Stopwatch())

    def allowance(self, worker: str) -> stalls.Allowance:
        return stalls.allowance(self.line, self.instructions[worker], self._patience)

    @cached_property
    def _patience(self) -> int:
        return stalls.patience(each.speed for each in self.lineup)

    def hold_up(self, worker: str) -> stalls.HoldUp | None:
        found = stalls.hold_up(self.state, self.instructions, worker)
        # Where items are put down, the table says who takes the absent worker's.
        return found if found is None or self.line.is_plain else found._replace(item=None)

    def picked_up(self) -> set[Part]:
        """Parts stay in a buffer's record until the step that uses them is done."""
        found = set[Part]()
        for item in self.state.items.values():
            progress, told = (
                self.memo.progress.get(item.id),
                self.instructions.get(item.holder or ""),
            )
            begun = progress and progress.position > self.line.route.steps[item.step].start
            if begun or item.id in self.memo.broken_off or (told and told.task is Task.WORK):
                found.update(inputs_to_pick_up(self.line, self.state, item))
        return found

    def shelf(self, buffer: str) -> list[Part]:
        """What someone who counts a buffer should find there, oldest first."""
        in_hands = self.picked_up()
        return [part for part in self.state.buffers.contents(buffer) if part not in in_hands]

    def lacking(self, item: Item) -> list[str]:
        return lacking(self.line.route, self.state.buffers, item.id, item.step, item.skipped)

    def position(self, item: Item, now: float, until: int | None = None) -> float:
        """An estimate from time spent and speed, kept within the steps not yet confirmed."""
        steps = self.line.route.steps
        start = steps[item.step].start
        end = steps[last_step(self.line, item.step) if until is None else until].end
        progress = self.memo.progress.get(item.id)
        if progress is None:
            return start
        estimate = progress.position + max(now - progress.since, 0) * progress.speed
        return min(max(estimate, start), end)
