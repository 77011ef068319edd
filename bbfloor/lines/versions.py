"""Published versions, parsed once for each process."""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple
from uuid import UUID

from django.db.models import Max

from bbfloor.brigade.line import Line
from bbfloor.formats import linefile
from bbfloor.lines import models


class Published(NamedTuple):
    number: int
    line: Line


@lru_cache(maxsize=512)
def published(version_id: UUID) -> Published:
    row = models.Version.objects.get(pk=version_id)
    return Published(row.number, linefile.from_data(row.data))


def line_of_version(line_id: int, number: int) -> Line:
    ids = models.Version.objects.values_list("pk", flat=True)
    return published(ids.get(line_id=line_id, number=number)).line


def add_version(row: models.Line, line: Line, author: str) -> models.Version:
    number = (row.versions.aggregate(last=Max("number"))["last"] or 0) + 1
    data = linefile.to_data(replace(line, workers=()))
    return row.versions.create(number=number, data=data, created_by=author)
