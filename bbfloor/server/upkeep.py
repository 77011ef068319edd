"""A thread in each server that makes the backups which are due, and prunes.

It is no Celery task, because backups must not depend on Redis or on a worker that someone starts.
"""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from django.db import connection

from bbfloor.failures import explain
from bbfloor.floor.threads import tidily
from bbfloor.server import pruning
from bbfloor.server.backups import ledger, schedule

logger = logging.getLogger(__name__)

EVERY_SECONDS = 30.0  # a server that has just started has tablets to reconnect
BUSY_SECONDS = 1.0


class Keeper:
    def __init__(self) -> None:
        self._wake = threading.Event()
        self._running = False
        self._backups = schedule.Backups()
        self._failing: set[object] = set()

    @contextmanager
    def running(self) -> Iterator[None]:
        self._running = True
        self._wake.clear()
        thread = threading.Thread(target=self._run, name="upkeep", daemon=True)
        thread.start()
        try:
            yield
        finally:
            self._running = False
            self._wake.set()
            thread.join(2)

    def hurry(self) -> None:
        self._wake.set()

    def _run(self) -> None:
        busy = False
        while self._wait(BUSY_SECONDS if busy else EVERY_SECONDS):
            chores = (ledger.update, self._backups.tend, pruning.step)
            busy = any([self._try(chore) for chore in chores])  # noqa: C419 (each has to run)
        self._try(self._backups.stop)
        self._try(ledger.update)
        connection.close()

    def _wait(self, seconds: float) -> bool:
        self._wake.wait(seconds)
        self._wake.clear()
        return self._running

    def _try(self, chore: Callable[[], object]) -> bool:
        """True if it has more to do."""
        try:
            more = tidily(chore)
        except Exception as error:
            if chore not in self._failing:
                logger.warning("Upkeep failed and will be tried again: %s", explain(error))
            self._failing.add(chore)
            return False
        self._failing.discard(chore)
        return bool(more)


keeper = Keeper()
