from datetime import date, time, timedelta

import pytest

from bbfloor.brigade.tree import Component
from bbfloor.formats.reading import read_bytes
from tests.formats.lines import as_csv, as_xlsx, problems, read_rows, refusals

HEADER = "Subassembly | Feeds | Step | Time\n"


def outline(line):
    return {each.code: (each.feeds, [step.name for step in each.steps]) for each in line.tree}


@pytest.mark.parametrize(
    ("typed", "seconds"),
    {
        **{"45": 45, "45 s": 45, "45s": 45, "45 Sec.": 45, "12,5": 12.5, "1.5E+01": 15, ".5": 0.5},
        **{"1:30": 90, "01:30": 90, "0:01:30": 90, "1:30.5": 90.5, "1:30 min": 90, "1:30 h": 5400},
        **{
            "1,5 min": 90,
            "1.5min": 90,
            "4.1 min": 246,
            "1 min 30 s": 90,
            "1m30s": 90,
            "1'30\"": 90,
        },
        **{"0.5 h": 1800, "\uff14\uff15": 45, "1\xa0234,5": 1234.5, "1,234.5": 1234.5},
    }.items(),
)
def test_times_are_read_as_people_type_them(typed, seconds):
    assert read_rows([["Step", "Time"], ["Fit", typed]]).line.route.work == seconds


@pytest.mark.parametrize(
    "typed",
    [
        *("soon", "0", "-5", "nan", "inf", "1e999", "1:75", "1:3", "30-40", "45 ms", "1/2", "1½"),
        *("1 2", "1.2.3", "30 s 1 min", "1 min 30", "ca. 45", "45%", "#N/A", "1,500", "1:30 pm"),
    ],
)
def test_anything_else_is_refused_with_row_column_and_value(typed):
    [problem] = refusals([["Step", "Time"], ["Fit", typed]])
    assert problem.startswith(f"row 2, column B (Time), value {typed!r}: ")


@pytest.mark.parametrize(
    ("header", "seconds"),
    [("Time (min)", 120), ("Minutes", 120), ("time_s", 2), ("Duration [h]", 7200), ("Seconds", 2)],
)
def test_the_header_gives_the_unit_of_bare_numbers(header, seconds):
    line = read_rows([["Step", header], ["Fit", "2"], ["Test", "5 s"]]).line
    assert [each.seconds for each in line.route.steps] == [seconds, 5]


def test_a_row_of_units_or_a_choice_gives_it_too():
    assert read_rows([["Step", "Time"], ["", "(min)"], ["Fit", "2"]]).line.route.work == 120
    assert read_rows([["Step", "Time"], ["Fit", "1:30"]], time_unit="h").line.route.work == 5400


@pytest.mark.parametrize(
    ("value", "pattern", "seconds"),
    [
        (time(0, 1, 30), "h:mm:ss", 90),
        (time(0, 1, 30, 500_000), "mm:ss.0", 90.5),
        (timedelta(seconds=90), "[h]:mm:ss", 90),
        (90 / 86400, "mm:ss", 90),
        (time(0, 2), "mm:ss", 120),
        (120 / 86400, "[m]", 120),
        (time(1, 30), "h:mm", 90),  # what typing 1:30 leaves
        (1.125, "General", 1.125),
    ],
)
def test_an_excel_time_cell_means_what_it_shows(value, pattern, seconds):
    data = as_xlsx([["Step", "Time"], ["Fit", value]], formats={"B2": pattern})
    assert read_bytes(data, "t.xlsx").line.route.work == seconds


def test_times_that_may_be_misread_are_pointed_out():
    notes = read_rows([["Step", "Time"], ["Fit", "1:30"], ["Cure", "1:30:00"]]).notes
    assert "The time 1:30 in row 2 was read as 90 seconds" in notes[1]
    assert notes[2].startswith("Check row 3: a step of an hour or more")


@pytest.mark.parametrize(
    ("value", "message"), [(date(2026, 5, 1), "is a date"), ("=2*3", "has no saved result")]
)
def test_a_cell_that_a_spreadsheet_spoiled_is_refused(value, message):
    data = as_xlsx([["Step", "Time", "Qty"], ["Fit", 5, value]])
    [problem] = problems(read_bytes, data, "t.xlsx")
    assert problem.startswith("t.xlsx: row 2, column C (Qty), value ")
    assert message in problem


