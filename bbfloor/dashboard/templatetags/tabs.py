"""The tabs of a line's pages: a few by task, each with its own pages under it."""

from collections.abc import Callable
from typing import Any, NamedTuple

from django import template

from bbfloor.brigade import line as rules
from bbfloor.lines.models import Line
from bbfloor.lines.versions import published

register = template.Library()


class Page(NamedTuple):
    name: str
    text: str
    route: str
    only_if: Callable[[rules.Line], object] | None = None  # asked of the version in force

    def is_for(self, line: Line) -> bool:
        if self.only_if is None:
            return True
        return hasattr(line, "floor") and bool(self.only_if(published(line.floor.version_id).line))


TABS = {
    "Live": [Page("live", "Live", "dashboard:line")],
    "Crew": [
        Page("manage", "Crew and stock", "dashboard:manage"),
        Page("speeds", "Speeds", "outlook:speeds"),
        Page("skills", "Skills", "dashboard:skills", only_if=lambda line: line.skills),
    ],
    "Planning": [
        Page("forecast", "Forecast", "outlook:forecast"),
        Page("plan", "What if", "plans:plan"),
        Page("advice", "Advice", "plans:advice", only_if=lambda line: not line.is_plain),
        Page("routes", "Route", "plans:routes"),
    ],
    "History": [
        Page("report", "Reports", "reports:report"),
        Page("replay", "Replay", "dashboard:replay"),
        Page("trace", "Trace and labels", "tracing:trace"),
    ],
}
FOR_ADMINS = {"Edit": [Page("edit", "Edit", "editor:edit")]}


@register.inclusion_tag("_tabs.html", takes_context=True)
def line_tabs(context: template.Context) -> dict[str, Any]:
    tabs, shown = TABS | (FOR_ADMINS if context["user"].is_superuser else {}), context.get("tab")
    if context["line"].archived_at:
        tabs = {"History": TABS["History"]}
    # Whoever has come to a page by a link still sees where they are.
    tabs = {
        text: offered
        for text, own in tabs.items()
        if (offered := [x for x in own if x.name == shown or x.is_for(context["line"])])
    }
    pages = next((own for own in tabs.values() if any(each.name == shown for each in own)), [])
    return {"line": context["line"], "tabs": tabs, "pages": pages, "shown": shown}
