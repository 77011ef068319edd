"""Lines that ship with bbfloor."""

from importlib.resources import files

from bbfloor.brigade.line import Line
from bbfloor.formats.reading import read_bytes


def television() -> Line:
    """The demo's line: a chassis and a screen feed final assembly."""
    return _read("television.yaml")


def pump() -> Line:
    """Its second line: whole steps, a press, a test that needs a skill, and a trainee."""
    return _read("pump.yaml")


def _read(name: str) -> Line:
    return read_bytes(files(__name__).joinpath(name).read_bytes(), name).line
