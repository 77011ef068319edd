"""What the columns Station, Whole step and Skill say of each step."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from bbfloor.brigade import values
from bbfloor.brigade.line import Line
from bbfloor.brigade.tree import Step
from bbfloor.formats.fields import shown, shown_few
from bbfloor.formats.skills import lookalikes
from bbfloor.formats.tables.bench_columns import is_blank, is_no_skill, ticked
from bbfloor.formats.tables.roles import BENCHES, Role
from bbfloor.formats.tables.sheet import Row, row_list
from bbfloor.formats.tables.table import Table

_COMMAS = set(",\uff0c\u3001")


def with_benches(table: Table, row: Row, step: Step) -> Step:
    """A blank cell leaves the step as it is."""
    given: dict[str, Any] = {}
    for role, name in BENCHES.items():
        read = _skill if role is Role.SKILL else _flag
        if role in table and (value := read(table, row, role)) is not None:
            if getattr(step, name) not in (value, None, ""):
                table.note(row, role, f"differs from what {Role.STEP_EXTRAS.label!r} says")
            given[name] = value
    return replace(step, **given) if given else step


def bench_notes(table: Table, line: Line) -> Iterator[str]:
    if Role.SKILL in table and line.skills:
        yield (
            f"The column {_header(table, Role.SKILL)} was read as the skill that each step needs: "
            f"{shown_few(line.skills)}. Nobody can do those steps until they have the skill."
        )
        if not table.is_export:
            yield from _doubts(line)
    for role in (each for each in BENCHES if each in table):
        if rows := list(_unread(table, role)):
            yield f"{_header(table, role)} was not read where there is no step: {row_list(rows)}."


def _doubts(line: Line) -> Iterator[str]:
    """These are no problems, because a name may hold a comma or be much like another."""
    if lists := [skill for skill in line.skills if _COMMAS.intersection(skill)]:
        yield (
            "A step needs one skill at most, so a cell with a comma was read as the name of one "
            f"skill: {shown_few(lists)}. If you meant several, split the step, or name one skill."
        )
    yield from lookalikes(line)


def _unread(table: Table, role: Role) -> Iterator[int]:
    """A step's further rows may repeat its cell."""
    own = ""
    for row in table.rows:
        cell = table.cell(row, role).strip()
        if table.has(row, Role.TIME):
            own = cell
        elif cell != own and not is_blank(cell):
            yield row.number


def _header(table: Table, role: Role) -> str:
    return shown(table.cell(table.layout.header, role).strip())


def _flag(table: Table, row: Row, role: Role) -> bool | None:
    if is_blank(text := table.text(row, role)):
        return None
    if (flag := ticked(text)) is None:
        table.note(row, role, "must be yes or no, or blank for the line's default")
    return flag


def _skill(table: Table, row: Row, role: Role) -> str | None:
    text = table.code(row, role)
    if not text or (is_no_skill(text) and not table.is_export):
        return None
    if ";" in text:
        table.note(row, role, "a step needs one skill at most; split the step, or name one skill")
    if table.note_any(row, role, values.skill(text)):
        return None
    return text if table.is_export else table.skills.learn(text)
