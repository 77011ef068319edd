"""Writes an entry whenever a watched row is saved or deleted, whichever code does it.

Bulk statements send no signal, so whoever runs one calls `note` instead.
"""

from collections.abc import Callable, Collection, Iterator, Mapping
from copy import copy
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from django.db import DEFAULT_DB_ALIAS
from django.db.models import Model, signals
from django.utils.text import Truncator, capfirst

from bbfloor.audit.actors import kind_of, note

ADDED, CHANGED, DELETED = "added", "changed", "deleted"
LONGEST_VALUE = 120

_BEFORE = "_before_saving"


@dataclass(frozen=True)
class Watch:
    """Of `hidden` fields it says only that they changed. `words` has better names for some."""

    model: type[Model]
    shown: Collection[str] = ()
    hidden: Collection[str] = ()
    words: Mapping[str, str] = field(default_factory=dict)
    formats: Mapping[str, Callable[[Any], str]] = field(default_factory=dict)
    name: Callable[[Any], object] = str
    line: Callable[[Any], Any] = lambda row: getattr(row, "line", None)
    always_there: bool = False  # before its first save, the defaults hold
    with_owner: bool = False  # it gets an entry even when it goes with another row
    then: Callable[[Any, Any], None] = lambda old, new: None  # either may be None
    # Shown fields that hold keys with values, each with a way to say a value.
    keyed: Mapping[str, Callable[[Any], str]] = field(default_factory=dict)

    def start(self) -> None:
        signals.pre_save.connect(self._saving, self.model, weak=False)
        signals.post_save.connect(self._saved, self.model, weak=False)
        signals.pre_delete.connect(self._deleting, self.model, weak=False)
        for each in self.model._meta.many_to_many:
            if each.name == "lines":
                through = getattr(self.model, each.name).through
                signals.m2m_changed.connect(self._linking, through, weak=False)

    def note(self, action: str, row: Model, *details: str) -> None:
        line = self.line(row)
        where = {"line": line.code if line else "", "target": str(row.pk)}
        note(action, kind_of(self.model), str(self.name(row)), *details, **where)

    def _saving(self, instance: Model, using: str, raw: bool, update_fields: Any, **_: Any) -> None:
        # A raw row, as from `loaddata`, may name others that are not there yet.
        if using == DEFAULT_DB_ALIAS and not raw and self._fields(update_fields):
            stored = self.model._base_manager.filter(pk=instance.pk)
            setattr(instance, _BEFORE, stored.first() if instance.pk else None)

    def _saved(self, instance: Model, update_fields: Any, **_: Any) -> None:
        if _BEFORE not in vars(instance):
            return
        old, new = vars(instance).pop(_BEFORE), instance
        if old and update_fields:  # the instance's other fields may be stale
            new = copy(old)
            for each in self._fields(update_fields):
                setattr(new, each.attname, getattr(instance, each.attname))
        is_new = old is None and not self.always_there
        details = list(self._differences(old or self.model(), new, is_new))
        if details or is_new:
            self.note(ADDED if is_new else CHANGED, new, *details)
            self.then(old, new)

    def _deleting(self, instance: Model, using: str, origin: Any, **_: Any) -> None:
        is_meant = isinstance(origin, self.model) or getattr(origin, "model", None) is self.model
        if using == DEFAULT_DB_ALIAS and (is_meant or self.with_owner):
            self.note(DELETED, instance)
            self.then(self.model._base_manager.filter(pk=instance.pk).first(), None)

    def _linking(self, instance: Any, action: str, model: Any, pk_set: Any, **_: Any) -> None:
        if action in ("post_add", "post_remove", "pre_clear"):
            lines = instance.lines.all() if pk_set is None else model.objects.filter(pk__in=pk_set)
            if codes := ", ".join(each.code for each in lines):
                verb = "added" if action == "post_add" else "taken away"
                self.note(CHANGED, instance, f"Lines {verb}: {codes}")

    def _fields(self, only: Collection[str] | None = None) -> list[Any]:
        fields: list[Any] = [self.model._meta.get_field(n) for n in (*self.shown, *self.hidden)]
        return [f for f in fields if only is None or f.name in only or f.attname in only]

    def _differences(self, old: Model, new: Model, is_new: bool) -> Iterator[str]:
        for each in self._fields():
            was, now = getattr(old, each.attname), getattr(new, each.attname)
            if is_new:  # what it holds is said even if that is the default
                is_news = not (_is_blank(now) or now is False)
            else:
                is_news = was != now and not (_is_blank(was) and _is_blank(now))
            if not is_news:
                continue
            if each.name in self.keyed:
                yield from self._by_key(each, was, now)
                continue
            if each.name in self.hidden:
                said = "set" if is_new or not was else "changed" if now else "removed"
            elif is_new:
                said = self._value(new, each.name)
            else:
                said = f"{self._value(old, each.name)} → {self._value(new, each.name)}"
            yield f"{capfirst(self.words.get(each.name, each.verbose_name))}: {said}"

    def _by_key(self, of: Any, was: Mapping[str, Any], now: Mapping[str, Any]) -> Iterator[str]:
        say = self.keyed[of.name]
        for key in sorted(was.keys() | now.keys()):
            old, new = (_short(say(x[key]) if key in x else "(none)") for x in (was, now))
            if old != new:
                yield f"{capfirst(of.verbose_name)}, {key}: {old} → {new}"

    def _value(self, row: Model, name: str) -> str:
        value = self.formats[name](row) if name in self.formats else getattr(row, name)
        if isinstance(value, bool):
            return "yes" if value else "no"
        if isinstance(value, datetime):
            return f"{value:%Y-%m-%d %H:%M %Z}"
        return "(none)" if _is_blank(value) else _short(str(value))


def _short(text: str) -> str:
    return Truncator(" ".join(text.split())).chars(LONGEST_VALUE)


def _is_blank(value: object) -> bool:
    return not value and not isinstance(value, int | float)
