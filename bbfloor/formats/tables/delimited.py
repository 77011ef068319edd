"""CSV and TSV."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from bbfloor.brigade.errors import InvalidLine
from bbfloor.formats.limits import MAX_CELLS
from bbfloor.formats.tables import sheet
from bbfloor.formats.tables.choices import SEPARATORS, Choices
from bbfloor.formats.tables.headers import Rank
from bbfloor.formats.tables.sheet import Row, Sheet, filled_rows
from bbfloor.formats.text import decode

_DECLARATION = re.compile(r'"?sep=([,;\t|])"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)


class _BrokenQuote(InvalidLine):
    pass


def read_delimited(data: bytes, choices: Choices, rank: Rank) -> Sheet:
    decoded = decode(data, choices.encoding)
    text, separator = decoded.text, choices.separator
    if declared := _DECLARATION.match(text):
        text, separator = text[declared.end() :], separator or declared[1]
    separator = separator or max(SEPARATORS, key=lambda each: rank(_top_rows(text, each)))
    if max(text.count("\n"), text.count("\r")) > sheet.SPREADSHEET_ROWS:
        raise InvalidLine(sheet.TOO_MANY_ROWS)
    if text.count(separator) > MAX_CELLS:
        raise InvalidLine(sheet.TOO_MANY_CELLS)
    try:
        rows = filled_rows(_records(text, separator))
    except _BrokenQuote:
        # Padding after a closing quote is harmless. Anything else may have swallowed rows.
        unpadded = re.sub(rf'" +(?=[{separator}\r\n]|\Z)', '"', text)
        rows = filled_rows(_records(unpadded, separator))
    return Sheet(rows, separator=separator, encoding=decoded.encoding, notes=decoded.notes)


def _top_rows(text: str, separator: str) -> list[Row]:
    top = io.StringIO(text[: 2**16], newline="")
    records = islice(csv.reader(top, delimiter=separator, skipinitialspace=True), 1000)
    return filled_rows((cells[:100] for cells in records), sheet.TOP_ROWS)


def _records(text: str, separator: str) -> Iterator[list[str]]:
    lines = (found[0] for found in re.finditer(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+", text))
    number = 1
    try:
        for cells in csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True):
            yield cells
            number += 1
    except csv.Error as error:
        cause = "is far too long, or " if "limit" in str(error) else ""
        raise _BrokenQuote(
            f'row {number}: a cell {cause}opens with a quote (") and does not end with one'
        ) from None
