"""A file as people really save it gives the same line as a clean one."""

import csv
import io
import random
import re
import unicodedata
import zipfile

import pytest

from bbfloor.formats.limits import MAX_COLUMNS, MAX_ROWS, MAX_STEPS
from bbfloor.formats.preview import Choices, preview
from bbfloor.formats.reading import read_bytes
from tests.formats.lines import as_csv, as_xlsx, example_rows, problems


def each_cell(rows, change):
    return [[change(cell) for cell in row] for row in rows]


def commas(rows):
    return each_cell(rows, lambda cell: re.sub(r"(?<=\d)\.(?=\d)", ",", cell))


def typed(cell):
    return float(cell) if re.fullmatch(r"[\d.]+", cell) else cell or None


WAYS = {
    "semicolons": lambda rows: as_csv(rows, ";"),
    "tabs": lambda rows: as_csv(rows, "\t"),
    "bars": lambda rows: as_csv(rows, "|"),
    "declared separator": lambda rows: b"sep=;\r\n" + as_csv(rows, ";"),
    "byte-order mark": lambda rows: as_csv(rows, encoding="utf-8-sig", quoting=csv.QUOTE_ALL),
    "unicode text": lambda rows: as_csv(rows, "\t", "utf-16"),
    "windows": lambda rows: as_csv(rows, encoding="cp1252"),
    "old mac": lambda rows: as_csv(rows, encoding="mac-roman", lineterminator="\r"),
    "dos": lambda rows: as_csv(rows, encoding="cp850") + b"\x1a",
    "loose accents": lambda rows: as_csv(
        each_cell(rows, lambda c: unicodedata.normalize("NFD", c))
    ),
    "decimal commas": lambda rows: as_csv(commas(rows), ";"),
    "quoted decimal commas": lambda rows: as_csv(commas(rows)),
    "header case": lambda rows: as_csv([[c.upper().replace(" ", "_") for c in rows[0]], *rows[1:]]),
    "padded cells": lambda rows: as_csv(each_cell(rows, " {}\xa0 ".format)),
    "padded quotes": lambda rows: as_csv(rows, quoting=csv.QUOTE_ALL).replace(b'","', b'" , "'),
    "blank rows": lambda rows: as_csv(r for row in rows for r in ([], [""] * 4, ["\u3000"], row)),
    "title": lambda rows: as_csv([["Parts, steps, times"], ["Item", "WB"], [], *rows], ";"),
    "pages": lambda rows: as_csv([*rows[:4], ["-----", "---"], rows[0], *rows[4:]]),
    "units": lambda rows: as_csv([rows[0], ["-"] * len(rows[0]) + ["mm"], *rows[1:]], ";").replace(
        b"\r\n", b";Length\r\n", 1
    ),
    "fenced": lambda rows: b"```\n" + as_csv(rows) + b"```\n",
    "totals": lambda rows: as_csv([*rows, ["Total", "", "", "418"]]),
    "other columns": lambda rows: as_csv(["", *reversed(row), "Remark", ""] for row in rows),
    "trailing separators": lambda rows: as_csv([rows[0], *([*row, ""] for row in rows[1:])]),
    "workbook": lambda rows: as_xlsx(each_cell(rows, typed)),
    "later sheet": lambda rows: as_xlsx([["Read me"]], [[], *([None, *row] for row in rows)]),
}


@pytest.mark.parametrize("name", ["office-chair-steps.csv", "workbench-bill.csv"])
@pytest.mark.parametrize("way", WAYS)
def test_the_line_is_the_same(name, way):
    rows = example_rows(name)
    rows[2][2] = "Gehäuse für Tür prüfen, café"
    assert read_bytes(WAYS[way](rows), name).line == read_bytes(as_csv(rows), name).line


def test_rows_above_the_header_are_noted():
    notes = read_bytes(b"Cell 4\n\nMonday\nStep,Time\nFit,5", "t.csv").notes
    assert "Passed over above the header: rows 1, 3." in notes


