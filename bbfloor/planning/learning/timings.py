"""How long each worker worked on each stretch: the steps that one tap confirms.

A stretch that changes hands stays one timing, with each worker's seconds. The estimated place of
the hand-off is never read, because it comes from the stored speed.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from bbfloor.brigade import events as e
from bbfloor.brigade import stalls
from bbfloor.brigade.instructions import Task, holders_tasks
from bbfloor.brigade.line import Line
from bbfloor.brigade.passing import stretch
from bbfloor.brigade.table import is_blocked
from bbfloor.planning.learning.history import Entry, Versions, same_steps


@dataclass(frozen=True, slots=True)
class Timing:
    steps: tuple[int, ...]  # on the present route
    seconds: dict[str, float]  # by worker, without waiting, pauses and declared walking
    finisher: str
    after_gap: bool  # it began with the way from another subassembly
    previous: int | None  # the index of the item's timing just before
    item: int = 0
    seq: int = 0  # of the tap that ended it


@dataclass(slots=True)
class _Watch:
    """Runs for an item's stretch in progress."""

    steps: range
    holder: str | None
    sound: bool  # False once its start or its seconds are in doubt
    lead: float = 0.0  # seconds of walking or handing over before the work goes on
    after_gap: bool = False
    previous: int | None = None
    seconds: dict[str, float] = field(default_factory=dict)
    unsure: float = 0.0  # the holder's latest seconds, spent just behind a parked item
    mixed: bool = False  # a swap may have been called off in that time

    @property
    def step(self) -> int:
        return self.steps.start

    def work(self, seconds: float) -> float:
        """Returns those that the lead leaves."""
        lead = min(self.lead, seconds)
        self.lead -= lead
        if self.holder is not None:
            self.seconds[self.holder] = self.seconds.get(self.holder, 0.0) + seconds - lead
        return seconds - lead

    def settle(self) -> None:
        """No swap came of the unsure seconds, so they were work."""
        self.sound &= not self.mixed
        self.unsure, self.mixed = 0.0, False


def timings(entries: Iterable[Entry], versions: Versions, present: Line) -> list[Timing]:
    keeper, entries = _Timekeeper(versions, present), list(entries)
    keeper.look_ahead(entries)
    for entry in entries:
        keeper.read(entry)
    return keeper.found


