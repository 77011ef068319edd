"""Run the local search against the clock."""

from collections.abc import Callable
from concurrent.futures import Future, wait
from functools import cache
from threading import Thread
from time import monotonic
from typing import Any, cast

import numpy as np

from bbfloor.planning.routes import kernel
from bbfloor.planning.routes.budget import Budget
from bbfloor.planning.routes.problem import Problem

NEIGHBOURS = 30
FIRST_POOL, LARGEST_POOL = 6, 48
BATCH_SECONDS = 0.02  # between looks at the clock
PATIENCE = 100  # rounds without a better route, for each pair of nodes

Advance = Callable[[kernel.Search, int, int, int], bool]


def improve(problem: Problem, order: list[int], budget: Budget, target: int = 0) -> list[int]:
    """Search from an order, of four nodes or more, until the target, a long stall or time is up."""
    if not budget.left() or problem.length(order) <= target:
        return order
    search, compiled = _start(problem, order), _compiled()
    patience, steps, done = PATIENCE * len(problem) ** 2, 1, False
    while not done and budget.left():
        # The interpreter stands in while the compiler works, and leaves it most of the time.
        wait([compiled], min(6 * BATCH_SECONDS, budget.left()))
        advance = compiled.result() if compiled.done() else kernel.advance
        started = monotonic()
        done = advance(search, steps, patience, target)
        steps = steps * 2 if monotonic() - started < BATCH_SECONDS else steps // 2 + 1
    # Time may have run out in the middle of a round that was already ahead.
    orders: list[list[int]] = [search.best[1:].tolist(), search.order[1:].tolist()]
    return min(orders, key=problem.length)


def _start(problem: Problem, order: list[int]) -> kernel.Search:
    size, length = len(problem), problem.length(order)
    ranked = np.where(problem.possible, problem.gaps, np.inf).argsort(kind="stable")[:, :NEIGHBOURS]
    ring = np.array([problem.root, *order], np.int64)
    counts = np.zeros(kernel.COUNTS, np.int64)
    counts[kernel.RANDOM], counts[kernel.PENDING] = 1, size
    counts[kernel.MEMBERS], counts[kernel.BEST] = FIRST_POOL, length
    return kernel.Search(
        gaps=problem.gaps,
        feeds=np.array([*problem.feeds, problem.root], np.int64),
        inputs=np.bincount(problem.feeds, minlength=size),
        nearest=np.where(np.take_along_axis(problem.possible, ranked, axis=1), ranked, -1),
        order=ring,
        place=np.argsort(order) + 1,
        pool=np.tile(ring, (LARGEST_POOL, 1)),
        lengths=np.zeros(LARGEST_POOL, np.int64),
        best=ring.copy(),
        pending=np.arange(size),
        is_pending=np.ones(size, np.int64),
        scratch=np.zeros(size, np.int64),
        tally=np.zeros(size, np.int64),
        counts=counts,
    )


@cache
def _compiled() -> Future[Advance]:
    """The compiler cannot be interrupted, so it gets a thread and nobody has to wait for it."""
    future: Future[Advance] = Future()

    def work() -> None:
        try:
            future.set_result(_compile())
        except Exception as error:
            future.set_exception(error)

    # Not a daemon: an exit in the middle of compiling would lose the cache, and may crash.
    Thread(target=work, name="compile-route-search", daemon=False).start()
    return future


def _compile() -> Advance:
    import numba
    from numba.extending import register_jitable

    # The kernel neither allocates nor divides by zero. Saying so speeds up compiling and running.
    options: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
    for helper in kernel.HELPERS:
        register_jitable(**options)(helper)
    sample = _start(Problem(np.zeros((4, 4), np.int64), [3, 3, 3]), [0, 1, 2, 3])
    try:
        advance = numba.njit(nogil=True, cache=True, **options)(kernel.advance)
        advance(sample, 0, 0, 0)
    except (RuntimeError, OSError):  # nowhere to keep the cache
        advance = numba.njit(nogil=True, **options)(kernel.advance)
        advance(sample, 0, 0, 0)
    return cast(Advance, advance)
