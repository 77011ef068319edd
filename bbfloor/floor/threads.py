"""Database work for sockets, on threads of its own.

Channels' default is one thread for everything, so one slow query would stall every line.
"""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar, TypeVarTuple

from django.db import Error, connection

from bbfloor.environment import DATABASE_THREADS

T = TypeVar("T")
Args = TypeVarTuple("Args")

_POOLED = connection.vendor == "postgresql"

# SQLite has one writer, and threads that queue here do so without its sleeps and retries.
_writers = ThreadPoolExecutor(DATABASE_THREADS if _POOLED else 1, "floor-write")
_readers = ThreadPoolExecutor(2, "floor-read")


async def write(function: Callable[[*Args], T], *args: *Args) -> T:
    return await asyncio.wrap_future(_writers.submit(lambda: tidily(function, *args)))


async def read(function: Callable[[*Args], T], *args: *Args) -> T:
    return await asyncio.wrap_future(_readers.submit(lambda: tidily(function, *args)))


def tidily(function: Callable[[*Args], T], *args: *Args) -> T:
    """Call it on a long-lived thread, and leave the thread's connection fit for the next call."""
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
