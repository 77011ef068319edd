"""Stations, whole steps and skills in sheets, rosters and line files."""

from dataclasses import replace
from datetime import date

import msgspec
import pytest

from bbfloor.brigade.line import Worker
from bbfloor.brigade.tree import Step
from bbfloor.formats.bundle import pack
from bbfloor.formats.linefile import to_data
from bbfloor.formats.preview import Choices, preview
from bbfloor.formats.reading import read_bytes
from bbfloor.formats.roster import preview_roster, read_roster
from bbfloor.formats.skills import held_by, holding
from bbfloor.formats.tables.export import export_sheet
from bbfloor.formats.updates import updated
from tests.builders import line_of, subassembly
from tests.formats.lines import (
    AWKWARD,
    as_csv,
    as_xlsx,
    full_line,
    noted,
    read_rows,
    refusals,
    table,
    with_benches,
)

SHEET = """Step | Time | Station | Whole step | Required skill
Press | 30 | x | no | -
Solder | 20 | | ✓ | Solder
Touch up | 10 | No | | solder"""
KNOWN = ("solder", "Test 1", "cut, crimp")
DAY = "2027-03-31"


def benches(line):
    return [(x.step.station, x.step.whole, x.step.skill) for x in line.route.steps]


def with_column(header, cells):
    return [["Step", "Time", header], *([f"Fit {n}", "30", x] for n, x in enumerate(cells))]


def roster(cell, header="Skills"):
    return preview_roster(as_csv([["Name", header], ["Ana", cell]]), "r.csv", None, KNOWN)


def test_plain_columns_are_read():
    reading = read_rows(SHEET)
    assert benches(reading.line) == [
        (True, False, ""),
        (None, True, "Solder"),
        (False, None, "Solder"),
    ]
    assert noted(reading, "'Solder'. Nobody can do those steps until they have the skill.")


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Station", ["S10", "S20", "Press 2"]),
        ("Station", ["1", "1", "1"]),
        ("Station", ["0", "1", "1"]),
        ("Workstation", ["X", "Y", "Y"]),
        ("Station", ["yes", "Press 2", "no"]),
        ("Station", ["X", "X", "X", "Z"]),
        ("Station", ["Press", "Oven", "no"]),
        ("Skill level", ["A", "B", "2"]),
        ("Skill (level)", ["Fitter", "Fitter", "Helper"]),
        ("Skill", ["A", "B+", "III"]),
        ("Skill", ["Level 2", "L3", "Semi-skilled"]),
        ("Skill", ["High", "Low", ""]),
        ("Skill", ["yes", "no", "x"]),
    ],
)
def test_places_and_grades_are_left_unread(header, cells):
    rows = with_column(header, cells)
    reading = read_rows(rows)
    assert reading.line == read_rows([row[:2] for row in rows]).line
    assert noted(reading, f"Columns not read: {header!r}")


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Station", ["yse", "x", "", "yes"]),
        ("Station", ["yse", "yes"]),
        ("Station", ["Press 2", "yes", "no", "yes"]),
        ("Whole step", ["maybe", "yes", "yes"]),
    ],
)
def test_an_odd_cell_among_flags_is_refused_by_place(header, cells):
    [problem] = refusals(with_column(header, cells))
    assert problem.startswith(f"row 2, column C ({header}), value {cells[0]!r}: must be yes or no")


def test_digits_are_flags_under_a_header_that_cannot_name_a_place():
    assert benches(read_rows(with_column("Is station", "10")).line) == [
        (True, None, ""),
        (False, None, ""),
    ]


def test_wrong_cells_are_refused_by_place():
    [problem] = refusals(with_column("Station", ["yes", "S2"]), roles=("step", "time", "station"))
    assert problem.startswith("row 3, column C (Station), value 'S2': must be yes or no")
    [problem] = refusals(with_column("Skill", ["solder; test"]))
    assert "row 2, column C (Skill), value 'solder; test': a step needs one skill" in problem
    [problem] = refusals('Step | Time | Skill | Step extras\nFit | 5 | test | {"skill": "weld"}')
    assert "differs from what 'Step extras' says" in problem


def test_two_skills_in_a_cell_are_noted():
    reading = read_rows(with_column("Skill", ["Solder, Test", "Weld"]))
    assert noted(reading, "read as the name of one skill: 'Solder, Test'. If you meant several")


@pytest.mark.parametrize(
    ("cells", "meant"),
    [
        (["Tset", "Test", "Test"], ["'Test'?"]),
        (["Test", "Test", "Tset"], ["'Test'?"]),
        (["Tset", "Test"], ["the same one?"]),
        (["Test 1", "Test 2", "Weld A", "Weld B"], []),
        (["Solder", "Welder"], []),
    ],
)
def test_a_skill_much_like_another_is_noted(cells, meant):
    notes = read_rows(with_column("Skill", cells)).notes
    assert [x.partition("did you mean ")[2] for x in notes if "look alike" in x] == meant


def test_a_skill_beside_no_step_is_noted():
    reading = read_rows(
        "Step | Time | Component | Skill\nFit | 5 | M4 | weld\n | | M5 | weld\n | | M6 | test"
    )
    assert reading.line.skills == ("weld",)
    assert noted(reading, "'Skill' was not read where there is no step: row 4.")


def test_old_sheets_have_them_among_the_extras():
    rows = 'Step | Time | Step extras\nFit | 5 | {"station": true, "whole": false, "skill": "A"}'
    assert benches(read_rows(rows).line) == [(True, False, "A")]


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "zip"])
def test_they_survive_an_export(suffix):
    line = with_benches(full_line())
    data = pack(line, {}) if suffix == "zip" else export_sheet(line, suffix)
    assert read_bytes(data, f"line.{suffix}").line == line


