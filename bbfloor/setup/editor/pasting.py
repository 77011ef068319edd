"""Where the cells of a block from a spreadsheet go in the grid of all steps."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from typing import Literal, get_args

from msgspec import Struct

from bbfloor.brigade.errors import InvalidLine, refuse_any
from bbfloor.brigade.names import folded
from bbfloor.formats.limits import MAX_COLUMNS, MAX_STEPS, size_problems
from bbfloor.formats.tables.bench_columns import is_blank, is_no_skill, ticked
from bbfloor.formats.tables.headers import find_header
from bbfloor.formats.tables.numbers import Unreadable
from bbfloor.formats.tables.roles import Role, TableKind
from bbfloor.formats.tables.sheet import TOP_ROWS, Row, column_letters
from bbfloor.formats.tables.times import is_rate, pieces_in, to_seconds, unit_in, without_unit
from bbfloor.lines.origins import origins
from bbfloor.setup.editor.document import Document, SubassemblyForm

Column = Literal["subassembly", "name", "time", "text", "picture", "station", "whole", "skill"]
COLUMNS: tuple[Column, ...] = get_args(Column)
_PLAIN_COLUMNS = COLUMNS[: COLUMNS.index("station")]
Cells = dict[Column, str]

_BY_ROLE: dict[Role, Column] = {
    Role.SUBASSEMBLY: "subassembly",
    Role.STEP: "name",
    Role.TIME: "time",
    Role.INSTRUCTION: "text",
    Role.PICTURE: "picture",
    Role.STATION: "station",
    Role.WHOLE: "whole",
    Role.SKILL: "skill",
}
# The grid's own headings. In a block without times, nothing else says what "Name" means.
_BY_HEADING: dict[str, Column] = {"name": "name", "picture": "picture", "seconds each": "time"}
# Spreadsheets quote a cell only for a tab, a line break or a quote in it. Other quotes are text.
_CELL = re.compile(r'(?:"(?=[^"]*?(?:[\t\n]|""))((?:[^"]|"")*+)"|([^\t\n]*))(\t|\n|\Z)')


class Paste(Struct):
    """The text, and the cell that has the focus."""

    document: Document
    text: str
    key: str
    step: int
    column: Column
    headings: bool = True  # False once the user has said that the first row is a step
    benches: bool = False  # the grid shows its last three columns


class Fill(Struct):
    key: str
    step: int
    cells: Cells


class Extra(Struct):
    """A row without a step. `key` is None if its subassembly is not in the line either."""

    key: str | None
    subassembly: str
    cells: Cells


class Pasted(Struct):
    fills: list[Fill] = []
    extras: list[Extra] = []
    headings: list[str] = []
    unit: str = ""  # that the headings gave to the times
    left_out: list[str] = []  # the columns that the grid has no place for
    empty: int = 0  # cells, which change nothing
    by_name: bool = False  # rows went to the steps that they name, and not by their order


def cells_of(text: str) -> list[list[str]]:
    text = re.sub(r"\r\n?", "\n", text).rstrip("\t\n")
    rows: list[list[str]] = [[]]
    for cell in _CELL.finditer(text):
        quoted, plain, end = cell.groups()
        rows[-1].append((plain if quoted is None else quoted.replace('""', '"')).strip())
        if not end:
            break
        if end == "\n":
            rows.append([])
        if len(rows) > MAX_STEPS + 1 or len(rows[-1]) > MAX_COLUMNS:
            raise InvalidLine(f"The limit is {MAX_STEPS:,} rows and {MAX_COLUMNS} columns.")
    return rows


def place(paste: Paste) -> Pasted:
    """Changes nothing. Times stay text, for the editor's check to read."""
    forms = paste.document.in_route_order()
    refuse_any(size_problems(len(forms), sum(len(each.steps) for each in forms)))
    steps = [(each.key, n) for each in forms for n in range(len(each.steps))]
    if (paste.key, paste.step) not in steps:
        raise InvalidLine("That step is no longer there.")
    rows, found = cells_of(paste.text), Pasted()
    shown = COLUMNS if paste.benches else _PLAIN_COLUMNS
    columns = dict(enumerate(shown[COLUMNS.index(paste.column) :]))
    if paste.headings and (named := _headed(rows, columns)):
        found.headings, rows, columns = rows[0], rows[1:], named
    headings = dict(enumerate(found.headings))
    timed = [headings.get(n, "") for n in columns if columns[n] == "time"]
    unit = next(map(unit_in, timed), "")
    if any(pieces_in(each) > 1 or is_rate(each) for each in timed):
        raise InvalidLine("These times are for many pieces. Paste the times for one piece.")
    found.unit = "" if unit == "s" else unit
    unplaced = {n for row in rows for n, cell in enumerate(row) if cell} - columns.keys()
    found.left_out = [headings.get(n) or column_letters(n) for n in sorted(unplaced)]

    block = [_row(row, columns, found.unit) for row in rows]
    following = steps[steps.index((paste.key, paste.step)) :]
    if "subassembly" in columns.values():
        _by_subassembly(block, forms, following, found)
    else:
        names = {(x.key, n): step.name for x in forms for n, step in enumerate(x.steps)}
        rest = _spread(block, names, len(steps) - len(following), found)
        found.extras = [Extra(steps[-1][0], "", x) for x in rest if x]
    wanted = len({*columns.values()} - {"subassembly"} & {c for x in block for c in x})
    found.empty = sum(wanted - len(each.cells) for each in found.fills)
    return found


