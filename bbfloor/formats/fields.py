"""Typed values out of untrusted JSON or YAML data, with a problem noted for each wrong one."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from datetime import date
from difflib import get_close_matches
from typing import TypeVar

from bbfloor.brigade import values

T = TypeVar("T")

_DECIMAL = re.compile(r"[-+]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?")
_WHOLE = re.compile(r"0|-?[1-9][0-9]{0,17}")
_FLAGS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


class Unquoted(str):
    """A YAML scalar as typed. Its field decides what it means, so the code 010 stays 010."""


class Pairs(dict[object, object]):
    """A parsed mapping that remembers the keys which its file gave twice."""

    def __init__(self, pairs: Iterable[tuple[str, object]]) -> None:
        pairs = list(pairs)
        super().__init__(pairs)
        twice = len(pairs) > len(self)
        self.repeated = values.repeated(key for key, _ in pairs) if twice else []


class Wrong(ValueError):
    """Says what a value must be."""


class Fields:
    """One mapping of a file. A value that is null counts as left out."""

    def __init__(
        self, data: object, place: str, problems: list[str], known: Collection[str] | None = None
    ) -> None:
        self.place = place
        self.problems = problems
        self.is_mapping = isinstance(data, Mapping)
        self.data: Mapping[object, object] = data if isinstance(data, Mapping) else {}
        if not self.is_mapping:
            self.note(f"expected keys with values, not {shown(data)}")
        for repeated in getattr(data, "repeated", ()):
            self.note(f"the key {shown(repeated)} is given more than once")
        for key in self.data:
            if not isinstance(key, str):
                self.note(f"the key {shown(key)} must be text")
            elif known is not None and key not in known:
                self.note(f"unknown key {shown(key)}{suggestion(key, known)}")

    def names(self) -> list[str]:
        return [str(key) for key in self.data if isinstance(key, str)]

    def within(self, part: str) -> str:
        return f"{self.place}: {part}" if self.place else part

    def note(self, problem: str) -> None:
        self.problems.append(self.within(problem))

    def get(self, key: str, read: Callable[[object], T], default: T) -> T:
        if (value := self.data.get(key)) is None:
            return default
        try:
            return read(value)
        except Wrong as wrong:
            self.note(f"{key[: values.MAX_CODE]} must be {wrong}, not {shown(value)}")
            return default

    def entries(self, key: str) -> list[object]:
        return self.get(key, listed, None) or []

    def need(self, key: str, read: Callable[[object], T], stand_in: T) -> T:
        """A required value. The stand-in lets the search for further problems go on."""
        if self.is_mapping and self.data.get(key) is None:
            self.note(f"{key} is missing")
        return self.get(key, read, stand_in)


def suggestion(word: str, known: Collection[str]) -> str:
    near = get_close_matches(word[:40].lower(), known, n=1)
    if near:
        return f"; did you mean {near[0]!r}?"
    return f"; expected one of {', '.join(known)}" if known else ""


def shown_few(names: Sequence[str]) -> str:
    """The first few, as a message quotes them."""
    more = f" and {len(names) - 10:,} more" if len(names) > 10 else ""
    return ", ".join(map(shown, names[:10])) + more


def shown(value: object) -> str:
    """A value as a message quotes it: short, whatever it is."""
    match value:
        case None:
            return "nothing"
        case bool():
            return str(value).lower()
        case int() if abs(value) >= 10**18:
            return "a number of over 18 digits"
        case int() | float():
            return str(value)
        case str():
            return repr(value if len(value) <= 60 else f"{value[:60]}…")
        case list() | tuple():
            return f"a list of {len(value)}"
        case Mapping():
            return "keys with values"
    return f"a {type(value).__name__}"


def text(value: object) -> str:
    if not isinstance(value, str):
        raise Wrong("text in quotes" if isinstance(value, int | float) else "text")
    return str(value)


def number(value: object) -> float:
    if isinstance(value, Unquoted) and _DECIMAL.fullmatch(value):
        return float(value)
    if isinstance(value, float):
        return value
    if isinstance(value, bool) or not isinstance(value, int):
        raise Wrong("a plain number, such as 90 or 1.5")
    if abs(value) >= 10**18:
        raise Wrong(f"at most {values.LARGEST:,.0f}")
    return float(value)


def whole(value: object) -> int:
    try:
        if (found := number(value)).is_integer():
            return int(found)
    except Wrong:
        pass
    raise Wrong("a whole number")


def flag(value: object) -> bool:
    if isinstance(value, Unquoted):
        value = _FLAGS.get(value.lower())
    if not isinstance(value, bool):
        raise Wrong("true or false")
    return value


def identifier(value: object) -> int | str:
    if isinstance(value, Unquoted) and _WHOLE.fullmatch(value):
        return int(value)
    if isinstance(value, str):
        return str(value)
    if isinstance(value, bool) or not isinstance(value, int) or abs(value) >= 10**values.MAX_CODE:
        raise Wrong("a whole number or text")
    return value


def day(value: object) -> str:
    if isinstance(value, str) and re.fullmatch(r"[0-9]{4}-[0-9]{2}-[0-9]{2}", value):
        with suppress(ValueError):
            return date.fromisoformat(value).isoformat()
    raise Wrong("a date as year-month-day, such as 2027-03-31")


def listed(value: object) -> list[object]:
    if not isinstance(value, list | tuple):
        raise Wrong("a list")
    return list(value)


def point(value: object) -> tuple[float, float]:
    try:
        x, y = map(number, listed(value))
    except ValueError:
        raise Wrong("two numbers, [x, y] in metres") from None
    return x, y


def texts(value: object) -> tuple[str, ...]:
    try:
        return tuple(map(text, listed(value)))
    except Wrong:
        raise Wrong("a list of codes, each of them text") from None
