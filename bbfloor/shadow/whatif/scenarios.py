"""Today's line with other workers, speeds or another route."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Annotated, Self

import msgspec
from msgspec import Meta, Struct

from bbfloor.brigade.errors import InvalidLine
from bbfloor.brigade.line import MAX_SKILLS, MAX_WORKERS, Line, Worker
from bbfloor.brigade.route import Route
from bbfloor.brigade.values import MAX_CODE

Code = Annotated[str, Meta(max_length=MAX_CODE)]


class PlannedWorker(Struct, forbid_unknown_fields=True):
    """Without `speed` the stored one holds. With it, the code may be of someone not yet hired.

    Without `skills` the stored ones hold.
    """

    code: Code
    speed: float | None = None
    skills: Annotated[list[Code], Meta(max_length=MAX_SKILLS)] | None = None


class Scenario(Struct, forbid_unknown_fields=True, kw_only=True):
    """What is left out stays as it is today."""

    workers: Annotated[list[PlannedWorker], Meta(min_length=1, max_length=MAX_WORKERS)] | None = (
        None
    )
    route: list[Code] | None = None

    def with_speeds(self, known: Iterable[Worker]) -> Self:
        """And with the stored skills."""
        if self.workers is None:
            return self
        stored = {worker.code: worker for worker in known}
        workers = [_filled_in(each, stored.get(each.code)) for each in self.workers]
        return msgspec.structs.replace(self, workers=workers)

    def line(self, today: Line) -> Line:
        """Raises `InvalidLine`."""
        line = today if self.route is None else rerouted(today, self.route)
        if self.workers is None:
            return line
        return replace(line, workers=tuple(_worker(line, each) for each in self.workers))


def rerouted(line: Line, order: Sequence[str]) -> Line:
    """Raises `InvalidLine`, with the names that people know beside the codes."""
    try:
        return replace(line, route=Route(line.tree, tuple(order)))
    except InvalidLine as error:
        names = {repr(each.code): f"{each.name} ({each.code})" for each in line.tree if each.name}
        if not names:
            raise
        codes = re.compile("|".join(map(re.escape, names)))
        named = (codes.sub(lambda found: names[found[0]], each) for each in error.problems)
        raise InvalidLine(*named) from None


def _filled_in(planned: PlannedWorker, stored: Worker | None) -> PlannedWorker:
    if stored is None:
        return planned
    speed = stored.speed if planned.speed is None else planned.speed
    skills = list(stored.skills) if planned.skills is None else planned.skills
    return PlannedWorker(planned.code, speed, skills)


def _worker(line: Line, planned: PlannedWorker) -> Worker:
    for skill in sorted({*(planned.skills or ())} - {*line.skills}):
        raise InvalidLine(
            f"worker {planned.code!r}: no step of this line needs the skill {skill!r}"
        )
    if planned.speed is None:
        raise InvalidLine(f"worker {planned.code!r}: not a worker of this line, so give a speed")
    return Worker(planned.code, planned.speed, skills=line.needed(planned.skills or ()))
