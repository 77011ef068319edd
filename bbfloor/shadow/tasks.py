"""The Celery tasks for predictions, forecasts and marks, and when each is due."""

from collections.abc import Iterable
from contextlib import suppress
from datetime import timedelta
from functools import partial

from django.conf import settings
from django.db.models import F, Q, QuerySet
from django.utils import timezone

from bbfloor.celery import app
from bbfloor.floor.models import Floor
from bbfloor.lines.models import Line
from bbfloor.lines.versions import published
from bbfloor.shadow import forecasts, predictions, queue, tuning
from bbfloor.shadow.models import Outlook
from bbfloor.shadow.queue import Policy, Work

# Plain taps change little, so a result may grow this old before they renew it.
REFRESH = timedelta(seconds=5)  # a prediction
FORECAST_REFRESH = timedelta(seconds=30)
WATCHED = timedelta(seconds=10)  # a forecast that someone is looking at
IDLE = timedelta(minutes=2)  # a forecast with no change but the time left
REST = timedelta(seconds=1)  # between two forecasts of a line
# The embedded worker shares one interpreter with the taps, so more runs would only slow them.
AT_ONCE, BATCH = (32, 8) if settings.REDIS_URL else (1, 1)


def _in_use() -> QuerySet[Floor]:
    return Floor.objects.filter(line__in=Line.objects.in_use())


def _due(result: str, refresh: timedelta, idle: timedelta | None = None) -> Iterable[int]:
    """The lines whose row of that name is missing, behind the log or idle. The oldest go first."""
    now, lines = timezone.now(), _in_use().alias(at=F(f"line__{result}__computed_at"))
    due = Q(at=None) | Q(seq__gt=F(f"line__{result}__seq"), at__lt=now - refresh)
    if idle:
        due |= Q(at__lt=now - idle)
    return lines.filter(due).order_by(F("at").asc(nulls_first=True)).values_list("pk", flat=True)


_due_predictions = partial(_due, "prediction", refresh=REFRESH)
_due_forecasts = partial(_due, "outlook", refresh=FORECAST_REFRESH, idle=IDLE)


@app.task(base=Work, policy=Policy(at_once=AT_ONCE, ahead=8, due=_due_predictions, batch=8))
def predict(line_id: int) -> None:
    with suppress(Floor.DoesNotExist):  # the line was deleted meanwhile
        if _in_use().filter(pk=line_id).exists():
            predictions.store(line_id, predictions.compute(line_id))


@app.task(base=Work, policy=Policy(at_once=AT_ONCE, rest=REST, due=_due_forecasts, batch=BATCH))
def forecast(line_id: int) -> None:
    with suppress(Floor.DoesNotExist):
        if _in_use().filter(pk=line_id).exists():
            forecasts.store(line_id, *forecasts.compute(line_id, timezone.now()))


def _due_tunings() -> Iterable[int]:
    """A change of crew asks for a run at once. This finds those that no server saw."""
    versions = _in_use().filter(pk__in=_due("tuning", refresh=FORECAST_REFRESH))
    return [
        pk for pk, at in versions.values_list("pk", "version") if not published(at).line.is_plain
    ]


@app.task(base=Work, policy=Policy(at_once=AT_ONCE, due=_due_tunings, batch=BATCH))
def tune(line_id: int) -> None:
    with suppress(Floor.DoesNotExist):
        if _in_use().filter(pk=line_id).exists():
            tuning.renew(line_id)


def want_watched_forecast(line_id: int) -> None:
    """Unless the last one is fresh enough for someone who is looking, or the next is asked for."""
    now, asked = timezone.now(), queue.wanted_at(forecast.name, [line_id]).get(line_id)
    current = Q(seq__gte=F("line__floor__seq"), computed_at__gte=now - FORECAST_REFRESH)
    enough = current | Q(computed_at__gte=now - WATCHED)
    if asked:
        enough |= Q(computed_at__lt=asked)
    if not Outlook.objects.filter(enough, line_id=line_id).exists():
        queue.want(forecast.name, line_id)


@app.task
def sweep(most: int = 5) -> bool:
    """What a server's dispatcher does, for `celery beat`. True if more routine runs are due."""
    more = [queue.want_due(task, most) for task in queue.kinds()]
    queue.sweep(queue.kinds(), routine=most)
    return any(more)
