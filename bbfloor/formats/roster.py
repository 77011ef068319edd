"""A roster of workers, from a table."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from bbfloor.brigade import values
from bbfloor.brigade.errors import InvalidLine
from bbfloor.brigade.line import Worker
from bbfloor.brigade.names import folded
from bbfloor.formats import files
from bbfloor.formats.fields import shown_few
from bbfloor.formats.limits import MAX_ROSTER
from bbfloor.formats.skills import Spellings, holding
from bbfloor.formats.tables.bench_columns import is_blank
from bbfloor.formats.tables.choices import Choices
from bbfloor.formats.tables.layout import SUFFIXES, lay_out
from bbfloor.formats.tables.roles import Role, TableKind
from bbfloor.formats.tables.sheet import Number, Row
from bbfloor.formats.tables.skills import Matrix, read_list
from bbfloor.formats.tables.table import Table
from bbfloor.formats.tables.view import TableView, view_of

# A speed beyond this is a percentage that lacks its sign.
FASTEST = 10
TOO_FAST = "is too fast: standard pace is 1, or 100%"


@dataclass(frozen=True, slots=True)
class Member:
    worker: Worker
    pin: str = field(default="", repr=False)
    badge: str = field(default="", repr=False)
    has_speed: bool = True  # false if the speed is only the default
    row: int = 0
    lists_skills: bool = False  # so they lack whichever of the line's skills they are not given
    lacks: tuple[str, ...] = ()  # skills that their row denies


@dataclass(frozen=True, slots=True)
class Roster:
    members: tuple[Member, ...] = ()  # none if there are problems
    problems: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    table: TableView | None = None


def preview_roster(
    data: bytes, filename: str, choices: Choices | None = None, skills: Sequence[str] = ()
) -> Roster:
    """Never raises for a bad file. `skills` are those that steps need."""
    choices, view = choices or Choices(), None
    try:
        files.check(data, filename, SUFFIXES)
        layout = lay_out(data, choices, [TableKind.ROSTER], skills)
        view = view_of(layout)
        table = Table(layout, detected=not choices.roles)
        return Roster(_members(table, Spellings(skills)), notes=table.all_notes(), table=view)
    except InvalidLine as error:
        return Roster(problems=files.abridged(error.problems), table=view)


def read_roster(
    data: bytes, filename: str, choices: Choices | None = None, skills: Sequence[str] = ()
) -> Roster:
    """Raises InvalidLine, each problem starting with the file's name."""
    roster = preview_roster(data, filename, choices, skills)
    if roster.problems:
        raise files.refusal(filename, roster.problems)
    return roster


def _members(table: Table, known: Spellings) -> tuple[Member, ...]:
    if len(table.rows) > MAX_ROSTER:
        raise InvalidLine(f"the roster has too many workers: the limit is {MAX_ROSTER:,}")
    code_role = Role.WORKER if Role.WORKER in table else Role.WORKER_NAME
    if code_role is Role.WORKER_NAME:
        table.notes.append("No column gives codes, so each worker's name is their code.")
    members, matrix = [], Matrix(table, known)
    if skills := list(matrix.skills.values()):
        table.notes.append(
            f"These columns were read as skills, and a date in them as the last day: "
            f"{shown_few(skills)}."
        )
    seen: dict[tuple[Role, str], int] = {}
    for row in table.rows:
        code, badge = table.code(row, code_role, need=True), table.code(row, Role.BADGE)
        for role, value in ((code_role, code), (Role.BADGE, badge)):
            first = seen.setdefault(
                (role, folded(value) if role is code_role else value.casefold()), row.number
            )
            if value and first != row.number:
                table.note(row, role, f"is also in row {first}")
        if (speed := table.speed(row, Role.SPEED)) > FASTEST:
            table.note(row, Role.SPEED, TOO_FAST)
        table.note_any(row, Role.SPEED, values.positive("", speed))
        # Without its name, a row is as likely a report's footer as a person.
        name = table.text(row, Role.WORKER_NAME, need=Role.WORKER_NAME in table)
        held, lacks = matrix.read(row, read_list(table, row, Role.SKILLS, known))
        worker = holding(Worker(code, speed, name), held)
        lists_skills = not is_blank(table.cell(row, Role.SKILLS).strip())
        has_speed = table.has(row, Role.SPEED)
        pin = _pin(table, row)
        members.append(
            Member(worker, pin, badge, has_speed, row.number, lists_skills, tuple(lacks))
        )
    table.finish()
    return tuple(members)


def _pin(table: Table, row: Row) -> str:
    pin = table.text(row, Role.PIN)
    if pin and not re.fullmatch("[0-9]{4,8}", pin):
        is_number = isinstance(table.cell(row, Role.PIN), Number)
        hint = "; format the column as text to keep leading zeros" if is_number else ""
        table.note(row, Role.PIN, f"must be 4 to 8 digits{hint}")
    return pin
