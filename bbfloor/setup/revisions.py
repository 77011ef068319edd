"""Which state a draft is in, and who brought it there."""

import hashlib
from datetime import datetime

import msgspec

from bbfloor.audit.actors import kind_of
from bbfloor.audit.models import Entry
from bbfloor.lines import audited, models
from bbfloor.lines.drafts import fingerprint, settings_of

_UNUSED = (("stations", False), ("whole_steps", False), ("handoff", "meet"))


def revision_of(row: models.Line) -> str:
    """Changes with the draft, whether the editor, an import or Django admin changed it."""
    metres = {a: {b: float(m) for b, m in to.items()} for a, to in row.distances.items()}
    draft = {**settings_of(row), "distances": metres, "rows": fingerprint(row.pk)}
    # Later settings leave no trace while they are unused, so a page outlasts an upgrade.
    draft = {name: value for name, value in draft.items() if (name, value) not in _UNUSED}
    return hashlib.sha256(msgspec.json.encode(draft, order="sorted")).hexdigest()[:24]


def editors(row: models.Line, since: datetime | None, until: datetime | None = None) -> list[str]:
    """Who worked on the draft in this time, leaving out work that was discarded."""
    kinds = [kind_of(watch.model) for watch in audited.DRAFT]
    entries = Entry.objects.filter(line=row.code, kind__in=kinds).order_by("at", "pk")
    entries = entries.exclude(action__in=(audited.ARCHIVED, audited.BROUGHT_BACK))
    entries = entries.filter(at__gt=since) if since else entries
    entries = entries.filter(at__lte=until) if until else entries
    names: dict[str, None] = {}
    for name, action in entries.values_list("actor", "action"):
        names = {} if action == audited.DRAFT_DISCARDED else {**names, name: None}
    return list(names)
