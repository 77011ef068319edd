"""A step with its work instruction, picture and components."""

from typing import Any

from django import forms
from django.contrib import admin
from django.core.files.base import ContentFile
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.html import format_html

from bbfloor.brigade import tree as rules
from bbfloor.brigade.errors import InvalidLine
from bbfloor.formats.linefile import extras_of, with_extras
from bbfloor.formats.skills import Spellings
from bbfloor.lines.models import Line, Step, Subassembly
from bbfloor.lines.pictures import is_uploaded
from bbfloor.setup import edits, numbering, skills
from bbfloor.setup.admin import fields
from bbfloor.setup.admin.base import (
    REFUSALS,
    DraftAdmin,
    LinesInUse,
    OfArchivedLines,
    actor,
    as_form_error,
    folded,
)
from bbfloor.stamps import is_scripted

_EXTRAS = {each.name: fields.for_extra(each) for each in rules.step_extras()}


def offer_subassemblies(field: Any, line_id: int | None, but: int = 0) -> None:
    """Those of one line, or where that is not known yet, all with their line's name."""
    rows = Subassembly.objects.filter(line__in=Line.objects.in_use()).exclude(pk=but)
    rows = rows.select_related("line")
    field.queryset = rows if line_id is None else rows.filter(line=line_id)
    if line_id is None:
        field.label_from_instance = lambda row: f"{row.line}: {row}"


class PlacedStepForm(forms.ModelForm[Step]):
    order = forms.IntegerField(
        label="Place",
        required=False,
        min_value=0,
        max_value=1_000_000,
        help_text="Among its subassembly's steps, from 1. The others make room. Blank: last.",
    )
    place: int | None = None

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.is_new = self.instance.pk is None

    def clean_order(self) -> int:
        self.place = self.cleaned_data["order"]
        return self.place or 0

    @property
    def moved(self) -> bool:
        return self.is_new or bool({"order", "subassembly"} & set(self.changed_data))


class BaseStepForm(PlacedStepForm):
    text = fields.Text(label="Work instruction", required=False)
    picture = fields.Picture(help_text="JPEG, PNG, WebP or GIF. The tablet shows it.")
    components = fields.Components()

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        line_id = None if self.is_new else self.instance.subassembly.line_id
        offer_subassemblies(self.fields["subassembly"], line_id)
        self.initial = {**self.initial, **self.instance.extras}

    def clean_skill(self) -> str:
        typed = self.cleaned_data["skill"]
        return Spellings(skills.needed()).of(typed) if typed else ""

    def clean(self) -> None:
        super().clean()
        step = rules.Step("-", 1)
        # A script that is older than a field must not erase it.
        for name in (x for x in _EXTRAS if x in self.data or not is_scripted(self)):
            try:
                one = with_extras(step, {name: self.cleaned_data.get(name)})
            except InvalidLine as error:
                self.add_error(name, as_form_error(error))
            else:
                self.instance.extras.pop(name, None)
                self.instance.extras |= extras_of(one)


StepForm = type("StepForm", (BaseStepForm,), dict(_EXTRAS))


@admin.register(Step)
class StepAdmin(DraftAdmin[Step]):
    form = StepForm
    readonly_fields = ("preview",)
    list_display = ("name", "line", "subassembly", "order", "seconds", "estimated")
    to_line = "subassembly__line"
    list_filter = ((to_line, LinesInUse), "estimated", OfArchivedLines)
    more_lookups = ("subassembly",)
    list_select_related = ("subassembly__line",)
    ordering = ("subassembly__line", "subassembly__route_order", "order")
    search_fields = ("name", "subassembly__code", "subassembly__name")

    def get_fieldsets(self, request: HttpRequest, obj: Step | None = None) -> Any:
        usual = ("subassembly", "name", "seconds", "estimated", "order")
        return [
            (None, {"fields": (*usual, "text", "picture", "preview", "components")}),
            folded("Station, whole step and skill", [*_EXTRAS], unless=obj and obj.extras),
        ]

    @admin.display(ordering="subassembly__line")
    def line(self, step: Step) -> Line:
        return step.subassembly.line

    def preview(self, step: Step) -> str:
        stored = Step.objects.filter(pk=step.pk).exclude(picture="").first()
        if stored is None or not is_uploaded(stored.picture.name or ""):
            return self.get_empty_value_display()
        return format_html('<img class="preview" src="{}" alt="">', stored.picture.url)

    def line_of(self, obj: Step) -> Line:
        return obj.subassembly.line

    def store(self, request: HttpRequest, form: Any, formsets: Any) -> None:
        step = form.instance
        step.save()
        if form.moved:
            numbering.number_steps(step.subassembly_id, {step: form.place})
        if not form.is_new and "subassembly" in form.changed_data:
            numbering.number_steps(form.initial["subassembly"], {})

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        try:
            super().save_related(request, form, formsets, change)
        except REFUSALS:
            # A rollback does not reach files.
            if isinstance(form.cleaned_data["picture"], ContentFile):
                form.instance.picture.delete(save=False)
            raise

    def remove(self, request: HttpRequest, rows: QuerySet[Step]) -> None:
        for line in Line.objects.filter(subassemblies__steps__in=rows).distinct():
            with edits.edit(line.pk, actor(request)):
                gone = rows.filter(subassembly__line=line)
                shortened = {step.subassembly_id for step in gone}
                gone.delete()
                for subassembly_id in shortened:
                    numbering.number_steps(subassembly_id, {})
