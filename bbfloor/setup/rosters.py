"""Previewing an uploaded roster against a line's workers, and then storing it."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from django.core.exceptions import ValidationError
from msgspec import Struct

from bbfloor.brigade.actions import Join
from bbfloor.brigade.errors import refuse_any
from bbfloor.brigade.line import MAX_WORKERS
from bbfloor.brigade.skills import crew_problems, shortfall
from bbfloor.floor.publishing import as_of_today, in_force, lineup_problems
from bbfloor.floor.write import perform
from bbfloor.formats import skills
from bbfloor.formats.fields import shown_few
from bbfloor.formats.preview import Upload
from bbfloor.formats.roster import Member, preview_roster
from bbfloor.formats.tables.skills import as_text
from bbfloor.lines.models import Line
from bbfloor.people.credentials import set_badge, set_pin
from bbfloor.people.identity import as_spelt, is_renamed, make_room, meant_in_file, outdated_in_file
from bbfloor.people.models import Worker
from bbfloor.setup.columns import FileReport
from bbfloor.setup.skills import needed, needed_on
from bbfloor.setup.workers import locked, save_worker
from bbfloor.transactions import in_turns


class RosterMember(Struct):
    """What the file leaves blank stays as it is for a worker who is `known`."""

    code: str
    name: str
    speed: float
    known: bool
    has_pin: bool
    has_badge: bool
    skills: str = ""  # all that they will have, as a roster lists them


class RosterPreview(FileReport):
    members: list[RosterMember]


def preview_workers(row: Line, upload: Upload, *, join: bool) -> RosterPreview:
    """Stores nothing. With `join`, the workers are to enter the lineup too."""
    return _matched(row, upload, join)[0]


def store_workers(row: Line, upload: Upload, actor: str, *, join: bool) -> RosterPreview:
    shown, pairs = _matched(row, upload, join)
    refuse_any(shown.problems)
    # Hashing is slow, and no tap should wait for it.
    for member, worker in pairs:
        if member.pin:
            set_pin(worker, member.pin)
    own = needed_on(row)
    in_turns(pairs, lambda pair: _store(row, *pair, actor, join, own))
    if own:
        shown.notes += [x for x in lineup_problems(row, in_force(row)) if x not in shown.notes]
    return shown


def _matched(
    row: Line, upload: Upload, join: bool
) -> tuple[RosterPreview, list[tuple[Member, Worker]]]:
    """Each member with their worker, who is changed in memory only."""
    own = needed_on(row)
    roster = preview_roster(upload.data, upload.filename, upload.choices, [*own, *needed()])
    spelt = as_spelt(row.pk, [each.worker.code for each in roster.members])
    listed = [replace(each.worker, code=spelt[each.worker.code]) for each in roster.members]
    known = meant_in_file(row.pk, listed)
    shown, pairs = RosterPreview(list(roster.problems), list(roster.notes), roster.table, []), []
    shown.problems += outdated_in_file(row.pk, listed)
    for member, given in zip(roster.members, listed, strict=True):
        worker = known.get(given.code) or Worker(code=given.code, speed=given.speed)
        if is_renamed(worker, given.name):
            shown.notes.append(
                f"Row {member.row} renames {worker.name} to {given.name}. "
                "If this is someone new, give them a code of their own."
            )
        if worker.line_id is None:
            worker.line, worker.code = row, given.code
        elif worker.line_id != row.pk:
            shown.notes.append(f"{worker} works on {worker.line} now, and stays there.")
        worker.name, worker.active = given.name or worker.name, True
        try:
            if member.badge:
                set_badge(worker, member.badge)
        except ValidationError as error:
            shown.problems.append(f"row {member.row}, column Badge: {error.messages[0]}")
        listing = skills.held_by(given), _covered(member, own)
        shown.notes += skills.listing_notes(str(worker), worker.skills, *listing)
        worker.skills = skills.after_listing(worker.skills, *listing)
        shown.problems += (f"row {member.row}: {x}" for x in skills.held_problems(worker.skills))
        pairs.append((member, worker))
        shown.members.append(
            RosterMember(
                code=given.code,
                name=worker.name,
                speed=given.speed if member.has_speed else worker.speed,
                known=worker.pk is not None,
                has_pin=bool(member.pin or worker.pin_hash),
                has_badge=bool(worker.badge_hash),
                skills=as_text(dict(sorted(worker.skills.items()))),
            )
        )
    lineup = {worker.code for _, worker in pairs if worker.line_id == row.pk}
    lineup.update(row.places.values_list("worker__code", flat=True))
    if join and len(lineup) > MAX_WORKERS:
        shown.problems.append(
            f"the lineup would have {len(lineup):,} workers, and holds at most {MAX_WORKERS}; "
            "import them without putting them in the lineup"
        )
    shown.notes += [*skills.unneeded(listed, own), *_expired(roster.members)]
    if own and pairs and not shown.problems:
        shown.notes += _crew_problems(row, pairs, join)
    return shown, pairs


def _covered(member: Member, own: Collection[str]) -> Collection[str]:
    return {*member.lacks, *(own if member.lists_skills else ())}


def _expired(members: Collection[Member]) -> Iterator[str]:
    """A sheet may give the day of the training, where the last day is wanted."""
    given = [each.worker for each in members]
    pairs = zip(given, as_of_today(given), strict=True)
    if names := [was.name or was.code for was, now in pairs if was != now]:
        yield f"A skill does not count, because its last day has passed, for {shown_few(names)}."


def _crew_problems(row: Line, pairs: list[tuple[Member, Worker]], join: bool) -> list[str]:
    """Of the lineup as it will be. Where joiners will stand is not known yet."""
    lineup = {x.worker.code: x.worker for x in row.places.select_related("worker")}
    ours = {worker.code: worker for _, worker in pairs if worker.line_id == row.pk}
    crew = lineup | {code: each for code, each in ours.items() if join or code in lineup}
    line = replace(in_force(row), workers=as_of_today([each.for_rules() for each in crew.values()]))
    found = shortfall(line, [each.skills for each in line.workers])
    return [] if found and found.misplaced and len(crew) > len(lineup) else crew_problems(line)


def _store(
    row: Line, member: Member, worker: Worker, actor: str, join: bool, own: Collection[str]
) -> None:
    imported = ["name", "active", "pin_hash", "badge_hash"]
    if Worker.objects.filter(pk=worker.pk, line=None).exists():
        imported += ["line", "code"]
    if worker.pk is None:
        make_room(row.pk, worker.code)
    worker.save(update_fields=imported if worker.pk else None)
    if (covered := _covered(member, own)) or member.worker.skills:
        stored = locked(worker.pk).skills  # a supervisor may have changed them meanwhile
        held = skills.after_listing(stored, skills.held_by(member.worker), covered)
        if held != stored:
            save_worker(worker.pk, {"skills": held}, actor, any_skill=True)
    if member.has_speed and member.worker.speed != worker.speed:
        save_worker(worker.pk, {"speed": member.worker.speed}, actor)
    if join and worker.line_id == row.pk and not row.places.filter(worker=worker).exists():
        perform(row.pk, Join(worker.code), actor=actor)
