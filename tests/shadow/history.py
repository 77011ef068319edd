"""Puts a played shift into the database, as if it had just been worked."""

from datetime import UTC, datetime

import msgspec
from django.utils import timezone

from bbfloor.floor import log, recall, rows
from bbfloor.floor.models import Event, Receipt
from bbfloor.shadow import forecasts
from tests.planning.played import Played
from tests.support import StoredLine


def worked_line(line, speeds, items=30, player=Played, **habits):
    stored, shift = StoredLine(line), player(line, speeds, **habits)
    opening = stored.state.seq
    shift.play(items=items)
    now = timezone.now()
    receipt = Receipt.objects.create(line_id=stored.pk, action_id="played", at=now, seq=0)
    Event.objects.bulk_create(
        Event(
            line_id=stored.pk,
            seq=seq,
            type=log.name_of(type(event)),
            at=datetime.fromtimestamp(now.timestamp() - shift.now + at, UTC),
            data=msgspec.to_builtins(event),
            version=version,
            receipt=receipt,
        )
        for seq, at, version, event in shift.log[opening:]
    )
    rows.store(rows.snapshot(stored.pk), shift.brigade, recall.new_stamp())
    return stored


def run_forecast(line):
    """What the Celery task does, here and now."""
    forecasts.store(line.pk, *forecasts.compute(line.pk, timezone.now()))
    return forecasts.latest(line.pk)
