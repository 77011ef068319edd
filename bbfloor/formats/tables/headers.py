"""Finding a table's header, and the role of each column."""

from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from bbfloor.formats.tables.bench_columns import holds_skills
from bbfloor.formats.tables.bill_columns import DOTTED, detect_bill, is_in_blocks
from bbfloor.formats.tables.candidates import Candidates, Columns
from bbfloor.formats.tables.roles import BENCHES, LINKS, Role, TableKind, roles_of
from bbfloor.formats.tables.sheet import SAMPLE_ROWS, TOP_ROWS, Row
from bbfloor.formats.tables.step_columns import detect_steps
from bbfloor.formats.tables.times import amount_in
from bbfloor.formats.tables.words import key

__all__ = ["Columns", "Fit", "Header", "Rank", "find_header", "key", "missing", "ranking"]

_FEEDING_STEPS = {Role.SUBASSEMBLY, Role.FEEDS, Role.STEP}
_OF_A_BILL = {Role.QUANTITY, Role.DESIGNATORS, Role.LEVEL, Role.PARENT, Role.OUTLINE}


def _detect_roster(found: Candidates) -> None:
    by_content = (Role.SKILLS, Role.HAS_SKILL)
    found.assign(*(role for role in roles_of(TableKind.ROSTER) if role not in by_content))
    listed = [n for n in found.free(Role.SKILLS.entry) if holds_skills(found.values(n))]
    found.give(Role.SKILLS, listed)


# What only a further look at the cells can tell, such as which column names the product.
_DETECT: dict[TableKind, Callable[[Candidates], None]] = {
    TableKind.STEPS: detect_steps,
    TableKind.BILL: detect_bill,
    TableKind.ROSTER: _detect_roster,
}


class Fit(NamedTuple):
    """How well a row does as a header; greater is better."""

    has_tree: bool
    complete: bool
    roles: int
    width: int
    operations: bool = False  # it heads steps with their times
    routing: bool = False  # and calls them steps or operations, or links them


Rank = Callable[[list[Row]], Fit]


def missing(kind: TableKind, roles: Collection[Role]) -> list[Role]:
    """The roles without which nothing can be read."""
    match kind:
        case TableKind.STEPS:
            needed = [Role.SUBASSEMBLY] * (Role.FEEDS in roles) + [Role.STEP, Role.TIME]
        case TableKind.BILL:
            needed = [Role.PART] * (not {Role.OUTLINE, Role.DESCRIPTION} <= {*roles})
        case TableKind.ROSTER:
            needed = [Role.WORKER] * (Role.WORKER_NAME not in roles)
    return [role for role in needed if role not in roles]


class Header(NamedTuple):
    fit: Fit
    row: Row
    kind: TableKind
    columns: Columns


def find_header(rows: list[Row], kinds: Sequence[TableKind], at: int | None = None) -> Header:
    """The best of the top rows, or the one at an index. There must be a row."""
    indexes = range(min(len(rows), TOP_ROWS)) if at is None else [at]
    found = [(_header(rows, n, kind, TOP_ROWS), n) for n in indexes for kind in kinds]
    if any(each.fit.roles for each, _ in found):
        best, index = max(found, key=lambda each: _merit(each[0]))
        return _header(rows, index, best.kind, SAMPLE_ROWS) if len(rows) > TOP_ROWS else best
    widest = max(each.fit.width for each, _ in found)
    index = next(n for each, n in found if each.fit.width > widest / 2)
    likely = _kind_of_cells(rows[index + 1 : index + 1 + TOP_ROWS])
    own = (each for each, n in found if n == index)
    return max(own, key=lambda each: (len(each.columns), each.kind is likely))


def _header(rows: list[Row], index: int, kind: TableKind, sample: int) -> Header:
    row = rows[index]
    found = Candidates(row, rows[index + 1 : index + 1 + sample])
    if any(found.matches.values()):
        _DETECT[kind](found)
    columns, width = found.columns, len(row.filled())
    # One word that happens to be a header does not make a title into one.
    count = len(columns.keys() - BENCHES)  # a bill may have such columns too
    enough = count > 1 or (kind is TableKind.ROSTER and width == 1)
    complete = enough and not missing(kind, columns)
    has_tree = (complete and _has_levels(found)) or columns.keys() >= _FEEDING_STEPS
    operations = complete and kind is TableKind.STEPS
    step = found.matches.get(columns.get(Role.STEP, -1), {})
    routing = operations and (Role.STEP.entry in step or bool(columns.keys() & LINKS))
    fit = Fit(has_tree, complete, count * enough, width, operations, routing)
    return Header(fit, row, kind, columns)


def _has_levels(found: Candidates) -> bool:
    columns = found.columns
    if Role.LEVEL in columns:
        # Beside an operation, a level may be a level of skill.
        levels = found.values(columns[Role.LEVEL])
        return Role.OPERATION not in columns or Role.QUANTITY in columns or "0" in levels[:1]
    if columns.keys() >= {Role.OUTLINE, Role.PART, Role.QUANTITY}:
        return any(map(DOTTED.fullmatch, found.values(columns[Role.OUTLINE])))
    return columns.keys() >= {Role.PARENT, Role.PART} and is_in_blocks(
        found.header, columns[Role.PART]
    )


def _merit(header: Header) -> tuple[bool, bool, bool, int]:
    """A routing often has a bill's headers too: a part number, a description, a quantity."""
    fit, columns = header.fit, header.columns
    is_bare = header.kind is TableKind.BILL and not columns.keys() & _OF_A_BILL
    return fit.has_tree, fit.complete and not is_bare, fit.routing, fit.roles


def _kind_of_cells(rows: list[Row]) -> TableKind:
    """Under unknown headers: a bill starts with its levels, and steps are sentences."""
    first = [row[0].strip() for row in rows]
    levels = all(each.lstrip(".").isdigit() for each in first) and len(set(first)) < len(first)
    texts = [cell for row in rows for cell in row.cells if cell.strip() and not amount_in(cell)]
    worded = sum(" " in each.strip() or not each.isascii() for each in texts) > len(texts) / 3
    is_bill = levels or any(map(DOTTED.fullmatch, first)) or not worded
    return TableKind.BILL if is_bill else TableKind.STEPS


def ranking(kinds: Sequence[TableKind]) -> Rank:
    """For choosing among separators, or among a workbook's sheets."""
    return lambda rows: find_header(rows, kinds).fit if rows else Fit(False, False, 0, 0)
