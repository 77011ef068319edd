"""Computing, storing and reading a line's forecast."""

from collections.abc import Collection, Sequence
from dataclasses import astuple
from datetime import datetime, timedelta

import msgspec
import numpy as np
from django.db.models import Q
from django.utils import timezone

from bbfloor.brigade.brigade import Brigade
from bbfloor.floor import recall, rows
from bbfloor.history import finished
from bbfloor.history.latest import time_of
from bbfloor.people.models import Worker
from bbfloor.planning.breaks import after_working, working_seconds
from bbfloor.planning.forecast import Band, FanPoint, Items
from bbfloor.planning.learning.expectation import expect
from bbfloor.planning.learning.output import has_stood_still
from bbfloor.planning.working_time import WorkingTime
from bbfloor.shadow import goals, learning, queue
from bbfloor.shadow.compiler import prepare_benches
from bbfloor.shadow.learning import Learnt
from bbfloor.shadow.models import FORECAST, Outlook
from bbfloor.shifts import calendar
from bbfloor.shifts.forecasts import record_forecast

OLD = timedelta(minutes=5)
LATE = timedelta(seconds=20)  # for a run that was asked for


class ExpectedCount(msgspec.Struct):
    at: datetime
    p10: int
    p50: int
    p90: int


class ForecastBasis(msgspec.Struct):
    """What the recent log showed. `pace` is the line's output over the model's."""

    items: int
    seconds: float
    cv: float
    pace: float
    scrapped: dict[str, int]
    stoppages: int
    stoppage_seconds: float
    runs: int


class LineForecast(msgspec.Struct):
    """Counts are from the horizon's start, so they include `made`. `items` is null with no lineup,
    and with one that cannot finish an item.

    A paused line is taken to resume now. `handoffs` are positions along the route, late in the
    horizon. `updating`: a newer forecast is on its way. `stale`: it should have come by now.
    `idle`: the line runs, but nobody has tapped for long. Work is taken to start now.
    """

    seq: int
    computed_at: datetime
    version: int
    workers: list[str]
    work: float
    running: bool
    stop_at: int | None
    horizon: goals.Horizon
    made: int
    items: Items | None = None
    target_chance: float | None = None
    handoffs: tuple[Band | None, ...] = ()
    fan: tuple[ExpectedCount, ...] = ()
    basis: ForecastBasis | None = None
    age_seconds: float = 0.0
    updating: bool = False
    stale: bool = False
    idle: bool = False


def compute(line_id: int, now: datetime) -> tuple[LineForecast, Learnt]:
    """The same state, lessons and time give the same result."""
    with rows.one_moment():
        brigade = recall.current(line_id).brigade
        horizon = goals.horizon_for(line_id, now)
        made = finished.count(line_id, horizon.since)
    state, learnt = brigade.state, learning.current(line_id, brigade, now)
    result = LineForecast(
        seq=state.seq,
        computed_at=now,
        version=state.version,
        workers=state.workers,
        work=brigade.line.route.work,
        running=state.running,
        stop_at=state.stop_at,
        horizon=horizon,
        made=made,
        idle=state.running and _is_idle(line_id, brigade, now),
    )
    if not state.lineup or brigade.shortfall:
        return result, learnt

    if not brigade.line.is_plain:
        prepare_benches()
    expected = expect(
        brigade,
        now.timestamp(),
        learnt.lessons,
        seconds=max(working_seconds(now, horizon.until, horizon.breaks), 1),
        target=None if horizon.target is None else max(horizon.target - made, 0),
        stored=dict(Worker.objects.filter(line_id=line_id).values_list("code", "speed")),
    )
    found, items = expected.forecast, expected.forecast.items
    result.items = Items(made + items.mean, made + items.p10, made + items.p50, made + items.p90)
    result.target_chance, result.handoffs = found.target_chance, found.handoffs
    result.fan = _fan(found.fan, made, now, horizon)
    scrap, stoppages = learnt.lessons.output.scrap, learnt.lessons.output.stoppages
    result.basis = ForecastBasis(
        items=scrap.items,
        seconds=stoppages.seconds,
        cv=learnt.lessons.speeds.cv,
        pace=expected.pace,
        scrapped=dict(scrap.counts),
        stoppages=stoppages.count,
        stoppage_seconds=sum(stoppages.durations),
        runs=expected.runs,
    )
    return result, learnt


def _is_idle(line_id: int, brigade: Brigade, now: datetime) -> bool:
    last = time_of(line_id, brigade.state.seq) or now
    working = WorkingTime(brigade.line, calendar.shifts_between(line_id, last, now))
    return has_stood_still(brigade.line, working.between(last.timestamp(), now.timestamp()))


def _fan(
    points: Sequence[FanPoint], made: int, now: datetime, horizon: goals.Horizon
) -> tuple[ExpectedCount, ...]:
    """On the plant's clock, with a point at both ends of each rest, so that it lies flat there."""
    moments = {
        min(after_working(now, p.seconds, horizon.breaks), horizon.until): p.seconds for p in points
    }
    for edge in (edge for each in horizon.breaks for edge in each if now < edge < horizon.until):
        moments[edge] = working_seconds(now, edge, horizon.breaks)
    seconds, *bands = zip(*map(astuple, points), strict=True)
    return tuple(
        ExpectedCount(at, *(made + round(np.interp(worked, seconds, band)) for band in bands))
        for at, worked in sorted(moments.items())
    )


def store(line_id: int, forecast: LineForecast, learnt: Learnt) -> None:
    """Runs can finish in any order. The condition keeps an older from replacing a newer."""
    older = Q(seq__lt=forecast.seq) | Q(seq=forecast.seq, computed_at__lt=forecast.computed_at)
    Outlook.objects.get_or_create(line_id=line_id)
    Outlook.objects.filter(older, line_id=line_id).update(
        seq=forecast.seq,
        computed_at=forecast.computed_at,
        forecast=msgspec.to_builtins(forecast),
        learnt=msgspec.to_builtins(learnt),
    )
    items, at = forecast.items, forecast.computed_at
    for_shift = forecast.running and forecast.horizon.source == "shift"
    if items and for_shift and (shift := calendar.shift_at(line_id, at)):
        record_forecast(line_id, shift, items.p10, items.p50, items.p90, at)


def latest(line_id: int) -> LineForecast | None:
    return latest_of([line_id]).get(line_id)


def latest_of(line_ids: Collection[int]) -> dict[int, LineForecast]:
    rows = Outlook.objects.filter(line_id__in=line_ids, forecast__isnull=False)
    asked = queue.wanted_at(FORECAST, line_ids)
    return {pk: _aged(stored, asked.get(pk)) for pk, stored in rows.values_list("pk", "forecast")}


def _aged(stored: object, asked_at: datetime | None) -> LineForecast:
    forecast, now = msgspec.convert(stored, LineForecast), timezone.now()
    wanted_at = asked_at if asked_at and asked_at > forecast.computed_at else None
    overdue = wanted_at is not None and now > wanted_at + LATE
    forecast.age_seconds = max((now - forecast.computed_at).total_seconds(), 0.0)
    forecast.updating = wanted_at is not None
    forecast.stale = overdue or now > min(forecast.computed_at + OLD, forecast.horizon.until)
    return forecast
