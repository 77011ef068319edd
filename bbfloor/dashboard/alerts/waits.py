"""How long each worker was told to wait for the one ahead, from the end of the log."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

from bbfloor.brigade import events as e
from bbfloor.brigade.instructions import Task, holders_tasks
from bbfloor.brigade.line import Line
from bbfloor.brigade.state import Item
from bbfloor.planning.working_time import WorkingTime

EVENTS = 1500  # the most that are read
ITEMS = 40  # the most that count
FEWEST_ITEMS = 5  # for a rate

Timed = tuple[float, e.Event]

_AFRESH = e.WorkerJoined | e.WorkerLeft | e.VersionPublished


@dataclass(frozen=True, slots=True)
class Waits:
    share: float  # of the working time
    times: int
    items: int  # that the line finished meanwhile


def waits(line: Line, tail: Sequence[Timed], working: WorkingTime) -> dict[str, Waits]:
    """Under the present lineup and version. `line` has the present workers."""
    tail = _recent(tail)
    total, seconds, times = 0.0, defaultdict[str, float](float), Counter[str]()
    before = set[str]()
    for passed, held_up in _spans(line, tail, working):
        total += passed
        for worker in held_up:
            seconds[worker] += passed
        times.update(held_up - before)
        before = held_up
    items = sum(isinstance(event, e.ItemCompleted) for _, event in tail)
    return {w: Waits(waited / total, times[w], items) for w, waited in seconds.items() if waited}


def made_per_hour(line: Line, tail: Sequence[Timed], working: WorkingTime) -> float | None:
    """Likewise. It goes by the steps done, since items may end in bunches."""
    tail = _recent(tail)
    steps = (event.step for at, event in tail if isinstance(event, e.StepDone) and at > tail[0][0])
    items = line.route.seconds(steps) / line.route.work
    seconds = sum(passed for passed, _ in _spans(line, tail, working))
    return 3600 * items / seconds if seconds and items >= FEWEST_ITEMS else None


def _spans(
    line: Line, tail: Sequence[Timed], working: WorkingTime
) -> Iterator[tuple[float, set[str]]]:
    """From each action to the next: the working time, and who is held up."""
    # One long stall is a stoppage, and says nothing of the order.
    longest = line.longest_tap / min((worker.speed for worker in line.workers), default=1)
    for (start, running, held_up), (end, *_) in pairwise(_moments(line, tail)):
        yield min(working.between(start, end), 3 * longest) if running else 0.0, held_up


def _recent(tail: Sequence[Timed]) -> Sequence[Timed]:
    finished = 0
    for index in reversed(range(len(tail))):
        event = tail[index][1]
        finished += isinstance(event, e.ItemCompleted)
        if isinstance(event, _AFRESH) or finished > ITEMS:
            return tail[index + 1 :]
    return tail


def _moments(line: Line, tail: Sequence[Timed]) -> Iterator[tuple[float, bool, set[str]]]:
    """After each action: its time, whether the line runs, and who is held up."""
    items, running = dict[int, Item](), True
    for at, group in groupby(tail, key=lambda each: each[0]):
        for _, event in group:
            if isinstance(event, e.LineStarted | e.LinePaused | e.LineStopped):
                running = isinstance(event, e.LineStarted)
            _follow(items, event)
        yield at, running, _held_up(line, items)


def _follow(items: dict[int, Item], event: e.Event) -> None:
    """Unlike a fold, this can begin anywhere: an item is known from its next event on."""
    match event:
        case e.ItemStarted() | e.ItemTaken():
            items[event.item] = Item(event.item, event.step, event.worker)
        case e.StepDone() if event.next_step is not None:
            holder = items[event.item].holder if event.item in items else event.worker
            items[event.item] = Item(event.item, event.next_step, holder)
        case e.ItemParked() if event.item in items:
            items[event.item] = replace(items[event.item], holder=None)
        case e.ItemCompleted() | e.ItemStarved() | e.ItemScrapped():
            items.pop(event.item, None)
        case e.TapUndone():
            for item in event.after.items:
                items.pop(item.id, None)
            items.update({item.id: item for item in event.before.items})


def _held_up(line: Line, items: dict[int, Item]) -> set[str]:
    queue = [items[number] for number in sorted(items)]
    told = zip(queue, holders_tasks(line, queue), strict=True)
    return {item.holder for item, task in told if item.holder and task is Task.BLOCKED}
