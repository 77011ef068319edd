"""A line from any file that bbfloor reads."""

from pathlib import Path

from bbfloor.brigade.errors import InvalidLine
from bbfloor.formats import files
from bbfloor.formats.documents import parse_json, parse_yaml
from bbfloor.formats.linefile import from_data
from bbfloor.formats.precedence import read_alb, read_in2
from bbfloor.formats.result import Reading
from bbfloor.formats.text import decode, decode_loosely

__all__ = ["SUFFIXES", "Reading", "read_bytes", "read_path"]

_LINE_FILES = {".json": parse_json, ".yaml": parse_yaml, ".yml": parse_yaml}
_GRAPHS = {".in2": read_in2, ".alb": read_alb}

SUFFIXES = (*_LINE_FILES, *_GRAPHS)


def read_path(path: Path) -> Reading:
    return read_bytes(files.load(path), path.name)


def read_bytes(data: bytes, filename: str) -> Reading:
    """The name gives the format. Raises InvalidLine, each problem starting with that name."""
    title, suffix = files.split_name(filename)
    with files.problems_of(filename):
        files.check_size(data)
        if suffix in _LINE_FILES:
            decoded = decode(data)
            return Reading(from_data(_LINE_FILES[suffix](decoded.text)), decoded.notes)
        if suffix in _GRAPHS:
            return _GRAPHS[suffix](decode_loosely(data), title)
        raise InvalidLine(f"unknown format: the name must end in one of {', '.join(SUFFIXES)}")
