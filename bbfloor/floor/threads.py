"""Database work on long-lived threads.

Sockets have threads of their own. Channels' default is one thread for everything, so one slow
query would stall every line.
"""

import asyncio
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from typing import Any, TypeVar, TypeVarTuple
from weakref import WeakValueDictionary

from django.db import Error, connection

from bbfloor.environment import DATABASE_THREADS, READING_THREADS

T = TypeVar("T")
Args = TypeVarTuple("Args")

_POOLED = connection.vendor == "postgresql"


class TidyThreads(ThreadPoolExecutor):
    """Each call gives back the connection that it took."""

    def submit(self, function: Callable[..., T], /, *args: Any, **kwargs: Any) -> Future[T]:
        return super().submit(tidily, partial(function, *args, **kwargs))


# SQLite has one writer, and threads that queue here do so without its sleeps and retries.
_writers = TidyThreads(DATABASE_THREADS if _POOLED else 1, "floor-write")
_readers = TidyThreads(READING_THREADS, "floor-read")
_turns: WeakValueDictionary[str, asyncio.Lock] = WeakValueDictionary()


def turn(line: str) -> asyncio.Lock:
    """A line's actions queue here, so that one which is held up takes a single thread."""
    return _turns.setdefault(line, asyncio.Lock())


async def write(function: Callable[[*Args], T], *args: *Args) -> T:
    return await asyncio.wrap_future(_writers.submit(function, *args))


async def read(function: Callable[[*Args], T], *args: *Args) -> T:
    return await asyncio.wrap_future(_readers.submit(function, *args))


def tidily(function: Callable[[*Args], T], *args: *Args) -> T:
    """Call it on a long-lived thread, and leave the thread's connection fit for the next call.

    An open SQLite file is no scarce thing, and opening it again would slow a tap.
    """
    try:
        return function(*args)
    except Error:
        connection.close()
        if pool := getattr(connection, "pool", None):
            pool.check()  # after a restart, all of its idle connections are dead too
        raise
    finally:
        if _POOLED:
            connection.close()
