"""Ending a server or a Celery worker quickly, and with nothing left half-written."""

import logging
import os
import sqlite3
import sys
import threading
from collections.abc import Callable
from contextlib import closing, suppress
from typing import NoReturn

from django.db import connection

from bbfloor.server.startup import sqlite_path


def fold_in_wal() -> None:
    """Moves the latest commits into SQLite's main file, so that a copy of it alone is whole."""
    if connection.vendor == "sqlite" and sqlite_path().is_file():
        with suppress(sqlite3.Error), closing(sqlite3.connect(sqlite_path(), 2)) as database:
            database.execute("PRAGMA wal_checkpoint(TRUNCATE)")


def exit_now() -> NoReturn:
    """Without waiting for searches and compilers, whose work is done again when it is wanted."""
    fold_in_wal()
    logging.shutdown()
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError, ValueError):
            stream.flush()
    os._exit(0)


def at_the_latest(seconds: float, action: Callable[[], object] = exit_now) -> None:
    timer = threading.Timer(seconds, action)
    timer.daemon = True
    timer.start()
