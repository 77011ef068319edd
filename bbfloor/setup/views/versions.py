"""Reviewing, publishing and discarding a draft, and the versions so far."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from bbfloor.brigade.errors import InvalidLine, Refused
from bbfloor.floor.models import Floor
from bbfloor.floor.publishing import lineup_problems
from bbfloor.lines.drafts import read_draft
from bbfloor.people.access import caller_of, line_for
from bbfloor.people.models import Role
from bbfloor.setup import edits, effects, revisions
from bbfloor.setup.changelog import history
from bbfloor.setup.progress import stages

PAGE = 8


@require_safe
@never_cache
def versions(request: HttpRequest, code: str) -> HttpResponse:
    row = line_for(request, code, Role.ADMIN)
    floor = Floor.objects.filter(pk=row.pk).first()
    page = Paginator(row.versions.defer("data"), PAGE).get_page(request.GET.get("page"))
    context = {
        "line": row,
        "tab": "edit",
        "floor": floor,
        "items": row.items.count(),
        "revision": revisions.revision_of(row),
        "editors": revisions.editors(row, floor.version.created_at if floor else None),
        "started": stages(row)["start"].done,
        "page": page,
        "history": history(row, page),
    }
    try:
        draft = read_draft(row)
        context["effect"] = effect = effects.effect_of(row, draft)
        effect.warnings += lineup_problems(row, draft)
    except InvalidLine as error:
        context["problems"] = error.problems
    return render(request, "setup/versions.html", context)


@require_POST
def publish(request: HttpRequest, code: str) -> HttpResponse:
    """Only the draft that was reviewed, and never at a higher cost than was explained."""
    row, run_dry = line_for(request, code, Role.ADMIN), request.POST.get("timing") == "run_dry"
    try:
        revision, actor = request.POST.get("revision", ""), caller_of(request).name
        at_once = edits.publish(row, actor, run_dry=run_dry, revision=revision)
    except (Refused, InvalidLine) as error:
        messages.error(request, f"Nothing was published. {error} Review it again.")
    else:
        if at_once:
            messages.success(request, "Published. The new version is in force.")
        elif not run_dry:
            messages.warning(request, "Nothing was published: an item was started meanwhile.")
    return redirect("editor:versions", code)


@require_POST
def discard(request: HttpRequest, code: str) -> HttpResponse:
    row, revision = line_for(request, code, Role.ADMIN), request.POST.get("revision", "")
    try:
        edits.discard(row, caller_of(request).name, revision)
    except (Refused, InvalidLine) as error:
        messages.error(request, f"Nothing was discarded: {error}")
    else:
        messages.success(request, "The draft is the version in force again.")
    return redirect("editor:versions", code)


@require_POST
def call_off(request: HttpRequest, code: str) -> HttpResponse:
    row = line_for(request, code, Role.ADMIN)
    try:
        edits.call_off(row, caller_of(request).name, request.POST.get("version", ""))
    except Refused as refusal:
        messages.warning(request, refusal.detail)
    else:
        messages.success(request, "Called off. The line starts new items again.")
    return redirect("editor:versions", code)