def test_only_a_line_that_uses_them_gets_their_columns():
    plain, used = (
        export_sheet(x, "csv").decode() for x in (full_line(), with_benches(full_line()))
    )
    for word in ("Station,Whole step,Skill", "Lineup skills", "whole_steps", "handoff,leave"):
        assert word in used
    assert not any(word in plain.lower() for word in ("station", "whole", "skill", "handoff,"))
    assert "Step extras" not in used


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize("needed", [True, False])
def test_awkward_skills_survive_an_export(suffix, needed):
    odd = (
        "A",
        "1",
        "none",
        "cut, crimp",
        "Press until click",
        "x until",
        "a\uff1bb",
        '"q"',
        "Total",
    )
    names = sorted({" ".join(x.split()) for x in (*AWKWARD, *odd) if ";" not in x})
    steps = tuple(Step("Fit", 5, skill=name * needed) for name in names)
    crews = [{x: day} for x in names for day in (None, DAY)] + [dict.fromkeys(names, DAY)]
    workers = tuple(holding(Worker(f"w{n}"), held) for n, held in enumerate(crews))
    line = replace(line_of(replace(subassembly("A", None), steps=steps)), workers=workers)
    assert read_bytes(export_sheet(line, suffix), f"line.{suffix}").line == line


def test_an_update_changes_them_only_where_it_has_their_column():
    old = replace(read_rows(SHEET).line, whole_steps=True)

    def after(text):
        seen = preview(as_csv(table(text)), "t.csv")
        return updated(old, seen.line, seen.scope).line

    assert benches(after("Step | Time\nPress | 9\nSolder | 9\nTouch up | 9")) == benches(old)
    new = after("Step | Time | Skill\nPress | 9 | press\nSolder | 9 |\nTouch up | 9 | Solder")
    assert benches(new) == [(True, False, "press"), (None, True, ""), (False, None, "Solder")]
    assert new.whole_steps


def test_a_line_file_is_told_about_its_skills():
    data = to_data(read_rows(SHEET).line) | {"workers": [{"code": "w1", "skills": ["sodler"]}]}
    unknown, crew = read_bytes(msgspec.json.encode(data), "l.json").notes
    assert unknown.endswith("'sodler', listed for 'w1'; did you mean 'Solder'?")
    assert crew.startswith("This crew cannot finish an item.")
    data["workers"][0]["skills"] = ["SOL DER"]
    reading = read_bytes(msgspec.json.encode(data), "l.json")
    assert reading.line.workers[0].skills == ("Solder",)
    assert reading.notes == ("These skills take their known spelling: 'SOL DER → Solder'.",)


@pytest.mark.parametrize(
    ("cell", "held"),
    [
        (f"Solder; test1 until {DAY}", {"solder": None, "Test 1": DAY}),
        ("solder until 31.03.2027, weld", {"solder": DAY, "weld": None}),
        ("weld, solder (until March 31, 2027)", {"solder": DAY, "weld": None}),
        ("solder, valid until 3/31/2027\nweld;", {"solder": DAY, "weld": None}),
        ("Cut,crimp until 31st Mar 2027", {"cut, crimp": DAY}),
        ("cut, crimp; solder", {"cut, crimp": None, "solder": None}),
        ("none", {}),
    ],
)
def test_a_roster_lists_skills(cell, held):
    [member] = roster(cell).members
    assert (held_by(member.worker), member.lists_skills) == (held, True)


@pytest.mark.parametrize(
    ("header", "cell", "problem"),
    [
        ("Skills", "solder until 03/04/2027", "could be 2027-03-04 or 2027-04-03"),
        ("Skills", "solder until 31.03.27", "is not a full date"),
        ("Skills", "solder until March 2027", "is not a full date"),
        ("Skills", "solder until 2027-02-30", "is not a full date"),
        ("Skills", f"solder {DAY}", "needs the word until"),
        ("Skills", f"solder; Solder until {DAY}", "twice"),
        ("Skills", "solder, cut, crimp", "put semicolons between"),
        ("solder", "1.2.2027", "could be 2027-01-02 or 2027-02-01"),
        ("solder", "3", "must be yes, x, no, or the skill's last day"),
        ("solder", "46477", "is not a full date"),
    ],
)
def test_unclear_cells_of_a_roster_are_refused_by_place(header, cell, problem):
    [found] = roster(cell, header).problems
    assert found.startswith(f"row 2, column B ({header}), value")
    assert problem in found


def test_a_matrix_has_a_column_for_each_skill():
    rows = [
        ["Name", "SOLDER", "Test1", "Shift"],
        ["Ana", "x", date(2027, 3, 31), "x"],
        ["Li", "no"],
    ]
    for data in (as_xlsx(rows), as_csv(rows, ";")):
        read = read_roster(data, "r.csv", None, KNOWN)
        ana, li = read.members
        assert held_by(ana.worker) == {"solder": None, "Test 1": DAY}
        assert (li.worker.skills, li.lacks, li.lists_skills) == ((), ("solder",), False)
        assert noted(read, "Columns not read: 'Shift'")
    chosen = Choices(roles=("name", "", "", "has_this_skill"))
    assert read_roster(data, "r.csv", chosen).members[0].worker.skills == ("Shift",)


def test_grades_in_a_roster_are_no_skills_unless_a_step_needs_them():
    data = b"Name,Skill\nAna,B"
    assert read_roster(data, "r.csv").members[0].worker.skills == ()
    assert read_roster(data, "r.csv", None, ["B"]).members[0].worker.skills == ("B",)
