"""An uploaded line against what is stored: what it would add, update or replace."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

from msgspec import Struct

from bbfloor.brigade.errors import InvalidLine, Refused, refuse_any
from bbfloor.brigade.line import Line
from bbfloor.floor.models import Floor
from bbfloor.floor.publishing import in_force, skill_notes
from bbfloor.formats import skills
from bbfloor.formats.assembling import distinct_code, line_code
from bbfloor.formats.bundle import PictureFinder
from bbfloor.formats.fields import shown_few
from bbfloor.formats.files import split_name
from bbfloor.formats.preview import (
    Upload,
    is_settled,
    known_codes,
)
from bbfloor.formats.updates import is_related, updated
from bbfloor.lines import models
from bbfloor.lines.drafts import read_draft
from bbfloor.people.identity import is_renamed, meant_in_file, outdated_in_file
from bbfloor.people.models import Worker
from bbfloor.setup.bundles import is_uploaded, with_pictures
from bbfloor.setup.columns import FileReport
from bbfloor.setup.differences import changes, counted
from bbfloor.setup.effects import Effect, effect_of, pending
from bbfloor.setup.losses import losses
from bbfloor.setup.revisions import revision_of
from bbfloor.setup.skills import needed

_LISTED_STEPS = 2000
_UNRELATED = "The file has no part and no step in common with this line. Is it the right line?"


class Branch(Struct):
    """A subassembly of the file, before anything is bought or folded."""

    code: str
    name: str
    feeds: str | None
    quantity: float
    steps: int
    components: int
    seconds: float
    estimated: bool


class ImportedLine(Struct):
    code: str
    name: str
    subassemblies: int
    steps: int
    estimated_steps: int
    work: float
    workers: list[str]


class ImportedStep(Struct, omit_defaults=True):
    """`station` and `whole` are with the line's defaults applied."""

    subassembly: str
    name: str
    seconds: float
    pieces: float
    estimated: bool
    station: bool = False
    whole: bool = False
    skill: str = ""


class Update(Struct):
    """How the line's draft would change."""

    changes: list[str]
    published: bool = False


class LinePreview(FileReport):
    """`updates` or `replaces` says what would happen to the stored line that has the same code,
    and `lost` what that line would no longer have. `question` is a note that asks for a unit."""

    products: list[str]
    tree: list[Branch]
    line: ImportedLine | None
    replaces: Effect | None
    updates: Update | None = None
    lost: list[str] = []
    steps: list[ImportedStep] = []
    question: str = ""
    remembered: dict[str, Any] = {}


@dataclass(frozen=True)
class Plan:
    shown: LinePreview
    line: Line | None  # None exactly if there are problems
    row: models.Line | None = None
    revision: str = ""  # of the draft that was updated

    @property
    def obstacles(self) -> list[str]:
        """Why it cannot be stored. Times in the wrong unit would overwrite right ones."""
        shown = self.shown
        return [shown.question] if shown.updates and shown.question else shown.problems


def preview_line(upload: Upload, code: str = "", name: str = "") -> tuple[LinePreview, Line | None]:
    """Stores nothing. A code or name that is given wins over the file's."""
    found = plan(upload, code, name)
    return found.shown, found.line


def plan(
    upload: Upload, code: str = "", name: str = "", *, update: bool = False, store: bool = False
) -> Plan:
    """Changes no line. With `store`, the pictures of a ZIP file are put among the uploads."""
    stored = _meant(upload, code) if update else None
    seen = upload.read([*known_codes(stored), stored.code, stored.name] if stored else [])
    code = code or (stored.code if stored and upload.choices.product else "")
    shown = LinePreview(
        problems=list(seen.problems),
        notes=list(seen.notes),
        table=seen.table,
        products=list(seen.products),
        tree=_branches(seen.whole) if seen.whole else [],
        line=None,
        replaces=None,
        question=seen.question,
    )
    if seen.line is None:
        return Plan(shown, None)
    try:
        if not code and not seen.scope.everything:
            code = _own_code(seen.line, name or seen.line.name)
        line = _spelt(_named(seen.line, code, name), shown)
        row = models.Line.objects.filter(code=line.code).first()
        if row:
            row.require_in_use()
            refuse_any(outdated_in_file(row.pk, line.workers))
        revision = revision_of(row) if row else ""
        draft = _draft(row, is_needed=update) if row else None
        if draft and update:
            find = PictureFinder(seen.pictures).find
            merged = updated(draft, line, seen.scope, lambda x: bool(find(x) or is_uploaded(x)))
            line = _named(merged.line, "", name)
            shown.notes = [x for x in shown.notes if not is_settled(x)] + list(merged.notes)
            shown.notes += [] if is_related(draft, seen.line) else [_UNRELATED]
        shown.notes += skill_notes(row, line)
        line, missing = with_pictures(line, seen.pictures, store=store)
    except InvalidLine as error:
        shown.problems = list(error.problems)
        return Plan(shown, None)
    except Refused as refusal:
        if store:
            raise
        shown.problems = [f"{refusal.detail} For a new line, give it another code."]
        shown.line = summary(line)
        return Plan(shown, None)
    shown.notes += [*missing, *(() if row else _namesakes(line))]
    shown.line, shown.steps = summary(line), _steps(line)
    shown.updates = Update(changes(draft, line)) if draft and update else None
    shown.lost = losses(draft, line) if draft else []
    if draft and not shown.updates and draft.name not in ("", line.name):
        shown.lost.append(f"The name “{draft.name}”.")
    shown.replaces = _replacing(row, line) if row and not shown.updates else None
    return Plan(shown, line, row, revision)


