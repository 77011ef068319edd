"""Replaying a line's log to check the rows that were folded from it."""

from collections.abc import Iterator
from dataclasses import fields

import msgspec

from bbfloor.brigade.fold import apply
from bbfloor.brigade.state import State
from bbfloor.floor import log, rows
from bbfloor.floor.models import Event, Floor, Part


def differences(line_id: int) -> list[str]:
    """Safe on a running line."""
    with rows.one_moment():
        return list(_differences(line_id))


def _differences(line_id: int) -> Iterator[str]:
    stored = rows.load(Floor.objects.get(pk=line_id)).brigade.state
    replayed = State()
    try:
        for entry in log.read(Event.objects.filter(line_id=line_id)):
            if entry.seq != replayed.seq + 1:
                yield f"event {replayed.seq + 1} is missing from the log"
                return
            apply(replayed, entry.event)
    except (KeyError, ValueError, msgspec.ValidationError) as error:
        yield f"the log cannot be replayed at or just after event {replayed.seq}: {error!r}"
        return
    for field in fields(State):
        ours, theirs = getattr(stored, field.name), getattr(replayed, field.name)
        if ours != theirs:
            yield f"{field.name}: stored {ours}, but the log gives {theirs}"
    labels = set(Part.objects.filter(line_id=line_id).values_list("label", flat=True))
    for label in sorted(labels - {part.label for part in stored.buffers}):
        yield f"label {label}: stored, but the log gives no such label"
