"""JSON and YAML text as plain data, with nothing guessed and no way to run out of memory."""

import json
from collections.abc import Iterator
from typing import NoReturn

import yaml

from bbfloor.brigade.errors import InvalidLine
from bbfloor.formats.fields import Pairs, Unquoted
from bbfloor.formats.limits import MAX_BYTES, MAX_NESTING, MAX_VALUES

_TOO_DEEP = f"is nested too deeply: the limit is {MAX_NESTING} levels"
_TOO_MANY = f"holds too many values: the limit is {MAX_VALUES:,}"

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_NULLS = {"", "~", "null", "Null", "NULL"}
_TAG = "tag:yaml.org,2002:"
_PLAIN_TAGS = {None, *(_TAG + name for name in ("int", "float", "bool", "null", "seq", "map"))}


def parse_json(text: str) -> object:
    if text.count(",") > MAX_VALUES:
        raise InvalidLine(_TOO_MANY)
    try:
        return json.loads(text, object_pairs_hook=Pairs, parse_int=_integer)
    except json.JSONDecodeError as error:
        raise InvalidLine(
            f"line {error.lineno}, column {error.colno}: not valid JSON: {error.msg}"
        ) from None
    except RecursionError:
        raise InvalidLine(_TOO_DEEP) from None


def _integer(digits: str) -> int | float:
    # Python refuses to convert thousands of digits; as infinity they are refused with a place.
    return int(digits) if len(digits) < 400 else float(digits)


def parse_yaml(text: str) -> object:
    try:
        return _Document(yaml.parse(text, _LOADER)).data()
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark
        place = f"line {mark.line + 1}, column {mark.column + 1}: " if mark else ""
        cause = " ".join(filter(None, (error.problem, error.context)))
        raise InvalidLine(f"{place}not valid YAML: {cause}") from None
    except yaml.reader.ReaderError as error:
        line = text.count("\n", 0, text.find(chr(error.character))) + 1
        raise InvalidLine(
            f"line {line}: holds the unprintable character U+{error.character:04X}"
        ) from None


class _Document:
    """Built from the parser's events, because YAML's own typing turns NO into false, 010 into 8
    and 1.10 into 1.1, and because an alias must count as all that it stands for."""

    def __init__(self, events: Iterator[yaml.Event]) -> None:
        self.events = events
        self.anchors: dict[str | None, tuple[object, int, int]] = {}
        self.values = 0
        self.characters = 0

    def data(self) -> object:
        found = []
        for event in self.events:
            if isinstance(event, yaml.NodeEvent) and (value := self._value(event, 1)) is not None:
                found.append(value)
            if len(found) > 1:
                _refuse(event, "a second document starts here; a file holds one line")
        return found[0] if found else None

    def _value(self, event: yaml.Event, depth: int) -> object:
        if depth > MAX_NESTING:
            _refuse(event, _TOO_DEEP)
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                _refuse(event, f"the alias *{event.anchor} has no complete anchor before it")
            value, values, characters = self.anchors[event.anchor]
            self._count(event, values, characters)
            return value
        values, characters = self.values, self.characters
        value = self._new(event, depth)
        if anchor := getattr(event, "anchor", None):
            self.anchors[anchor] = value, self.values - values, self.characters - characters
        return value

    def _new(self, event: yaml.Event, depth: int) -> object:
        tag = getattr(event, "tag", None)
        if tag not in _PLAIN_TAGS and tag != f"{_TAG}str":
            _refuse(event, f"the tag {tag!r} is not supported")
        if isinstance(event, yaml.ScalarEvent):
            self._count(event, 1, len(event.value))
            if event.style or tag not in _PLAIN_TAGS:
                return event.value
            return None if event.value in _NULLS else Unquoted(event.value)
        self._count(event, 1, 0)
        children = []
        while not isinstance(child := next(self.events), yaml.CollectionEndEvent):
            children.append(self._value(child, depth + 1))
        return children if isinstance(event, yaml.SequenceStartEvent) else _mapping(event, children)

    def _count(self, event: yaml.Event, values: int, characters: int) -> None:
        self.values += values
        self.characters += characters
        if self.values > MAX_VALUES:
            _refuse(event, f"with its aliases written out, the file {_TOO_MANY}")
        if self.characters > MAX_BYTES:
            _refuse(event, f"with its aliases written out, the file is over {MAX_BYTES >> 20} MB")


def _mapping(event: yaml.Event, children: list[object]) -> Pairs:
    own = []
    merged: list[object] = []
    for key, value in zip(children[::2], children[1::2], strict=True):
        if not isinstance(key, str):
            _refuse(event, "a key must be text")
        if isinstance(key, Unquoted) and key == "<<":
            merged += value if isinstance(value, list) else [value]
        else:
            own.append((str(key), value))
    mapping = Pairs(own)
    for source in merged:
        if not isinstance(source, Pairs):
            _refuse(event, "<< can only merge keys with values")
        mapping.repeated += source.repeated
        for key, value in source.items():
            mapping.setdefault(key, value)
    return mapping


def _refuse(event: yaml.Event, problem: str) -> NoReturn:
    raise InvalidLine(
        f"line {event.start_mark.line + 1}: {problem}" if event.start_mark else problem
    )
