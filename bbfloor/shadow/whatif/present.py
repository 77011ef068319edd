"""A line as it runs today: what every plan starts from."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass, replace
from uuid import UUID

import msgspec

from bbfloor.brigade.line import Line, Worker
from bbfloor.floor.models import Floor, Place
from bbfloor.floor.publishing import as_of_today
from bbfloor.floor.rows import one_moment
from bbfloor.lines.versions import published
from bbfloor.people.identity import meant, within_reach


@dataclass(frozen=True)
class Present:
    line_id: int
    version_id: UUID
    crew: tuple[Worker, ...]  # the lineup
    others: tuple[Worker, ...]  # free to join it
    waiting: Line | None  # the version that takes over once the line has run dry

    @property
    def line(self) -> Line:
        return crewed_line(self.version_id, self.crew)

    @property
    def known(self) -> tuple[Worker, ...]:
        return self.crew + self.others

    @property
    def basis(self) -> str:
        return basis_of(self.version_id, self.crew)


def present(line_id: int) -> Present:
    """Raises `Floor.DoesNotExist` if the line has not been published."""
    with one_moment():
        floor = Floor.objects.get(pk=line_id)
        places = Place.objects.filter(line_id=line_id).select_related("worker")
        crew = tuple(
            replace(x.worker.for_rules(), skills=tuple(x.skills), until=()) for x in places
        )
        free = list(within_reach([line_id]).filter(place=None))
        by_code = meant(line_id, [each.code for each in free])
    line = published(floor.version_id).line
    spare = as_of_today([each.for_rules() for each in free if by_code[each.code] == each])
    others = tuple(replace(x, skills=line.needed(x.skills), until=()) for x in spare)
    waiting = published(floor.next_version_id).line if floor.next_version_id else None
    return Present(line_id, floor.version_id, crew, others, waiting)


def crewed_line(version_id: UUID, crew: Iterable[Worker]) -> Line:
    """Without names, on which no answer depends."""
    workers = tuple(Worker(each.code, each.speed, skills=each.skills) for each in crew)
    return replace(published(version_id).line, workers=workers)


def basis_of(version_id: UUID, crew: Iterable[Worker]) -> str:
    """Differs whenever the version, the lineup, or a speed or skill in it does."""
    return digest(version_id, [(each.code, float(each.speed), *each.skills) for each in crew])


def digest(*values: object) -> str:
    return hashlib.sha256(msgspec.json.encode(values)).hexdigest()[:32]
