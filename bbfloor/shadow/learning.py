"""Reading a bounded piece of a line's log for what it teaches."""

from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any, get_args
from uuid import UUID

import msgspec
from django.utils import timezone

from bbfloor.brigade import events as e
from bbfloor.brigade.brigade import Brigade
from bbfloor.floor import log
from bbfloor.floor.models import Event
from bbfloor.lines.versions import line_of_version
from bbfloor.people.directory import directory
from bbfloor.people.models import Worker
from bbfloor.planning.learning.history import Entry, in_working_time
from bbfloor.planning.learning.lessons import Lessons, learn
from bbfloor.planning.learning.output import LONGEST_STOPPAGE, EndsMarks
from bbfloor.planning.working_time import WorkingTime
from bbfloor.shadow.models import Outlook
from bbfloor.shifts import calendar
from bbfloor.site import Site

# The latest events are read: enough for this many items, within bounds.
ITEMS, FEWEST_EVENTS, MOST_EVENTS = 100, 6_000, 20_000
UNREAD = log.names([e.PartMade, e.PartUsed, e.PartReserved, e.ItemCompleted])
CHANGE_MARKS = log.names([e.MarksChosen, *get_args(EndsMarks)])

# The log is read again after this long, or once it has grown by this share of what was read.
RELEARN = timedelta(minutes=2)
GROWTH = 0.1
OUTLIVED = timedelta(hours=1)  # where names expire


class Learnt(msgspec.Struct):
    seq: int
    at: datetime
    version: int
    with_speeds: bool
    lessons: Lessons
    name_days: int | None = None
    people: dict[str, UUID] = {}  # whom the estimates are of, by code
    idle_seconds: float = 0.0  # since the last event


def learning_is_on() -> bool:
    """May workers be timed? If not, no speed is estimated, stored or shown."""
    site = Site.current()
    return site.learn_speeds and site.per_person_figures


def stored(line_id: int) -> Learnt | None:
    """None too if it may rest on taps whose names are no longer kept, or a code has passed on."""
    found = Outlook.objects.filter(line_id=line_id).values_list("learnt", flat=True).first()
    if not found:
        return None
    learnt, days = msgspec.convert(found, Learnt), Site.current().name_days
    outlived = days and (learnt.name_days != days or timezone.now() - learnt.at > OUTLIVED)
    passed_on = any(learnt.people.get(code, who) != who for code, who in _present(line_id).items())
    return None if outlived or passed_on else learnt


def current(line_id: int, brigade: Brigade, now: datetime) -> Learnt:
    """The stored lessons while they are good enough, else new ones."""
    old, state, with_speeds = stored(line_id), brigade.state, learning_is_on()
    if old and (old.version, old.with_speeds) == (state.version, with_speeds):
        new = state.seq - old.seq
        is_recent = new < GROWTH * min(old.seq, _reach(brigade)) and now < old.at + RELEARN
        if (new >= 0 and is_recent) or (new == 0 and old.idle_seconds > LONGEST_STOPPAGE):
            return old
    logged = _read(line_id, state.seq - _reach(brigade), state.seq)
    first, last = (logged[0].at, logged[-1].at) if logged else (now, now)
    working = WorkingTime(brigade.line, calendar.shifts_between(line_id, first, max(last, now)))
    named, people = _of_present_holders(line_id, logged)
    entries = list(in_working_time(named, working))
    if entries and brigade.line.leaves_ready:
        entries.insert(0, entries[0]._replace(seq=0, event=_marks_before(line_id, logged[0])))
    idle = working.between(last.timestamp(), now.timestamp())
    lessons = learn(
        entries,
        {n: line_of_version(line_id, n) for n in {entry.version for entry in entries}},
        brigade.line,
        speeds=with_speeds,
        now=entries[-1].at + idle if entries else None,
    )
    learnt = Learnt(state.seq, now, state.version, with_speeds, lessons, Site.current().name_days)
    learnt.people = {code: people[code] for code in lessons.speeds.estimates if code in people}
    learnt.idle_seconds = (now - last).total_seconds()
    return learnt


def _read(line_id: int, after: int, last: int) -> list[log.Entry]:
    rows = Event.objects.filter(line_id=line_id, seq__gt=after, seq__lte=last)
    if names_since := Site.current().names_since(timezone.now()):
        rows = rows.filter(at__gte=names_since)
    return list(log.read(rows.exclude(type__in=UNREAD)))


def _marks_before(line_id: int, first: log.Entry) -> e.MarksChosen:
    """Output under marks that are not known could not be compared with the model's."""
    earlier = Event.objects.filter(line_id=line_id, at__lte=first.at, seq__lt=first.seq)
    # One kind at a time, so that the index finds each at once however long the log is.
    latest = (earlier.filter(type=name).order_by("-at", "-seq").first() for name in CHANGE_MARKS)
    seq = max((row.seq for row in latest if row), default=0)
    events = (entry.event for entry in log.read(earlier.filter(seq=seq)))
    return next((each for each in events if isinstance(each, e.MarksChosen)), e.MarksChosen(()))


def _of_present_holders(
    line_id: int, logged: list[log.Entry]
) -> tuple[list[Entry], dict[str, UUID]]:
    """Whoever had a code before its present holder gets another, so that no speed is inherited."""
    known = directory(line_id)
    holders = known.holders() | _present(line_id)
    passed_on = {code for code, who in holders.items() if known.had_others(code, who)}
    entries = []
    for seq, at, version, event in logged:
        for field in ("worker", "giver") if passed_on else ():
            code = getattr(event, field, None)
            if code in passed_on and (who := known.identity(code, seq)) != holders[code]:
                changes: dict[str, Any] = {field: str(who)}
                event = replace(event, **changes)
        entries.append(Entry(seq, at.timestamp(), version, event))
    return entries, holders


def _present(line_id: int) -> dict[str, UUID]:
    return dict(Worker.objects.filter(line_id=line_id).values_list("code", "identity"))


def _reach(brigade: Brigade) -> int:
    line = brigade.line
    hand_offs = len(brigade.state.lineup) * (1 if line.is_plain else 3)  # put down, and picked up
    for_an_item = len(line.route.steps) + 2 * len(line.tree) + hand_offs
    return min(max(ITEMS * for_an_item, FEWEST_EVENTS), MOST_EVENTS)
