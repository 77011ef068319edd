"""A new speed or lineup, offered only when the evidence is clear."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from math import log

from bbfloor.brigade.line import Line, Worker
from bbfloor.planning.learning.speeds import Estimate
from bbfloor.planning.lineups import evaluate

CLEAR = 3.3  # standard errors; high, since every worker is looked at again and again
WORTH_CHANGING = 0.05  # of a speed
WORTH_MOVING = 0.01  # of the output
ENOUGH = 30  # timings


@dataclass(frozen=True, slots=True)
class SuggestedLineup:
    """`speeds` are stored along with it, so that the prediction sees the reason for it."""

    workers: tuple[str, ...]
    speeds: dict[str, float]
    items_per_hour: float
    present_items_per_hour: float


def suggest_speed(stored: float, estimate: Estimate | None) -> float | None:
    if estimate is None or estimate.timings < ENOUGH:
        return None
    apart = abs(log(estimate.speed / stored))
    return _rounded(estimate) if apart > max(CLEAR * estimate.error, WORTH_CHANGING) else None


def suggest_lineup(line: Line, estimates: Mapping[str, Estimate]) -> SuggestedLineup | None:
    """Move each worker past those who are clearly slower, if that gains output.

    Only on a plain line. On any other, the best order takes a search with uneven times to find.
    """
    if not line.is_plain:
        return None
    known = {code: each for code, each in estimates.items() if each.timings >= ENOUGH}
    present = [worker.code for worker in line.workers]
    order: list[str] = []
    for code in present:
        faster = (n for n, other in enumerate(order) if _faster(known.get(other), known.get(code)))
        order.insert(next(faster, len(order)), code)
    if order == present:
        return None
    speeds = {code: _rounded(known[code]) for code in present if code in known}
    workers = tuple(Worker(w.code, speeds.get(w.code, w.speed)) for w in line.workers)
    measured = replace(line, workers=workers)
    now, then = (evaluate(measured, each).items_per_hour for each in (present, order))
    if then < now * (1 + WORTH_MOVING):
        return None
    return SuggestedLineup(tuple(order), speeds, then, now)


def _faster(a: Estimate | None, b: Estimate | None) -> bool:
    # Errors are added, not their squares: who shares steps has errors in opposite directions.
    return bool(a and b and log(a.speed / b.speed) > 2 * (a.error + b.error))


def _rounded(estimate: Estimate) -> float:
    return round(estimate.speed, 2) if estimate.speed >= 0.1 else float(f"{estimate.speed:.2g}")
