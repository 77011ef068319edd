"""Going through events in order, and adding up what falls within a range."""

from collections.abc import Callable
from math import inf

from bbfloor.brigade import events as e
from bbfloor.brigade import stalls
from bbfloor.brigade.instructions import Instruction, Task, instruct_all
from bbfloor.brigade.line import Line
from bbfloor.planning.counting.past import Past
from bbfloor.planning.counting.tally import Activity, Tally, Wait, add
from bbfloor.planning.working_time import LONGEST_SILENCE, Period, Timetable, in_use

__all__ = ["LONGEST_SILENCE", "Counter"]

NO_CREW = "Nobody on the line"
LONGEST_PAUSE = 4 * 3600.0  # of those outside shifts

_ACTIVITIES = {
    Task.WORK: Activity.WORKING,
    Task.SWAP: Activity.WALKING,
    Task.TAKE_PARKED: Activity.WALKING,
    Task.START_ITEM: Activity.WALKING,
    Task.TAKE_OVER: Activity.WALKING,
    Task.FOLLOW: Activity.WALKING,
    Task.BLOCKED: Activity.WAITING,
    Task.NO_MORE: Activity.WAITING,
    Task.PAUSED: Activity.STOPPED,
    Task.AWAIT_STEP: Activity.WAITING,
    Task.UNSKILLED: Activity.WAITING,
    Task.FULL: Activity.WAITING,
    Task.NO_SKILL: Activity.WAITING,
}
_FOLLOWED = (Task.FOLLOW, Task.AWAIT_STEP, Task.FULL, Task.NO_SKILL)


