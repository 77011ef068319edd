"""The state of a line, between the rules' types and its rows."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from copy import copy
from dataclasses import dataclass, replace
from datetime import datetime
from zoneinfo import ZoneInfo

import msgspec
from django.db import connection, transaction

from bbfloor.brigade import state as rules
from bbfloor.brigade.brigade import Brigade
from bbfloor.brigade.buffers import Buffers, Part
from bbfloor.brigade.memo import Memo
from bbfloor.floor import models, statements
from bbfloor.lines.versions import id_of_version, published
from bbfloor.people.models import Worker
from bbfloor.site import Site
from bbfloor.sql import Statement, as_json, deletes, inserts, run

_COUNTERS = (
    "seq",
    "running",
    "stop_at",
    "completed",
    "starvations",
    "last_item",
    "last_stock",
    "pause_reason",
)


@dataclass(frozen=True)
class Loaded:
    line_id: int
    brigade: Brigade
    people: dict[str, Worker]  # by code
    log_id: str = ""
    per_person: bool = True  # may speeds be shown?
    time_zone: str = "UTC"

    def on_day_of(self, moment: datetime) -> "Loaded":
        """Without the skills that have expired by then."""
        known = self.brigade.workers
        if not any(each.until for each in known.values()):
            return self
        day = moment.astimezone(ZoneInfo(self.time_zone)).date().isoformat()
        workers = {code: each.on(day) for code, each in known.items()}
        return replace(self, brigade=replace(self.brigade, workers=workers))

    def knowing(self, others: Collection[Worker]) -> "Loaded":
        """With workers from outside the lineup, whom an action names."""
        if not others:
            return self
        return self._with({**{worker.code: worker for worker in others}, **self.people})

    def lineup_only(self) -> "Loaded":
        lineup = self.brigade.state.workers
        if len(lineup) == len(self.people):
            return self
        return self._with({code: self.people[code] for code in lineup})

    def _with(self, people: dict[str, Worker]) -> "Loaded":
        known = self.brigade.workers
        workers = {code: known.get(code) or each.for_rules() for code, each in people.items()}
        return replace(self, brigade=replace(self.brigade, workers=workers), people=people)


def snapshot(line_id: int) -> Loaded:
    """The line as of one moment, without holding up a tap. Raises `Floor.DoesNotExist`."""
    with one_moment():
        return load(models.Floor.objects.get(pk=line_id))


@contextmanager
def one_moment() -> Iterator[None]:
    """Reads inside this all see the same commits, and take no lock."""
    # On SQLite, Django does not know of the transaction that is begun below.
    if connection.in_atomic_block or getattr(connection.connection, "in_transaction", False):
        yield
    elif connection.vendor == "postgresql":
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield
    else:
        # `atomic` would begin IMMEDIATE, and so queue with the writers.
        with connection.cursor() as cursor:
            cursor.execute("BEGIN DEFERRED")
            try:
                yield
            finally:
                connection.connection.rollback()


def load(floor: models.Floor, buffers: Buffers | None = None) -> Loaded:
    """The buffers are read too, unless they are given."""
    return load_all([floor], {} if buffers is None else {floor.pk: buffers})[floor.pk]


def load_all(
    floors: Collection[models.Floor], buffers: Mapping[int, Buffers] | None = None
) -> dict[int, Loaded]:
    """In a fixed number of queries."""
    if not floors:
        return {}
    ids, given = [each.pk for each in floors], buffers or {}
    places, items, parts = defaultdict(list), defaultdict(list), defaultdict(list)
    for place in models.Place.objects.filter(line_id__in=ids).select_related("worker"):
        places[place.line_id].append(place)
    for row in models.Item.objects.filter(line_id__in=ids):
        item = rules.Item(row.number, row.step, row.holder or None, tuple(row.skipped))
        items[row.line_id].append(item)
    unread = models.Part.objects.filter(line_id__in=set(ids) - given.keys())
    for each in unread.values_list("line_id", "buffer", "origin", "serial", "item"):
        parts[each[0]].append(Part(*each[1:]))
    stock = {pk: Buffers(parts[pk]) for pk in ids} | dict(given)
    site = Site.current()
    return {
        each.pk: _loaded(each, places[each.pk], items[each.pk], stock[each.pk], site)
        for each in floors
    }


def _loaded(
    floor: models.Floor,
    places: list[models.Place],
    items: list[rules.Item],
    buffers: Buffers,
    site: Site,
) -> Loaded:
    current = published(floor.version_id)
    coming = published(floor.next_version_id) if floor.next_version_id else None
    state = rules.State(
        version=current.number if floor.seq else 0,  # the log's first event publishes it
        next_version=coming.number if coming else None,
        lineup=[_place(row) for row in places],
        items={item.id: item for item in items},
        buffers=buffers,
        calls=msgspec.convert(floor.calls, list[rules.Call]),
        marks=tuple(floor.marks),
        **{name: getattr(floor, name) for name in _COUNTERS},
    )
    people = {row.worker.code: row.worker for row in places}
    workers = {code: worker.for_rules() for code, worker in people.items()}
    memo = msgspec.convert(floor.memo, Memo, str_keys=True)
    brigade = Brigade(current.line, workers, state, memo, coming.line if coming else None)
    return Loaded(
        floor.pk, brigade, people, str(floor.log_id), site.per_person_figures, site.time_zone
    )


def store(before: Loaded, after: Brigade, stamp: int, also: Iterable[Statement] = ()) -> None:
    """Write what differs. What a plain tap changes goes in one round trip, with `also`."""
    line_id, old, new = before.line_id, before.brigade.state, after.state
    if (old.version, old.next_version) != (new.version, new.next_version):
        models.Floor.objects.filter(pk=line_id).update(
            version_id=id_of_version(line_id, new.version),
            next_version_id=new.next_version and id_of_version(line_id, new.next_version),
        )
    if old.lineup != new.lineup:
        _store_lineup(before, new)
    for code, worker in before.brigade.workers.items():
        if after.workers[code].speed != worker.speed:
            changed = copy(before.people[code])
            changed.speed = after.workers[code].speed
            changed.save(update_fields=["speed"])
    counters = {name: getattr(new, name) for name in _COUNTERS}
    notes = {"calls": as_json(new.calls), "memo": as_json(after.memo)}
    if old.marks != new.marks:
        notes["marks"] = as_json(new.marks)
    floor = statements.update_floor(line_id, {**counters, **notes, "stamp": stamp})
    run(*also, floor, *_store_items(line_id, old, new), *_store_parts(line_id, old, new))


def _store_items(line_id: int, old: rules.State, new: rules.State) -> Iterator[Statement]:
    yield from deletes(models.Item, "number", old.items.keys() - new.items.keys(), line_id=line_id)
    yield from statements.put_items(
        [
            {
                "line_id": line_id,
                "number": item.id,
                "step": item.step,
                "holder": item.holder or "",
                "skipped": as_json(item.skipped),
            }
            for item in new.items.values()
            if item != old.items.get(item.id)
        ]
    )


def _store_parts(line_id: int, old: rules.State, new: rules.State) -> Iterator[Statement]:
    changed = old.buffers.difference(new.buffers)
    gone = (part.serial for part in changed if part in old.buffers)
    yield from deletes(models.Part, "serial", gone, line_id=line_id)
    yield from inserts(
        models.Part,
        [
            {
                "line_id": line_id,
                "buffer": part.buffer,
                "origin": part.origin,
                "serial": part.serial,
                "item": part.item,
                "label": part.label,
            }
            for part in changed
            if part in new.buffers
        ],
    )


def _store_lineup(before: Loaded, new: rules.State) -> None:
    places = [
        {
            "line_id": before.line_id,
            "worker_id": before.people[place.worker].pk,
            "rank": rank,
            "leaving": place.leaving,
            "starved": place.starved and as_json(place.starved),
            "skills": as_json(place.skills),
        }
        for rank, place in enumerate(new.lineup)
    ]
    run(*deletes(models.Place, "line_id", [before.line_id]), *inserts(models.Place, places))
    for code in set(new.workers) - set(before.brigade.state.workers):
        if (newcomer := before.people[code]).line_id != before.line_id:
            newcomer.line_id = before.line_id
            newcomer.save(update_fields=["line", "code"])


def _place(row: models.Place) -> rules.Place:
    starved = msgspec.convert(row.starved, rules.Starvation) if row.starved else None
    return rules.Place(row.worker.code, row.leaving, starved, tuple(row.skills))
