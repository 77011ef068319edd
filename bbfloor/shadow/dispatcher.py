"""A thread in each server that talks to Celery, so that no tap ever waits for the broker."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic
from typing import Any

from django.conf import settings
from django.db import connection
from django.dispatch import receiver

from bbfloor.brigade import events as e
from bbfloor.floor.rows import Loaded
from bbfloor.floor.threads import tidily
from bbfloor.floor.write import changed
from bbfloor.shadow import retention, tasks, turns
from bbfloor.shadow.compiler import Compiler

logger = logging.getLogger(__name__)

SWEEP_SECONDS = 2.0
# Between routine predictions. In a burst they would compete with taps.
SPACING_SECONDS = 0.25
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


class Dispatcher:
    def __init__(self) -> None:
        self._urgent: set[int] = set()
        self._due: list[int] = []
        self._changed: set[int] = set()
        self._watched: set[int] = set()
        self._quiet_until = self._next_routine = 0.0
        self._compiler = Compiler()
        self._wake = threading.Event()
        self._running = self._more_due = False
        self.failing = False

    @contextmanager
    def running(self) -> Iterator[None]:
        self._running = True
        self._quiet_until = monotonic() + QUIET_SECONDS
        self._due.clear()
        self._changed.clear()
        self._watched.clear()
        self._wake.set()
        thread = threading.Thread(target=self._run, name="shadow-dispatcher", daemon=True)
        thread.start()
        try:
            yield
        finally:
            self._running = False
            self._wake.set()
            thread.join(SWEEP_SECONDS)
            self._compiler.stop()

    def hurry(self, line_id: int) -> None:
        if self._running:
            self._urgent.add(line_id)
            self._changed.add(line_id)
            self._wake.set()

    def watch(self, line_id: int) -> None:
        """Someone is looking at this line's forecast or speeds, so keep them fresher."""
        if self._running:
            self._quiet_until = 0.0
            self._watched.add(line_id)
            self._wake.set()

    def _run(self) -> None:
        while self._running:
            self._wake.clear()
            try:
                tidily(self._dispatch)
            except Exception as error:
                if not self.failing:
                    logger.warning("Predictions cannot be queued and will be retried: %r", error)
                self.failing = True
            else:
                self.failing = False
            self._wake.wait(SPACING_SECONDS if self._more_due else SWEEP_SECONDS)
        connection.close()

    def _dispatch(self) -> None:
        while self._urgent:
            tasks.request_prediction(self._urgent.pop())
        if not self._due:
            self._due = tasks.due_lines(int(SWEEP_SECONDS / SPACING_SECONDS))
            self._more_due = len(self._due) > 1
            retention.request_unlinking()
        if self._due:
            tasks.request_prediction(self._due.pop(0))
        wanted = self._changed or self._watched or monotonic() >= self._next_routine
        if self._running and wanted and monotonic() >= self._quiet_until:
            self._dispatch_forecast()

    def _dispatch_forecast(self) -> None:
        turns.want_first_runs()
        while self._changed:
            turns.want(self._changed.pop())
        while self._watched:
            turns.want_if_behind(self._watched.pop())
        # Separate workers have interpreters of their own to compile in.
        if settings.REDIS_URL or self._compiler.ready():
            if routine := monotonic() >= self._next_routine:
                self._next_routine = monotonic() + SWEEP_SECONDS
            tasks.request_forecast(routine=routine)


dispatcher = Dispatcher()


@receiver(changed)
def _notice(loaded: Loaded, events: list[e.Event], **_: Any) -> None:
    if any(isinstance(event, Relevant) for event in events):
        dispatcher.hurry(loaded.line_id)
