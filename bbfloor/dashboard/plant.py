"""Every line at a glance, in a fixed number of queries."""

from collections import defaultdict

import msgspec
from django.db.models import QuerySet
from django.urls import reverse

from bbfloor.brigade.state import Call
from bbfloor.floor.messages import Person
from bbfloor.floor.models import Floor, Place
from bbfloor.floor.presenting import person
from bbfloor.lines.models import Line
from bbfloor.people.models import Worker


class LineSummary(msgspec.Struct):
    """`names` are those of the workers who call, by code: they may be out of the lineup."""

    code: str
    name: str
    url: str
    act_url: str
    published: bool = False
    running: bool = False
    stop_at: int | None = None
    completed: int = 0
    workers: list[Person] = []
    starved: list[str] = []
    calls: list[Call] = []
    names: dict[str, str] = {}


def summaries(lines: QuerySet[Line]) -> list[LineSummary]:
    floors = Floor.objects.filter(line__in=lines).defer("memo").in_bulk()
    places, names = defaultdict(list), defaultdict[int | None, dict[str, str]](dict)
    for place in Place.objects.filter(line__in=lines).select_related("worker"):
        places[place.line_id].append(place)
    callers = {call["worker"] for floor in floors.values() for call in floor.calls}
    for worker in Worker.objects.filter(line__in=lines, code__in=callers):
        names[worker.line_id][worker.code] = str(worker)

    found = []
    for line in lines:
        urls = (reverse(f"dashboard:{name}", args=[line.code]) for name in ("line", "act"))
        summary = LineSummary(line.code, str(line), next(urls), next(urls))
        if floor := floors.get(line.pk):
            summary = msgspec.structs.replace(
                summary,
                published=True,
                running=floor.running,
                stop_at=floor.stop_at,
                completed=floor.completed,
                workers=[person(place.worker) for place in places[line.pk]],
                starved=[str(place.worker) for place in places[line.pk] if place.starved],
                calls=msgspec.convert(floor.calls, list[Call]),
                names=names[line.pk],
            )
        found.append(summary)
    return sorted(found, key=lambda each: not each.published)
