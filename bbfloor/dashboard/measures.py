"""A line's figures at one moment. The live page and the replay both get theirs here."""

from datetime import UTC, datetime, timedelta

from msgspec import Struct
from msgspec.structs import replace

from bbfloor.brigade import events as e
from bbfloor.brigade.brigade import Brigade
from bbfloor.dashboard.figures import conditions, output
from bbfloor.dashboard.figures.handoffs import Handoffs, handoffs
from bbfloor.dashboard.figures.shift import Expected, ShiftCount, shift_count
from bbfloor.history import finished, latest
from bbfloor.history.retention.names import Veil
from bbfloor.planning.calendar import Shift
from bbfloor.planning.working_time import WorkingTime
from bbfloor.shadow.predictions import LinePrediction
from bbfloor.shifts import calendar

ITEMS_SHOWN = 30
MOST_MADE = 600  # parts and items, for comparing the subassemblies
PARTS_SHOWN = 6  # of each buffer

# What happened before the last of these says nothing about the line as it is now.
_CHANGES = (e.WorkerJoined, e.WorkerLeft, e.VersionPublished)


class Measures(Struct):
    """`arrivals` says when the oldest parts of each buffer came into it, by ID."""

    version: int
    workers: list[str]
    prediction: LinePrediction | None
    handoffs: Handoffs
    output: output.Output
    conditions: conditions.Conditions
    shift: ShiftCount | None
    arrivals: dict[str, float]


def measure(
    line_id: int,
    brigade: Brigade,
    now: float,
    prediction: LinePrediction | None,
    expected: Expected | None,
    until: latest.Until | None = None,
    goal: Shift | None = None,
) -> Measures:
    """`prediction` must be for this lineup and version. A `goal` comes before the shift."""
    state, route, moment = brigade.state, brigade.line.route, datetime.fromtimestamp(now, UTC)
    since = max((x.seq for x in latest.latest(line_id, _CHANGES, 1, until=until)), default=0)
    pairs = max(len(state.lineup) - 1, 1)
    kinds = [e.ItemTaken] if brigade.line.is_plain else [e.ItemTaken, e.ItemParked]
    taken = latest.latest(line_id, kinds, ITEMS_SHOWN * pairs * len(kinds), since, until)
    recent = latest.latest(line_id, output.KINDS, ITEMS_SHOWN + 1, since, until)
    enough = min(ITEMS_SHOWN * len(route.order), MOST_MADE)
    made = latest.latest(line_id, [e.PartMade, e.ItemCompleted], enough, since, until)

    earliest = min([moment, *(each.at for each in recent)])
    shifts = calendar.shifts_between(line_id, earliest, moment + timedelta.resolution)
    shift = goal or next((each for each in shifts if each.start <= moment < each.end), None)
    parts = [x.id for code in route.order for x in state.buffers.contents(code, PARTS_SHOWN)]

    places = (prediction.balance_point or prediction.shares) if prediction else None
    crew = Veil().crew(state.workers)
    handed = handoffs(taken, crew, route.work, places, route.steps)
    rate = output.output(
        recent,
        now,
        prediction.expected_per_hour if prediction else None,
        WorkingTime(brigade.line, shifts),
        lambda after, before: latest.times_between(line_id, after, before or state.seq + 1),
    )
    verdict = prediction.verdict if prediction else None
    return Measures(
        version=state.version,
        workers=crew,
        prediction=prediction and replace(prediction, workers=crew),
        handoffs=handed,
        output=rate,
        conditions=conditions.Conditions(
            conditions.repetition(handed, len(state.lineup), verdict),
            conditions.efficiency(rate, state, prediction),
            conditions.synchronization(made, route.order, state),
        ),
        shift=_count(line_id, shift, now, expected, until) if shift else None,
        arrivals=latest.arrivals(line_id, parts, until),
    )


def _count(
    line_id: int, shift: Shift, now: float, expected: Expected | None, until: latest.Until | None
) -> ShiftCount:
    times = finished.times(line_id, shift.start, shift.end, until and until.seq)
    found = shift_count(shift, [at.timestamp() for at in times], now, expected)
    found.starvations = latest.count_since(line_id, e.ItemStarved, shift.start, until)
    return found
