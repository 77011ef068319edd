"""Writing CSV and XLSX in which text stays text: no cell is ever a formula."""

import csv
import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime, timedelta
from typing import Any

Value = str | float | bool | date | timedelta | None
Rows = Iterable[Sequence[Value]]

CSV_TYPE = "text/csv; charset=utf-8"
XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

# Text that starts with apostrophes is guarded as well, so that the guard can be taken off again.
_FORMULA = re.compile(r"'*([\t\r\n]|\s*[-=+@\uff0d\uff1d\uff0b\uff20])")
# XML cannot hold these; a workbook spells them _x000D_, and must then spell that spelling too.
_NOT_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_SPELLED = re.compile("_x([0-9A-Fa-f]{4})_")


def guarded(text: str) -> str:
    """Text for a CSV cell: an apostrophe goes before anything that would be a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def unspelled(text: str) -> str:
    """The text that a workbook's cell stands for."""
    return _SPELLED.sub(lambda found: chr(int(found[1], 16)), text)


def write_csv(rows: Rows) -> bytes:
    """UTF-8 with a byte-order mark, without which Excel assumes a code page."""
    out = io.StringIO()
    csv.writer(out).writerows([_csv_cell(value) for value in row] for row in rows)
    return out.getvalue().encode("utf-8-sig", "replace")


def _csv_cell(value: Value) -> str:
    match value:
        case None:
            return ""
        case bool():
            return str(value).upper()
        case int() | float():
            return _digits(value)
        case timedelta():
            return _digits(value.total_seconds())
        case date():
            return value.isoformat()
    return guarded(value)


def _digits(number: float) -> str:
    return str(number).removesuffix(".0") if math.isfinite(number) else ""


def write_xlsx(sheets: Mapping[str, Rows]) -> bytes:
    """One sheet for each name. Its first row is a header, bold and always in view."""
    # Imported here because it is slow to load, and most commands never need it.
    from openpyxl import Workbook
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    workbook = Workbook(write_only=True)
    for name, content in sheets.items():
        rows = list(content)
        sheet = workbook.create_sheet(re.sub(r"[\\/*?:\[\]'\x00-\x1f]", " ", name)[:31])
        sheet.freeze_panes = "A2"
        for column, width in enumerate(_widths(rows[:200]), 1):
            sheet.column_dimensions[get_column_letter(column)].width = width
        for number, row in enumerate(rows):
            cells = [_xlsx_cell(sheet, value) for value in row]
            for cell in filter(None, cells if number == 0 else ()):
                cell.font = Font(bold=True)
            sheet.append(cells)
    out = io.BytesIO()
    workbook.save(out)
    return out.getvalue()


def _widths(rows: list[Sequence[Value]]) -> list[int]:
    longest: dict[int, int] = {}
    for row in rows:
        for column, value in enumerate(row):
            longest[column] = max(longest.get(column, 8), len(_csv_cell(value)))
    return [min(length, 50) + 2 for length in longest.values()]


def _xlsx_cell(sheet: Any, value: Value) -> Any:
    from openpyxl.cell import WriteOnlyCell

    if value is None or not _csv_cell(value):
        return None
    if isinstance(value, str):
        cell = WriteOnlyCell(sheet, _NOT_XML.sub(lambda found: f"_x{ord(found[0]):04X}_", value))
        cell.data_type = "s"
        if _FORMULA.match(value):
            cell.quotePrefix = True  # or editing the cell would make it a formula after all
    elif isinstance(value, float):
        # openpyxl would round to 16 digits, one too few to give the same number back.
        cell = WriteOnlyCell(sheet, _digits(value))
        cell.data_type = "n"
    else:
        # Workbooks know no time zones, so a moment is written as its own clock shows it.
        local: Any = value.replace(tzinfo=None) if isinstance(value, datetime) else value
        cell = WriteOnlyCell(sheet, local)
    return cell
