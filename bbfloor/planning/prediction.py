"""What a line will do in the long run: where it balances, how fast it runs, and what it loses."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import pairwise
from math import ceil, log
from statistics import fmean

from bbfloor.brigade.errors import refuse_any
from bbfloor.brigade.line import Line
from bbfloor.brigade.skills import can_finish
from bbfloor.planning.balance import attracts, balance, has_travel, rising, shares
from bbfloor.planning.benches import long_run
from bbfloor.planning.benches.limit import limit_of
from bbfloor.planning.effort import Effort
from bbfloor.planning.engine import Engine
from bbfloor.planning.lead_in import is_orderly, next_change, opening
from bbfloor.planning.orbit import Orbit, follow
from bbfloor.planning.start import Start
from bbfloor.planning.track import Track

SETTLED = 0.01  # of the work content
EXACT = 1e-4
NO_LOSS = 0.001  # less blocking than this is not worth a word

# The bound on the time that a prediction takes, in legs and hand-offs worked out.
BUDGET = 150_000


class Verdict(StrEnum):
    SETTLES = "settles"
    CYCLES = "cycles"  # around the shares, with nobody held up: a healthy line
    BLOCKING = "blocking"  # it never settles, and loses output to blocking
    TRAVEL = "travel"  # it would settle if walking and hand-offs took no time
    WAITING = "waiting"  # it never settles, and workers wait at stations, whole steps or skills
    UNSKILLED = "unskilled"  # the lineup cannot finish an item


@dataclass(frozen=True, slots=True)
class Prediction:
    verdict: Verdict
    balance_point: tuple[float, ...] | None
    items_per_hour: float
    full_items_per_hour: float  # with no walking or blocking
    items_to_settle: int | None  # before the hand-offs stay within 1% of the work content
    shares: tuple[float, ...]  # the hand-offs for shares in proportion to speed
    loss: float  # the fraction of the full rate that is lost
    effort: Effort
    limit_per_hour: float | None = None  # the most that any way of working could give
    # With step times as uneven as people's. None on a plain line, where that costs little.
    uneven_per_hour: float | None = None


def predict(line: Line, start: Start | None = None, *, budget: int = BUDGET) -> Prediction:
    if not line.is_plain:
        return _at_benches(line, start, budget)
    engine = Engine(line, start)
    _lead_in(engine, budget)
    track, speeds = engine.track, [worker.speed for worker in line.workers]
    point = balance(line, track)
    orbit = follow(line, track, opening(engine), point, budget)
    positions = tuple(map(track.position, point.places)) if track.backs[-1] else point.places
    errors = _errors(engine, orbit, positions)

    # With rising speeds nobody is blocked, and a point that attracts does so from anywhere.
    proven = rising(speeds) and not line.handoff_seconds
    seconds = point.seconds if proven and not track.backs[-1] else orbit.seconds()
    effort = _effort(line, track, seconds, orbit.typical())
    drawn = point.attracts and (proven or _closes_in(errors, orbit, effort))
    if drawn or (attracts(speeds) and _wanders_in_gaps(errors, orbit)):
        verdict, seconds = Verdict.SETTLES, point.seconds
        effort = _effort(line, track, seconds, [point.places])
    elif has_travel(line, track) and _settles_without_travel(line, start, budget):
        verdict = Verdict.TRAVEL
    else:
        verdict = Verdict.CYCLES if effort.blocked < NO_LOSS else Verdict.BLOCKING
    settles = verdict is Verdict.SETTLES
    full_seconds = line.route.work / sum(speeds)
    return Prediction(
        verdict=verdict,
        balance_point=positions if settles else None,
        items_per_hour=3600 / max(seconds, full_seconds),
        full_items_per_hour=3600 / full_seconds,
        items_to_settle=_items_to_settle(errors) if settles else None,
        shares=shares(line),
        loss=round(max(0.0, 1 - full_seconds / seconds), 10),
        effort=effort,
        limit_per_hour=3600 / full_seconds,
    )


def _at_benches(line: Line, start: Start | None, budget: int) -> Prediction:
    start = start or Start.placed(line)
    refuse_any(start.problems(line))
    full = line.full_items_per_hour
    if not can_finish(line, line.workers):
        idle = Effort(0.0, 0.0, 0.0, 1.0)
        return Prediction(Verdict.UNSKILLED, None, 0.0, full, None, (), 1.0, idle, 0.0, 0.0)
    limit = limit_of(line).items_per_hour
    run = long_run.at_standard_times(line, start, budget)
    rate = min(run.items_per_hour, limit)
    if run.settled_after is not None:
        verdict = Verdict.SETTLES
    else:
        verdict = Verdict.CYCLES if run.effort.blocked < NO_LOSS else Verdict.WAITING
    return Prediction(
        verdict=verdict,
        balance_point=run.handoffs if verdict is Verdict.SETTLES else None,
        items_per_hour=rate,
        full_items_per_hour=full,
        items_to_settle=run.settled_after,
        shares=run.handoffs,
        loss=round(max(0.0, 1 - rate / full), 10),
        effort=run.effort,
        limit_per_hour=limit,
        uneven_per_hour=min(long_run.at_uneven_times(line, start, budget), limit),
    )


def _lead_in(engine: Engine, budget: int) -> None:
    """Parked items, starvation and surplus spares pass, but delay the settling."""
    steps = budget // (len(engine.hands) + 5)
    while steps > 0 and (
        any(item.skipped for item in engine.queue)
        or engine.stock.has_surplus()
        or not is_orderly(engine)
    ):
        steps -= next_change(engine, steps) + len(engine.stock.buffers) // 20


def _settles_without_travel(line: Line, start: Start | None, budget: int) -> bool:
    still = replace(line, walk_speed=None, handoff_seconds=0.0)
    return predict(still, start, budget=budget // 4).verdict is Verdict.SETTLES


def _errors(engine: Engine, orbit: Orbit, point: Sequence[float]) -> list[float]:
    """For each walk-back, its furthest hand-off from the point, as a share of the work."""
    track, done = engine.track, len(engine.handoffs)
    errors = [0.0] * (done + len(orbit.places) - len(point))
    for number, handoffs in enumerate(engine.handoffs[: len(errors)]):
        made = (abs(a - b) for a, b in zip(handoffs, point, strict=True) if a is not None)
        errors[number] = max(made, default=0.0)
    for item, places in enumerate(orbit.places):
        positions = map(track.position, places) if track.backs[-1] else places
        # An item's last hand-off follows the completion before its own, and so on backwards.
        first = done + item - len(point)
        for number, (a, b) in enumerate(zip(positions, point, strict=True), first):
            if 0 <= number < len(errors) and abs(a - b) > errors[number]:
                errors[number] = abs(a - b)
    return [error / track.positions[-1] for error in errors]


def _peaks(errors: Sequence[float]) -> tuple[float, float, int]:
    """The largest errors of the last two quarters, and a quarter's length."""
    quarter = len(errors) // 4
    return max(errors[-2 * quarter : -quarter]), max(errors[-quarter:]), quarter


