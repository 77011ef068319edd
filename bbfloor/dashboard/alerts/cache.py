"""A cache in each process, for what is too slow to work out for every line at every poll."""

import time
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from functools import lru_cache
from math import inf
from typing import NamedTuple
from uuid import UUID

from bbfloor.brigade.line import Worker
from bbfloor.dashboard.alerts import lineup, waits
from bbfloor.dashboard.alerts.alert import Better, Scene
from bbfloor.dashboard.alerts.waits import Waits
from bbfloor.floor import log
from bbfloor.floor.models import Event
from bbfloor.lines.versions import published
from bbfloor.planning.calendar import DAY, Shift
from bbfloor.planning.live import live_line
from bbfloor.shadow.goals import FURTHEST
from bbfloor.shifts.calendar import shifts_between
from bbfloor.site import Site

WAITS_SECONDS = 30
LOGS_A_POLL = 3


class _Tally(NamedTuple):
    about: object = None
    seq: int = 0
    at: float = -inf
    waits: Mapping[str, Waits] = {}
    made_per_hour: float | None = None
    moments: Sequence[float] = ()


_tallies: dict[int, _Tally] = {}


def shifts_around(site: Site, line_id: int, now: datetime) -> list[Shift]:
    """As far back and ahead as a goal can reach."""
    if site.settled_at is None:
        return []
    return _shifts(line_id, site.settled_at, now.replace(minute=0, second=0, microsecond=0))


@lru_cache(maxsize=1024)
def _shifts(line_id: int, edited_at: datetime, hour: datetime) -> list[Shift]:
    return shifts_between(line_id, hour - FURTHEST, hour + FURTHEST + DAY)


@lru_cache(maxsize=1024)
def slowest_first(version_id: UUID, workers: tuple[Worker, ...]) -> Better | None:
    return lineup.slowest_first(replace(published(version_id).line, workers=workers))


def with_waits(scenes: Mapping[int, Scene], versions: Mapping[int, UUID]) -> dict[int, Scene]:
    """Reads the logs of only a few lines: those that have gone longest without."""
    about = {pk: (versions[pk], scene.brigade.state.workers) for pk, scene in scenes.items()}
    known = {pk: _tallies.get(pk, _Tally()) for pk in scenes}
    known = {pk: each if each.about == about[pk] else _Tally() for pk, each in known.items()}
    now = time.monotonic()
    due = [
        pk
        for pk, tally in known.items()
        if tally.seq != scenes[pk].brigade.state.seq and now - tally.at > WAITS_SECONDS
    ]
    for pk in sorted(due, key=lambda pk: known[pk].at)[:LOGS_A_POLL]:
        seq = scenes[pk].brigade.state.seq
        known[pk] = _tallies[pk] = _Tally(about[pk], seq, now, *_read(pk, scenes[pk]))
    return {
        pk: replace(
            scene,
            waits=known[pk].waits,
            made_per_hour=known[pk].made_per_hour,
            moments=[*known[pk].moments, *scene.moments],
        )
        for pk, scene in scenes.items()
    }


def _read(line_id: int, scene: Scene) -> tuple[dict[str, Waits], float | None, list[float]]:
    """Undone taps are read too, since people were told to wait by them."""
    seq = scene.brigade.state.seq
    rows = Event.objects.filter(line_id=line_id, seq__lte=seq).order_by("-seq")[: waits.EVENTS]
    tail = [(entry.at.timestamp(), entry.event) for entry in log.read(rows)][::-1]
    given = live_line(scene.brigade), tail, scene.working
    return waits.waits(*given), waits.made_per_hour(*given), sorted(dict(tail))
