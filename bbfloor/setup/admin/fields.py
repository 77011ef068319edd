"""Form fields for what is stored as JSON or as an upload, in a shape that a person can type."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import Field, asdict
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile

from bbfloor.brigade import values
from bbfloor.brigade.tree import Component, label_of
from bbfloor.formats.skills import Held
from bbfloor.formats.tables.days import to_day
from bbfloor.formats.tables.numbers import Unreadable
from bbfloor.lines.pictures import clean_picture
from bbfloor.transactions import unlocked


class Text(forms.CharField):
    """Browsers send CRLF, which would make an untouched text differ from the stored one."""

    widget = forms.Textarea(attrs={"rows": 4, "cols": 60})

    def to_python(self, value: Any) -> str:
        return (super().to_python(value) or "").replace("\r\n", "\n")


class Picture(forms.FileField):
    def __init__(self, *, longest_side: int = 1600, **options: Any) -> None:
        super().__init__(required=False, **options)
        self.longest_side = longest_side
        self.widget.attrs["accept"] = "image/*"

    def clean(self, data: Any, initial: Any = None) -> Any:
        value = super().clean(data, initial)
        return (
            unlocked(clean_picture, value, self.longest_side)
            if isinstance(value, UploadedFile)
            else value
        )


class Rows(forms.Field):
    """One entry on each line, with a bar between its cells. Quotes protect a bar in a cell."""

    widget = forms.Textarea(attrs={"rows": 4, "cols": 60, "class": "rows", "spellcheck": "false"})
    columns: tuple[str, ...]

    def __init__(self, *, required: bool = False, **options: Any) -> None:
        super().__init__(required=required, **options)

    def read(self, rows: Iterator[tuple[int, list[str]]]) -> Any:
        raise NotImplementedError

    def write(self, value: Any) -> Iterable[Sequence[object]]:
        raise NotImplementedError

    def prepare_value(self, value: Any) -> str:
        if value is None or isinstance(value, str):
            return value or ""
        return "\n".join(" | ".join(map(_cell, row)).rstrip(" |") for row in self.write(value))

    def to_python(self, value: Any) -> Any:
        return self.read(self._rows(Text(required=False).clean(value)))

    def has_changed(self, initial: Any, data: Any) -> bool:
        try:
            return bool(self.to_python(self.prepare_value(initial)) != self.to_python(data))
        except ValidationError:
            return True

    def _rows(self, text: str) -> Iterator[tuple[int, list[str]]]:
        reader = csv.reader(io.StringIO(text), delimiter="|", skipinitialspace=True)
        width = len(self.columns)
        try:
            for row in reader:
                cells = [cell.strip() for cell in row]
                if any(cells[width:]):
                    raise _wrong(reader.line_num, f"expected {' | '.join(self.columns)}, no more")
                if any(cells):
                    yield reader.line_num, (cells + [""] * width)[:width]
        except csv.Error as error:
            raise _wrong(reader.line_num, str(error)) from None


class Codes(Rows):
    columns = ("one code",)

    def read(self, rows: Iterator[tuple[int, list[str]]]) -> list[str]:
        return [code for _, (code,) in rows]

    def write(self, value: list[str]) -> Iterable[Sequence[object]]:
        return ([code] for code in value)


class Components(Rows):
    columns = ("code", "name", "quantity", "unit")

    def __init__(self) -> None:
        super().__init__(
            help_text="Bought things, one on each line: code | name | quantity | unit. "
            "Only the code is needed. For example: M4-12 | Screw | 4"
        )

    def read(self, rows: Iterator[tuple[int, list[str]]]) -> list[dict[str, Any]]:
        found = []
        for number, (code, name, quantity, unit) in rows:
            component = Component(code, name, _number(number, "quantity", quantity or "1"), unit)
            for problem in component.problems():
                raise _wrong(number, problem)
            found.append(asdict(component))
        return found

    def write(self, value: list[dict[str, Any]]) -> Iterable[Sequence[object]]:
        components = (Component(**each) for each in value)
        return ((each.code, each.name, each.quantity, each.unit) for each in components)


class Distances(Rows):
    columns = ("from", "to", "metres")

    def read(self, rows: Iterator[tuple[int, list[str]]]) -> dict[str, dict[str, float]]:
        found: dict[str, dict[str, float]] = {}
        for number, (after, before, metres) in rows:
            if before in found.setdefault(after, {}):
                raise _wrong(number, f"{after!r} to {before!r} is given twice")
            found[after][before] = _number(number, "metres", metres)
        return found

    def write(self, value: dict[str, dict[str, float]]) -> Iterable[Sequence[object]]:
        return ((a, b, metres) for a, row in value.items() for b, metres in row.items())


class Skills(Rows):
    columns = ("skill", "last day")

    def to_python(self, value: Any) -> Any:
        """A disabled field is given the stored value."""
        return value if isinstance(value, dict) else super().to_python(value)

    def read(self, rows: Iterator[tuple[int, list[str]]]) -> Held:
        found = Held()
        for number, (typed, day) in rows:
            skill = " ".join(typed.split())
            for problem in values.skill(skill):
                raise _wrong(number, problem)
            if skill in found:
                raise _wrong(number, f"{skill!r} is given twice")
            try:
                found[skill] = to_day(day) if day else None
            except Unreadable as error:
                raise _wrong(number, f"the last day {day[:40]!r} {error}") from None
        return found

    def write(self, value: Held) -> Iterable[Sequence[object]]:
        return ((skill, day or "") for skill, day in sorted(value.items()))


class FlagOrDefault(forms.NullBooleanField):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.widget.choices = [("unknown", "The line's default"), ("true", "Yes"), ("false", "No")]


def for_extra(extra: Field[Any]) -> forms.Field:
    """A type without a field of its own is typed as JSON, as in a line file."""
    kinds: dict[object, type[forms.Field]] = {
        bool: forms.BooleanField,
        bool | None: FlagOrDefault,
        str: forms.CharField,
        float: forms.FloatField,
        float | None: forms.FloatField,
        tuple[str, ...]: Codes,
    }
    return kinds.get(extra.type, forms.JSONField)(
        label=label_of(extra),
        help_text=extra.metadata.get("help_text", ""),
        initial=extra.default,
        required=False,
    )


def _cell(value: object) -> str:
    text = str(value).removesuffix(".0") if isinstance(value, float) else str(value)
    return '"{}"'.format(text.replace('"', '""')) if set(text) & set('|"\n\r') else text


def _number(line: int, what: str, text: str) -> float:
    try:
        return float(forms.FloatField().clean(text))
    except ValidationError:
        raise _wrong(line, f"{what} must be a number such as 2 or 1.5, not {text[:40]!r}") from None


def _wrong(line: int, problem: str) -> ValidationError:
    return ValidationError(f"Line {line}: {problem}.")
