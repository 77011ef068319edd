"""From a file to a table: its sheet, header, columns and rows of data."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace

from bbfloor.brigade.errors import InvalidLine
from bbfloor.formats.skills import Spellings
from bbfloor.formats.tables import words
from bbfloor.formats.tables.arrangements import Arrangement, straighten
from bbfloor.formats.tables.choices import Choices
from bbfloor.formats.tables.delimited import read_delimited
from bbfloor.formats.tables.headers import Columns, find_header, key, ranking
from bbfloor.formats.tables.numbers import doubtful_mark, marks_of, plain, split_number
from bbfloor.formats.tables.roles import LINKS, NUMERIC, TIMES, Role, TableKind
from bbfloor.formats.tables.selection import Selection, select
from bbfloor.formats.tables.sheet import SAMPLE_ROWS, Number, Row, Sheet, row_list
from bbfloor.formats.tables.step_columns import is_label, known_product
from bbfloor.formats.tables.times import amount_in, unit_in, unit_of
from bbfloor.formats.tables.workbook import is_workbook, read_workbook

__all__ = ["SUFFIXES", "Layout", "lay_out", "row_list"]

SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")

Roles = tuple[Role | None, ...]  # one for each column


@dataclass(frozen=True, slots=True)
class Layout:
    sheet: Sheet
    header: Row
    kind: TableKind
    roles: Roles
    rows: list[Row]
    notes: tuple[str, ...]
    time_unit: str
    decimal_mark: str = ""  # none where the file does not show it
    selection: Selection = field(default_factory=Selection)
    unit_is_assumed: bool = False

    @property
    def columns(self) -> Columns:
        return _columns(self.roles)


def lay_out(
    data: bytes, choices: Choices, kinds: Sequence[TableKind], known: Collection[str] = ()
) -> Layout:
    """Raises InvalidLine only if there is no table to show.

    `known` are the codes of a tree that the file adds to. They choose among its products.
    For a roster they are skills, each of which may head a column.
    """
    kinds = [each for each in kinds if each == choices.kind] or kinds
    sheet = _sheet(data, choices, kinds)
    numbers = [row.number for row in sheet.rows]
    if not numbers:
        raise InvalidLine("the sheet is empty")
    if choices.header_row and choices.header_row not in numbers:
        raise InvalidLine(f"row {choices.header_row} is blank, so it cannot be the header")
    at = numbers.index(choices.header_row) if choices.header_row else None
    kind, table = _arranged(sheet.rows, kinds, at)
    above, header, rows, notes = table.above, table.header, table.rows, table.notes
    if kind is TableKind.STEPS:
        table.columns |= known_product(header, rows, table.columns, known)
    roles = _roles(header, rows, table.columns, choices)
    if kind is TableKind.ROSTER and not choices.roles:
        roles = _with_skills(header, rows, roles, Spellings(known))
    if choices.roles:
        kind = max(kinds, key=lambda each: sum(role.kind is each for role in filter(None, roles)))
    if _holds_values(header, roles):
        notes.append(f"Row {header.number} holds values, so the file was read without a header.")
        rows, header = [header, *rows], Row(header.number, [""] * len(header.cells))
    time = next((n for n, role in enumerate(roles) if role in TIMES), None)
    unit = "" if time is None else unit_in(header[time])
    if rows and _is_units(rows[0], roles) and any(any(map(str.isalpha, x)) for x in rows[0].cells):
        unit = "" if time is None else unit_in(rows[0][time]) or unit
        notes.append(f"Row {rows.pop(0).number} was read as the columns' units.")
    if time is not None and not (unit or choices.time_unit) and (said := _unit_above(above)):
        unit = said[0]
        notes.append(f"The unit of the times, {unit}, was taken from row {said[1]}.")
    selection = select(rows, _columns(roles), choices, known)
    is_known = len(selection.chosen) > bool(choices.product)
    if is_known and not {Role.SUBASSEMBLY, *LINKS} & {*roles}:
        roles = tuple(Role.SUBASSEMBLY if role is Role.PRODUCT else role for role in roles)
    unit, told = choices.time_unit or unit, (*notes, *selection.notes)
    layout = Layout(sheet, header, kind, roles, selection.read, told, unit or "s")
    layout = replace(layout, selection=selection, unit_is_assumed=not unit)
    if choices.decimal_mark:
        return replace(layout, decimal_mark=choices.decimal_mark)
    return _with_decimal_mark(layout)


def _arranged(
    rows: list[Row], kinds: Sequence[TableKind], at: int | None
) -> tuple[TableKind, Arrangement]:
    _, header, kind, columns = find_header(rows, kinds, at)
    above = rows[: rows.index(header)]
    # Printed reports repeat the header on every page.
    below = [row for row in rows[len(above) + 1 :] if row.cells != header.cells]
    table = Arrangement(above, header, below, columns)
    if above:
        table.notes.append(f"Passed over above the header: {row_list([x.number for x in above])}.")
    if kind is not TableKind.ROSTER:
        straighten(table)
    if table.header != header:
        *_, kind, table.columns = find_header([table.header, *table.rows], kinds, 0)
    return kind, table


def _sheet(data: bytes, choices: Choices, kinds: Sequence[TableKind]) -> Sheet:
    # By content, since a workbook named .csv is as common as the reverse.
    read = read_workbook if is_workbook(data) else read_delimited
    return read(data, choices, ranking(kinds))


def _columns(roles: Roles) -> Columns:
    return {role: column for column, role in enumerate(roles) if role}


def _roles(header: Row, rows: list[Row], detected: Columns, choices: Choices) -> Roles:
    found = {column: Role(role) for column, role in enumerate(choices.roles) if role}
    if not choices.roles:
        found = {column: role for role, column in detected.items()}
        for role in (each for each in LINKS if each in detected):
            stem = key(header[detected[role]]).rstrip("0123456789")
            same = (n for n, x in enumerate(header.cells) if key(x).rstrip("0123456789") == stem)
            found |= dict.fromkeys(same, role)
            # A merged header stands only in the first of its columns.
            column = detected[role] + 1
            while not header[column].strip() and _holds_labels(rows, column):
                found[column], column = role, column + 1
    return tuple(found.get(n) for n in range(max(len(row.cells) for row in (header, *rows))))


def _with_skills(header: Row, rows: list[Row], roles: Roles, known: Spellings) -> Roles:
    """Skills may be called A or 2, which under Skills look like grades unless they are known."""
    found = [
        role or (Role.HAS_SKILL if header[n] in known else None) for n, role in enumerate(roles)
    ]
    for n in (n for n, role in enumerate(found) if not role):
        is_listed = Role.SKILLS not in found and Role.SKILLS.entry in words.matches(header[n])
        if is_listed and any(x in known for row in rows for x in re.split("[;,]", row[n])):
            found[n] = Role.SKILLS
    return tuple(found)


def _holds_labels(rows: list[Row], column: int) -> bool:
    cells = [cell for row in rows[:SAMPLE_ROWS] if key(cell := row[column].strip())]
    return bool(cells) and all(map(is_label, cells))


def _holds_values(header: Row, roles: Roles) -> bool:
    amounts = (Role.TIME, Role.QUANTITY)
    return any(amount_in(header[n]) for n, role in enumerate(roles) if role in amounts)


def _unit_above(titles: list[Row]) -> tuple[str, int] | None:
    """From a title such as "All times in minutes". With a number, it would be about that one."""
    for row in reversed(titles):
        for text in (" ".join(row.cells), *row.cells):
            if unit := _unit_in_title(text.strip()):
                return unit, row.number
    return None


def _unit_in_title(text: str) -> str:
    spaced = re.sub("[:\uff1a]", " ", text)
    others = (word for word in words.words_in(spaced) if not unit_of(word))
    is_about = any(words.matches(x).keys() & {Role.TIME.entry, Role.UNIT.entry} for x in others)
    is_remark = (
        text.endswith(")") and len(remark := text.rpartition("(")[2]) > 3 and unit_of(remark)
    )
    return unit_in(spaced) if (is_about or is_remark) and not any(map(str.isdigit, text)) else ""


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
    amounts = {"Quantities": typed.get(Role.QUANTITY, [])}
    amounts["Times"] = typed.get(Role.TIME, []) if layout.time_unit in ("min", "h") else []
    for name, cells in amounts.items():
        if len(doubtful) == 1 and len(cells) > 1 and all(map(doubtful_mark, cells)):
            note = f"{name} such as {cells[0]} were read as having three decimals."
            return replace(layout, decimal_mark=doubtful.pop(), notes=(*layout.notes, note))
    return layout
