"""Putting a report together."""

from collections import Counter
from datetime import datetime
from statistics import median

from django.utils import timezone

from bbfloor.history.reports import figures as f
from bbfloor.history.reports.counts import Counting
from bbfloor.history.reports.output import Output
from bbfloor.history.reports.ranges import EARLIEST, LATEST, Range
from bbfloor.lines.models import Line
from bbfloor.planning.counting.tally import Activity, N, Tally, ratio
from bbfloor.site import Site


def report(line: Line, asked: Range, site: Site) -> f.Report:
    """Of a published line. Its times are in the plant's zone."""
    now, start, end = timezone.now(), asked.start or EARLIEST, asked.end or LATEST
    counting = Counting(line.pk, start, end, now)
    tally = counting.tally()
    # From the first shift's start, so that the periods' targets add up to the whole.
    first = max(start, min([counting.start, *(each.start for each in counting.shifts[:1])]))
    output = Output(counting.history, counting.shifts, first, counting.end, site.zone)
    completed, scrap = sum(tally.completed.values()), _scrap(counting, tally)
    people, people_since = _people(site, counting, tally, now)

    def local(moment: datetime | None) -> datetime | None:
        return moment and moment.astimezone(site.zone)

    return f.Report(
        line=line.code,
        start=local(asked.start),
        end=local(asked.end),
        time_zone=site.time_zone,
        made_at=now.astimezone(site.zone),
        completed=completed,
        starvations=sum(tally.starvations.values()),
        scrapped=sum(each.count for each in scrap),
        target=output.target(start, end),
        target_so_far=output.target(start, counting.end),
        items_per_hour=ratio(3600 * completed, tally.run_seconds),
        cycle_seconds=ratio(tally.run_seconds, completed) or None,
        run_seconds=_tidy(tally.run_seconds),
        stopped_seconds=_tidy(tally.stopped_seconds),
        break_seconds=_tidy(tally.break_seconds),
        work_in_progress=f.WorkInProgress(
            ratio(tally.item_seconds, tally.run_seconds),
            tally.most_items,
            tally.items_at_end,
            tally.parts_at_end,
        ),
        time=f.TimeSpent(*(_tidy(tally.seconds(each)) for each in Activity)),
        people=people,
        people_since=local(people_since),
        scrap=scrap,
        scrap_by_reason=_largest_first(sum(map(Counter, tally.scrap.values()), Counter[str]())),
        scrap_by_subassembly=_largest_first({k: sum(v.values()) for k, v in tally.scrap.items()}),
        starvations_by_subassembly=_largest_first(tally.starvations),
        calls=_calls(tally),
        oee=f.Effectiveness(
            tally.oee,
            tally.availability,
            tally.performance,
            tally.quality,
            _tidy(tally.work_done),
            _tidy(tally.work_scrapped),
            f.OEE_FORMULA,
        ),
        versions=[f.VersionBuilt(*each) for each in sorted(tally.completed.items())],
        shifts=output.by_shift(now),
        period=output.unit,
        output=output.by_period(),
        downtime=[f.Downtime(x, _tidy(y)) for x, y in _largest_first(tally.downtime).items()],
        waits=_waits(tally),
    )


def _people(
    site: Site, counting: Counting, tally: Tally, now: datetime
) -> tuple[list[f.PersonTime] | None, datetime | None]:
    if not site.per_person_figures:
        return None, None
    since = site.names_since(now)
    if since and since > counting.start:
        tally = counting.tally(since)
    else:
        since = None
    known, found = {str(key): each for key, each in counting.directory.people.items()}, []
    for key, spent in tally.people.items():
        seconds = f.TimeSpent(*(_tidy(spent.get(each, 0)) for each in Activity))
        who = known.get(key)
        found.append(
            f.PersonTime(who.code, who.name, seconds, who.identity)
            if who
            else f.PersonTime(key, key, seconds)
        )
    return sorted(found, key=lambda each: (each.code, each.name)), since


def _scrap(counting: Counting, tally: Tally) -> list[f.ScrapCount]:
    names = {
        each.code: each.name
        for version in sorted(tally.completed if tally.scrap else ())
        for each in counting.version(version).tree
    }
    found = [
        f.ScrapCount(code, names.get(code) or code, reason, count)
        for code, reasons in tally.scrap.items()
        for reason, count in reasons.items()
    ]
    return sorted(found, key=lambda each: (-each.count, each.subassembly, each.reason))


def _waits(tally: Tally) -> list[f.Waiting]:
    found = [
        f.Waiting(cause, name, _tidy(seconds))
        for cause, names in tally.waits.items()
        for name, seconds in names.items()
        if _tidy(seconds)
    ]
    return sorted(found, key=lambda each: (-each.seconds, each.cause, each.name))


def _calls(tally: Tally) -> f.CallResponse:
    answers, ends = tally.responses, tally.resolutions
    return f.CallResponse(
        tally.calls,
        len(answers),
        len(ends),
        _tidy(median(answers)) if answers else None,
        _tidy(max(answers)) if answers else None,
        _tidy(median(ends)) if ends else None,
    )


def _largest_first(counts: dict[str, N]) -> dict[str, N]:
    return dict(sorted(counts.items(), key=lambda each: (-each[1], each[0])))


def _tidy(seconds: float) -> float:
    return round(seconds, 3)