def test_a_guessed_code_page_is_noted():
    reading = read_bytes("Step,Time\nPrüfen,5".encode("cp1252"), "t.csv")
    assert "read as Western European (Windows-1252). If 'Prüfen' on line 2" in reading.notes[0]


@pytest.mark.parametrize(("step", "encoding"), [("Собрать", "cp1251"), ("組み立てる", "cp932")])
def test_another_script_needs_its_encoding_chosen(step, encoding):
    data = f"Step,Time\n{step},5".encode(encoding)
    assert "line 2: the text is not UTF-8" in problems(read_bytes, data, "t.csv")[0]
    line = read_bytes(data, "t.csv", Choices(encoding=encoding)).line
    assert line.route.steps[0].step.name == step


def test_one_stray_byte_does_not_garble_the_rest():
    data = "Step,Time\nTür prüfen,5\n".encode() + b"F\xfcgen,5"
    assert "line 3: the text is not UTF-8" in problems(read_bytes, data, "t.csv")[0]


def repacked(change, member="xl/worksheets/sheet1.xml"):
    out = io.BytesIO()
    source = zipfile.ZipFile(io.BytesIO(as_xlsx([["Step", "Time"], ["Fit", 5]])))
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target:
        for name in source.namelist():
            target.writestr(
                name, change(source.read(name)) if name == member else source.read(name)
            )
    return out.getvalue()


def with_rows(rows):
    return repacked(lambda xml: xml.replace(b"</sheetData>", rows + b"</sheetData>"))


def test_a_workbook_that_misstates_its_size_is_read_whole():
    data = repacked(lambda xml: xml.replace(b'ref="A1:B2"', b'ref="A1:A1"'))
    assert read_bytes(data, "t.xlsx").line.route.work == 5


BEYOND = {
    "too many rows": lambda: b"Step,Time\n" + b"a,1\n" * MAX_ROWS,
    "too many steps": lambda: b"Step,Time\n" + b"a,1\n" * (MAX_STEPS + 1),
    "too many columns": lambda: b"Step,Time\n" + b"a," * (MAX_COLUMNS + 1),
    "too many cells": lambda: b"Step,Time\n" + b"," * 9_000_000,
    "far too long": lambda: b"Step,Time\n" + b"a" * 200_000,
    "times its packed size": lambda: with_rows(b" " * 20_000_000),
    "has too many rows": lambda: with_rows(
        b"".join(b"<row><c><v>%d</v></c></row>" % n for n in range(MAX_ROWS))
    ),
    "rows: the limit": lambda: with_rows(b'<row r="999999999"><c><v>1</v></c></row>'),
    "XML entities": lambda: repacked(lambda xml: b'<!DOCTYPE a [<!ENTITY b "c">]>' + xml),
    "too many styles": lambda: repacked(lambda xml: b"<xf/>" * 600_000, "xl/styles.xml"),
    "is damaged": lambda: as_xlsx([["Step", "Time"]])[:-100],
    "old Excel file": lambda: b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1",
    "the sheet is empty": lambda: as_xlsx([]),
}


@pytest.mark.parametrize("message", BEYOND)
def test_a_file_beyond_a_limit_or_broken_is_refused(message):
    [problem] = problems(read_bytes, BEYOND[message](), "t.xlsx")
    assert message in problem


@pytest.mark.parametrize("name", ["office-chair-steps.csv", "workbench-bill.csv"])
def test_a_damaged_file_gives_a_line_or_problems_and_never_a_crash(name):
    rng = random.Random(name)
    junk = [b"", b",", b";", b'"', b"\n", b"\r", b"\0", b"\xff", b"0", b".", b"-", b"9" * 5000]
    for save in [as_csv] * 5 + [as_xlsx]:
        clean = save(example_rows(name))
        for _ in range(20):
            data = bytearray(clean)
            for _ in range(rng.randint(1, 4)):
                at = rng.randrange(len(data))
                data[at : at + rng.randrange(8)] = rng.choice(junk)
            seen = preview(bytes(data), name)
            assert (seen.line is None) == bool(seen.problems)
