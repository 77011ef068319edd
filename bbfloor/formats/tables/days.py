"""A day in a cell, as people write it. One that could be two days is refused."""

import re
from contextlib import suppress
from datetime import date

from bbfloor.formats.tables import words
from bbfloor.formats.tables.numbers import Unreadable

_MIDNIGHT = re.compile(r"[T ]0?0:00(:00)?$")
_PART = re.compile(r"([0-9]+)(?:st|nd|rd|th)?|([^\W\d_]+)")
_ADVICE = "write it as year-month-day, such as 2027-03-31"


def to_day(text: str) -> str:
    """As YYYY-MM-DD. Raises `Unreadable`."""
    found = _PART.findall(re.sub("[年月日]", " ", _MIDNIGHT.sub("", text[:100])))
    numbers = [digits for digits, _ in found if digits]
    named = [word for _, word in found if word and not words.says("cells.filler", word)]
    years = [each for each in numbers if len(each) == 4]
    rest = [int(each) for each in numbers if len(each) < 3]
    readings = []
    if len(years) == 1 and len(rest) == len(numbers) - 1 == 2 - len(named):
        if not named:
            readings = [rest] if numbers[0] in years else [rest, rest[::-1]]
        elif rest:
            months = enumerate(words.entries("months"), 1)
            readings = [[n, *rest] for n, entry in months if words.says(entry, named[0])]
    days = set()
    for month, day in readings:
        with suppress(ValueError):
            days.add(date(int(years[0]), month, day).isoformat())
    if len(days) > 1:
        raise Unreadable(f"could be {' or '.join(sorted(days))}; {_ADVICE}")
    if not days:
        raise Unreadable(f"is not a full date; {_ADVICE}")
    return days.pop()
