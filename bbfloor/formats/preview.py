"""Any file that describes a line, read under a person's choices, with all that they need to see."""

from dataclasses import dataclass, replace

from bbfloor.brigade.errors import InvalidLine
from bbfloor.brigade.line import Line
from bbfloor.formats import files
from bbfloor.formats.documents import parse_json, parse_yaml
from bbfloor.formats.linefile import from_data
from bbfloor.formats.precedence import read_alb, read_in2
from bbfloor.formats.result import Reading
from bbfloor.formats.shaping import reshape
from bbfloor.formats.tables import layout
from bbfloor.formats.tables.bill import Bill
from bbfloor.formats.tables.choices import Choices
from bbfloor.formats.tables.roles import TableKind
from bbfloor.formats.tables.steps import read_steps
from bbfloor.formats.tables.table import Table
from bbfloor.formats.tables.view import TableView, view_of
from bbfloor.formats.text import decode, decode_loosely

__all__ = ["SUFFIXES", "Choices", "Preview", "preview"]

_LINE_FILES = {".json": parse_json, ".yaml": parse_yaml, ".yml": parse_yaml}
_GRAPHS = {".in2": read_in2, ".alb": read_alb}

SUFFIXES = (*_LINE_FILES, *_GRAPHS, *layout.SUFFIXES)


@dataclass(frozen=True, slots=True)
class Preview:
    """Holds whatever could be learned before the first round of problems."""

    line: Line | None = None  # None exactly if there are problems
    whole: Line | None = None  # the line before anything was bought or folded
    problems: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    table: TableView | None = None  # None if the file is not a table
    products: tuple[str, ...] = ()  # to choose from, if a bill holds several


def preview(data: bytes, filename: str, choices: Choices | None = None) -> Preview:
    """The name gives the format. Never raises for a bad file."""
    choices = choices or Choices()
    title, suffix = files.split_name(filename)
    try:
        files.check(data, filename, SUFFIXES)
        if suffix in layout.SUFFIXES:
            return _table(
                layout.lay_out(data, choices, [TableKind.STEPS, TableKind.BILL]), title, choices
            )
        if suffix in _GRAPHS:
            reading = _GRAPHS[suffix](decode_loosely(data), title)
        else:
            decoded = decode(data, choices.encoding)
            reading = Reading(from_data(_LINE_FILES[suffix](decoded.text)), decoded.notes)
    except InvalidLine as error:
        return _failed(Preview(), error)
    return _shaped(Preview(notes=reading.notes), reading.line, choices, {})


def _table(found: layout.Layout, title: str, choices: Choices) -> Preview:
    seen = Preview(table=view_of(found))
    try:
        table = Table(found, detected=not choices.roles)
    except InvalidLine as error:
        return _failed(seen, error)
    bill = Bill(table)
    try:
        is_bill = found.kind is TableKind.BILL
        line = bill.read(title, choices.product) if is_bill else read_steps(table, title)
    except InvalidLine as error:
        return _failed(replace(seen, products=bill.products), error)
    seen = replace(seen, products=bill.products, notes=table.all_notes())
    return _shaped(seen, line, choices, bill.part_numbers)


def _shaped(seen: Preview, whole: Line, choices: Choices, part_numbers: dict[str, str]) -> Preview:
    seen = replace(seen, whole=whole)
    if not (choices.bought or choices.folded):
        return replace(seen, line=whole)
    try:
        return replace(seen, line=reshape(whole, choices.bought, choices.folded, part_numbers))
    except InvalidLine as error:
        return _failed(seen, error)


def _failed(seen: Preview, error: InvalidLine) -> Preview:
    several = seen.table and len(seen.table.sheets) > 1
    place = f"sheet {seen.table.sheet!r}: " if seen.table and several else ""
    return replace(seen, problems=tuple(place + each for each in files.abridged(error.problems)))
