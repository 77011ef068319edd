"""How a table was read, for a person to check and correct."""

from dataclasses import dataclass
from itertools import islice

from bbfloor.formats.tables.cells import tidy
from bbfloor.formats.tables.layout import Layout
from bbfloor.formats.tables.roles import SECRET, Role, TableKind
from bbfloor.formats.tables.sheet import column_letters

_SAMPLES = 4


@dataclass(frozen=True, slots=True)
class Column:
    letters: str
    header: str
    role: Role | None
    samples: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class TableView:
    """Each value is the one that was used, whether chosen or detected."""

    kind: TableKind
    columns: tuple[Column, ...]
    rows: int
    header_row: int
    sheet: str  # none for CSV
    sheets: tuple[str, ...]
    encoding: str  # none for a workbook
    separator: str  # none for a workbook
    decimal_mark: str  # none if the file does not show it
    time_unit: str


def view_of(layout: Layout) -> TableView:
    sheet = layout.sheet
    return TableView(
        kind=layout.kind,
        columns=tuple(_column(layout, n, role) for n, role in enumerate(layout.roles)),
        rows=len(layout.rows),
        header_row=layout.header.number,
        sheet=sheet.name,
        sheets=sheet.names,
        encoding=sheet.encoding,
        separator=sheet.separator,
        decimal_mark=layout.decimal_mark,
        time_unit=layout.time_unit,
    )


def _column(layout: Layout, column: int, role: Role | None) -> Column:
    filled = filter(None, (tidy(row[column]) for row in layout.rows[:200]))
    samples = ("••••" if role in SECRET else each[:60] for each in islice(filled, _SAMPLES))
    return Column(column_letters(column), tidy(layout.header[column])[:100], role, tuple(samples))