def _row(row: list[str], columns: dict[int, Column], unit: str) -> Cells:
    cells = {
        columns[n]: cell if columns[n] == "text" else " ".join(cell.split())
        for n, cell in enumerate(row)
        if cell and n in columns
    }
    if unit and cells.get("time", "")[-1:].isdigit():
        cells["time"] += f" {unit}"
    for column in cells.keys() - _PLAIN_COLUMNS:
        cells[column] = _of_bench(column, cells[column])
    return cells


def _of_bench(column: Column, cell: str) -> str:
    """Blank for a cell that asks for the line's default, or for no skill."""
    if column == "skill":
        return "" if is_no_skill(cell) else cell
    if is_blank(cell) or cell.casefold().startswith("default"):
        return ""
    if (flag := ticked(cell)) is None:
        heading = "Station" if column == "station" else "Whole step"
        raise InvalidLine(f"Under {heading}, “{cell[:40]}” must be yes, no or default.")
    return "yes" if flag else "no"


def _spread(
    block: list[Cells], names: dict[tuple[str, int], str], start: int, found: Pasted
) -> list[Cells]:
    """Fills the steps from the start on, and returns the rows that are left over.

    If most rows name steps that exist, they go to those, whose pictures must not change hands.
    """
    steps = list(names)
    steps = steps[start:] + steps[:start]
    places = {n: n for n in range(min(len(block), len(steps) - start))}
    old, new = [folded(names[x]) for x in steps], [folded(x.get("name", "")) for x in block]
    known = set(old) - {""}
    if 2 * sum(x in known and len(y) > 1 for x, y in zip(new, block, strict=True)) > len(block) > 1:
        named = {n: x for n, x in origins(old, new).items() if old[x] == new[n]}
        if not named.items() <= places.items():
            places, found.by_name = named, True
    found.fills += [Fill(*steps[places[n]], block[n]) for n in sorted(places)]
    return [cells for n, cells in enumerate(block) if n not in places]


def _by_subassembly(
    block: list[Cells],
    forms: list[SubassemblyForm],
    following: list[tuple[str, int]],
    found: Pasted,
) -> None:
    """Each row goes to the next step of the subassembly that it names, or that the last one did."""
    by_name = defaultdict(list)
    for form in forms:
        by_name[folded(form.name)].append(form)
    known = {name: alike[0] for name, alike in by_name.items() if len(alike) == 1}
    known |= {folded(form.code): form for form in forms}
    exact = {form.code: form for form in forms}
    first_key, first_step = following[0]
    rows: dict[str, list[Cells]] = defaultdict(list)
    name, owner = "", next((form for form in forms if form.key == first_key), None)
    for cells in block:
        if given := cells.pop("subassembly", ""):
            name, owner = given, exact.get(given) or known.get(folded(given))
        if cells:
            rows[owner.key if owner else ""].append(cells)
            found.extras.append(Extra(owner.key if owner else None, name, cells))
    left = {id(cells) for cells in rows.pop("", ())}
    by_key = {form.key: form for form in forms}
    for key, own in rows.items():
        names = {(key, n): step.name for n, step in enumerate(by_key[key].steps)}
        left.update(map(id, _spread(own, names, first_step if key == first_key else 0, found)))
    found.extras = [each for each in found.extras if id(each.cells) in left]
    if not (found.fills or found.extras):
        raise InvalidLine(
            "The subassemblies cannot be changed here. Choose a cell under Step, and paste again."
        )


def _headed(rows: list[list[str]], by_place: dict[int, Column]) -> dict[int, Column]:
    """The grid's column for each of the block's, if its first row holds headings."""
    first = rows[0]
    if len(rows) < 2 or any(map(_is_time, first)):
        return {}
    named = dict(_named(rows))
    usable = {n: column for n, column in named.items() if column}
    agrees = all(by_place.get(n) == column for n, column in usable.items())
    # Headings in words that nobody listed still stand above times.
    above_times = any(
        column == "time" and Row(0, first)[n] and _is_time(Row(0, rows[1])[n])
        for n, column in by_place.items()
    )
    if agrees and (usable or above_times):
        return {n: column for n, column in by_place.items() if named.get(n, column)}
    # One word does not make headings, since a step may be called "Assembly".
    if len(named) > 1 or ("time" in usable.values() and len(first) > 1):
        return usable
    return by_place if above_times else {}


def _named(rows: list[list[str]]) -> Iterator[tuple[int, Column | None]]:
    """None for a heading that is known, and is not one of the grid's."""
    plain = [without_unit(cell) if unit_in(cell) else cell for cell in rows[0]]
    headings = [bare or cell for bare, cell in zip(plain, rows[0], strict=True)]
    top = [Row(n, cells) for n, cells in enumerate([headings, *rows[1:TOP_ROWS]], 1)]
    roles = find_header(top, [TableKind.STEPS], 0).columns
    named = {n: _BY_ROLE.get(role) for role, n in roles.items()}
    for n, heading in enumerate(rows[0]):
        if (column := _BY_HEADING.get(heading.casefold())) and column not in named.values():
            named[n] = column
    yield from named.items()


def _is_time(cell: str) -> bool:
    with suppress(Unreadable):
        to_seconds(cell, ".", "s")
        return True
    return False
