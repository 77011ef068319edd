"""Times as people type them: 45, 45 s, 1:30, 1,5 min, 1 min 30 s."""

import re
import unicodedata

from bbfloor.formats.tables.numbers import Unreadable, plain, split_number, to_number

_SECONDS = {"s": 1, "min": 60, "h": 3600}
_UNITS = {
    word: unit
    for unit, words in {
        "s": 's sec secs second seconds sek sekunden " ss mss mmss minsec hmmss hhmmss',
        "min": "m min mins minute minutes minuten '",
        "h": "h hr hrs hour hours stunden hmm hhmm",
    }.items()
    for word in words.split()
}
_CLOCK = re.compile(r"(?:([0-9]+):)?([0-9]+):([0-5][0-9](?:[.,][0-9]+)?)\s*([a-z]*)\.?")
_WORD = re.compile(r"""([a-z]+|["'])\.?\s*""")
_NO_TIME = "is not a time; write it as 45, 45 s, 1:30 or 1.5 min"


def _words(header: str) -> list[str]:
    text = unicodedata.normalize("NFKC", header[:100])
    spaced = re.sub("(?<=[a-z])(?=[A-Z])", " ", text).lower().replace(":", "")
    return re.findall(r"[^\W\d_]+", spaced)


def unit_in(header: str) -> str:
    """The unit that a header such as "Time (min)" names, if any."""
    return next((_UNITS[word] for word in reversed(_words(header)) if word in _UNITS), "")


def without_unit(header: str) -> str:
    return " ".join(word for word in _words(header) if word not in {*_UNITS, "in"})


def to_seconds(cell: str, mark: str, unit: str) -> float:
    """The unit is for numbers that name none, and says whether 1:30 counts hours."""
    text = plain(cell).lower()
    if clock := _CLOCK.fullmatch(text):
        hours, minutes, seconds, word = clock.groups()
        if (word and word not in _UNITS) or (hours and int(minutes) > 59):
            raise Unreadable(_NO_TIME)
        total = int(hours or 0) * 3600 + int(minutes) * 60 + float(seconds.replace(",", "."))
        return total * 60 if not hours and _UNITS.get(word, unit) == "h" else total
    digits, rest = split_number(text)
    if digits and not rest:
        return _scaled(to_number(digits, mark), _SECONDS[unit or "s"])
    return _sum_of_parts(text, mark)


def _sum_of_parts(text: str, mark: str) -> float:
    total, larger = 0.0, float("inf")
    while text or larger > _SECONDS["h"]:
        digits, rest = split_number(text)
        word = _WORD.match(rest)
        factor = _SECONDS.get(_UNITS.get(word[1], "")) if word else None
        if not (digits and word and factor and factor < larger) or digits.startswith("-"):
            raise Unreadable(_NO_TIME)
        total += _scaled(to_number(digits, mark), factor)
        text, larger = rest[word.end() :], factor
    return total


def _scaled(number: float, factor: int) -> float:
    # Rounded so that 4.1 min is 246 s and not 245.99999999999997.
    return number if factor == 1 else round(number * factor, 9)
