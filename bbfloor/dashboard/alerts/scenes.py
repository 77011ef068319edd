"""The scenes of any number of lines, in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Collection
from datetime import datetime
from typing import Any
from uuid import UUID

from django.db.models import BigIntegerField, F, Max, OuterRef, Q, QuerySet, Subquery
from django.db.models.functions import Coalesce

from bbfloor.brigade import events as e
from bbfloor.brigade.brigade import Brigade
from bbfloor.dashboard.alerts import cache
from bbfloor.dashboard.alerts.alert import Better, Scene
from bbfloor.floor import log, models, recall, rows
from bbfloor.people.models import SignIn, Tablet
from bbfloor.planning.calendar import Shift
from bbfloor.planning.live import live_line
from bbfloor.planning.working_time import WorkingTime
from bbfloor.shadow import tuning
from bbfloor.shadow.whatif.present import basis_of
from bbfloor.shifts.day import has_expired
from bbfloor.site import Site

_PARKING = log.names([e.ItemStarted, e.ItemParked])


def scenes_of(line_ids: Collection[int], site: Site, now: datetime) -> dict[int, Scene]:
    """By ID, of those that are published."""
    with rows.one_moment():
        floors = _floors(line_ids)
        loaded, parked, heard = recall.of_all(floors), _parked_at(line_ids), _heard_at(line_ids)
        signed_in = _signed_in_at(line_ids)
    brigades = {floor: loaded[floor.pk].brigade for floor in floors}
    tuned = tuning.current(
        {
            floor.pk: basis_of(floor.version_id, live_line(brigade).workers)
            for floor, brigade in brigades.items()
            if not brigade.line.is_plain
        }
    )
    found = {}
    for floor, brigade in brigades.items():
        pk = floor.pk
        shifts = cache.shifts_around(site, pk, now)
        found[pk] = Scene(
            brigade,
            now.timestamp(),
            working=WorkingTime(brigade.line, shifts),
            moments=[(floor.changed_at or now).timestamp()],
            started_at=(floor.started_at or now).timestamp(),
            better=_better(brigade, floor.version_id, tuned.get(pk)),
            parked_at=parked[pk],
            heard_at=heard[pk],
            unpredicted_at=floor.unpredicted_at and floor.unpredicted_at.timestamp(),
            per_person=site.per_person_figures,
            not_signed_in=_missing(brigade.state.workers, signed_in[pk], shifts, now),
            crewed_at=max(
                (x.timestamp() for x in (floor.joined_at, floor.skilled_at) if x), default=0
            ),
            today=now.astimezone(site.zone).date(),
        )
    return cache.with_waits(found, {floor.pk: floor.version_id for floor in floors})


def _better(brigade: Brigade, version_id: UUID, tuned: tuning.Tuned | None) -> Better | None:
    if brigade.line.is_plain:
        return cache.slowest_first(version_id, brigade.lineup)
    if tuned is None:
        return None
    order = tuple(brigade.state.workers[rank] for rank in tuned.best)
    return Better(order, tuned.best_items_per_hour, tuned.items_per_hour)


def _floors(line_ids: Collection[int]) -> list[Any]:
    own = models.Event.objects.filter(line_id=OuterRef("pk")).order_by()

    def last(kind: type) -> Subquery:
        return _time_of(own.filter(type=log.name_of(kind)).order_by("-at"))

    floors = models.Floor.objects.filter(pk__in=line_ids).annotate(
        predicted=Coalesce("line__prediction__seq", 0, output_field=BigIntegerField()),
        changed_at=_time_of(own.filter(seq=OuterRef("seq"))),
        started_at=last(e.LineStarted),
        joined_at=last(e.WorkerJoined),
        skilled_at=last(e.SkillsChanged),
        unpredicted_at=_time_of(own.filter(seq=OuterRef("predicted") + 1)),
    )
    return list(floors)


def _parked_at(line_ids: Collection[int]) -> dict[int, dict[int, float]]:
    own = models.Event.objects.filter(line_id=OuterRef("line_id"), item=OuterRef("number"))
    # An aggregate keeps the database on the item's index. With a limit it may walk the whole log.
    last = own.order_by().values("item").annotate(last=Max("at", filter=Q(type__in=_PARKING)))
    parked = models.Item.objects.filter(line_id__in=line_ids, holder="")
    found = defaultdict[int, dict[int, float]](dict)
    for pk, item, at in parked.values_list("line_id", "number", Subquery(last.values("last"))):
        found[pk][item] = at.timestamp()
    return found


def _heard_at(line_ids: Collection[int]) -> dict[int, dict[str, float]]:
    """A device that has just been paired has not had time to connect."""
    tablets = Tablet.objects.filter(
        line_id__in=line_ids, worker__place__line=F("line"), paired_at__isnull=False
    )
    found = defaultdict[int, dict[str, float]](dict)
    for pk, worker, *times in tablets.values_list(
        "line_id", "worker__code", "paired_at", "seen_at"
    ):
        found[pk][worker] = max(at.timestamp() for at in times if at)
    return found


def _missing(
    lineup: list[str], signed_in: dict[str, datetime], shifts: list[Shift], now: datetime
) -> list[str]:
    """Nobody is missed on a line where nobody signs in, such as one that a program drives."""
    present = {code for code, at in signed_in.items() if not has_expired(at, shifts, now)}
    return [code for code in lineup if code not in present] if signed_in else []


def _signed_in_at(line_ids: Collection[int]) -> dict[int, dict[str, datetime]]:
    sign_ins = SignIn.objects.filter(line_id__in=line_ids, worker__place__line=F("line"))
    found = defaultdict[int, dict[str, datetime]](dict)
    for pk, worker, at in sign_ins.values_list("line_id", "worker__code", "at"):
        found[pk][worker] = at
    return found


def _time_of(events: QuerySet[models.Event]) -> Subquery:
    return Subquery(events.values("at")[:1])
