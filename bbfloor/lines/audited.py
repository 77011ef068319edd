"""What the audit log says of lines."""

from bbfloor.audit.watches import Watch
from bbfloor.lines.models import Line, Reason, Step, Subassembly, Version

DRAFT_SAVED, DRAFT_DISCARDED = "saved the draft of", "discarded the draft of"
ARCHIVED, BROUGHT_BACK = "archived", "brought back"

_PLACES = ("start_x", "start_y", "end_x", "end_y")
_SETTINGS = (
    *("confirm", "require_scan", "keep_spares", "walk_speed", "handoff_seconds"),
    *("stations", "whole_steps", "handoff"),
)

LINE = Watch(Line, ("code", "name", *_SETTINGS), hidden=("distances",), line=lambda row: row)
DRAFT = (
    LINE,
    Watch(Subassembly, ("code", "name", "feeds", "quantity", *_PLACES), hidden=("components",)),
    Watch(
        Step,
        ("subassembly", "name", "order", "seconds", "estimated", "text", "extras"),
        hidden=("picture", "components"),
        keyed={"extras": str},
        line=lambda row: row.subassembly.line,
    ),
)
WATCHES = (
    *DRAFT,
    Watch(Version, ("number",)),
    Watch(Reason, ("kind", "code", "text", "text_es", "text_de", "order", "active")),
)