class _Timekeeper:
    def __init__(self, versions: Versions, present: Line) -> None:
        self.found: list[Timing] = []
        self._versions = versions
        self._moved = {number: same_steps(line, present) for number, line in versions.items()}
        self._watches: dict[int, _Watch] = {}
        self._clock, self._running, self._line = 0.0, True, present

    def look_ahead(self, entries: Sequence[Entry]) -> None:
        """An item from before the first entry may keep others from a station until it turns up."""
        seen = set[int]()
        for _, _, version, event in entries:
            if isinstance(event, e.ItemEvent) and event.item not in seen:
                seen.add(event.item)
                step, line = getattr(event, "step", None), self._versions[version]
                if not (step is None or line.is_plain or isinstance(event, e.ItemStarted)):
                    self._watch(line, event.item, step)
            elif isinstance(event, e.VersionPublished):
                return

    def read(self, entry: Entry) -> None:
        if self._running and entry.at > self._clock:
            self._pass(entry.at - self._clock)
        self._clock = entry.at
        event, line = entry.event, self._versions[entry.version]
        self._line = line
        self._unsettle(line, event)
        match event:
            case e.StepDone():
                self._step_done(line, self._moved[entry.version], event, entry.seq)
            case e.ItemStarted():
                sound = event.worker is not None and event.step == 0
                self._watches[event.item] = _Watch(stretch(line, event.step), event.worker, sound)
            case e.ItemTaken():
                self._taken(line, event)
            case e.ItemParked() if event.item in self._watches:
                self._parked(self._watches[event.item], event)
            case e.WorkerLeft() if event.reason == stalls.STALLED:
                self._doubt(
                    line, [x for x, y in self._watches.items() if event.worker in y.seconds]
                )
            case e.ItemStarved() | e.ItemScrapped():
                self._watches.pop(event.item, None)
            case e.LineStarted() | e.LinePaused():
                self._running = isinstance(event, e.LineStarted)
            case e.LineStopped():
                self._running = False
                self._doubt(line, self._watches)
            case e.TapUndone():
                self._doubt(line, [item.id for item in (*event.before.items, *event.after.items)])
            case e.VersionPublished():
                self._doubt(line, self._watches)

    def _pass(self, seconds: float) -> None:
        """Credit the time to everyone who was told to work."""
        queue = [watch for _, watch in sorted(self._watches.items())]
        line = self._line
        for place, (watch, task) in enumerate(zip(queue, holders_tasks(line, queue), strict=True)):
            if not line.is_plain:
                if watch.holder is not None:
                    self._pass_at_bench(watch, task, queue[:place], seconds)
            elif task is Task.SWAP:
                watch.sound = False  # that takes an unknown time
            elif task is Task.BLOCKED:
                watch.sound &= not watch.lead  # the walk may or may not be done meanwhile
            elif watch.holder is not None:
                watch.work(seconds)

    def _pass_at_bench(
        self, watch: _Watch, task: Task, ahead: Sequence[_Watch], seconds: float
    ) -> None:
        """Items lie about all the time here, and a swap is too common to cost a timing.

        Just behind a parked item, a holder swaps to it, waits for a skill, or works on because
        someone is coming for it. That depends on the lineup, but their next event tells which.
        """
        benches = self._line.benches
        if task is Task.WORK:
            watch.work(seconds)
            watch.settle()
        elif not any(is_blocked(benches, watch.step, other.step) for other in ahead):
            watch.unsure += watch.work(seconds)
        elif benches.station[watch.step]:
            watch.lead = max(watch.lead - seconds, 0.0)  # they wait in front of it
        else:
            watch.sound &= not watch.lead

    def _unsettle(self, line: Line, event: e.Event) -> None:
        """Doubt the timings of holders whose instruction this event may have changed unseen."""
        if line.is_plain:
            return
        watches = self._watches.items()
        match event:
            case e.SkillsChanged():
                self._doubt(line, [x for x, y in watches if y.holder == event.worker])
            case e.TapUndone():  # the tap may have let someone into a station
                self._doubt(line, [x for x, y in watches if y.holder])
            case e.WorkerJoined() | e.WorkerLeft():
                self._doubt(line, [x for x, y in watches if y.unsure])
            case e.ItemTaken(giver=None) | e.ItemStarted() | e.StepDone(next_step=int()):
                pass
            case e.ItemTaken() | e.StepDone() | e.ItemParked() | e.ItemStarved() | e.ItemScrapped():
                # Whoever is free now may come for the parked item, which calls off a swap.
                for item, watch in watches:
                    watch.mixed |= bool(watch.unsure) and item > event.item

    def _parked(self, watch: _Watch, event: e.ItemParked) -> None:
        if event.rank is not None:
            # They had not begun, and the item lies where its next step is done.
            watch.seconds.pop(event.worker, None)
            watch.lead = 0.0
        elif watch.unsure and event.worker in watch.seconds:
            watch.seconds[event.worker] = max(watch.seconds[event.worker] - watch.unsure, 0.0)
            watch.lead = 0.0
        watch.holder, watch.unsure, watch.mixed = None, 0.0, False

    def _watch(self, line: Line, item: int, step: int) -> _Watch:
        """An item from before the first entry turns up in mid-stretch."""
        if item not in self._watches:
            self._watches[item] = _Watch(stretch(line, step), None, sound=False)
        return self._watches[item]

    def _taken(self, line: Line, event: e.ItemTaken) -> None:
        watch = self._watch(line, event.item, event.step)
        if watch.unsure:  # the giver may have been working, or not
            watch.sound, watch.unsure = False, 0.0
        # The tap may come at any point of the hand-off: take it to be the middle.
        half = line.handoff_seconds / 2
        if event.giver in watch.seconds:
            watch.seconds[event.giver] = max(watch.seconds[event.giver] - half, 0.0)
        watch.holder = event.worker
        watch.lead += half

    def _step_done(self, line: Line, moved: list[int | None], event: e.StepDone, seq: int) -> None:
        watch = self._watch(line, event.item, event.step)
        if event.step < watch.steps[-1]:
            return
        watch.settle()
        steps = tuple(index for step in watch.steps if (index := moved[step]) is not None)
        index = None
        if watch.sound and event.confirmed and event.worker and len(steps) == len(watch.steps):
            index = len(self.found)
            timed = (steps, watch.seconds, event.worker, watch.after_gap, watch.previous)
            self.found.append(Timing(*timed, event.item, seq))
        if event.next_step is None:
            del self._watches[event.item]
            return
        code = line.route.steps[event.next_step].subassembly
        after_gap = code != event.subassembly
        walks = after_gap and line.walk_speed
        self._watches[event.item] = _Watch(
            stretch(line, event.next_step),
            watch.holder or event.worker,  # who differ if the tap crossed with a hand-off
            sound=event.confirmed and event.next_step == event.step + 1,
            lead=line.gap(event.subassembly, code) / walks if walks else 0.0,
            after_gap=after_gap,
            previous=index,
        )

    def _doubt(self, line: Line, items: Iterable[int]) -> None:
        for item in items:
            if watch := self._watches.get(item):
                watch.steps, watch.sound = stretch(line, watch.steps[-1]), False
