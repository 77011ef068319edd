"""The planning pages. Their scripts ask the API for everything that is worked out."""

from typing import Any

import msgspec
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_safe

from bbfloor.dashboard.whatif.signs import stops
from bbfloor.floor.models import Floor
from bbfloor.history.retention.names import Veil
from bbfloor.lines.outline import outline
from bbfloor.lines.versions import published
from bbfloor.people.access import caller_of, line_for
from bbfloor.people.models import Role
from bbfloor.planning.routes import metres
from bbfloor.shadow.whatif.present import present
from bbfloor.shadow.whatif.questions import MAX_SECONDS


@require_safe
def planning_page(request: HttpRequest, code: str, tab: str) -> HttpResponse:
    line = line_for(request, code)
    context: dict[str, Any] = {"line": line, "tab": tab}
    if not Floor.objects.filter(pk=line.pk).exists():
        return render(request, "dashboard/whatif/unpublished.html", context)
    admin = caller_of(request).at_least(Role.ADMIN)
    context["per_person"] = Veil().per_person
    context["plain"] = published(line.floor.version_id).line.is_plain
    context["page"] = {
        "api": reverse("api:plan", args=[code]),
        "admin": admin,
        "editor": reverse("editor:edit", args=[code]) if admin else None,
        "skills": reverse("dashboard:skills", args=[code]),
        "max_seconds": MAX_SECONDS,
    }
    return render(request, f"dashboard/whatif/{tab}.html", context)


@require_safe
def printout(request: HttpRequest, code: str, name: str) -> HttpResponse:
    """With `?next`, of the version that waits, so that the signs are ready when it takes over."""
    row = line_for(request, code)
    context: dict[str, Any] = {"line": row, "tab": "routes"}
    if not Floor.objects.filter(pk=row.pk).exists():
        return render(request, "dashboard/whatif/unpublished.html", context)
    now = present(row.pk)
    line = now.waiting if now.waiting and "next" in request.GET else now.line
    context |= {
        "next": line is now.waiting,
        "stops": stops(line),
        "metres": metres(line, line.route.order),
        "outline": msgspec.to_builtins(outline(line)),
    }
    return render(request, f"dashboard/whatif/{name}.html", context)
