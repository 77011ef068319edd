"""Any file that describes a line, read under a person's choices, with all that they need to see."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

from bbfloor.brigade.errors import InvalidLine
from bbfloor.brigade.line import Line
from bbfloor.formats import files
from bbfloor.formats.assembling import part_number
from bbfloor.formats.bundle import unpack
from bbfloor.formats.documents import parse_json, parse_yaml
from bbfloor.formats.linefile import from_data
from bbfloor.formats.precedence import read_alb, read_in2
from bbfloor.formats.result import Reading
from bbfloor.formats.scope import BILL, EVERYTHING, GRAPH, Scope
from bbfloor.formats.shaping import refed, reshape
from bbfloor.formats.skills import respelt, skill_notes
from bbfloor.formats.tables import layout
from bbfloor.formats.tables.bill import NO_TIMES, Bill
from bbfloor.formats.tables.choices import Choices
from bbfloor.formats.tables.roles import TableKind
from bbfloor.formats.tables.sections import ALL_FEED_THE_LAST
from bbfloor.formats.tables.steps import ALL_IN_ONE, read_steps, scope_of
from bbfloor.formats.tables.table import Table
from bbfloor.formats.tables.timing import unit_question
from bbfloor.formats.tables.view import TableView, view_of
from bbfloor.formats.text import decode, decode_loosely
from bbfloor.formats.updates import updated

__all__ = [
    "KINDS",
    "SUFFIXES",
    "Choices",
    "File",
    "Preview",
    "Upload",
    "is_settled",
    "known_codes",
    "preview",
]

_LINE_FILES = {".json": parse_json, ".yaml": parse_yaml, ".yml": parse_yaml}
_GRAPHS = {".in2": read_in2, ".alb": read_alb}

SUFFIXES = (*_LINE_FILES, *_GRAPHS, *layout.SUFFIXES, files.ZIP)

KINDS = (TableKind.STEPS, TableKind.BILL)

File = tuple[bytes, str]  # its content and its name


@dataclass(frozen=True, slots=True)
class Preview:
    """Holds whatever could be learned before the first round of problems."""

    line: Line | None = None  # None exactly if there are problems
    whole: Line | None = None  # the line before anything was bought or folded
    problems: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    table: TableView | None = None  # None if the file is not a table
    products: tuple[str, ...] = ()  # to choose from, if the file holds several
    scope: Scope = EVERYTHING
    question: str = ""  # one of the notes, which `Choices.time_unit` answers
    pictures: Mapping[str, bytes] = field(default_factory=dict)  # from a ZIP file, by name


@dataclass(frozen=True)
class Upload:
    data: bytes
    filename: str
    choices: Choices
    bill: File | None = None  # to which its steps are joined

    def read(self, known: Collection[str] = ()) -> Preview:
        if self.bill:
            return joined((self.data, self.filename), self.bill, self.choices)
        return preview(self.data, self.filename, self.choices, known)


def preview(
    data: bytes, filename: str, choices: Choices | None = None, known: Collection[str] = ()
) -> Preview:
    """The name gives the format. Never raises for a bad file.

    `known` are the codes of a tree that the file adds to. They choose among its products.
    """
    choices = choices or Choices()
    title, suffix = files.split_name(filename)
    try:
        files.check(data, filename, SUFFIXES)
        if suffix == files.ZIP:
            inner = unpack(data)
            seen = preview(inner.data, inner.filename, choices, known)
            return replace(seen, notes=(*inner.notes, *seen.notes), pictures=inner.pictures)
        if suffix in layout.SUFFIXES and choices.bill_sheet:
            return joined((data, filename), (data, filename), choices)
        if suffix in layout.SUFFIXES:
            return _table(layout.lay_out(data, choices, KINDS, known), title, choices)
        if suffix in _GRAPHS:
            reading = _GRAPHS[suffix](decode_loosely(data), title)
        else:
            decoded = decode(data, choices.encoding)
            reading = Reading(from_data(_LINE_FILES[suffix](decoded.text)), decoded.notes)
    except InvalidLine as error:
        return _failed(Preview(), error)
    scope = GRAPH if suffix in _GRAPHS else EVERYTHING
    return _shaped(Preview(notes=reading.notes, scope=scope), reading.line, choices, {})


def joined(routing: File, bill: File, choices: Choices) -> Preview:
    """The tree and the parts of a bill, with the steps of a routing.

    The choices are the routing's, but for `bill_sheet`, `product` and those that shape the tree.
    """
    own = replace(choices, bill_sheet="", bought=(), folded=(), feeds=())
    parts = preview(*bill, Choices(sheet=choices.bill_sheet, product=choices.product))
    if parts.line and parts.products:
        own = replace(own, product="")
    seen = preview(*routing, own, known_codes(parts.line) if parts.line else ())
    if parts.line is None or not parts.scope.bill:
        problems = parts.problems or ("it is not a bill of materials",)
        problems = tuple(f"the bill: {each}" for each in problems)
        return Preview(problems=problems, table=seen.table, products=parts.products)
    if seen.line is None:
        return seen
    try:
        if not seen.scope.steps:
            raise InvalidLine("a bill can only be joined to a sheet of steps or a precedence graph")
        both = updated(parts.line, seen.line, seen.scope)
    except InvalidLine as error:
        return _failed(Preview(table=seen.table), error)
    again = skill_notes(seen.line)  # for the joined line, they are worked out anew
    told = (*seen.notes, *(f"The bill: {each}" for each in parts.notes), *both.notes)
    seen = replace(
        seen,
        line=None,
        notes=tuple(each for each in told if not (is_settled(each) or each in again)),
        products=parts.products or seen.products,
        scope=replace(seen.scope, bill=True, groups=True),
    )
    return _shaped(seen, both.line, choices, {})


def is_settled(note: str) -> bool:
    """Is it about something that a file lacks, and that another file or the line supplies?"""
    return any(each in note for each in (ALL_FEED_THE_LAST, ALL_IN_ONE, NO_TIMES))


def known_codes(line: Line) -> list[str]:
    return [word for each in line.tree for word in (part_number(each.code), each.code, each.title)]


def _table(found: layout.Layout, title: str, choices: Choices) -> Preview:
    seen = Preview(table=view_of(found), products=found.selection.products)
    try:
        table = Table(found, detected=not choices.roles)
    except InvalidLine as error:
        return _failed(seen, error)
    bill, is_bill = Bill(table), found.kind is TableKind.BILL
    try:
        line = bill.read(title, choices.product) if is_bill else read_steps(table, title)
    except InvalidLine as error:
        return _failed(replace(seen, products=seen.products or bill.products), error)
    seen = replace(
        seen,
        products=seen.products or bill.products,
        notes=table.all_notes(),
        scope=BILL if is_bill else scope_of(table),
        question=unit_question(table),
    )
    return _shaped(seen, line, choices, bill.part_numbers)


def _shaped(seen: Preview, whole: Line, choices: Choices, part_numbers: dict[str, str]) -> Preview:
    seen = replace(seen, whole=whole)
    try:
        if choices.feeds:
            whole = refed(whole, dict(choices.feeds))
            notes = tuple(each for each in seen.notes if ALL_FEED_THE_LAST not in each)
            seen = replace(seen, whole=whole, notes=notes, scope=replace(seen.scope, tree=True))
        if choices.bought or choices.folded:
            whole = reshape(whole, choices.bought, choices.folded, part_numbers)
    except InvalidLine as error:
        return _failed(seen, error)
    whole, spelt = respelt(whole)
    notes = (*seen.notes, *spelt, *skill_notes(whole))
    return replace(seen, line=whole, notes=notes)


def _failed(seen: Preview, error: InvalidLine) -> Preview:
    several = seen.table and len(seen.table.sheets) > 1
    place = f"sheet {seen.table.sheet!r}: " if seen.table and several else ""
    return replace(seen, problems=tuple(place + each for each in files.abridged(error.problems)))
