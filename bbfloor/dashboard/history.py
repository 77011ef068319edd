"""The end of a line's log. Each query walks an index backwards, so the log's length is no cost."""

from collections.abc import Iterable

from bbfloor.floor import log
from bbfloor.floor.models import Event


def latest_of_each(line_id: int, kinds: Iterable[type], count: int) -> list[log.Entry]:
    """The last standing events of each kind, in order.

    One query for all kinds would have to sort every event of those kinds.
    """
    standing = Event.objects.standing().filter(line_id=line_id).order_by("-at", "-pk")
    found = (
        each for name in log.names(kinds) for each in log.read(standing.filter(type=name)[:count])
    )
    return sorted(found, key=lambda entry: entry.seq)


def latest(line_id: int, kinds: Iterable[type], count: int, after: int = 0) -> list[log.Entry]:
    """The last standing events of these kinds together, with none missing between them."""
    return [each for each in latest_of_each(line_id, kinds, count)[-count:] if each.seq > after]


def age_of(line_id: int, seq: int, now: float) -> float:
    """In seconds. An event that has not happened has none."""
    at = Event.objects.filter(line_id=line_id, seq=seq).values_list("at", flat=True).first()
    return now - at.timestamp() if at else 0.0
