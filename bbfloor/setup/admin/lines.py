"""A line's settings, route and lineup, and publishing its draft."""

from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.loader import render_to_string
from django.urls import URLPattern, path
from django.utils.decorators import method_decorator
from django.utils.html import format_html, format_html_join
from django.views.decorators.http import require_POST

from bbfloor.brigade.actions import Lineup
from bbfloor.brigade.errors import Refused
from bbfloor.brigade.line import HandoffMode
from bbfloor.floor.models import Floor
from bbfloor.floor.write import perform
from bbfloor.lines.drafts import step_count
from bbfloor.lines.models import Line
from bbfloor.people.access import caller_of
from bbfloor.people.identity import within_reach
from bbfloor.people.models import Role, Worker
from bbfloor.setup import archiving, edits, revisions
from bbfloor.setup.admin import fields
from bbfloor.setup.admin.base import (
    REFUSALS,
    DraftAdmin,
    OfArchivedLines,
    actor,
    as_form_error,
    folded,
)
from bbfloor.stamps import is_scripted

_BENCHES = ["stations", "whole_steps", "handoff"]


class LineForm(forms.ModelForm[Line]):
    route = fields.Codes(
        help_text="Every subassembly's code, one on each line, each before the one that it feeds.",
    )
    lineup = fields.Codes()
    distances = fields.Distances(
        help_text="Metres from one subassembly's end to another's start, such as: A | B | 14. "
        "These win over coordinates."
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if is_scripted(self) and not any(name in self.data for name in _BENCHES):
            for name in _BENCHES:  # a script that is older than these must not erase them
                self.fields[name].disabled = True
        if not (line := self.instance).pk:
            return
        for name in ("route", "lineup"):  # a script may leave these out
            self.fields[name].show_hidden_initial = is_scripted(self)
        self.fields["code"].disabled = Floor.objects.filter(pk=line.pk).exists()
        self.initial["route"] = list(line.subassemblies.values_list("code", flat=True))
        self.initial["lineup"] = list(line.places.values_list("worker__code", flat=True))
        known = ((w.code, w, f"{w.speed:g}") for w in self._workers().order_by("speed", "code"))
        self.fields["lineup"].help_text = format_html(
            "Workers' codes, one on each line, from first to last. "
            "Slowest first is usually best. It changes at once.<br>{}",
            format_html_join(", ", "<b>{}</b> ({}, speed {})", known)
            or "There are no workers yet.",
        )

    def clean_lineup(self) -> list[str]:
        """The write path would fetch a worker from another line, which a slip must not do."""
        codes: list[str] = self.cleaned_data["lineup"]
        if "lineup" in self.changed_data:
            known = set(self._workers().values_list("code", flat=True))
            if unknown := [code for code in codes if code not in known]:
                raise ValidationError(f"{unknown[0]!r} is not an active worker of this line.")
        return codes

    def _workers(self) -> QuerySet[Worker]:
        return within_reach([self.instance.pk])


@admin.register(Line)
class LineAdmin(DraftAdmin[Line]):
    form = LineForm
    list_display = ("code", "name", "version", "running")
    list_select_related = ("floor__version",)
    search_fields = ("code", "name")
    readonly_fields = ("tree",)
    to_line = "pk"
    list_filter = (OfArchivedLines,)
    actions = ("copy", "archive", "bring_back")

    def get_actions(self, request: HttpRequest) -> dict[str, Any]:
        archived = request.GET.get(OfArchivedLines.parameter_name) == "yes"
        unfit = ("archive", "delete_selected") if archived else ("bring_back",)
        return {k: v for k, v in super().get_actions(request).items() if k not in unfit}

    @admin.action(description="Copy", permissions=["add"])
    def copy(self, request: HttpRequest, rows: QuerySet[Line]) -> HttpResponse:
        if len(rows) != 1:
            raise Refused("one_line", "Choose one line to copy.")
        return redirect("editor:copy", rows[0].code)

    @admin.action(description="Archive: hide, and keep the history", permissions=["change"])
    def archive(self, request: HttpRequest, rows: QuerySet[Line]) -> None:
        for row in rows:
            archiving.archive(row, actor(request))
        messages.success(request, "Archived. To bring a line back, choose the filter “Archived”.")

    @admin.action(description="Bring back", permissions=["change"])
    def bring_back(self, request: HttpRequest, rows: QuerySet[Line]) -> None:
        for row in rows:
            archiving.bring_back(row, actor(request))
        messages.success(request, "Brought back. Set a lineup before you start a line.")

    def get_fieldsets(self, request: HttpRequest, obj: Line | None = None) -> Any:
        shape = [("Subassemblies, route and lineup", {"fields": ("tree", "route", "lineup")})]
        walking = ("walk_speed", "handoff_seconds", *(["distances"] if obj else []))
        is_used = obj and (obj.stations or obj.whole_steps or obj.handoff != HandoffMode.MEET)
        return [
            (None, {"fields": ("code", "name")}),
            *(shape if obj else []),
            ("On the floor", {"fields": ("confirm", "require_scan", "keep_spares")}),
            folded("Stations, whole steps and hand-offs", _BENCHES, unless=is_used),
            ("For predictions", {"fields": walking}),
        ]

    @admin.display(description="version in force")
    def version(self, line: Line) -> int | None:
        return line.floor.version.number if hasattr(line, "floor") else None

    @admin.display(boolean=True)
    def running(self, line: Line) -> bool:
        return hasattr(line, "floor") and line.floor.running

    @admin.display(description="subassemblies")
    def tree(self, line: Line) -> str:
        rows = line.subassemblies.select_related("feeds").prefetch_related("steps")
        return render_to_string("setup/admin/tree.html", {"line": line, "rows": rows})

    def lock(self, row: Line) -> None:
        """The floor too, which holds the lineup."""
        super().lock(row)
        Floor.objects.select_for_update().filter(pk=row.pk).first()

    def line_of(self, obj: Line) -> Line:
        return obj

    def save_model(self, request: HttpRequest, obj: Line, form: Any, change: bool) -> None:
        if not change:
            obj.save()

    def store(self, request: HttpRequest, form: Any, formsets: Any) -> None:
        line = form.instance
        line.save()
        if "route" in form.changed_data:
            edits.reroute(line, form.cleaned_data["route"])

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        if "lineup" in form.changed_data:
            lineup = Lineup(tuple(form.cleaned_data["lineup"]))
            perform(form.instance.pk, lineup, actor=actor(request))

    def response_post_save_add(self, request: HttpRequest, obj: Line) -> Any:
        """On to the page that leads to its first subassembly."""
        return _page_of(obj)

    def steps_of(self, obj: Line) -> int:
        return step_count(obj.pk)

    def remove(self, request: HttpRequest, rows: QuerySet[Line]) -> None:
        for row in rows:
            edits.delete(row)

    def get_urls(self) -> list[URLPattern]:
        guarded = self.admin_site.admin_view
        return [
            path("<int:pk>/publish/", guarded(self.publish_view), name="lines_line_publish"),
            path("<int:pk>/discard/", guarded(self.discard_view), name="lines_line_discard"),
            *super().get_urls(),
        ]

    @method_decorator(require_POST)
    def publish_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        caller, line = caller_of(request, Role.ADMIN), get_object_or_404(Line, pk=pk)
        try:
            if edits.publish(line, caller.name, revision=request.POST.get("revision")):
                messages.success(request, f"The draft of {line} is in force.")
        except REFUSALS as error:
            messages.error(request, " ".join(as_form_error(error).messages))
        return _page_of(line)

    def discard_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        caller = caller_of(request, Role.ADMIN)
        line = get_object_or_404(Line, pk=pk, floor__isnull=False)
        if request.method != "POST":
            context = {
                **self.admin_site.each_context(request),
                "title": f"Discard the draft of {line}",
            }
            context |= {"line": line, "revision": revisions.revision_of(line)}
            return render(request, "setup/admin/discard.html", context)
        try:
            edits.discard(line, caller.name, request.POST.get("revision"))
            messages.success(request, f"The draft of {line} is discarded.")
        except REFUSALS as error:
            messages.error(request, f"Nothing was discarded: {error}")
        return _page_of(line)


def _page_of(line: Line) -> HttpResponse:
    return redirect("admin:lines_line_change", line.pk)
