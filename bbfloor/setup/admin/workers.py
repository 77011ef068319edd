"""Workers, with what they sign in by."""

from typing import Any

from django import forms
from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.html import format_html

from bbfloor.brigade.actions import Join, Leave
from bbfloor.brigade.errors import Refused
from bbfloor.floor.models import Floor, Place
from bbfloor.floor.write import perform
from bbfloor.formats.fields import shown_few
from bbfloor.lines.models import Line
from bbfloor.people import identity
from bbfloor.people.models import Worker
from bbfloor.setup import skills
from bbfloor.setup.admin import fields
from bbfloor.setup.admin.base import CheckedAdmin, LinesInUse, actor, warn_of_crew
from bbfloor.setup.workers import delete_worker, in_a_log, save_worker
from bbfloor.stamps import Merging, is_scripted

PHOTO_PIXELS = 512
_DETAILS = (
    *("line", "code", "name", "speed", "active", "last_day"),
    *("photo", "colour", "language", "skills"),
)
_UNSAVED = forms.TextInput(attrs={"autocomplete": "off"})


class WorkerForm(forms.ModelForm[Worker], Merging):
    replaces = {
        "pin": ("pin_hash", "PIN"),
        "remove_pin": ("pin_hash", "PIN"),
        "badge": ("badge_hash", "badge"),
        "remove_badge": ("badge_hash", "badge"),
    }
    photo = fields.Picture(longest_side=PHOTO_PIXELS, help_text="Shown to whoever looks for them.")
    skills = fields.Skills()
    pin = forms.CharField(
        label="New PIN", required=False, widget=_UNSAVED, help_text="4 to 8 digits."
    )
    badge = forms.CharField(
        label="Own badge",
        required=False,
        widget=_UNSAVED,
        help_text="Scan a badge that they have already. To print one, see the list of workers.",
    )
    remove_pin = forms.BooleanField(label="Remove the PIN", required=False)
    remove_badge = forms.BooleanField(label="Remove the badge", required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        worker = self.instance
        self.fields["code"].disabled = bool(worker.pk) and in_a_log(worker)
        if not (worker.pk or self.is_bound):
            self.initial.setdefault("code", identity.free_code())
        self.fields["colour"].help_text = "Such as #7b3294. Blank: one is chosen for them."
        self.fields["skills"].help_text = format_html(
            "One on each line, with its last day if it has one: test | 2027-03-31. Steps need {}.",
            shown_few(skills.needed()) or "none",
        )
        # A script that leaves them out must not erase them.
        self.fields["skills"].disabled = is_scripted(self) and "skills" not in self.data
        self.initial.setdefault("skills", worker.skills)
        for name in ("line", "speed"):  # a script may say what it saw of these two
            self.fields[name].show_hidden_initial = is_scripted(self)

    def clean(self) -> None:
        super().clean()
        line, code, worker = (
            self.cleaned_data.get("line"),
            self.cleaned_data.get("code"),
            self.instance,
        )
        if not (line and code):
            return
        if "code" not in self.changed_data and worker.pk:
            self.cleaned_data["code"] = identity.on_line(line.pk, worker).code
        elif not is_scripted(self) and identity.is_taken(line.pk, code, worker):
            free = identity.free_code()
            self.add_error("code", f"Someone else on {line} has or had this code. {free} is free.")

    def changes(self) -> dict[str, Any]:
        given, worker = self.cleaned_data, self.instance
        names = [name for name in _DETAILS if name in self.changed_data or not worker.pk]
        found = {name: getattr(worker, name) for name in names}
        for secret in ("pin", "badge"):
            if given[secret] or given[f"remove_{secret}"]:
                found[secret] = given[secret] or None
        return found


@admin.register(Worker)
class WorkerAdmin(CheckedAdmin[Worker]):
    form = WorkerForm
    list_display = ("who", "code", "line", "rank", "speed", "has_pin", "has_badge", "active")
    list_filter = (("line", LinesInUse), "active")
    list_select_related = ("line", "place")
    search_fields = ("code", "name")
    readonly_fields = ("has_pin", "has_badge")
    actions = ("join", "leave", "badges")

    def get_fieldsets(self, request: HttpRequest, obj: Worker | None = None) -> Any:
        secrets = ("has_pin", "pin", "remove_pin", "has_badge", "badge", "remove_badge")
        is_used = (obj and obj.skills) or "skills" in request.POST or skills.needed()
        return [
            (None, {"fields": ("line", "code", "name", "speed", "active", "last_day")}),
            *([("Skills", {"fields": ("skills",)})] if is_used else []),
            ("On tablets", {"fields": ("photo", "colour", "language")}),
            ("Signing in", {"fields": secrets if obj else ("pin", "badge")}),
        ]

    @admin.display(description="worker", ordering="name")
    def who(self, worker: Worker) -> str:
        if worker.photo:
            return format_html('<img class="face" src="{}" alt="">{}', worker.photo.url, worker)
        face = '<span class="face" style="background: {}"></span>{}'
        return format_html(face, worker.shown_colour, worker)

    @admin.display(description="place in lineup", ordering="place__rank")
    def rank(self, worker: Worker) -> int | None:
        return worker.place.rank + 1 if hasattr(worker, "place") else None

    @admin.display(description="has a PIN", boolean=True)
    def has_pin(self, worker: Worker) -> bool:
        return bool(worker.pin_hash)

    @admin.display(description="has a badge", boolean=True)
    def has_badge(self, worker: Worker) -> bool:
        return bool(worker.badge_hash)

    def lock(self, row: Worker) -> None:
        """Their floor first, as the write path does."""
        Floor.objects.select_for_update().filter(pk=row.line_id or 0).first()
        super().lock(row)

    def save_model(self, request: HttpRequest, obj: Worker, form: Any, change: bool) -> None:
        obj.pk = save_worker(obj.pk, form.changes(), actor(request)).pk

    def response_change(self, request: HttpRequest, obj: Worker) -> HttpResponse:
        warn_of_crew(request, obj.line)
        return super().response_change(request, obj)

    def remove(self, request: HttpRequest, rows: QuerySet[Worker]) -> None:
        for worker in rows:
            delete_worker(worker.pk)

    @admin.action(description="Put in their line's lineup, by speed", permissions=["change"])
    def join(self, request: HttpRequest, workers: QuerySet[Worker]) -> None:
        for worker in workers.filter(place=None):
            if worker.line_id is None or not worker.active:
                raise Refused("no_line", f"{worker} is not an active worker of any line.")
            perform(worker.line_id, Join(worker.code), actor=actor(request), worker_id=worker.pk)
        messages.success(request, "They are in the lineup.")

    @admin.action(description="Take out of the lineup", permissions=["change"])
    def leave(self, request: HttpRequest, workers: QuerySet[Worker]) -> None:
        for place in Place.objects.filter(worker__in=workers).select_related("worker"):
            perform(place.line_id, Leave(place.worker.code), actor=actor(request))
        messages.success(request, "They are out of the lineup. Any item in hand is parked.")

    @admin.action(description="Issue and print badges", permissions=["change"])
    def badges(self, request: HttpRequest, workers: QuerySet[Worker]) -> HttpResponse:
        """On to the page that warns and asks. Workers of no line are offered on every line's."""
        in_use = Line.objects.in_use()
        lines = list(in_use.filter(workers__in=workers).distinct() or in_use[:1])
        if len(lines) != 1:
            raise Refused("one_line", "Badges are issued for the workers of one line at a time.")
        chosen = {"workers": [worker.pk for worker in workers]}
        return redirect(reverse("tracing:badges", args=[lines[0].code], query=chosen))
