"""Storing an uploaded line: as a new line, in place of one, or in its draft."""

from bbfloor.brigade.errors import InvalidLine
from bbfloor.brigade.line import Line
from bbfloor.floor.models import Floor
from bbfloor.floor.publishing import enrol
from bbfloor.lines import models
from bbfloor.setup import edits
from bbfloor.setup.effects import pending
from bbfloor.setup.imports import LinePreview, Plan
from bbfloor.transactions import brief


def land(plan: Plan, actor: str, *, may_replace: bool, publish: bool | None = None) -> LinePreview:
    """`publish` is for an update. Without it, a line that has ever run is left to a person."""
    shown = plan.shown
    if plan.line is None or plan.obstacles:
        raise InvalidLine(*plan.obstacles)
    if plan.row and shown.updates:
        shown.updates.published, notes = _update(plan.row, plan.line, plan.revision, actor, publish)
    else:
        _, notes = edits.install(plan.line, actor, may_replace=may_replace)
    shown.notes += [each for each in notes if each not in shown.notes]
    return shown


@brief
def _update(
    row: models.Line, line: Line, revision: str, actor: str, publish: bool | None
) -> tuple[bool, list[str]]:
    row = edits.lock(row.pk, revision)
    if publish is None:
        has_run = Floor.objects.filter(pk=row.pk).exclude(last_item=0, running=False).exists()
        publish = not (has_run or pending(row))
    edits.save(row, line, revision)
    if not publish:
        unread = ["The file's workers were not read, because a draft has no lineup."]
        return False, unread if line.workers else []
    waits = ["The line finishes its items in progress, and then changes."]
    notes = [] if edits.publish(row, actor, draft=line) else waits
    return True, notes + enrol(row, line.workers, actor, line)
