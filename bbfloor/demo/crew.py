"""Simulated workers. They know how far their work really is, and tell the line only by taps."""

from collections.abc import Collection

from bbfloor.brigade.actions import Done, Scrap, Take
from bbfloor.brigade.brigade import Brigade
from bbfloor.brigade.instructions import Answer, Instruction, Task, last_step
from bbfloor.brigade.line import Line
from bbfloor.brigade.passing import reach
from bbfloor.brigade.state import Item
from bbfloor.planning.track import Track

ACTOR = "simulated crew"


class Crew:
    """`humans` are the workers whom someone else is playing."""

    def __init__(self, line: Line) -> None:
        self._use(line)

    def _use(self, line: Line) -> None:
        self._line, self._track = line, Track(line)
        self._places: dict[int, float] = {}  # of items, in the sense of `Track`
        self._backs: dict[str, float] = {}  # of workers

    def work(self, brigade: Brigade, seconds: float, humans: Collection[str] = ()) -> None:
        """Let a short time pass."""
        if brigade.line is not self._line:
            self._use(brigade.line)
        self._places = {item.id: self._place(item) for item in brigade.state.queue}
        for worker, told in brigade.instructions.items():
            if item := brigade.state.held_by(worker):
                if told.task is Task.WORK:
                    self._go_forward(brigade, item, seconds, worker in humans)
                self._backs[worker] = self._track.back(self._places[item.id])
            elif told.task is not Task.PAUSED:
                self._backs[worker] = self._backs.get(worker, 0) - seconds

    def next_tap(self, brigade: Brigade, humans: Collection[str] = ()) -> Done | Take | None:
        for worker, told in reversed(brigade.instructions.items()):
            if worker in humans:
                continue
            if told.answer is Answer.TAKE and self._has_arrived(brigade, worker, told):
                return Take(worker, brigade.ticket(worker))
            if told.answer is Answer.DONE and (done := self._done(brigade, worker, told)):
                return done
        return None

    def _place(self, item: Item) -> float:
        start = self._track.place(self._line.route.steps[item.step].start)
        return max(self._places.get(item.id, 0), start)

    def _go_forward(self, brigade: Brigade, item: Item, seconds: float, human: bool) -> None:
        place, track = self._places[item.id], self._track
        in_gap = not track.legs[track.leg_at(place)].work
        speed = 1 if in_gap else brigade.workers[str(item.holder)].speed
        # At benches, any tap may end with putting the item down.
        each_tap = human or self._line.require_scan or not self._line.is_plain
        limit = item.step if each_tap else reach(self._line, brigade.state, item)
        self._places[item.id] = min(place + speed * seconds, self._end_of(limit))

    def _end_of(self, step: int) -> float:
        return self._track.place(self._line.route.steps[last_step(self._line, step)].end)

    def _has_arrived(self, brigade: Brigade, worker: str, told: Instruction) -> bool:
        if told.task is Task.SWAP:
            return True
        place = 0 if told.item is None else self._place(brigade.state.items[told.item])
        return self._backs.get(worker, 0) <= self._track.back(place)

    def _done(self, brigade: Brigade, worker: str, told: Instruction) -> Done | None:
        """Steps that are shorter than a tick are confirmed together."""
        item = brigade.state.items[told.item or 0]
        step, limit, reached = item.step, reach(self._line, brigade.state, item), None
        while step <= limit and self._end_of(step) <= self._place(item):
            reached = last_step(self._line, step)
            step = reached + 1
        if reached is None:
            return None
        return Done(worker, brigade.ticket(worker), reached, tuple(p.id for p in told.pick_up))


def defect(brigade: Brigade) -> Scrap | None:
    """A flaw in a part that an item is counting on, if any lies in a buffer."""
    parts = [part for part in brigade.state.buffers if part.item is not None]
    # Without a spare to hand, the item starves, which is the more instructive.
    part = min(parts, key=lambda part: len(brigade.state.buffers.spares(part.buffer)), default=None)
    return Scrap("Damaged", label=part.label) if part else None
