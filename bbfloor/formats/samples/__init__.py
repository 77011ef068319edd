"""Lines that ship with bbfloor."""

from importlib.resources import files

from bbfloor.brigade.line import Line
from bbfloor.formats.reading import read_bytes


def television() -> Line:
    """The demo's line: a chassis and a screen feed final assembly."""
    name = "television.yaml"
    return read_bytes(files(__name__).joinpath(name).read_bytes(), name).line
