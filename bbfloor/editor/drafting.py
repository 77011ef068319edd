"""Saving and discarding a draft, without one admin's work silently replacing another's."""

import hashlib
from datetime import datetime

import msgspec
from django.contrib.admin.models import CHANGE, LogEntry
from django.contrib.contenttypes.models import ContentType
from django.db import transaction
from django.db.models import QuerySet

from bbfloor.brigade.errors import Refused
from bbfloor.brigade.line import Line
from bbfloor.editor.document import Document, document_of
from bbfloor.lines import models
from bbfloor.lines.drafts import write_draft

# In Django admin's own log, so that a line has one record of who edited it.
SAVED, DISCARDED = "Saved the draft.", "Discarded the draft."


def revision_of(document: Document) -> str:
    """Changes with the draft, whether the editor, an import or Django admin changed it."""
    return hashlib.sha256(msgspec.json.encode(document)).hexdigest()[:24]


def lock(row: models.Line, revision: str) -> models.Line:
    """Holds the draft until the transaction ends. Refuses if it is not as it was seen."""
    row = models.Line.objects.select_for_update(no_key=True).get(pk=row.pk)
    if revision_of(document_of(row)) != revision:
        raise Refused("draft_changed", "The draft was changed elsewhere after this page loaded.")
    return row


@transaction.atomic
def save(row: models.Line, line: Line, revision: str, user_id: int, message: str = SAVED) -> str:
    """Returns the new revision."""
    lock(row, revision)
    row = write_draft(line)
    LogEntry.objects.log_actions(user_id, models.Line.objects.filter(pk=row.pk), CHANGE, message)
    return revision_of(document_of(row))


def editors(row: models.Line, since: datetime | None, until: datetime | None = None) -> list[str]:
    """Who worked on the draft in this time, leaving out work that was discarded."""
    entries = _log(row)
    entries = entries.filter(action_time__gt=since) if since else entries
    entries = entries.filter(action_time__lte=until) if until else entries
    names: dict[str, None] = {}
    for name, message in entries.values_list("user__username", "change_message"):
        names = {} if message == DISCARDED else {**names, name: None}
    return list(names)


def _log(row: models.Line) -> QuerySet[LogEntry]:
    kind = ContentType.objects.get_for_model(row)
    return LogEntry.objects.filter(content_type=kind, object_id=str(row.pk)).order_by("pk")
