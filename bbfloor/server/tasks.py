"""How a separate Celery worker starts and stops. Celery finds this module by its name."""

import os
import signal
import sys
from contextlib import suppress
from typing import Any

import psycopg
from celery import signals
from django.conf import settings
from django.db import Error as DatabaseError
from django.db import connection

from bbfloor.failures import Failure, explain
from bbfloor.server import startup, stopping

GRACE_SECONDS = 3
NICENESS = 10


@signals.worker_init.connect
def _starting(sender: Any, **_: Any) -> None:
    if not settings.REDIS_URL:  # it is the server's own
        return
    try:
        # A database that is away may come back, and tasks are sent again.
        with suppress(DatabaseError, psycopg.Error):
            startup.reach_database()
            startup.refuse_later_release()
    except Failure as failure:
        sys.exit(explain(failure))
    finally:
        connection.close()
        getattr(connection, "close_pool", lambda: None)()  # its threads would not survive a fork

    if hasattr(os, "nice"):  # on a machine that also serves taps, those go first
        os.nice(NICENESS)

    def stop_soon(**_: Any) -> None:
        stopping.at_the_latest(GRACE_SECONDS, lambda: _kill(sender))

    signals.worker_shutting_down.connect(stop_soon, weak=False)


def _kill(worker: Any) -> None:
    """Celery waits for its tasks, and a compiler does not hear signals."""
    with suppress(Exception):
        for process in worker.pool.info.get("processes", ()):
            if process != os.getpid():
                with suppress(OSError):
                    os.kill(process, getattr(signal, "SIGKILL", signal.SIGTERM))
    stopping.exit_now()