def test_other_numbers_settle_a_doubtful_one():
    def work(*times, separator=";"):
        data = as_csv([["Step", "Time"], *(["Fit", each] for each in times)], separator)
        return read_bytes(data, "t.csv").line.route.steps[0].seconds

    assert work("1,125", "2,5") == work("1.125", "2.5") == work("1.125", separator=",") == 1.125
    assert work("1.125", "2,5") == work("1,125", "2.5") == 1125
    assert "may have decimals or thousands" in problems(work, "1.125", "2")[0]
    assert "may have decimals or thousands" in problems(work, "1.125", "2.5", "2,5")[0]
    assert read_rows("Step | Time\nFit | 1,125", decimal_mark=",").line.route.work == 1.125


@pytest.mark.parametrize(
    "rows",
    [
        HEADER + "A | C | a1 | 1\nA | C | a2 | 1\nC | | c1 | 1",
        HEADER + "A | C | a1 | 1\n | | a2 | 1\nC | - | c1 | 1",
        HEADER + "A | | a1 | 1\nC | None | c1 | 1\na | c | a2 | 1",
        "Subassembly | Name | Feeds | Step | Time\nA | | Case | a1 | 1\nA | | | a2 | 1\n"
        "C | Case | | c1 | 1",
        "Assembly | Goes into | Step | Description | Secs\nA | C | 20 | a2 | 1\n"
        "A | C | 10 | a1 | 1\nC | | 10 | c1 | 1",
    ],
    ids=["repeated", "merged cells", "letter case", "fed by name", "numbered steps"],
)
def test_the_ways_of_laying_out_steps_give_one_tree(rows):
    assert outline(read_rows(rows).line) == {"A": ("C", ["a1", "a2"]), "C": (None, ["c1"])}


def test_components_belong_to_the_step_above():
    line = read_rows("Step | Time | Component | Qty\nFit | 5 | M4 | 4\n | | Glue | 2 ml").line
    assert line.route.steps[0].step.components == (
        Component("M4", quantity=4),
        Component("Glue", quantity=2, unit="ml"),
    )


def test_every_problem_is_listed_in_the_order_of_the_file():
    rows = """Frame | Bkie | Weld | 5
        Frame | Bkie | | 5
        | Bike | Paint | 5
        Fork | Bike | Cut |
        Fork | Frame | Bend | 5
        Bike | | Join | 5"""
    unknown = "column B (Feeds), value 'Bkie': is an unknown subassembly; did you mean 'Bike'?"
    assert refusals(HEADER + rows) == [
        f"row 2, {unknown}",
        f"row 3, {unknown}",
        "row 3, column C (Step), blank: the step is missing",
        "row 4, column A (Subassembly), blank: the subassembly is missing",
        "row 5, column D (Time), blank: the time is missing",
        "row 6, column B (Feeds), value 'Frame': differs from row 5, also of 'Fork'",
    ]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (HEADER + "A | B | a | 1\nB | A | b | 1", "is a cycle: 'A' -> 'B' -> 'A'"),
        (HEADER + "A | | a | 1\nB | | b | 1", "row 2, column B (Feeds), blank: 'A' feeds nothing"),
        (HEADER + "A | | a | 1\nB | A | |", "row 3, column C (Step), blank: the subassembly 'B'"),
        (HEADER + "A | | a\x07 | 1", "row 2, column C (Step), value 'a\\x07': holds the unprint"),
        ("Subassembly | Feeds | Step | Component | Qty\nA | | a | M4 | 1", "needs a column 'Time'"),
        (HEADER, "row 1: there are no rows below the header"),
        ("Subassembly | Feeds | Step\nA | | a", "row 1: a sheet of steps needs a column 'Time'"),
        ("Step | Time | Time\na | 1 | 2", "row 2: column B (Time) and column C (Time) differ"),
        ("Step | Time | Start x\na | 1 | 2", "row 2: needs a column 'Start y'"),
        ("Step | Time | Line setting\na | 1 | walkspeed", "did you mean 'walk_speed'?"),
        ("Foo | Bar\n1 | 2", "row 1: no column is recognised among 'Foo', 'Bar'"),
    ],
    ids=lambda value: "" if "|" in value else value,
)
def test_a_wrong_sheet_is_refused(rows, message):
    assert message in refusals(rows)[0]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"Step,Time\nFit,1,5 min", "row 2, column B (Time), value '1': the row is too long"),
        (b"Step,Time,Notes\nFit,1,5,\nCut,2,", "if '1,5' is one value, put it in quotes"),
        (b"Time,Step\n5,Fit, then glue", "row 2, column C, value 'then glue': lies beyond"),
        (b'Time,Step\n5,"Fit\n6,Cut', "row 2: a cell opens with a quote"),
    ],
)
def test_broken_quoting_is_never_misread(data, message):
    assert message in problems(read_bytes, data, "t.csv")[0]
