"""Each line's count against its target, and its forecast, in three queries for all lines."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import datetime, time, tzinfo
from functools import reduce
from operator import or_

import msgspec
from django.db.models import Count, Q

from bbfloor.brigade.events import ItemCompleted
from bbfloor.dashboard.figures.standing import Expected, Period, Standing, standing
from bbfloor.floor import log
from bbfloor.floor.models import Event
from bbfloor.planning.calendar import Shift, first_moment
from bbfloor.shadow.forecasts import OLD
from bbfloor.shadow.models import Goal, Outlook


def standings(
    shifts: Mapping[int, Sequence[Shift]], zone: tzinfo, now: datetime
) -> dict[int, Standing]:
    """`shifts` are those around now, for each line."""
    goals = Goal.objects.filter(line_id__in=shifts, until__gt=now).in_bulk()
    periods = {pk: _period(goals.get(pk), own, zone, now) for pk, own in shifts.items()}
    made = _made(periods)
    fresh = Outlook.objects.filter(line_id__in=shifts, computed_at__gt=now - OLD)
    expected = {
        pk: msgspec.convert(forecast, Expected)
        for pk, forecast in fresh.values_list("pk", "forecast")
    }
    return {pk: standing(each, made.get(pk, 0), expected.get(pk)) for pk, each in periods.items()}


def _period(goal: Goal | None, shifts: Sequence[Shift], zone: tzinfo, now: datetime) -> Period:
    """A supervisor's goal comes before the calendar, as in the forecast."""
    today = now.astimezone(zone).date()

    def clock(moment: datetime) -> str:
        local = moment.astimezone(zone)
        return f"{local:%H:%M}" if local.date() == today else f"{local:%a %H:%M}"

    if goal:
        return Period(f"Goal, until {clock(goal.until)}", goal.since, goal.until, goal.target)
    shift = next((each for each in shifts if now < each.end), None)
    if shift and shift.start <= now:
        return Period(
            f"{shift.name}, until {clock(shift.end)}", shift.start, shift.end, shift.target
        )
    title = f"Today · next shift {clock(shift.start)}" if shift else "Since midnight"
    return Period(title, first_moment(datetime.combine(today, time()), zone))


def _made(periods: Mapping[int, Period]) -> dict[int, int]:
    if not periods:
        return {}
    lines = defaultdict(list)
    for pk, period in periods.items():
        lines[period.since].append(pk)
    kind = log.name_of(ItemCompleted)
    ranges = (Q(line_id__in=ids, type=kind, at__gte=since) for since, ids in lines.items())
    finished = Event.objects.standing().filter(reduce(or_, ranges)).order_by()
    return dict(finished.values_list("line_id").annotate(Count("pk")))
