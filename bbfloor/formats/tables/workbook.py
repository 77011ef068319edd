"""XLSX."""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import closing
from datetime import date, time, timedelta
from typing import Any
from zipfile import ZipFile

from bbfloor.brigade.errors import InvalidLine
from bbfloor.formats.fields import shown
from bbfloor.formats.spreadsheets import unspelled
from bbfloor.formats.tables.archive import inspect
from bbfloor.formats.tables.choices import Choices
from bbfloor.formats.tables.headers import Rank
from bbfloor.formats.tables.sheet import TOP_ROWS, Date, Number, Sheet, Uncomputed, filled_rows

# Only so many sheets are searched for a table; any can be chosen by name.
_SEARCHED = 30


def read_workbook(data: bytes, choices: Choices, rank: Rank) -> Sheet:
    try:
        with ZipFile(io.BytesIO(data)) as archive:
            uncomputed = inspect(archive)
        with closing(_open(data, results=True)) as workbook:
            sheets = {each.title: each for each in workbook.worksheets}
            name, notes = _choose(sheets, choices.sheet, rank)
            lines = _lines(sheets[name])
            if uncomputed:
                lines = _marking_uncomputed(sheets[name], data)
            return Sheet(filled_rows(lines), name, tuple(sheets), notes=notes)
    except InvalidLine:
        raise
    except Exception as error:
        # What zipfile, zlib, expat and openpyxl raise for a damaged file has no common base.
        raise InvalidLine(
            f"is damaged, or is not an XLSX workbook ({shown(str(error))}); save it again as XLSX"
        ) from error


def _open(data: bytes, *, results: bool) -> Any:
    # Imported here because it is slow to load, and most commands never need it.
    from openpyxl import load_workbook

    # Its warnings are about styles and extensions that it would not write back.
    warnings.filterwarnings("ignore", module="openpyxl")
    return load_workbook(io.BytesIO(data), read_only=True, data_only=results, keep_links=False)


def _choose(sheets: dict[str, Any], chosen: str, rank: Rank) -> tuple[str, tuple[str, ...]]:
    if chosen and chosen not in sheets:
        raise InvalidLine(f"has no sheet {shown(chosen)}, only {', '.join(map(shown, sheets))}")
    if chosen or len(sheets) == 1:
        return chosen or next(iter(sheets)), ()
    visible = [name for name, each in sheets.items() if each.sheet_state == "visible"]
    ranks = {
        name: rank(filled_rows(_lines(sheets[name], rows=1000), TOP_ROWS))
        for name in (visible or list(sheets))[:_SEARCHED]
    }
    name, *others = [each for each in ranks if ranks[each].complete] or [
        max(ranks, key=ranks.__getitem__)
    ]
    if not others:
        return name, ()
    return name, (f"The sheet {shown(name)} was read, and not {', '.join(map(shown, others))}.",)


def _cells(sheet: Any, rows: int | None = None) -> Iterator[tuple[Any, ...]]:
    sheet.reset_dimensions()  # some programs write a wrong size, which would hide rows
    yield from sheet.iter_rows(max_row=rows)


def _lines(sheet: Any, rows: int | None = None) -> Iterator[list[str]]:
    for cells in _cells(sheet, rows):
        yield ["" if cell.value is None else _text(cell) for cell in cells]


def _marking_uncomputed(sheet: Any, data: bytes) -> Iterator[list[str]]:
    """Such a formula reads as blank, unless the sheet is also read for its formulas."""
    with closing(_open(data, results=False)) as workbook:
        for cells, formulas in zip(_cells(sheet), _cells(workbook[sheet.title]), strict=True):
            yield [
                Uncomputed(formula.value)
                if formula.data_type == "f" and cell.data_type == "n" and cell.value is None
                else _text(cell)
                for cell, formula in zip(cells, formulas, strict=True)
            ]


def _text(cell: Any) -> str:
    match value := cell.value:
        case str():
            return unspelled(value) if "_x" in value else value
        case bool():
            return str(value).upper()
        case int() | float():
            digits = str(value).removesuffix(".0")
            padded = digits.isdigit() and re.fullmatch("0{2,64}", cell.number_format)
            return Number(digits.zfill(len(cell.number_format)) if padded else digits)
        case time():
            seconds = value.second + value.microsecond / 1e6
            return _clock(value.hour * 3600 + value.minute * 60 + seconds, cell.number_format)
        case timedelta():
            return _clock(value.total_seconds(), cell.number_format)
        case date():
            return Date(value.isoformat().removesuffix("T00:00:00"))
    return ""


def _clock(total: float, pattern: str) -> str:
    """A time cell as it is shown. A spreadsheet stores a typed 1:30 as an hour and a half, but
    shows 1:30, and so it means here what it would mean in a CSV file."""
    minutes, milliseconds = divmod(round(total * 1000), 60_000)
    hours_minutes = f"{minutes // 60}:{minutes % 60:02}"
    if "h" in pattern.lower() and "s" not in pattern.lower() and not milliseconds:
        return hours_minutes
    return f"{hours_minutes}:{milliseconds / 1000:06.3f}".removesuffix(".000")
