"""A line from any file that bbfloor reads."""

from pathlib import Path

from bbfloor.formats import files
from bbfloor.formats.preview import SUFFIXES, Choices, preview
from bbfloor.formats.result import Reading

__all__ = ["SUFFIXES", "Reading", "read_bytes", "read_path"]


def read_path(path: Path, choices: Choices | None = None) -> Reading:
    return read_bytes(files.load(path), path.name, choices)


def read_bytes(data: bytes, filename: str, choices: Choices | None = None) -> Reading:
    """The name gives the format. Raises InvalidLine, each problem starting with that name."""
    seen = preview(data, filename, choices)
    if seen.line is None:
        raise files.refusal(filename, seen.problems)
    return Reading(seen.line, seen.notes)
