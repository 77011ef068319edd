"""The Celery tasks for predictions and forecasts. A line has at most one of each waiting."""

from contextlib import suppress
from datetime import datetime, timedelta

from django.db.models import F, Q
from django.utils import timezone

from bbfloor.celery import app
from bbfloor.floor.models import Floor
from bbfloor.shadow import forecasts, predictions, retention, turns
from bbfloor.shadow.models import Prediction

# Plain taps change little, so they refresh a prediction no more often than this.
REFRESH = timedelta(seconds=5)
# After this long, a run that was queued is taken to be lost.
PATIENCE = timedelta(seconds=15)


@app.task(expires=PATIENCE.total_seconds())
def predict(line_id: int) -> None:
    # Cleared first: a change that comes while this runs needs a run of its own.
    if Prediction.objects.filter(line_id=line_id).update(queued_at=None):
        predictions.store(line_id, predictions.compute(line_id))


@app.task
def sweep(most: int = 5) -> bool:
    """Request runs for lines that have changed since their prediction. True if more are due."""
    found = due_lines(most + 1)
    for line_id in found[:most]:
        request_prediction(line_id)
    retention.request_unlinking()
    return len(found) > most


def due_lines(most: int) -> list[int]:
    """Those that have waited longest."""
    due = Q(line__prediction__computed_at__isnull=True) | Q(
        line__prediction__seq__lt=F("seq"),
        line__prediction__computed_at__lt=timezone.now() - REFRESH,
    )
    waiting = Q(line__prediction__queued_at__gt=timezone.now() - PATIENCE)
    oldest_first = F("line__prediction__computed_at").asc(nulls_first=True)
    lines = Floor.objects.filter(due).exclude(waiting).order_by(oldest_first)
    return list(lines.values_list("pk", flat=True)[:most])


def request_prediction(line_id: int) -> None:
    now = timezone.now()
    row = Prediction.objects.filter(line_id=line_id)
    if row.exclude(queued_at__gt=now - PATIENCE).update(queued_at=now) or _is_first(line_id, now):
        try:
            predict.delay(line_id)
        except Exception:
            row.update(queued_at=None)
            raise


def _is_first(line_id: int, now: datetime) -> bool:
    return Prediction.objects.get_or_create(line_id=line_id, defaults={"queued_at": now})[1]


@app.task(expires=turns.PATIENCE.total_seconds())
def forecast(line_id: int) -> None:
    try:
        with suppress(Floor.DoesNotExist):  # the line was deleted meanwhile
            forecasts.store(line_id, *forecasts.compute(line_id, timezone.now()))
    finally:
        turns.release(line_id)
    # Routine turns wait for the dispatcher, whose beat bounds their cost.
    request_forecast(routine=False)


def request_forecast(*, routine: bool) -> None:
    """For the line whose turn it is, if any."""
    if (line_id := turns.claim(routine=routine)) is not None:
        try:
            forecast.delay(line_id)
        except Exception:
            turns.release(line_id, unsent=True)
            raise
