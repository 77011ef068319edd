"""Transactions that keep no tap waiting for long.

SQLite has one write lock for the whole site, and a transaction holds it from start to end.
"""

import time
from collections.abc import Callable, Iterable
from contextvars import ContextVar
from functools import wraps
from typing import Any, NamedTuple, ParamSpec, TypeVar

from django.db import connection, transaction

T = TypeVar("T")
P = ParamSpec("P")

TURN_SECONDS = 0.1
PAUSE_SECONDS = 0.15  # SQLite's waiting writers sleep for at most 0.1 s between tries
MOST_PASSES = 12


class _Done(NamedTuple):
    call: tuple[Any, ...]
    result: Any
    error: Exception | None = None


class _NotReady(BaseException):
    """No `Exception`, so that nothing on the way out takes it for a failure."""


_done: ContextVar[list[_Done] | None] = ContextVar("done", default=None)


def brief(function: Callable[P, T]) -> Callable[P, T]:
    """As `transaction.atomic`, but work that it hands to `unlocked` is done without the lock.

    For that it rolls back, does the work and starts again, so it must have no other effects.
    """

    @wraps(function)
    def run(*args: P.args, **kwargs: P.kwargs) -> T:
        done: list[_Done] = []
        for _ in range(MOST_PASSES if _takes_the_only_lock() else 0):
            before = _done.set(done)
            try:
                with transaction.atomic():
                    return function(*args, **kwargs)
            except _NotReady as wanted:
                call = wanted.args
            finally:
                _done.reset(before)
            released = time.monotonic()
            done.append(_do(call))
            time.sleep(max(released + PAUSE_SECONDS - time.monotonic(), 0))
        with transaction.atomic():
            return function(*args, **kwargs)

    return run


def unlocked(function: Callable[..., T], *args: Any, slow: bool = True) -> T:
    """`function(*args)`, which must depend on nothing that the transaction changes."""
    if not (slow and is_locked()):
        return function(*args)
    call = (function, *args)
    found = next((each for each in _done.get() or () if each.call == call), None)
    if found is None:
        raise _NotReady(*call)
    if found.error:
        raise found.error
    result: T = found.result
    return result


def is_locked() -> bool:
    """Does a brief transaction hold SQLite's lock? Not in what runs after its commit."""
    return _done.get() is not None and connection.in_atomic_block


def in_turns(things: Iterable[T], work: Callable[[T], object]) -> None:
    """Does the work for each thing, in short transactions with pauses between them.

    So check everything first: a failure leaves the earlier turns done.
    """
    waiting, must_share = list(things)[::-1], _takes_the_only_lock()
    while waiting:
        with transaction.atomic():
            end = time.monotonic() + TURN_SECONDS
            work(waiting.pop())
            while waiting and (not must_share or time.monotonic() < end):
                work(waiting.pop())
        if waiting:
            time.sleep(PAUSE_SECONDS)


def _takes_the_only_lock() -> bool:
    return connection.vendor == "sqlite" and not connection.in_atomic_block


def _do(call: tuple[Any, ...]) -> _Done:
    function, *args = call
    try:
        return _Done(call, function(*args))
    except Exception as error:
        return _Done(call, None, error)
