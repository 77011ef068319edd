"""A thread in each server that talks to Celery, so that no tap ever waits for the broker."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from time import monotonic
from typing import Any

from django.conf import settings
from django.dispatch import receiver

from bbfloor.brigade import events as e
from bbfloor.floor.rows import Loaded
from bbfloor.floor.write import changed
from bbfloor.history import checkpoints
from bbfloor.shadow import queue, tallies, tasks
from bbfloor.shadow.compiler import Compiler
from bbfloor.shadow.loop import Loop
from bbfloor.shadow.models import FORECAST

SWEEP_SECONDS = 2.0
# A server that has just started has tablets to reconnect. Forecasts wait, unless one is asked for.
QUIET_SECONDS = 30.0

# These move the balance point or the way to it. Other events wait for the sweep.
Relevant = (
    e.LineEvent
    | e.WorkerEvent
    | e.ItemStarved
    | e.ItemScrapped
    | e.PartScrapped
    | e.PartRemoved
    | e.PartFound
)
NewCrew = e.WorkerJoined | e.WorkerLeft | e.SpeedChanged | e.SkillsChanged | e.VersionPublished


class Dispatcher(Loop):
    def __init__(self) -> None:
        super().__init__("Queueing work", [self._dispatch], seconds=SWEEP_SECONDS)
        self._noted: set[tuple[str, int]] = set()
        self._watched: set[int] = set()
        self._quiet_until = self._next_routine = 0.0
        self._compiler = Compiler()

    @contextmanager
    def running(self) -> Iterator[None]:
        self._quiet_until, self._next_routine = monotonic() + QUIET_SECONDS, 0.0
        self._noted.clear()
        self._watched.clear()
        with closing(self._compiler), super().running():
            self.hurry()
            yield

    def note(self, task: queue.Work, line_id: int) -> None:
        """`queue.want` for a tap's thread: the query is left to this one."""
        self._noted.add((task.name, line_id))
        self.hurry()

    def watch(self, line_id: int) -> None:
        """Someone is looking at this line's forecast or speeds, so keep them fresher."""
        self._quiet_until = 0.0
        self._watched.add(line_id)
        self.hurry()

    def _dispatch(self) -> bool:
        while self._noted:
            name, line_id = self._noted.pop()
            queue.want(name, line_id)
        while self._watched:
            tasks.want_watched_forecast(self._watched.pop())
        kinds = [task for task in queue.kinds() if task.name != FORECAST or self._may_forecast()]
        if monotonic() >= self._next_routine:
            self._next_routine = monotonic() + SWEEP_SECONDS
            for task in kinds:
                queue.want_due(task, task.policy.batch)
        # One in each round, since in a burst they would compete with taps.
        return queue.sweep(kinds, routine=1)

    def _may_forecast(self) -> bool:
        if self._thread is None or monotonic() < self._quiet_until:
            return False
        # Separate workers have interpreters of their own to compile in.
        return bool(settings.REDIS_URL) or self._compiler.ready()


dispatcher = Dispatcher()


@receiver(changed)
def _notice(loaded: Loaded, events: list[e.Event], **_: Any) -> None:
    if any(isinstance(event, Relevant) for event in events):
        dispatcher.note(tasks.predict, loaded.line_id)
        dispatcher.note(tasks.forecast, loaded.line_id)
    if not loaded.brigade.line.is_plain and any(isinstance(event, NewCrew) for event in events):
        dispatcher.note(tasks.tune, loaded.line_id)
    if loaded.brigade.state.seq % checkpoints.EVERY < len(events):
        dispatcher.note(tallies.count_ahead, loaded.line_id)
