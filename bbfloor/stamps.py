"""A form that was left open never undoes someone else's change.

A page carries a stamp of what its fields showed. When it comes back, a field that its sender left
alone takes the value that is stored now, and a field that both have changed is refused. The page
that says so has a new stamp, so saving it again is a choice made knowingly.
"""

from collections.abc import Iterable, Iterator, Mapping
from copy import copy
from functools import lru_cache
from typing import Any, ClassVar

import msgspec
from django import forms
from django.core.exceptions import BadRequest
from django.forms.utils import ErrorDict, pretty_name
from django.utils.crypto import salted_hmac
from django.utils.html import format_html
from django.utils.text import Truncator

STAMP = "_seen"
LONGEST_VALUE = 500

Sent = list[str]  # a field's value, as a browser sends it

_AGAIN = "Save again to replace their change with yours."


class Merging(forms.BaseForm):
    """Build it from what is stored, under the lock that its saving needs."""

    # Fields that show nothing, each with the attribute of the instance that it replaces,
    # and what people call that.
    replaces: ClassVar[Mapping[str, tuple[str, str]]] = {}

    def full_clean(self) -> None:
        if not self.is_bound or is_scripted(self):
            super().full_clean()
            return
        seen = _read(self.data[STAMP])
        if _is_gone(self):
            self._leave_out(seen)
            return
        self._stored = _stored(self)  # now, because cleaning writes into the instance
        conflicts = [each for name in self._stored if (each := self._merge(self[name], seen))]
        vars(self).pop("changed_data", None)  # a formset asks before it cleans
        super().full_clean()
        for name, message in conflicts:
            self.add_error(name, message)
        if conflicts:
            self.cleaned_data.pop("DELETE", None)  # or a formset would pass over the errors

    def stamp(self) -> str:
        return stamp([self])

    def _merge(self, field: forms.BoundField, seen: Mapping[str, Sent]) -> tuple[str, str] | None:
        """Returns the field's name and what to say, if the two changes clash."""
        now, was = self._stored[field.name], seen.get(field.html_name)
        if was == now or (was is None and field.html_name in self.data):
            return None
        changed = f"Someone else has changed “{field.label}”"
        if self._is_deleted():
            return field.name, f"{changed} to {_words(field, now)}. Save again to delete the row."
        if field.name in self.replaces:
            what = self.replaces[field.name][1]
            message = f"Someone else has changed the {what}. {_AGAIN}"
            return (field.name, message) if field.data else None
        if isinstance(field.field, forms.FileField):
            again = "Choose your file again to replace theirs." if field.data else _AGAIN
            return None if field.data is None else (field.name, f"{changed}. {again}")
        if was is None or _alike(_sent(field, field.data), was):
            data: Any = copy(self.data)
            data.setlist(field.html_name, now)
            if not now:
                del data[field.html_name]
            self.data = data
        elif not _alike(_sent(field, field.data), now) and field.field.has_changed(
            field.initial, field.data
        ):
            return field.name, f"{changed} to {_words(field, now)}. {_AGAIN}"
        return None

    def _is_deleted(self) -> bool:
        return self.add_prefix("DELETE") in self.data

    def _leave_out(self, seen: Mapping[str, Sent]) -> None:
        """A row of a formset that someone else has deleted stays deleted."""
        self._errors, self.cleaned_data = ErrorDict(), {}
        vars(self)["changed_data"] = []
        self._stored = {each.name: _sent(each, each.data) for each in _open_fields(self)}
        typed = ((now, seen.get(self.add_prefix(name), now)) for name, now in self._stored.items())
        if not (self._is_deleted() or all(_alike(*pair) for pair in typed)):
            self.add_error(
                None,
                "Someone else has deleted or moved this row, so your change to it cannot be "
                "saved. Save again to go on without it.",
            )


def is_scripted(form: forms.BaseForm) -> bool:
    """Was it sent without saying what its sender saw?"""
    return form.is_bound and STAMP not in form.data


def has_stray_changes(form: forms.BaseForm) -> bool:
    """Did its sender change a field that the form no longer has?"""
    data: Any = form.data
    gone = (each for each in _read(data[STAMP]).items() if each[0] not in form.fields)
    return any(not _alike(data.getlist(name), was) for name, was in gone)


def stamp(shown: Iterable[forms.BaseForm]) -> str:
    """The hidden input for a page with these forms."""
    values = {
        form.add_prefix(name): value
        for form in shown
        for name, value in (getattr(form, "_stored", None) or _stored(form)).items()
    }
    text = msgspec.json.encode(values).decode()
    return format_html('<input type="hidden" name="{}" value="{}">', STAMP, text)


def typed_into(data: Any) -> list[str]:
    """What the sender changed, for when there is no longer a form to show it in."""
    seen = _read(data.get(STAMP, "{}"))
    return [
        f"{pretty_name(name.rpartition('-')[2])}: {', '.join(sent)}"
        for name, sent in data.lists()
        if name in seen and any(sent) and not (_alike(sent, seen[name]) or _is_mark(seen[name]))
    ]


@lru_cache(maxsize=1)  # each row of a formset asks
def _read(text: str) -> dict[str, Sent]:
    try:
        return msgspec.json.decode(text, type=dict[str, Sent])
    except ValueError:
        raise BadRequest(f"The form's field {STAMP} is damaged. Open the page again.") from None


def _is_new(form: forms.BaseForm) -> bool:
    return isinstance(form, forms.BaseModelForm) and form.instance._state.adding


def _is_gone(form: forms.BaseForm) -> bool:
    return _is_new(form) and "id" in form.fields and bool(form["id"].data)


def _open_fields(form: forms.BaseForm) -> Iterator[forms.BoundField]:
    return (f for f in form.visible_fields() if not f.field.disabled and f.name != "DELETE")


def _stored(form: Any) -> dict[str, Sent]:
    if _is_new(form):
        return {}
    found = {each.name: _sent(each, each.initial) for each in _open_fields(form)}
    for name, (attribute, _) in getattr(form, "replaces", {}).items():
        if name in found:
            secret = getattr(form.instance, attribute) or ""
            found[name] = ["", salted_hmac(STAMP, secret).hexdigest()]
    return found


def _is_mark(seen: Sent) -> bool:
    """It stands for a secret. No field sends a blank beside another value."""
    return len(seen) == 2 and not seen[0]


def _sent(field: forms.BoundField, value: Any) -> Sent:
    widget: Any = getattr(field.field.widget, "widget", field.field.widget)  # the admin wraps some
    if isinstance(widget, forms.CheckboxInput):
        return ["on"] if value else []
    shown: Any = widget.format_value(field.field.prepare_value(value))
    return sorted(map(str, shown)) if isinstance(shown, list) else [str(shown or "")]


def _alike(ours: Sent, theirs: Sent) -> bool:
    """Browsers send line ends in their own way."""
    a, b = ([each.replace("\r\n", "\n").strip() for each in sent] for sent in (ours, theirs))
    return a == b


def _words(field: forms.BoundField, value: Sent) -> str:
    if isinstance(field.field.widget, forms.CheckboxInput):
        return "yes" if value else "no"
    labels = {str(key): str(label) for key, label in getattr(field.field.widget, "choices", ())}
    text = ", ".join(labels.get(each, each) for each in value if each).replace("\n", "; ")
    return f"“{Truncator(text).chars(LONGEST_VALUE)}”" if text else "nothing"
