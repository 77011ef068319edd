"""From a file to a table: its sheet, header, columns and rows of data."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from bbfloor.brigade.errors import InvalidLine
from bbfloor.formats.tables import cells
from bbfloor.formats.tables.choices import Choices
from bbfloor.formats.tables.delimited import read_delimited
from bbfloor.formats.tables.headers import Columns, find_header, key, ranking
from bbfloor.formats.tables.numbers import doubtful_mark, marks_of, plain, split_number
from bbfloor.formats.tables.roles import NUMERIC, Role, TableKind
from bbfloor.formats.tables.sheet import Number, Row, Sheet
from bbfloor.formats.tables.times import unit_in
from bbfloor.formats.tables.workbook import read_workbook

SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm")

_ZIP = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True, slots=True)
class Layout:
    sheet: Sheet
    header: Row
    kind: TableKind
    roles: tuple[Role | None, ...]  # one for each column
    rows: list[Row]
    notes: tuple[str, ...]
    time_unit: str
    decimal_mark: str = ""  # none where the file does not show it

    @property
    def columns(self) -> Columns:
        return {role: column for column, role in enumerate(self.roles) if role}


def lay_out(data: bytes, choices: Choices, kinds: Sequence[TableKind]) -> Layout:
    """Raises InvalidLine only if there is no table to show."""
    sheet = _sheet(data, choices, kinds)
    numbers = [row.number for row in sheet.rows]
    if not numbers:
        raise InvalidLine("the sheet is empty")
    if choices.header_row and choices.header_row not in numbers:
        raise InvalidLine(f"row {choices.header_row} is blank, so it cannot be the header")
    at = numbers.index(choices.header_row) if choices.header_row else None
    _, header, kind, columns = find_header(sheet.rows, kinds, at)
    above = numbers[: numbers.index(header.number)]
    rows, notes = _data_rows(header, sheet.rows[len(above) + 1 :])
    if above:
        notes.append(f"Passed over above the header: {row_list(above)}.")
    chosen = {column: Role(role) for column, role in enumerate(choices.roles) if role}
    by_column = chosen if choices.roles else {column: role for role, column in columns.items()}
    width = max(len(row.cells) for row in (header, *rows))
    roles = tuple(by_column.get(column) for column in range(width))
    if choices.roles:
        kind = max(kinds, key=lambda each: sum(role.kind is each for role in chosen.values()))
    unit = ""
    if Role.TIME in roles:
        unit = unit_in(header[roles.index(Role.TIME)])
    if rows and _is_units(rows[0], roles):
        if Role.TIME in roles:
            unit = unit_in(rows[0][roles.index(Role.TIME)]) or unit
        notes.append(f"Row {rows.pop(0).number} was read as the columns' units.")
    layout = Layout(
        sheet, header, kind, roles, rows, tuple(notes), choices.time_unit or unit or "s"
    )
    if choices.decimal_mark:
        return replace(layout, decimal_mark=choices.decimal_mark)
    return _with_decimal_mark(layout)


def _sheet(data: bytes, choices: Choices, kinds: Sequence[TableKind]) -> Sheet:
    # By content, since a workbook named .csv is as common as the reverse.
    if data.startswith(_OLD_EXCEL):
        raise InvalidLine("is an old Excel file, or has a password; save it as XLSX without one")
    read = read_workbook if data.startswith(_ZIP) else read_delimited
    return read(data, choices, ranking(kinds))


def _data_rows(header: Row, below: list[Row]) -> tuple[list[Row], list[str]]:
    rows, totals = [], []
    for row in below:
        filled = filter(None, map(str.strip, row.cells))
        if cells.TOTAL.fullmatch(next(filled)) and all(each[0] in "0123456789=" for each in filled):
            totals.append(row.number)
        elif row.cells != header.cells:  # printed reports repeat it on every page
            rows.append(row)
    return rows, [f"Totals were passed over: {row_list(totals)}."] if totals else []


def row_list(numbers: Sequence[int]) -> str:
    more = f" and {len(numbers) - 10:,} more" if len(numbers) > 10 else ""
    return f"row{'s' if len(numbers) > 1 else ''} {', '.join(map(str, numbers[:10]))}{more}"


def _is_units(row: Row, roles: Sequence[Role | None]) -> bool:
    """A row with units under numeric columns, and nothing under those that name things."""
    filled = {role: row[n].strip() for n, role in enumerate(roles) if role and row[n].strip()}
    named = [cell for role, cell in filled.items() if role not in NUMERIC and key(cell)]
    units = [cell for role, cell in filled.items() if role in NUMERIC and key(cell)]
    if named or any(each.isdigit() for cell in units for each in cell):
        return False
    return not key(time := filled.get(Role.TIME, "")) or bool(unit_in(time))


def _with_decimal_mark(layout: Layout) -> Layout:
    """One 1,5 in a file says what its 1,125 means."""
    typed = {
        role: [
            split_number(plain(row[column]))[0]
            for row in layout.rows
            if row[column].strip() and not isinstance(row[column], Number)
        ]
        for role, column in layout.columns.items()
        if role in NUMERIC
    }
    distinct = {digits for column in typed.values() for digits in column}
    sure = {marks[0] for marks in map(marks_of, distinct) if len(marks) == 1}
    doubtful = set(map(doubtful_mark, distinct)) - {""}
    if sure:
        return replace(layout, decimal_mark=sure.pop() if len(sure) == 1 else "")
    if layout.sheet.separator == "," and "," not in doubtful:
        return replace(layout, decimal_mark=".")
    # ERP systems print every quantity with three decimals; no bill holds only thousands.
    quantities = typed.get(Role.QUANTITY, [])
    if len(doubtful) == 1 and len(quantities) > 1 and all(map(doubtful_mark, quantities)):
        note = f"Quantities such as {quantities[0]} were read as having three decimals."
        return replace(layout, decimal_mark=doubtful.pop(), notes=(*layout.notes, note))
    return layout
