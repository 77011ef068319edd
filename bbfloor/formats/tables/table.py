"""Typed values out of a table, with the row, column and value of each wrong one."""

from collections.abc import Callable, Iterable, Iterator

from bbfloor.brigade import values
from bbfloor.brigade.errors import refuse_any
from bbfloor.formats.fields import shown
from bbfloor.formats.spreadsheets import unguarded
from bbfloor.formats.tables import cells
from bbfloor.formats.tables.headers import key, missing
from bbfloor.formats.tables.layout import Layout
from bbfloor.formats.tables.numbers import Unreadable, plain, with_unit
from bbfloor.formats.tables.roles import NUMERIC, SECRET, Role
from bbfloor.formats.tables.sheet import Date, Number, Row, Uncomputed, column_letters
from bbfloor.formats.tables.times import to_seconds

Check = Callable[[str, float], Iterator[str]]

_YES = {"yes", "y", "true", "1", "x", "ja", "wahr", "oui", "vrai"}
_NO = {"", "no", "n", "false", "0", "nein", "falsch", "non", "faux"}
_COUNTS = {"x", "ea", "each", "pc", "pcs", "pce", "piece", "pieces", "st", "stk", "nos", "no"}
COUNTING_UNITS = {"", "unit", "units", "un", "set", "sets", *_COUNTS}
_MEASURES = {"mm", "cm", "m", "in", "ft", "g", "kg", "oz", "lb", "ml", "l", "m2", "m²"}
_WORDY = (Role.DESCRIPTION, Role.UNIT, Role.PARENT_NAME, Role.INSTRUCTION)


class Table:
    """A wrong cell is noted and read as a stand-in, so that one pass finds every problem."""

    def __init__(self, layout: Layout, *, detected: bool) -> None:
        self.layout = layout
        self.detected = detected
        self.rows = layout.rows
        self.columns = layout.columns
        self.notes = [*layout.sheet.notes, *layout.notes]
        self._problems: dict[tuple[int, int], str] = {}
        refuse_any(self._column_problems())
        if layout.sheet.separator:
            self._check_widths()

    def __contains__(self, role: Role) -> bool:
        return role in self.columns

    @property
    def unused(self) -> list[str]:
        """The headers of the columns that have no role."""
        headers = (self.layout.header[n] for n, role in enumerate(self.layout.roles) if not role)
        return [cells.tidy(each) for each in headers if each.strip()]

    def all_notes(self) -> tuple[str, ...]:
        if not (unused := self.unused) or not self.detected:
            return tuple(self.notes)
        more = f" and {len(unused) - 10} more" if len(unused) > 10 else ""
        return (*self.notes, f"Columns not read: {', '.join(map(shown, unused[:10]))}{more}.")

    def has(self, row: Row, role: Role) -> bool:
        return bool(cells.tidy(self.cell(row, role)))

    def cell(self, row: Row, role: Role) -> str:
        return "" if (column := self.columns.get(role)) is None else row[column]

    def note(self, row: Row, role: Role, problem: str) -> None:
        if role in self:
            self._note(row, self.columns[role], problem)
        else:
            self._problems[row.number, -1] = f"row {row.number}: needs a column {role.label!r}"

    def note_any(self, row: Row, role: Role, problems: Iterable[str]) -> bool:
        if problem := next(iter(problems), ""):
            self.note(row, role, problem.strip())
        return bool(problem)

    def finish(self) -> None:
        """Raises every problem so far, in the order of the file."""
        refuse_any(problem for _, problem in sorted(self._problems.items()))

    def text(
        self, row: Row, role: Role, limit: int = values.MAX_NAME, *, need: bool = False
    ) -> str:
        text = cells.tidy(self.cell(row, role))
        if not text:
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
            seconds = to_seconds(cells.tidy(cell), mark, self.layout.time_unit)
        except Unreadable as error:
            self.note(row, role, str(error))
            return 1.0
        return 1.0 if self.note_any(row, role, values.positive("seconds", seconds)) else seconds

    def flag(self, row: Row, role: Role) -> bool:
        word = plain(self.text(row, role)).lower().rstrip(".")
        if word not in _YES and word not in _NO:
            self.note(row, role, "must be yes or no")
        return word in _YES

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

    def _note(self, row: Row, column: int, problem: str) -> None:
        text = cells.tidy(row[column])
        value = f"value {shown(text)}" if text else "blank"
        if text and self.layout.roles[column] in SECRET:
            value, problem = "value hidden", problem.replace(text, "it")
        place = f"row {row.number}, {self._column(column)}, {value}"
        # The first problem of a cell is its cause; later ones follow from the stand-in.
        self._problems.setdefault((row.number, column), f"{place}: {problem}")

    def _column(self, column: int) -> str:
        header = " ".join(self.layout.header[column].split())[:40]
        return f"column {column_letters(column)}" + (f" ({header})" if header else "")

    def _column_problems(self) -> Iterator[str]:
        layout, place = self.layout, f"row {self.layout.header.number}"
        found = ", ".join(shown(each.strip()) for each in layout.header.cells[:20] if each.strip())
        if self.detected and not self.columns:
            yield (
                f"{place}: no column is recognised among {found}. A sheet of steps has "
                "Subassembly, Feeds, Step and Time; a bill has Level or Parent, Part number and "
                "Quantity; a roster has Code and Name"
            )
            return
        for role in missing(layout.kind, self.columns):
            yield f"{place}: a {layout.kind.label} needs a column {role.label!r}; found {found}"
        for column, chosen in enumerate(layout.roles):
            if chosen and chosen.kind is not layout.kind:
                yield f"{self._column(column)}: a {layout.kind.label} has no {chosen.label!r}"
            elif chosen and column != self.columns[chosen]:
                yield f"{self._column(column)}: another column is also the {chosen.label!r}"
        if self.detected:
            yield from self._twins()
        if not self.rows:
            yield f"{place}: there are no rows below the header"

    def _twins(self) -> Iterator[str]:
        """A repeated header is harmless until the columns disagree on something that matters."""
        used = {
            key(self.layout.header[n]): n for role, n in self.columns.items() if role not in _WORDY
        }
        for twin, header in enumerate(self.layout.header.cells):
            first = used.get(key(header), twin)
            if first != twin and not self.layout.roles[twin]:
                for row in self.rows:
                    if row[twin].strip() not in ("", row[first].strip()):
                        yield (
                            f"row {row.number}: {self._column(first)} and {self._column(twin)} "
                            "differ; rename one, or choose which to read"
                        )
                        break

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
                self._note(
                    row,
                    split[0],
                    f"the row is too long; if {shown(whole)} is one value, put it in quotes",
                )
            elif beyond:
                self._note(
                    row,
                    beyond[0],
                    f"lies beyond the header; put cells that hold {separator!r} in quotes",
                )
