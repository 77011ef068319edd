"""Lines that use every field, files made from rows, and a way to read refusals."""

import csv
import io
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest

from bbfloor.brigade.errors import InvalidLine
from bbfloor.brigade.line import Confirm, HandoffMode, Line, Worker
from bbfloor.brigade.route import Route
from bbfloor.brigade.tree import Component, Step, Subassembly, Tree
from bbfloor.formats.reading import read_bytes
from bbfloor.formats.tables.choices import Choices
from tests.builders import random_line


def problems(function, *args, **options):
    with pytest.raises(InvalidLine) as refusal:
        function(*args, **options)
    return list(refusal.value.problems)


def full_line():
    """No field has its default everywhere."""
    screw = Component("M4", "Screw", 4, "each")
    steps = (
        Step("Fit", 12.5, 7, estimated=True, text="One\nTwo", picture="a.png", components=(screw,)),
        Step("Check", 3, "010"),
    )
    tree = Tree(
        (
            Subassembly("top", (Step("Join", 1 / 3),), components=(Component("glue", "", 0.25),)),
            Subassembly("010", steps, "top", "Leg", 4, (0, -1.5), (8, 0), (screw,)),
            Subassembly("NO", (Step("Cut", 9, 0),), "top"),
        )
    )
    return Line(
        "table",
        Route(tree, ("NO", "010", "top")),
        name="Table",
        workers=(Worker("w2", 0.8, "Zoë"), Worker("w1")),
        distances={"NO": {"010": 14, "top": 0}, "top": {}},
        walk_speed=1.2,
        handoff_seconds=2,
        keep_spares=0,
        confirm=Confirm.SUBASSEMBLY,
        require_scan=True,
    )


def with_benches(line):
    """For `full_line`."""
    top, leg, other = line.tree
    first = replace(leg.steps[0], station=False, whole=True, skill="solder")
    tree = Tree((top, replace(leg, steps=(first, replace(leg.steps[1], skill="Test 1"))), other))
    skilled = {"skills": ("Test 1", "solder"), "until": (("solder", "2999-03-31"),)}
    return replace(
        line,
        route=Route(tree, line.route.order),
        workers=(replace(line.workers[0], **skilled), *line.workers[1:]),
        stations=True,
        whole_steps=True,
        handoff=HandoffMode.LEAVE,
    )


AWKWARD = [
    *("=1+1", "+x", "-5", "@SUM(A1)", "'quoted", "'=x", "''", " padded ", "\tx", "a\r\nb", "a\rb"),
    *('say "hi"', "a,b;c\td", "010", "1.10", "1e3", "1:30", "null", "#N/A", "ΔP 電視", "_x000D_"),
    *("a\n\nb", "x ", "\u00a0x", "\ufeffx", "TRUE", "2026-01-02", "a\u2028b", "\x85x", "'", "-"),
]


def awkward_line(rng):
    """A random line whose every text is one that files tend to mangle."""
    line = random_line(rng)

    def text():
        return rng.choice(AWKWARD)

    def components():
        return tuple(
            Component(" ".join(text().split()), text(), rng.choice([1, 1.234, 1e-6, 1000]), text())
            for _ in range(rng.randrange(3))
        )

    def step(each):
        label = rng.choice([None, 12, -3, "12", "", text()])
        return Step(text(), each.seconds, label, rng.random() < 0.5, text(), text(), components())

    codes = {each.code: f"{' '.join(text().split())}{n}" for n, each in enumerate(line.tree)}
    subassemblies = [
        Subassembly(
            codes[each.code],
            tuple(map(step, each.steps)),
            codes.get(each.feeds),
            rng.choice(["", text()]),
            rng.choice([1, 2, 1.125]),
            rng.choice([None, (rng.uniform(-9, 9), 1.234)]),
            rng.choice([None, (0, -3)]),
            components(),
        )
        for each in line.tree
    ]
    rng.shuffle(subassemblies)
    order = tuple(codes[code] for code in line.route.order)
    return replace(
        line,
        route=Route(Tree(tuple(subassemblies)), order),
        name=text(),
        workers=tuple(replace(worker, name=text()) for worker in line.workers),
        distances={order[0]: {order[-1]: 1.234}},
    )


EXAMPLES = Path(__file__).parents[2] / "examples"


def table(text):
    """Rows from lines of cells between bars."""
    return [[cell.strip() for cell in line.split("|")] for line in text.strip().splitlines()]


def example_rows(name):
    return list(csv.reader((EXAMPLES / name).read_text("utf-8").splitlines()))


def as_csv(rows, separator=",", encoding="utf-8", **options):
    out = io.StringIO()
    csv.writer(out, delimiter=separator, **options).writerows(rows)
    return out.getvalue().encode(encoding)


def as_xlsx(*sheets, formats=None):
    """As another program writes it. Formats are for cells of the last sheet."""
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for number, rows in enumerate(sheets, 1):
        sheet = workbook.create_sheet(f"Sheet{number}")
        for row in rows:
            sheet.append(row)
    for cell, pattern in (formats or {}).items():
        sheet[cell].number_format = pattern
    out = io.BytesIO()
    workbook.save(out)
    return out.getvalue()


def read_rows(rows, **choices):
    rows = table(rows) if isinstance(rows, str) else rows
    return read_bytes(as_csv(rows), "t.csv", Choices(**choices))


def refusals(rows, **choices):
    return [each.removeprefix("t.csv: ") for each in problems(read_rows, rows, **choices)]


def times(line):
    return [each.seconds for each in line.route.steps]


def names(line):
    return [each.step.name for each in line.route.steps]


def shape(line):
    """Each subassembly's steps, under the first step of what it feeds."""
    return {
        " ".join(step.name for step in each.steps): each.feeds
        and line.tree[each.feeds].steps[0].name
        for each in line.tree
    }


Y = {"wind seat": "join", "print": "join", "join": None}


def noted(reading, text):
    return any(text in each for each in reading.notes)
