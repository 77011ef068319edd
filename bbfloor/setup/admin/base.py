"""What all admin pages share, and those whose changes the rules judge as a whole."""

import re
from collections.abc import Iterable
from typing import Any, TypeVar

from django import forms
from django.contrib import admin, messages
from django.contrib.admin.helpers import ACTION_CHECKBOX_NAME
from django.contrib.admin.widgets import RelatedFieldWidgetWrapper
from django.core.exceptions import BadRequest, ValidationError
from django.db import connection, transaction
from django.db.models import Model, QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect, render
from django.urls import reverse

from bbfloor import stamps
from bbfloor.audit.actors import kind_of
from bbfloor.brigade.errors import InvalidLine, Refused
from bbfloor.floor.models import Floor
from bbfloor.floor.publishing import in_force, lineup_problems
from bbfloor.lines.models import Line
from bbfloor.people.access import caller_of
from bbfloor.setup import edits, effects
from bbfloor.transactions import brief

M = TypeVar("M", bound=Model)

MOST_LISTED = 500  # steps, on the page that asks before deleting
REFUSALS = (InvalidLine, Refused, ValidationError)
_REFUSAL = "bbfloor.refusal"  # the key in `request.META`, between a save and the page after it


def actor(request: HttpRequest) -> str:
    return caller_of(request).name


def as_form_error(error: Exception) -> ValidationError:
    if isinstance(error, ValidationError):
        return error
    problems = error.problems if isinstance(error, InvalidLine) else [str(error)]
    return ValidationError([each[:1].upper() + each[1:] for each in problems])


def folded(title: str, fields: list[str], *, unless: object) -> tuple[str, dict[str, Any]]:
    """A fieldset that keeps out of the way while it is not used."""
    return title, {"fields": fields, "classes": [] if unless else ["collapse"]}


def warn_of_crew(request: HttpRequest, line: Line | None) -> None:
    if line and Floor.objects.filter(pk=line.pk).exists():
        for problem in lineup_problems(line, in_force(line)):
            messages.warning(request, problem)


def _merging(form: type[forms.ModelForm[M]]) -> type[forms.ModelForm[M]]:
    if issubclass(form, stamps.Merging):
        return form
    return type(form.__name__, (form, stamps.Merging), {})


class LinesInUse(admin.RelatedFieldListFilter):
    def field_choices(self, field: Any, request: HttpRequest, model_admin: Any) -> Any:
        return [(line.pk, str(line)) for line in Line.objects.in_use()]


class OfArchivedLines(admin.SimpleListFilter):
    """Hides them unless it is chosen. It is shown only once there is an archived line."""

    title, parameter_name = "state of the line", "archived"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        self.to_line = model_admin.to_line
        return [("yes", "Archived")] if Line.objects.archived().exists() else []

    def choices(self, changelist: Any) -> Any:
        usual, *others = super().choices(changelist)
        return [{**usual, "display": "In use"}, *others]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        lines = Line.objects.archived() if self.value() == "yes" else Line.objects.in_use()
        return queryset.filter(**{f"{self.to_line}__in": lines})