def _closes_in(errors: Sequence[float], orbit: Orbit, effort: Effort) -> bool:
    if orbit.period:
        return max(errors[-orbit.period :]) < EXACT
    earlier, later, _ = _peaks(errors)
    return later < SETTLED or (later < earlier and effort.blocked < NO_LOSS)


def _wanders_in_gaps(errors: Sequence[float], orbit: Orbit) -> bool:
    """The places cycle, but only between subassemblies, so the positions stay."""
    period = orbit.period or 0
    return period > 1 and max(errors[-period:]) < EXACT


def _items_to_settle(errors: Sequence[float]) -> int:
    """Counted if the orbit got there; else estimated from the pace at which it closes in."""
    counted = max((n for n, error in enumerate(errors, 1) if error > SETTLED), default=0)
    if counted <= len(errors) * 0.9 or errors[-1] < EXACT:
        return counted
    earlier, later, quarter = _peaks(errors)
    decay = max(log(earlier / later), 1e-12) / quarter
    return max(counted, len(errors) - quarter + ceil(log(later / SETTLED) / decay))


def _effort(line: Line, track: Track, seconds: float, items: Sequence[Sequence[float]]) -> Effort:
    """From the time for an item, and the places where typical items change hands."""
    speeds = [worker.speed for worker in line.workers]
    walking = 0.0
    if track.backs[-1]:
        ends = [*zip(*items, strict=True), [track.edges[-1]]]
        walks = [0.0, *(fmean(_walk_to(track, place) for place in each) for each in ends)]
        walking = sum(v * (b - a) for v, (a, b) in zip(speeds, pairwise(walks), strict=True))
    handing_over = line.handoff_seconds * sum(a + b for a, b in pairwise(speeds))
    return Effort.of(seconds * sum(speeds), line.route.work, walking, handing_over)


def _walk_to(track: Track, place: float) -> float:
    """The gaps on the way to a place, and the whole way back."""
    return place - track.position(place) + track.back(place)
