"""Typed values out of a table, with the row, column and value of each wrong one."""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property

from bbfloor.brigade import values
from bbfloor.brigade.errors import refuse_any
from bbfloor.formats.fields import shown, shown_few
from bbfloor.formats.skills import Spellings
from bbfloor.formats.spreadsheets import unguarded
from bbfloor.formats.tables import cells, words
from bbfloor.formats.tables.bill_columns import is_in_blocks
from bbfloor.formats.tables.fitness import column_name, column_problems
from bbfloor.formats.tables.layout import Layout
from bbfloor.formats.tables.numbers import Unreadable, with_unit
from bbfloor.formats.tables.roles import LINKS, NUMERIC, SECRET, Role
from bbfloor.formats.tables.sheet import Date, Number, Row, Uncomputed, column_letters
from bbfloor.formats.tables.times import is_rate, pieces_in, to_seconds, unit_of

Check = Callable[[str, float], Iterator[str]]

COUNTING_UNITS = {"", *map(str.lower, words.listed("units.pieces"))}
_MEASURES = {"mm", "cm", "m", "in", "ft", "g", "kg", "oz", "lb", "ml", "l", "m2", "m²", "米", "克"}


class Table:
    """A wrong cell is noted and read as a stand-in, so that one pass finds every problem."""

    def __init__(self, layout: Layout, *, detected: bool) -> None:
        self.layout = layout
        self.detected = detected
        self.rows = layout.rows
        self.columns = layout.columns
        self.notes = [*layout.sheet.notes, *layout.notes]
        self.skills = Spellings()  # that its steps have named so far
        self._problems: dict[tuple[int, int], str] = {}
        refuse_any(column_problems(layout, detected=detected))
        if layout.sheet.separator and not self.spills_into:
            self._check_widths()

    def __contains__(self, role: Role) -> bool:
        return role in self.columns

    @property
    def unused(self) -> list[str]:
        """The columns that have no role: their headers, or else their letters."""
        header, roles = self.layout.header, self.layout.roles
        return [
            cells.tidy(header[n]) or f"column {column_letters(n)}"
            for n in range(len(header.cells) if self.spills_into else len(roles))
            if not roles[n] and (header[n].strip() or any(row[n].strip() for row in self.rows))
        ]

    @cached_property
    def spills_into(self) -> Role | None:
        """A list of steps in the last column of a CSV file often lacks its quotes."""
        last = self.layout.roles[len(self.layout.header.cells) - 1]
        return last if last in LINKS and self.layout.sheet.separator else None

    @cached_property
    def is_export(self) -> bool:
        return any(self.text(row, Role.SETTING) == "format" for row in self.rows)

    @cached_property
    def is_in_blocks(self) -> bool:
        return Role.PART in self and is_in_blocks(self.layout.header, self.columns[Role.PART])

    def all_notes(self) -> tuple[str, ...]:
        if not (unused := self.unused):
            return tuple(self.notes)
        return (*self.notes, f"Columns not read: {shown_few(unused)}.")

    def has(self, row: Row, role: Role) -> bool:
        return bool(cells.tidy(self.cell(row, role)))

    def cell(self, row: Row, role: Role) -> str:
        return "" if (column := self.columns.get(role)) is None else row[column]

    def note(self, row: Row, role: Role, problem: str) -> None:
        if role in self:
            self.note_at(row, self.columns[role], problem)
        else:
            self._problems[row.number, -1] = f"row {row.number}: needs a column {role.label!r}"

    def note_at(self, row: Row, column: int, problem: str) -> None:
        text = cells.tidy(row[column])
        value = f"value {shown(text)}" if text else "blank"
        if text and self.layout.roles[column] in SECRET:
            value, problem = "value hidden", problem.replace(text, "it")
        place = f"row {row.number}, {column_name(self.layout, column)}, {value}"
        # The first problem of a cell is its cause; later ones follow from the stand-in.
        self._problems.setdefault((row.number, column), f"{place}: {problem}")

    def note_any(self, row: Row, role: Role, problems: Iterable[str]) -> bool:
        if problem := next(iter(problems), ""):
            self.note(row, role, problem.strip())
        return bool(problem)

    def note_once(self, note: str) -> None:
        if note not in self.notes:
            self.notes.append(note)

    def finish(self) -> None:
        """Raises every problem so far, in the order of the file."""
        refuse_any(problem for _, problem in sorted(self._problems.items()))

    def text(
        self, row: Row, role: Role, limit: int = values.MAX_NAME, *, need: bool = False
    ) -> str:
        if not (text := cells.tidy(self.cell(row, role)) if role in self.columns else ""):
            if need:
                self.note(row, role, f"the {role.label.lower()} is missing")
            return ""
        if self.note_any(row, role, self._faults(row, role, text)):
            return "?"
        text = cells.unquoted(unguarded(text) if self.layout.sheet.separator else text)
        return "?" if self.note_any(row, role, values.text("", text, limit)) else text

    def code(
        self, row: Row, role: Role, *, need: bool = False, limit: int = values.MAX_CODE
    ) -> str:
        if cells.ROUNDED.fullmatch(self.cell(row, role).strip()):
            self.note(row, role, "a spreadsheet has rounded this code; format the column as text")
        return " ".join(self.text(row, role, limit, need=need).split())

    def measure(self, row: Row, role: Role, default: float | None = None) -> tuple[float, str]:
        """A positive quantity, and the unit typed beside it."""
        return self._number(row, role, default, values.positive, COUNTING_UNITS | _MEASURES)

    def number(
        self, row: Row, role: Role, default: float | None = None, check: Check = values.positive
    ) -> float:
        return self._number(row, role, default, check, {""})[0]

    def metres(self, row: Row, role: Role, check: Check) -> float:
        return self._number(row, role, None, check, {"", "m"})[0]

    def speed(self, row: Row, role: Role) -> float:
        speed, unit = self._number(row, role, 1.0, values.positive, {"", "%"})
        return speed / 100 if unit else speed

    def seconds(self, row: Row, role: Role) -> float:
        if not self.text(row, role, need=True):
            return 1.0
        cell = self.cell(row, role)
        mark = "." if isinstance(cell, Number) else self.layout.decimal_mark
        try:
            seconds = to_seconds(cells.tidy(cell), mark, self._time_unit(row))
        except Unreadable as error:
            self.note(row, role, str(error))
            return 1.0
        if seconds > 0 and is_rate(self.cell(self.layout.header, role)):
            seconds = to_seconds("1", ".", self._time_unit(row)) ** 2 / seconds
        seconds /= pieces_in(self.cell(self.layout.header, role))
        seconds /= self.measure(row, Role.TIME_BASE, 1.0)[0] if Role.TIME_BASE in self else 1
        return 1.0 if self.note_any(row, role, values.positive("seconds", seconds)) else seconds

    def _time_unit(self, row: Row) -> str:
        if (cell := self.text(row, Role.TIME_UNIT)) and not unit_of(cell):
            self.note(row, Role.TIME_UNIT, "is not a unit of time; write s, min or h")
        return unit_of(cell) or self.layout.time_unit

    def flag(self, row: Row, role: Role) -> bool:
        word = self.text(row, role)
        if word and not (words.says("cells.yes", word) or words.says("cells.no", word)):
            self.note(row, role, "must be yes or no")
        return words.says("cells.yes", word)

    def _number(
        self, row: Row, role: Role, default: float | None, check: Check, units: set[str]
    ) -> tuple[float, str]:
        if not self.text(row, role, need=default is None):
            return 1.0 if default is None else default, ""
        try:
            number, unit = with_unit(self.cell(row, role), self.layout.decimal_mark)
            if unit.lower().rstrip(".") not in units:
                raise Unreadable("is not a number")
        except Unreadable as error:
            self.note(row, role, str(error))
            return 1.0, ""
        return (1.0, "") if self.note_any(row, role, check("", number)) else (number, unit)

    def _faults(self, row: Row, role: Role, text: str) -> Iterator[str]:
        cell = self.cell(row, role)
        if isinstance(cell, Date):
            yield "is a date; format the column as text and type the value again"
        elif isinstance(cell, Uncomputed):
            yield "the formula has no saved result; open the file in a spreadsheet and save it"
        elif cells.ERROR.fullmatch(text):
            yield "is a spreadsheet's error, not a value"

    def _check_widths(self) -> None:
        """A separator inside a cell that has no quotes moves all later cells to the right."""
        width, separator = len(self.layout.header.cells), self.layout.sheet.separator
        numeric = [column for role, column in self.columns.items() if role in NUMERIC]
        all_longer = all(len(row.cells) > width for row in self.rows) and len(self.rows) > 1
        for row in (each for each in self.rows if len(each.cells) > width):
            beyond = [n for n in range(width, len(row.cells)) if row[n].strip()]
            split = [n for n in numeric if row[n].strip().isdigit() and row[n + 1][:1].isdigit()]
            if split and separator == "," and (beyond or not all_longer):
                whole = f"{row[split[0]].strip()},{row[split[0] + 1].strip()}"
                self.note_at(
                    row,
                    split[0],
                    f"the row is too long; if {shown(whole)} is one value, put it in quotes",
                )
            elif beyond:
                self.note_at(
                    row,
                    beyond[0],
                    f"lies beyond the header; put cells that hold {separator!r} in quotes",
                )