class SiteAdmin(admin.ModelAdmin[M]):
    """It keeps no tap waiting, has the audit log as its history, and offers only its filters.

    All its forms merge, so that none undoes a change that was made while it was open.
    """

    more_lookups: tuple[str, ...] = ()

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        if any("\0" in key + "".join(values) for key, values in request.GET.lists()):
            raise BadRequest("A filter or search cannot hold a NUL character.")
        if self.list_editable and "_save" in request.POST:
            with transaction.atomic():
                for row in self._get_list_editable_queryset(request, "form").order_by("pk"):
                    self.lock(row)
                response = super().changelist_view(request, extra_context)
        else:
            response = super().changelist_view(request, extra_context)
        context = getattr(response, "context_data", None) or {}
        if "cl" in context and (formset := context["cl"].formset) is not None:
            context["stamp"] = stamps.stamp(formset)
            # Django would put what was typed beside the rows in the order that they have now.
            context["cl"].result_list = [form.instance for form in formset]
        return response

    def lookup_allowed(self, lookup: str, value: str, request: HttpRequest | None = None) -> bool:
        """Django allows any field. That would reveal a hidden name or a hash, guess by guess."""
        named = (each[0] if isinstance(each, tuple) else each for each in self.list_filter)
        filters = [getattr(each, "parameter_name", each) for each in named]
        return re.sub(r"(__id)?__(exact|isnull)$", "", lookup) in (*filters, *self.more_lookups)

    def get_object(self, request: HttpRequest, object_id: str, from_field: Any = None) -> M | None:
        row = None if "\0" in object_id else super().get_object(request, object_id, from_field)
        if row is None or request.method != "POST" or not connection.in_atomic_block:
            return row
        self.lock(row)
        return super().get_object(request, object_id, from_field)

    def lock(self, row: M) -> None:
        """Nobody else changes the row between the look at it and its saving."""
        self.model._base_manager.select_for_update(no_key=True).filter(pk=row.pk).first()

    def get_form(
        self, request: HttpRequest, obj: M | None = None, change: bool = False, **kwargs: Any
    ) -> type[forms.ModelForm[M]]:
        form = _merging(super().get_form(request, obj, change=change, **kwargs))
        for name in ("line", "lines"):
            if isinstance(field := form.base_fields.get(name), forms.ModelChoiceField):
                chosen = getattr(obj, "lines", Line.objects.none()).all()
                field.queryset = Line.objects.choices(chosen)
        return form

    def get_changelist_form(self, request: HttpRequest, **kwargs: Any) -> Any:
        return _merging(super().get_changelist_form(request, **kwargs))

    def get_formsets_with_inlines(self, request: HttpRequest, obj: M | None = None) -> Any:
        for formset, inline in super().get_formsets_with_inlines(request, obj):
            formset.form = _merging(formset.form)
            yield formset, inline

    def changeform_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return brief(super().changeform_view)(request, *args, **kwargs)

    def render_change_form(self, request: HttpRequest, context: Any, **kwargs: Any) -> Any:  # type: ignore[override]
        shown = [context["adminform"].form]
        for inline in context["inline_admin_formsets"]:
            shown += inline.formset
            # As in a list, the rows may have changed since the forms were made.
            rows = [
                form.instance if form.instance.pk else None for form in inline.formset.initial_forms
            ]
            inline.formset.get_queryset = rows.copy
        context["stamp"] = stamps.stamp(shown)
        return super().render_change_form(request, context, **kwargs)

    def _get_obj_does_not_exist_redirect(self, request: HttpRequest, *args: Any) -> Any:
        if stamps.STAMP not in request.POST:
            return super()._get_obj_does_not_exist_redirect(request, *args)  # type: ignore[misc]
        context = {"title": "Nothing was saved", "opts": self.opts}
        context |= {"typed": stamps.typed_into(request.POST)}
        return render(
            request, "setup/admin/gone.html", self.admin_site.each_context(request) | context
        )

    def delete_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return brief(super().delete_view)(request, *args, **kwargs)

    def response_action(self, request: HttpRequest, queryset: QuerySet[M], *_: Any) -> Any:
        """An action happens to all of the selected rows or to none."""
        chosen = len(request.POST.getlist(ACTION_CHECKBOX_NAME))
        if request.POST.get("select_across", "0") != "0":
            chosen = queryset.count()
        try:
            if chosen > self.list_per_page:
                raise Refused("too_many", f"Choose at most {self.list_per_page} rows at a time.")
            return brief(super().response_action)(request, queryset)
        except REFUSALS as error:
            messages.error(request, " ".join(as_form_error(error).messages))
            return HttpResponseRedirect(request.get_full_path())

    def history_view(self, request: HttpRequest, object_id: str, *args: Any, **_: Any) -> Any:
        about = {"kind": kind_of(self.model), "shown_target": object_id}
        return redirect(reverse("admin:audit_entry_changelist", query=about))

    def _leave_to_audit_log(self, *args: Any, **kwargs: Any) -> Any:
        """Django's own log would know of this one door only."""

    log_addition = log_change = log_deletions = _leave_to_audit_log


