import csv
import io
import random
from datetime import UTC, datetime

import openpyxl
import pytest

from bbfloor.formats.reading import read_bytes, read_path
from bbfloor.formats.roster import read_roster
from bbfloor.formats.samples import television
from bbfloor.formats.spreadsheets import guarded, unguarded, write_csv, write_xlsx
from bbfloor.formats.tables.export import export_sheet, roster_template, steps_template
from tests.builders import line_of, subassembly, y_line
from tests.formats.lines import AWKWARD, EXAMPLES, as_csv, awkward_line, full_line

FORMULAS = ["=1+1", "+A1", "-A1", "@SUM(A1)", "\t=1", "\r=1", " =1", "\uff1d1"]

both_formats = pytest.mark.parametrize("kind", ["csv", "xlsx"])


def back(line, kind):
    return read_bytes(export_sheet(line, kind), f"other name.{kind}").line


def csv_rows(data):
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"), newline="")))


@both_formats
def test_a_line_imports_back_unchanged(kind):
    alike = line_of(
        *(subassembly(c, "none", 1) for c in ("a", "A", "Total")), subassembly("none", None, 1)
    )
    for line in (full_line(), television(), y_line(), alike):
        assert back(line, kind) == line


@both_formats
@pytest.mark.parametrize("seed", range(25))
def test_awkward_text_imports_back_unchanged(kind, seed):
    line = awkward_line(random.Random(seed))
    assert back(line, kind) == line


@both_formats
@pytest.mark.parametrize("name", ["bom/inventree-export.csv", "salbp/WARNECKE.IN2"])
def test_public_lines_import_back_unchanged(public_data, kind, name):
    line = read_path(public_data / name).line
    assert back(line, kind) == line


def test_an_export_saved_again_with_semicolons_is_the_same_line():
    data = as_csv(csv_rows(export_sheet(television(), "csv")), ";")
    assert read_bytes(data, "t.csv").line == television()


def test_no_text_becomes_a_formula_in_csv():
    [row] = csv_rows(write_csv([[*FORMULAS, -5, 2.0, None, float("nan"), "a=b"]]))
    assert row == [*(f"'{each}" for each in FORMULAS), "-5", "2", "", "", "a=b"]
    assert [unguarded(guarded(each)) for each in AWKWARD] == AWKWARD


def test_no_text_becomes_a_formula_in_a_workbook():
    moment = datetime(2026, 3, 1, 6, tzinfo=UTC)
    data = write_xlsx({"a/b": [[*FORMULAS, "#N/A", "\x07"], [0.1 + 0.2, 3, True, moment]]})
    texts, others = openpyxl.load_workbook(io.BytesIO(data))["a b"].iter_rows()
    assert {cell.data_type for cell in texts} == {"s"}
    assert texts[0].value == "=1+1"
    assert [cell.value for cell in others[:4]] == [0.1 + 0.2, 3, True, moment.replace(tzinfo=None)]


@both_formats
def test_the_templates_import(kind):
    line = read_bytes(steps_template(kind), f"t.{kind}").line
    assert (line.route.order, line.route.work) == (("Leg", "Seat", "Stool"), 289)
    assert len(read_roster(roster_template(kind), f"t.{kind}").members) == 2


@pytest.mark.parametrize(
    ("name", "subassemblies", "work"),
    [
        ("desk-fan.yaml", 3, 210),
        ("e-bike.yaml", 8, 1755),
        ("office-chair-steps.csv", 5, 442.5),
        ("workbench-bill.csv", 6, 411),
    ],
)
def test_the_examples_are_lines(name, subassemblies, work):
    line = read_path(EXAMPLES / name).line
    assert (len(line.tree), line.route.work) == (subassemblies, work)
    assert back(line, "csv") == line
