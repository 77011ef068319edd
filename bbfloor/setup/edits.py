"""The one way to change a line, under the editor, Django admin, the API and the commands.

Each change locks the line, checks that its draft is the one that was seen, changes the draft,
notes that in the audit log, and publishes or not. `InvalidLine` or `Refused` undoes all of it.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from django.db import connection, transaction

from bbfloor import sql
from bbfloor.brigade.actions import Publish
from bbfloor.brigade.errors import Refused, refuse_any
from bbfloor.brigade.line import Line
from bbfloor.brigade.route import Route
from bbfloor.brigade.tree import Step, Subassembly, Tree
from bbfloor.brigade.versions import fits
from bbfloor.floor.models import Event, Floor, Part
from bbfloor.floor.publishing import enrol, in_force, open_floor
from bbfloor.floor.write import perform
from bbfloor.formats.limits import size_problems
from bbfloor.formats.linefile import STAND_IN
from bbfloor.lines import audited, drafts, models
from bbfloor.lines.versions import add_version, as_version, published
from bbfloor.setup.effects import pending
from bbfloor.setup.revisions import revision_of
from bbfloor.transactions import brief, is_locked

MAX_STEPS_ON_SQLITE = 5000


def lock(line_id: int, revision: str | None = None) -> models.Line:
    """Holds the draft until the transaction ends. Take it before the line's floor.

    An archived line is refused.
    """
    row = models.Line.objects.select_for_update(no_key=True).get(pk=line_id)
    row.require_in_use()
    if revision is not None and revision != revision_of(row):
        raise Refused("draft_changed", "The draft was changed elsewhere after this page loaded.")
    return row


@brief
def save(row: models.Line, line: Line, revision: str) -> str:
    """Replaces the draft and publishes nothing. Returns the new revision."""
    lock(row.pk, revision)
    row = drafts.write_draft(line)
    row.refresh_from_db()
    return revision_of(row)


@contextmanager
def edit(line_id: int, actor: str) -> Iterator[None]:
    """Change the draft's rows inside this.

    The change is published unless that would stop the line, write off a spare, or take
    someone's unfinished work along.
    """
    with transaction.atomic():
        row = lock(line_id)
        if connection.vendor == "sqlite" and drafts.step_count(line_id) > MAX_STEPS_ON_SQLITE:
            raise Refused(
                "line_too_large",
                f"{row} has over {MAX_STEPS_ON_SQLITE:,} steps. Change it on its Edit page: "
                "from here, that would keep the other lines waiting.",
            )
        unfinished = pending(row) is not None
        yield
        row.refresh_from_db()
        # Held to the end, so that no tap makes a spare between the look and the publishing.
        if _floor(row) is None and not row.subassemblies.exists():
            Line(row.code, STAND_IN, **drafts.settings_of(row))  # only its settings can be wrong
            return
        draft = drafts.read_draft(row)
        _check_size(draft.tree)
        left = pending(row, draft)
        if left is None or not (unfinished or left.written_off):
            _publish(row, draft, actor, run_dry=False)


def reroute(row: models.Line, order: Sequence[str]) -> None:
    """Puts the draft's subassemblies in this order. The caller holds the lock."""
    route = Route(drafts.read_draft(row).tree, tuple(order))
    ids = dict(row.subassemblies.values_list("code", "pk"))
    drafts.number_route(ids[code] for code in route.order)
    audited.LINE.note("changed the route of", row)


@brief
def install(line: Line, actor: str, *, may_replace: bool = True) -> tuple[models.Line, list[str]]:
    """Stores and publishes a line, with its workers as the lineup. Also returns notes.

    A line without workers keeps the lineup that it has.
    """
    if is_locked():
        as_version(line)  # now, or the rows would be written, rolled back and written again
    row, is_new = models.Line.objects.get_or_create(drafts.settings_of(line), code=line.code)
    lock(row.pk)
    if not (is_new or may_replace):
        raise Refused(
            "line_exists",
            f"A line with the code {line.code!r} exists. "
            "Choose another code, update that line, or replace it.",
        )
    row, notes = drafts.write_draft(line), []
    if not _publish(row, replace(line, workers=()), actor):
        notes.append(
            "Items are in progress: the line finishes them, starts no new one, and then changes."
        )
    return row, notes + enrol(row, line.workers, actor, line)


@brief
def publish(
    row: models.Line,
    actor: str,
    *,
    run_dry: bool = True,
    draft: Line | None = None,
    revision: str | None = None,
) -> bool:
    """Returns whether the draft is in force now.

    A draft of another shape has to wait for the items in progress. With `run_dry` the line
    starts no new item until then; without it the draft stays a draft. A caller who holds the
    lock and has just read or written the `draft` saves reading it again.
    """
    row = lock(row.pk, revision)
    draft = replace(draft, workers=()) if draft else drafts.read_draft(row)
    return _publish(row, draft, actor, run_dry=run_dry)


@brief
def discard(row: models.Line, actor: str, revision: str | None = None) -> None:
    """Back to the version in force. A waiting version is called off, or it would undo that."""
    row = lock(row.pk, revision)
    _floor(row)  # so that no version takes over meanwhile
    line = replace(in_force(row), workers=())
    _publish(drafts.write_draft(line, audited.DRAFT_DISCARDED), line, actor)


@transaction.atomic
def call_off(row: models.Line, actor: str, number: str) -> None:
    """Cancels the waiting version with this number. The draft stays."""
    floor = _floor(lock(row.pk))
    if not (floor and floor.next_version and str(floor.next_version.number) == number):
        raise Refused(
            "not_waiting", "That version is no longer waiting, so nothing was called off."
        )
    _call_off(floor, actor)


@transaction.atomic
def delete(row: models.Line) -> None:
    floor = _floor(lock(row.pk))
    if floor and floor.last_item:
        raise Refused("line_used", f"{row} has started items, so it is kept with its log.")
    # The ORM would load each of these before it deleted it.
    drafts.empty_draft(row)
    for model in (Event, Part):
        sql.run(sql.Statement(f"DELETE FROM {sql.table(model)} WHERE line_id = %s", [row.pk]))
    row.delete()


def _floor(row: models.Line) -> Floor | None:
    return Floor.objects.select_for_update().filter(pk=row.pk).first()


def _publish(row: models.Line, draft: Line, actor: str, *, run_dry: bool = True) -> bool:
    floor = _floor(row)
    if floor is None:
        version = add_version(row, draft, actor)
        open_floor(row, version)
        perform(row.pk, Publish(*published(version.pk)), actor=actor)
        return True

    current = published(floor.version_id)
    if draft == current.line:
        if floor.next_version_id:
            _call_off(floor, actor)
        return True
    at_once = fits(current.line, draft) or not row.items.exists()
    planned = floor.next_version_id and published(floor.next_version_id).line == draft
    if (at_once or run_dry) and not planned:
        perform(row.pk, Publish(*published(add_version(row, draft, actor).pk)), actor=actor)
    return at_once


def _call_off(floor: Floor, actor: str) -> None:
    """Publishing the version in force again cancels the waiting one."""
    audited.LINE.note("called off the waiting version of", floor.line)
    perform(floor.pk, Publish(*published(floor.version_id)), actor=actor)


def _check_size(tree: Tree) -> None:
    """A version is stored as a line file, so it has to stay within what one may hold."""
    steps = [step for each in tree for step in each.steps]
    holders: list[Subassembly | Step] = [*tree, *steps]
    refuse_any(size_problems(len(tree), len(steps), sum(len(h.components) for h in holders)))