class CheckedAdmin(SiteAdmin[M]):
    """Saving and `remove` may raise one of `REFUSALS`: nothing is stored, and the page says why."""

    def remove(self, request: HttpRequest, rows: QuerySet[M]) -> None:
        rows.delete()

    def changeform_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        try:
            return super().changeform_view(request, *args, **kwargs)
        except REFUSALS as error:
            # Django has rolled back. A second pass shows the form as typed, with the refusal.
            request.META[_REFUSAL] = as_form_error(error)
            return super().changeform_view(request, *args, **kwargs)

    def get_form(
        self, request: HttpRequest, obj: M | None = None, change: bool = False, **kwargs: Any
    ) -> type[forms.ModelForm[M]]:
        form = super().get_form(request, obj, change=change, **kwargs)
        if (refusal := request.META.get(_REFUSAL)) is None:
            return form

        def clean(self: forms.ModelForm[M]) -> None:
            raise refusal

        return type(form.__name__, (form,), {"clean": clean})

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        """Without the icons beside a choice, one of which would delete the chosen line."""
        field = super().formfield_for_dbfield(db_field, request, **kwargs)
        if field and isinstance(field.widget, RelatedFieldWidgetWrapper):
            field.widget = field.widget.widget
        return field

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        """Tries the deletion and takes it back, so that the page can refuse before it asks."""
        try:
            with transaction.atomic():
                self.remove(request, self._rows(objs))
                transaction.set_rollback(True)
        except REFUSALS as error:
            return [], {}, set(), as_form_error(error).messages
        if any(self.steps_of(each) > MOST_LISTED for each in objs):
            return [f"{each}, with all that belongs to it" for each in objs], {}, set(), []
        # What goes with these is theirs, even where it cannot be deleted by itself.
        listed, counts, _, protected = super().get_deleted_objects(objs, request)
        return listed, counts, set(), protected

    def steps_of(self, obj: M) -> int:
        return 0

    def delete_model(self, request: HttpRequest, obj: M) -> None:
        self.remove(request, self._rows([obj]))

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[M]) -> None:
        self.remove(request, self._rows(queryset))

    def _rows(self, objs: Iterable[M]) -> QuerySet[M]:
        return self.model._default_manager.filter(pk__in=[each.pk for each in objs])


class DraftAdmin(CheckedAdmin[M]):
    """For the rows of a draft. Its pages say when that is not what the floor runs."""

    change_form_template = "setup/admin/draft_form.html"
    change_list_template = "setup/admin/draft_list.html"
    to_line: str  # the lookup from a row to its line

    def line_of(self, obj: M) -> Line:
        raise NotImplementedError

    def get_object(self, request: HttpRequest, object_id: str, from_field: Any = None) -> M | None:
        if row := super().get_object(request, object_id, from_field):
            self.line_of(row).require_in_use()
        return row

    def lock(self, row: M) -> None:
        edits.lock(self.line_of(row).pk)

    def store(self, request: HttpRequest, form: Any, formsets: Any) -> None:
        raise NotImplementedError

    def save_model(self, request: HttpRequest, obj: M, form: Any, change: bool) -> None:
        """Left to `save_related`, since a row and its inlines are one edit."""

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        with edits.edit(self.line_of(form.instance).pk, actor(request)):
            self.store(request, form, formsets)

    def response_add(self, request: HttpRequest, obj: M, *args: Any, **kwargs: Any) -> HttpResponse:
        warn_of_crew(request, self.line_of(obj))
        return super().response_add(request, obj, *args, **kwargs)

    def response_change(self, request: HttpRequest, obj: M) -> HttpResponse:
        warn_of_crew(request, self.line_of(obj))
        return super().response_change(request, obj)

    def render_change_form(self, request: HttpRequest, context: Any, **kwargs: Any) -> Any:  # type: ignore[override]
        if obj := kwargs.get("obj"):
            # The form has written what was typed into its own copy.
            stored = self._rows([obj]).get()
            context["drafts"] = _drafts([self.line_of(stored)])
        return super().render_change_form(request, context, **kwargs)

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        drafts = _drafts(Line.objects.in_use()) if request.method == "GET" else []
        return super().changelist_view(request, {"drafts": drafts, **(extra_context or {})})


def _drafts(lines: Iterable[Line]) -> list[effects.Pending]:
    return [found for line in lines if (found := effects.pending(line))]
