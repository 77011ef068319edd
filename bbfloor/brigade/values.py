"""Checks on single values. Each yields its problems, worded to follow a place."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

MAX_CODE = 64
MAX_NAME = 200
MAX_TEXT = 5000

# Far beyond any real time, speed or distance, and close enough that no sum or ratio overflows.
SMALLEST = 1e-6
LARGEST = 1e9

# Tabs and line ends aside, these break databases, spreadsheets or label printers.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


def positive(what: str, value: float) -> Iterator[str]:
    if not 0 < value < float("inf"):
        yield f"{what} must be a finite number above zero, not {value}"
    elif not SMALLEST <= value <= LARGEST:
        yield f"{what} must lie between {SMALLEST:f} and {LARGEST:,.0f}, not {value}"


def not_negative(what: str, value: float) -> Iterator[str]:
    if not 0 <= value <= LARGEST:
        yield f"{what} must be a number from 0 to {LARGEST:,.0f}, not {value}"


def text(what: str, value: str, limit: int = MAX_NAME) -> Iterator[str]:
    if len(value) > limit:
        yield f"{what} has {len(value)} characters; the limit is {limit}"
    if found := _UNPRINTABLE.search(value):
        yield f"{what} holds the unprintable character U+{ord(found[0]):04X}"


def code(what: str, value: str) -> Iterator[str]:
    if not value:
        yield f"{what} is blank"
    elif value != " ".join(value.split()):
        yield f"{what} {value!r} may hold single spaces only, and none at its ends"
    yield from text(what, value, MAX_CODE)


def skill(value: str) -> Iterator[str]:
    yield from code("skill", value)
    if ";" in value:
        yield f"skill {value[:MAX_CODE]!r} holds a semicolon, which separates skills in a sheet"


def repeated(codes: Iterable[str]) -> list[str]:
    return [each for each, count in Counter(codes).items() if count > 1]