class Counter:
    """For the range from `start` up to `end`, in seconds since 1970. It moves `past` on."""

    def __init__(
        self,
        past: Past,
        start: float,
        end: float,
        timetable: Timetable,
        version: Callable[[int], Line],
        who: Callable[[str, int], str] = lambda code, seq: code,
    ) -> None:
        """`who` gives the key under which to count whoever had a code at an event."""
        self.tally = Tally()
        self._past, self._state = past, past.state
        self._start, self._end = start, end
        self._timetable, self._version, self._who = timetable, version, who
        # They run on working time, and from zero: at worst, a stall is noticed late.
        self._stopwatches, self._worked = dict[str, stalls.Stopwatch](), 0.0
        self._note_stock()

    def add(self, at: float, event: e.Event | None) -> None:
        """None stands for an event that was undone."""
        self.wait_until(at)
        if event is not None and self._start <= at < self._end:
            self._count(at, event)
        if isinstance(event, e.WorkerAnswered | e.WorkerLeft):
            self._stopwatches.pop(event.worker, None)
        self._past.add(at, event)
        if at < self._end:
            self._note_stock()

    def wait_until(self, moment: float) -> None:
        """Counts the time from the last event on, in which nothing changed."""
        since = self._past.at
        if since is None or moment <= since:
            return
        at_work = self._state.running and in_use(self._line, moment - since)
        spans = list(self._timetable.split(since, moment))
        counted = [span for span in spans if at_work or span[2] is not Period.OFF]
        told = instruct_all(self._line, self._state)
        stalled_from = self._wind(told, [span for span in counted if span[2] is not Period.BREAK])
        for start, end, period in spans:
            start, end = max(start, self._start), min(end, self._end)
            if start < end and (at_work or period is not Period.OFF):
                self._count_line_time(end - start, period)
                self._count_crew_time(start, end, period, told, stalled_from)
            elif start < end:
                self._count_unplanned_pause(start, end)

    def _wind(
        self, told: dict[str, Instruction], working: list[tuple[float, float, Period]]
    ) -> dict[str, float]:
        """For each worker who stalls within this working time: when their usual time was up."""
        began = self._worked
        self._stopwatches = stalls.wound(self._stopwatches, self._state, told, began)
        self._worked += sum(end - start for start, end, _ in working)
        found = {}
        for worker, watch in self._stopwatches.items():
            if watch.since is None or watch.seconds(self._worked) < stalls.STALL_SLACK:
                continue
            # By standard times alone: erasing names erases speeds, and must change no figure.
            allowed = stalls.allowance(self._line, told[worker], patience=1)
            if watch.seconds(self._worked) >= allowed.stall:
                found[worker] = _after(working, allowed.usual - watch.seconds(began))
        return found

    @property
    def _line(self) -> Line:
        return self._version(self._state.version)

    def _count_line_time(self, seconds: float, period: Period) -> None:
        tally, state = self.tally, self._state
        if period is Period.BREAK:
            tally.break_seconds += seconds
        elif state.running and state.lineup:
            tally.run_seconds += seconds
            tally.item_seconds += seconds * len(state.items)
            tally.most_items = max(tally.most_items, len(state.items))
            tally.completed.setdefault(state.version, 0)
        elif period is Period.SHIFT:
            tally.stopped_seconds += seconds
            add(tally.downtime, NO_CREW if state.running else state.pause_reason, seconds)

    def _count_unplanned_pause(self, start: float, end: float) -> None:
        """Outside shifts, only a reason tells a breakdown from going home."""
        reason, since = self._state.pause_reason, self._past.paused_at
        if not reason or since is None or self._timetable.at(since).period is not Period.OFF:
            return
        if (seconds := min(end, since + LONGEST_PAUSE) - start) > 0:
            add(self.tally.downtime, reason, seconds)

    def _count_crew_time(
        self,
        start: float,
        end: float,
        period: Period,
        told: dict[str, Instruction],
        stalled_from: dict[str, float],
    ) -> None:
        def spent(worker: str) -> dict[Activity, float]:
            return self.tally.people.setdefault(self._who(worker, self._state.seq), {})

        for worker, instruction in told.items():
            if period is Period.BREAK:
                add(spent(worker), Activity.ON_BREAK, end - start)
                continue
            until = min(max(stalled_from.get(worker, end), start), end)
            wait = _wait(self._line, told, instruction)
            add(
                spent(worker),
                Activity.WAITING if wait else _ACTIVITIES[instruction.task],
                until - start,
            )
            if wait:
                add(self.tally.waits.setdefault(wait[0], {}), wait[1], until - start)
            if until < end:
                add(spent(worker), Activity.STALLED, end - until)
        for worker, until in self._past.resting.items():
            if until > start:
                add(spent(worker), Activity.ON_BREAK, min(until, end) - start)

    def _count(self, at: float, event: e.Event) -> None:
        tally = self.tally
        match event:
            case e.StepDone():
                tally.work_done += self._line.route.seconds([event.step])
            case e.ItemCompleted():
                add(tally.completed, self._state.version, 1)
            case e.ItemStarved():
                add(tally.starvations, event.starvation.subassembly, 1)
            case e.PartScrapped():
                self._scrap(event.part.buffer, event.reason, len(self._line.route.steps))
            case e.ItemScrapped():
                self._scrap(event.subassembly, event.reason, event.step)
            case e.HelpCalled():
                tally.calls += 1
            case e.HelpAcknowledged() | e.HelpResolved():
                call = next(each for each in self._state.calls if each.id == event.call)
                if not call.acknowledged:
                    tally.responses.append(max(at - call.at, 0.0))
                if isinstance(event, e.HelpResolved):
                    tally.resolutions.append(max(at - call.at, 0.0))

    def _scrap(self, code: str, reason: str, next_step: int) -> None:
        add(self.tally.scrap.setdefault(code, {}), reason, 1)
        route = self._line.route
        # Until its first step is done, a subassembly's inputs lie safe in their buffers.
        if next_step > route.span(code).start:
            inside = set(route.tree.subtree(code))
            others = set(route.order) - inside
            self.tally.work_scrapped += route.seconds(route.work_of(range(next_step), others))

    def _note_stock(self) -> None:
        self.tally.items_at_end = len(self._state.items)
        self.tally.parts_at_end = len(self._state.buffers)


def _wait(line: Line, told: dict[str, Instruction], own: Instruction) -> tuple[Wait, str] | None:
    """At a bench. Whoever follows a worker with empty hands waits for the same thing."""
    while own.task is Task.FOLLOW and own.other and told[own.other].task in _FOLLOWED:
        own = told[own.other]
    if own.skill:
        return Wait.SKILL, own.skill
    if own.task is Task.FULL:
        return Wait.ROOM, ""
    if own.step is None:
        return None
    name = line.route.steps[own.step].step.name
    if own.task is Task.BLOCKED and line.benches.station[own.step]:
        return Wait.STATION, name
    return (Wait.WHOLE_STEP, name) if own.task is Task.AWAIT_STEP else None


def _after(working: list[tuple[float, float, Period]], seconds: float) -> float:
    """The moment at which so much of this working time has passed."""
    for start, end, _ in working:
        if seconds < end - start:
            return start + seconds
        seconds -= end - start
    return inf
