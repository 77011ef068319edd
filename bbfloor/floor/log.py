"""Events, between the rules' types and the rows of the log."""

import re
from collections.abc import Iterable, Iterator
from datetime import datetime
from functools import cache
from typing import Any, NamedTuple, get_args

import msgspec
from django.db.models import QuerySet

from bbfloor.brigade import events
from bbfloor.brigade.errors import Refused
from bbfloor.brigade.state import State
from bbfloor.floor.models import Event, Receipt
from bbfloor.floor.statements import add_events
from bbfloor.sql import Statement, as_json, as_time, inserts


def name_of(kind: type) -> str:
    """`ItemTaken` is stored as `item_taken`."""
    return _snake_case(kind.__name__)


@cache
def _snake_case(name: str) -> str:
    return re.sub(r"(?<!^)(?=[A-Z])", "_", name).lower()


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


def refusal(asked: Asked, seq: int, refused: Refused) -> Iterator[Statement]:
    """What stores the receipt of an action that was refused."""
    return _receipt(asked, seq=seq, refusal=as_json([refused.code, refused.detail]))


def addition(asked: Asked, before: State, new: list[events.Event]) -> list[Statement]:
    """What stores an action's receipt and events."""
    undoes = None
    if new and isinstance(new[0], events.TapUndone):
        undoes = Event.objects.get(line_id=asked.line_id, seq=new[0].first_seq).receipt_id
    rows, version, at = [], before.version, as_time(asked.at)
    for seq, event in enumerate(new, before.seq + 1):
        if isinstance(event, events.VersionPublished):
            version = event.version
        part = getattr(event, "part", None)
        rows.append(
            {
                "line_id": asked.line_id,
                "seq": seq,
                "type": name_of(type(event)),
                "at": at,
                "data": as_json(event),
                "version": version,
                "item": getattr(event, "item", part.item if part else None),
                "part": part.id if part else "",
            }
        )
    return [
        *_receipt(asked, seq=before.seq + len(new), undoes_id=undoes),
        *add_events(asked.line_id, asked.action_id, rows),
    ]


def _receipt(asked: Asked, **answer: object) -> Iterator[Statement]:
    return inserts(Receipt, [{**asked._asdict(), "at": as_time(asked.at), **answer}])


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
