"""The demo's second line, and what leaving items ready gains on it."""

from dataclasses import dataclass, replace
from functools import cache
from itertools import groupby

from bbfloor.brigade import events as e
from bbfloor.brigade.actions import Start
from bbfloor.brigade.line import HandoffMode, Line
from bbfloor.demo.crew import ACTOR
from bbfloor.demo.pace import at_pace
from bbfloor.floor import log
from bbfloor.floor.publishing import in_force
from bbfloor.floor.write import perform
from bbfloor.formats.samples import pump
from bbfloor.lines import models
from bbfloor.lines.versions import line_of_version
from bbfloor.planning.prediction import predict
from bbfloor.setup.edits import install

PACE = 5  # seconds for an item, at the full rate
ENOUGH = 6  # items' time, to give a rate
MOST_STEPS = 5000  # that are read


@dataclass(frozen=True, slots=True)
class Way:
    handoff: HandoffMode
    in_force: bool
    predicted: float
    made: float | None  # items an hour, the last time that it was in force


def add_line(actor: str) -> models.Line:
    row, _ = install(_line(), actor)
    perform(row.pk, Start(), actor=ACTOR)
    return row


def find_line() -> models.Line | None:
    return models.Line.objects.in_use().filter(code=_line().code, floor__isnull=False).first()


def switch(row: models.Line, handoff: HandoffMode, actor: str) -> None:
    install(replace(in_force(row), workers=(), handoff=handoff), actor)


def ways(row: models.Line) -> list[Way]:
    rows = row.events.filter(type=log.name_of(e.StepDone)).order_by("-seq")
    done = rows.values_list("version", "at", "data__step")[:MOST_STEPS]
    made: dict[HandoffMode, float] = {}
    # By the work done, which shows the gain while the ready items are still building up.
    for version, entries in groupby(done, key=lambda entry: entry[0]):
        *since, first = entries
        seconds = (since[0][1] - first[1]).total_seconds() if since else 0
        if seconds >= ENOUGH * PACE:
            line = line_of_version(row.pk, version)
            items = line.route.seconds(step for *_, step in since) / line.route.work
            made.setdefault(line.handoff, 3600 * items / seconds)
    now = in_force(row).handoff
    return [Way(each, each is now, _predicted(each), made.get(each)) for each in HandoffMode]


@cache
def _line() -> Line:
    return at_pace(pump(), PACE)[0]


@cache
def _predicted(handoff: HandoffMode) -> float:
    return predict(replace(_line(), handoff=handoff)).uneven_per_hour or 0.0