def _spelt(line: Line, shown: LinePreview) -> Line:
    """With the plant's spelling of skills. The reader's notes on them go: it knew only the file."""
    if not (line.skills or any(each.skills for each in line.workers)):
        return line
    of_the_file = skills.skill_notes(line)
    line, notes = skills.respelt(line, needed())
    shown.notes = [each for each in shown.notes if each not in of_the_file] + notes
    return line


def _meant(upload: Upload, code: str) -> Line | None:
    """The line that an update is for, whose subassemblies choose among the file's products."""
    title = upload.choices.product or split_name(upload.filename)[0]
    # Names in another script may share their plain code.
    code = code or line_code(title) * (title.isascii() or not upload.choices.product)
    row = models.Line.objects.filter(code=code).first()
    return _draft(row, is_needed=False) if row else None


def _namesakes(line: Line) -> Iterator[str]:
    listed = {(each.code, each.name) for each in line.workers if each.name}
    stored = Worker.objects.filter(active=True).values_list("code", "name") if listed else []
    if names := sorted({name for _, name in listed.intersection(stored)}):
        yield (
            "The file's workers are added as new people, although other lines have "
            f"{shown_few(names)}. To get the line without its workers, copy it instead."
        )


def _own_code(line: Line, name: str) -> str:
    """The plain code, unless it stands for another product too, whose line has it already."""
    distinct = distinct_code(line)
    names = dict(
        models.Line.objects.filter(code__in=(line.code, distinct)).values_list("code", "name")
    )
    return distinct if distinct in names or names.get(line.code, name) != name else line.code


def _named(line: Line, code: str, name: str) -> Line:
    try:
        return replace(line, code=code or line.code, name=name or line.name)
    except InvalidLine as error:
        raise InvalidLine(*(f"the line's {problem}" for problem in error.problems)) from None


def _draft(row: models.Line, *, is_needed: bool) -> Line | None:
    """None for a line that has nothing yet."""
    try:
        return read_draft(row) if row.subassemblies.exists() else None
    except InvalidLine as error:
        if not is_needed:
            return in_force(row) if Floor.objects.filter(pk=row.pk).exists() else None
        raise InvalidLine(
            f"the draft of {row} has a problem, so it cannot be updated: {error.problems[0]}. "
            "Correct or discard it on the line's Edit page"
        ) from None


def _steps(line: Line) -> list[ImportedStep]:
    tree, benches = line.tree, line.benches
    steps = (
        ImportedStep(
            subassembly=tree[each.subassembly].title,
            name=each.step.name,
            seconds=each.step.seconds,
            pieces=tree.pieces(each.subassembly),
            estimated=each.step.estimated,
            station=station,
            whole=whole,
            skill=each.step.skill,
        )
        for each, station, whole in zip(
            line.route.steps, benches.station, benches.whole, strict=True
        )
    )
    return list(islice(steps, _LISTED_STEPS))


def free_code(title: str) -> str:
    taken = set(models.Line.objects.values_list("code", flat=True))
    stem = line_code(title)[:56]
    codes = (stem, *(f"{stem}-{n}" for n in range(2, len(taken) + 2)))
    return next(code for code in codes if code not in taken)


def summary(line: Line) -> ImportedLine:
    steps = line.route.steps
    return ImportedLine(
        code=line.code,
        name=line.name,
        subassemblies=len(line.tree),
        steps=len(steps),
        estimated_steps=sum(each.step.estimated for each in steps),
        work=line.route.work,
        workers=[each.name or each.code for each in line.workers],
    )


def _branches(line: Line) -> list[Branch]:
    return [
        Branch(
            code=each.code,
            name=each.title,
            feeds=each.feeds,
            quantity=each.quantity,
            steps=len(each.steps),
            components=len(each.components) + sum(len(step.components) for step in each.steps),
            seconds=line.tree.seconds(each.code),
            estimated=any(step.estimated for step in each.steps),
        )
        for each in map(line.tree.__getitem__, line.route.order)
    ]


def _replacing(row: models.Line, line: Line) -> Effect:
    effect = effect_of(row, replace(line, workers=()))
    if pending(row):
        effect.warnings.append("The line's draft has unpublished changes, which will be lost.")
    if line.workers and row.places.exists():
        workers = counted(len(line.workers), "worker", "workers")
        effect.warnings.append(f"The lineup becomes the file's {workers}, at once.")
    effect.warnings += _about_workers(row, line)
    return effect


def _about_workers(row: models.Line, line: Line) -> Iterator[str]:
    known = meant_in_file(row.pk, line.workers)
    for each in line.workers:
        worker = known.get(each.code)
        if worker and worker.line_id not in (None, row.pk):
            yield f"{worker} works on {worker.line} now, and leaves that line at once."
        if worker and is_renamed(worker, each.name):
            yield (
                f"The file renames {worker} to {each.name}. "
                "If this is someone new, give them a code of their own."
            )
