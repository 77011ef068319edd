"""The floor's side of a published line: the version in force, its spares and its lineup."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

import msgspec
from django.db.models import QuerySet
from django.utils import timezone

from bbfloor import moved
from bbfloor.brigade import line as rules
from bbfloor.brigade.actions import Lineup
from bbfloor.brigade.errors import InvalidLine, refuse_any
from bbfloor.brigade.line import Line
from bbfloor.brigade.memo import Memo, Numbering
from bbfloor.brigade.skills import crew_problems
from bbfloor.brigade.versions import obsolete_buffers
from bbfloor.floor.models import Floor, LostLine, Part, Place
from bbfloor.floor.write import perform
from bbfloor.formats import skills
from bbfloor.lines import models
from bbfloor.lines.versions import published
from bbfloor.people.identity import is_renamed, make_room, meant_in_file, outdated_in_file
from bbfloor.people.models import Worker
from bbfloor.site import Site

__getattr__ = moved.names_in("setup.edits", "install", "publish")


def obsolete_spares(row: models.Line, old: Line, new: Line) -> QuerySet[Part]:
    """Those that a change from `old` to `new` would write off."""
    return row.parts.filter(buffer__in=obsolete_buffers(old, new), item=None)


def enrol(
    row: models.Line, workers: Sequence[rules.Worker], actor: str, line: Line | None = None
) -> list[str]:
    """Make a line file's workers the lineup, if it has any. Returns notes.

    `line` is the file's, which may not be in force yet.
    """
    refuse_any(outdated_in_file(row.pk, workers))
    known = meant_in_file(row.pk, workers)
    line = replace(line or in_force(row), workers=tuple(workers))
    told, held = skill_notes(row, line), _skills_after(line, known)
    notes = [x for w in workers for x in _enrol(row, w, known.get(w.code), held[w.code])]
    if workers:
        line_up(row, workers, actor)
    return notes + told


def skill_notes(row: models.Line | None, line: Line) -> list[str]:
    """What enrolling the line's workers would do to skills, and whether its crew can work."""
    if not line.workers:
        return lineup_problems(row, line) if row else []
    if not (line.skills or any(each.skills for each in line.workers)):
        return []
    known = meant_in_file(row.pk, line.workers) if row else {}
    held = _skills_after(line, known)
    crew = [skills.holding(each, held[each.code]) for each in line.workers]
    return [
        *_listing_notes(line, known),
        *skills.unneeded(line.workers, line.skills),
        *crew_problems(replace(line, workers=as_of_today(crew))),
    ]


def lineup_problems(row: models.Line, line: Line) -> list[str]:
    """Why the present lineup could not finish an item of this line today."""
    if not line.skills:
        return []
    return crew_problems(replace(line, workers=as_of_today(_lineup(row))))


def as_of_today(workers: Sequence[rules.Worker]) -> tuple[rules.Worker, ...]:
    """Without the skills that have expired."""
    if not any(each.until for each in workers):
        return tuple(workers)
    today = timezone.localdate(timezone=Site.current().zone).isoformat()
    return tuple(each.on(today) for each in workers)


def line_up(row: models.Line, workers: Sequence[rules.Worker], actor: str) -> None:
    """Make these workers its lineup, at these speeds."""
    codes, speeds = tuple(each.code for each in workers), tuple(each.speed for each in workers)
    perform(row.pk, Lineup(codes, speeds), actor=actor)


def in_force(row: models.Line) -> Line:
    """The published line with its present lineup, as a line file would describe it."""
    floor = Floor.objects.filter(pk=row.pk).first()
    if floor is None:
        raise InvalidLine(f"line {row.code!r} has not been published yet")
    line = published(floor.version_id).line
    return replace(line, workers=tuple(_with_only(each, line.skills) for each in _lineup(row)))


def open_floor(row: models.Line, version: models.Version) -> None:
    floor = Floor(line=row, version=version)
    if lost := LostLine.objects.filter(code=row.code).first():
        numbering = Numbering(lost.last_item, lost.last_stock, floor.ticket_mark)
        floor.memo = msgspec.to_builtins(Memo(numbering=numbering))
    floor.save(force_insert=True)


def _lineup(row: models.Line) -> list[rules.Worker]:
    places = Place.objects.filter(line=row).select_related("worker")
    return [place.worker.for_rules() for place in places]


def _with_only(worker: rules.Worker, needed: Collection[str]) -> rules.Worker:
    held = skills.held_by(worker).items()
    return skills.holding(worker, {skill: day for skill, day in held if skill in needed})


def _covered(line: Line) -> Collection[str]:
    """A file in which nobody has a skill says nothing about them."""
    return line.skills if any(each.skills for each in line.workers) else ()


def _skills_after(line: Line, known: dict[str, Worker]) -> dict[str, skills.Held]:
    covered, found = _covered(line), {}
    for each in line.workers:
        stored = known[each.code].skills if each.code in known else {}
        found[each.code] = held = skills.after_listing(stored, skills.held_by(each), covered)
        refuse_any(f"worker {each.code!r}: {problem}" for problem in skills.held_problems(held))
    return found


def _listing_notes(line: Line, known: dict[str, Worker]) -> Iterator[str]:
    covered = _covered(line)
    for each in line.workers:
        if worker := known.get(each.code):
            yield from skills.listing_notes(
                str(worker), worker.skills, skills.held_by(each), covered
            )


def _enrol(
    row: models.Line, given: rules.Worker, worker: Worker | None, held: skills.Held
) -> list[str]:
    code, notes = given.code, []
    if worker is None:
        if other := Worker.objects.filter(code=code).first():
            who = other if other.line_id in (row.pk, None) else f"the {code!r} of {other.line}"
            notes.append(f"Worker {code!r} is a new worker, not {who}.")
        make_room(row.pk, code)
        worker = Worker(code=code, speed=given.speed)
    if is_renamed(worker, given.name):
        notes.append(f"Worker {code!r} is renamed from {worker} to {given.name}.")
    if worker.line_id not in (row.pk, None):
        notes.append(f"Worker {code!r} comes back from {worker.line}.")
    wanted = worker.line_id or row.pk, given.name or worker.name, True, held
    if (worker.line_id, worker.name, worker.active, worker.skills) != wanted:
        worker.code = worker.code if worker.line_id else code
        worker.line_id, worker.name, worker.active, worker.skills = wanted
        worker.save()
    return notes
