"""The editor's page, and the requests that it makes."""

from collections.abc import Callable
from dataclasses import replace
from functools import wraps
from typing import Annotated, Any, TypeVar

import msgspec
from django.conf import settings
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe
from msgspec import Meta, Struct

from bbfloor.answers import View, json_view, read
from bbfloor.brigade.errors import InvalidLine, Refused, refuse_any
from bbfloor.brigade.line import Line, Worker
from bbfloor.brigade.skills import crew_problems
from bbfloor.floor.publishing import as_of_today, in_force
from bbfloor.formats.limits import MAX_BYTES, MAX_PROBLEMS, MAX_STEPS
from bbfloor.formats.skills import held_by
from bbfloor.lines import models
from bbfloor.lines.drafts import read_draft
from bbfloor.lines.outline import outline
from bbfloor.lines.pictures import clean_picture, is_uploaded, store_picture
from bbfloor.people.access import caller_of, line_for
from bbfloor.people.identity import with_codes
from bbfloor.people.models import Role
from bbfloor.planning.prediction import predict
from bbfloor.planning.routes import Method, metres, plan_route
from bbfloor.setup import edits, lineups, revisions, skills
from bbfloor.setup.editor import matching, pasting
from bbfloor.setup.editor.checks import keys_of, line_of, workers_of
from bbfloor.setup.editor.document import Document, WorkerForm, document_of
from bbfloor.setup.editor.typed import Fields
from bbfloor.setup.effects import pending
from bbfloor.setup.merging import merged

T = TypeVar("T")

ROUTE_SECONDS = 3


class Trial(Struct):
    workers: list[WorkerForm]
    document: Document | None = None  # the version in force, if left out


class Saving(Struct):
    document: Document
    revision: str
    base: Document | None = None  # the draft at that revision, which allows a merge
    overrule: str = ""  # a revision whose clashes with this document were shown, and lose


class Dropped(Struct):
    document: Document
    files: Annotated[list[str], Meta(max_length=MAX_STEPS)]


class NewLineup(Struct):
    workers: list[WorkerForm]
    seen: list[WorkerForm]


@require_safe
@never_cache
def edit(request: HttpRequest, code: str) -> HttpResponse:
    row = line_for(request, code, Role.ADMIN)
    revision = revisions.revision_of(row)  # first, so that it is never newer than the document
    names = ("check", "save", "route", "picture", "paste", "match", "lineup", "versions")
    document = document_of(row)
    page = {
        "document": document,
        "uploaded": _uploaded(document),
        "revision": revision,
        "unpublished": _is_unpublished(row),
        "crew": lineups.crew_of(row),
        "skills": skills.needed(),
        "user": request.user.pk,
        "urls": {name: reverse(f"editor:{name}", args=[code]) for name in names},
        "uploads": settings.MEDIA_URL,
    }
    context = {"line": row, "tab": "edit", "page": msgspec.to_builtins(page)}
    return render(request, "setup/edit.html", context)


def _answers(view: Callable[[HttpRequest, models.Line], object]) -> View:
    @require_POST
    @json_view
    @wraps(view)
    def for_line(request: HttpRequest, code: str) -> object:
        return view(request, line_for(request, code, Role.ADMIN))

    return for_line


@_answers
def check(request: HttpRequest, row: models.Line) -> dict[str, Any]:
    """Stores nothing: the problems of what is typed, or else what it would do."""
    trial = _body(request, Trial)
    fields = _fields(trial.document)
    line = line_of(row.code, trial.document, fields) if trial.document else in_force(row)
    workers = workers_of(trial.workers, fields)
    found: dict[str, Any] = {
        "problems": fields.problems[:MAX_PROBLEMS],
        "seconds_read": fields.seconds_read,
    }
    if fields.skills_read:
        found["skills_read"] = fields.skills_read
    if line and line.skills and not fields.problems:
        skilled = lineups.with_skills(row, workers)
        workers = as_of_today(skilled)
        found["skills"] = [_shown(*each, line) for each in zip(skilled, workers, strict=True)]
        found["crew_problems"] = crew_problems(replace(line, workers=with_codes(workers)))
    if trial.document:
        found["uploaded"] = _uploaded(trial.document)
    if line:
        found |= {"outline": outline(line), "metres": metres(line, line.route.order)}
        found["plain"] = line.is_plain
        found["route"] = trial.document and keys_of(line.route, trial.document)
    if not fields.problems:
        found["by_speed"] = sorted(range(len(workers)), key=lambda rank: workers[rank].speed)
    if line and workers and not fields.problems:
        found["prediction"] = predict(replace(line, workers=with_codes(workers)))
    return found


