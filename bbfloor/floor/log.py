"""Events, between the rules' types and the rows of the log."""

import re
from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import Any, NamedTuple, get_args

import msgspec
from django.db.models import QuerySet

from bbfloor.brigade import events
from bbfloor.floor.models import Event, Receipt


def name_of(kind: type) -> str:
    """`ItemTaken` is stored as `item_taken`."""
    return re.sub(r"(?<!^)(?=[A-Z])", "_", kind.__name__).lower()


EVENT_TYPES: dict[str, type] = {name_of(kind): kind for kind in get_args(events.Event)}


class Entry(NamedTuple):
    seq: int
    at: datetime
    version: int
    event: events.Event


def append(receipt: Receipt, new: list[events.Event], version: int) -> None:
    """Store an action's events. `version` is the one in force before them."""
    rows = []
    for seq, event in enumerate(new, receipt.seq - len(new) + 1):
        if isinstance(event, events.VersionPublished):
            version = event.version
        part = getattr(event, "part", None)
        rows.append(
            Event(
                line_id=receipt.line_id,
                seq=seq,
                type=name_of(type(event)),
                at=receipt.at,
                data=msgspec.to_builtins(event),
                version=version,
                receipt=receipt,
                item=getattr(event, "item", part.item if part else None),
                part=part.id if part else "",
            )
        )
    Event.objects.bulk_create(rows)


def read(rows: QuerySet[Event]) -> Iterator[Entry]:
    """Streams, so a whole log fits in little memory."""
    columns = rows.values_list("seq", "at", "version", "type", "data")
    for seq, at, version, name, data in columns.iterator(chunk_size=2000):
        yield Entry(seq, at, version, decode(name, data))


def decode(name: str, data: dict[str, Any]) -> events.Event:
    event: events.Event = msgspec.convert(data, EVENT_TYPES[name])
    return event


def names(kinds: Iterable[type]) -> list[str]:
    """For `Event.objects.filter(type__in=...)`."""
    return [name_of(kind) for kind in kinds]
