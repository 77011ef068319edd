"""Events, between the rules' types and the rows of the log."""

import re
from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import Any, NamedTuple, get_args

import msgspec
from django.db.models import QuerySet

from bbfloor.brigade import events
from bbfloor.brigade.errors import Refused
from bbfloor.brigade.state import State
from bbfloor.floor.models import Event, Receipt
from bbfloor.floor.statements import as_json, insert, insert_one


def name_of(kind: type) -> str:
    """`ItemTaken` is stored as `item_taken`."""
    return re.sub(r"(?<!^)(?=[A-Z])", "_", kind.__name__).lower()


EVENT_TYPES: dict[str, type] = {name_of(kind): kind for kind in get_args(events.Event)}


class Entry(NamedTuple):
    seq: int
    at: datetime
    version: int
    event: events.Event


class Asked(NamedTuple):
    """What a receipt says of an action, apart from its answer."""

    line_id: int
    action_id: str
    action: str
    actor: str
    at: datetime


def refuse(asked: Asked, seq: int, refusal: Refused) -> None:
    answer = {"seq": seq, "refusal": as_json([refusal.code, refusal.detail])}
    insert_one(Receipt, {**asked._asdict(), **answer})


def append(asked: Asked, before: State, new: list[events.Event]) -> None:
    """Store an action's receipt and events."""
    undoes = None
    if new and isinstance(new[0], events.TapUndone):
        undoes = Event.objects.get(line_id=asked.line_id, seq=new[0].first_seq).receipt_id
    answer = {"seq": before.seq + len(new), "undoes_id": undoes}
    receipt_id = insert_one(Receipt, {**asked._asdict(), **answer})
    rows, version = [], before.version
    for seq, event in enumerate(new, before.seq + 1):
        if isinstance(event, events.VersionPublished):
            version = event.version
        part = getattr(event, "part", None)
        rows.append(
            {
                "line_id": asked.line_id,
                "seq": seq,
                "type": name_of(type(event)),
                "at": asked.at,
                "data": as_json(event),
                "version": version,
                "receipt_id": receipt_id,
                "item": getattr(event, "item", part.item if part else None),
                "part": part.id if part else "",
            }
        )
    insert(Event, rows)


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
