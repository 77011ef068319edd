"""Published versions, parsed once for each process."""

from collections import OrderedDict
from dataclasses import replace
from typing import NamedTuple
from uuid import UUID

import msgspec
from django.db.models import JSONField, Max, TextField, Value
from django.db.models.functions import Cast

from bbfloor.brigade.line import Line
from bbfloor.formats import linefile
from bbfloor.lines import models
from bbfloor.sql import as_json
from bbfloor.transactions import unlocked

LARGE = 500  # steps and components, beyond which working on a whole line takes a while
MOST_KEPT = 512


class Published(NamedTuple):
    number: int
    line: Line


_parsed: OrderedDict[UUID, Published] = OrderedDict()


def published(version_id: UUID) -> Published:
    if (found := _parsed.get(version_id)) is None:
        stored = models.Version.objects.values_list("number", Cast("data", TextField()))
        number, text = stored.get(pk=version_id)
        found = _keep(version_id, number, unlocked(_read, text, slow=len(text) > 50 * LARGE))
    return found


def line_of_version(line_id: int, number: int) -> Line:
    return published(id_of_version(line_id, number)).line


def id_of_version(line_id: int, number: int) -> UUID:
    return models.Version.objects.values_list("pk", flat=True).get(line_id=line_id, number=number)


def as_version(line: Line) -> tuple[str, Line]:
    """The text to store, and the line that it reads as."""
    return unlocked(_written, replace(line, workers=()), slow=is_large(line))


def add_version(row: models.Line, line: Line, author: str) -> models.Version:
    text, again = as_version(line)
    number = (row.versions.aggregate(last=Max("number"))["last"] or 0) + 1
    data = Cast(Value(text), JSONField())
    version = row.versions.create(number=number, data=data, created_by=author)
    del version.data  # so that it is read when it is wanted
    _keep(version.pk, number, again)
    return version


def is_large(line: Line) -> bool:
    steps = sum(1 + len(step.components) for each in line.tree for step in each.steps)
    return steps + sum(len(each.components) for each in line.tree) > LARGE


def _written(line: Line) -> tuple[str, Line]:
    """It is read back, so that nothing is stored which no process could read."""
    text = as_json(linefile.to_data(line))
    return text, _read(text)


def _read(text: str) -> Line:
    line = linefile.from_data(msgspec.json.decode(text))
    line.benches  # noqa: B018 (worked out now, and not during a tap)
    return line


def _keep(version_id: UUID, number: int, line: Line) -> Published:
    found = _parsed[version_id] = Published(number, line)
    if len(_parsed) > MOST_KEPT:
        _parsed.popitem(last=False)
    return found