@_answers
def save(request: HttpRequest, row: models.Line) -> dict[str, Any]:
    saving = _body(request, Saving)
    line = _sound(row, saving.document)
    revision, theirs, merge = saving.revision, revisions.revision_of(row), None
    if revision != theirs and (merge := _merge(row, saving.base, line)):
        line, clashes = merge
        if clashes and saving.overrule != theirs:
            text = "Someone else has changed the same things as you."
            return {"conflict": text, "revision": theirs, "clashes": clashes[:MAX_PROBLEMS]}
        revision = theirs
    try:
        revision = edits.save(row, line, revision)
    except Refused as refusal:
        # With their revision, the admin can choose to replace their work after all.
        row.refresh_from_db()
        return {"conflict": refusal.detail, "revision": revisions.revision_of(row)}
    row.refresh_from_db()
    answer = {"revision": revision, "unpublished": _is_unpublished(row)}
    return answer | {"document": document_of(row)} if merge else answer


@_answers
def route(request: HttpRequest, row: models.Line) -> dict[str, Any]:
    document = _body(request, Document)
    line = _sound(row, document)
    plan, before = plan_route(line, Method.SHORTEST, ROUTE_SECONDS), metres(line, line.route.order)
    best = plan.route if plan.metres < before else line.route
    saved = max(before - plan.metres, 0)
    return {"route": keys_of(best, document), "saved": saved, "proven": plan.proven_optimal}


@_answers
def picture(request: HttpRequest, row: models.Line) -> dict[str, str]:
    if (upload := request.FILES.get("picture")) is None:
        raise InvalidLine("No picture was sent.")
    try:
        cleaned = clean_picture(upload)
    except ValidationError as error:
        raise InvalidLine(*error.messages) from None
    return {"name": store_picture(cleaned)}


@_answers
def paste(request: HttpRequest, row: models.Line) -> pasting.Pasted:
    return pasting.place(_body(request, pasting.Paste))


@_answers
def match(request: HttpRequest, row: models.Line) -> list[matching.Match]:
    dropped = _body(request, Dropped)
    return matching.match(dropped.files, dropped.document, lambda name: not is_uploaded(name))


@_answers
def lineup(request: HttpRequest, row: models.Line) -> dict[str, Any]:
    wanted, fields = _body(request, NewLineup), Fields()
    workers = workers_of(wanted.workers, fields)
    refuse_any(each.text for each in fields.problems)
    try:
        lineups.set_lineup(row, workers, wanted.seen, caller_of(request).name)
    except Refused as refusal:
        if refusal.code != "lineup_changed":
            raise
        return {"conflict": refusal.detail, "crew": lineups.crew_of(row)}
    return {"crew": lineups.crew_of(row)}


def _merge(row: models.Line, base: Document | None, mine: Line) -> tuple[Line, list[str]] | None:
    try:
        return merged(_sound(row, base), mine, read_draft(row)) if base else None
    except InvalidLine:
        return None


def _uploaded(document: Document) -> list[str]:
    return sorted(filter(is_uploaded, document.pictures()))


def _is_unpublished(row: models.Line) -> bool:
    return pending(row) is not None or not row.versions.exists()


def _shown(stored: Worker, today: Worker, line: Line) -> list[dict[str, object]]:
    return [
        {"skill": skill, "until": day, "expired": skill not in today.skills}
        for skill, day in held_by(stored).items()
        if skill in line.skills
    ]


def _fields(document: Document | None) -> Fields:
    return Fields(skills.needed() if document and document.has_skills() else ())


def _sound(row: models.Line, document: Document) -> Line:
    fields = _fields(document)
    if line := line_of(row.code, document, fields):
        return line
    raise InvalidLine(f"Correct the problems first. {fields.problems[0].text}")


def _body(request: HttpRequest, kind: type[T]) -> T:
    # Not `request.body`, whose limit is below that of a line.
    if len(body := request.read(MAX_BYTES + 1)) > MAX_BYTES:
        raise InvalidLine(f"The line is too large: the limit is {MAX_BYTES >> 20} MB.")
    return read(body, kind)
