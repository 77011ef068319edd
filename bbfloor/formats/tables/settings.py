"""The columns of a sheet of steps that describe the whole line: its settings and lineup."""

import re
from collections.abc import Callable, Iterable
from enum import StrEnum
from functools import partial
from typing import Any

from bbfloor.brigade import values
from bbfloor.brigade.line import LINE_CODE, MAX_WORKERS, Confirm, HandoffMode, Worker
from bbfloor.formats.fields import suggestion
from bbfloor.formats.linefile import FORMAT
from bbfloor.formats.skills import Spellings, holding
from bbfloor.formats.tables.roles import Role
from bbfloor.formats.tables.sheet import Row
from bbfloor.formats.tables.skills import read_list
from bbfloor.formats.tables.table import Table

_OF_WORKER = (Role.LINEUP_CODE, Role.LINEUP_NAME, Role.LINEUP_SPEED, Role.LINEUP_SKILLS)
_VALUE = Role.SETTING_VALUE

LINE_ROLES = (*_OF_WORKER, Role.SETTING, _VALUE)


def is_export(table: Table) -> bool:
    return table.is_export


def read_lineup(table: Table, skills: Iterable[str] = ()) -> tuple[Worker, ...]:
    found: dict[str, Worker] = {}
    known = Spellings(skills)
    for row in table.rows:
        if any(table.has(row, role) for role in _OF_WORKER):
            code = table.code(row, Role.LINEUP_CODE, need=True)
            if code in found:
                table.note(row, Role.LINEUP_CODE, "is listed more than once")
            elif len(found) == MAX_WORKERS:
                table.note(row, Role.LINEUP_CODE, f"is beyond the limit of {MAX_WORKERS} workers")
            speed = table.speed(row, Role.LINEUP_SPEED)
            worker = Worker(code, speed, table.text(row, Role.LINEUP_NAME))
            found[code] = holding(worker, read_list(table, row, Role.LINEUP_SKILLS, known))
    return tuple(found.values())


def read_settings(table: Table) -> dict[str, Any]:
    """Fields of a Line, by name."""
    found: dict[str, Any] = {}
    for row in table.rows:
        if table.has(row, Role.SETTING) or table.has(row, _VALUE):
            name = table.text(row, Role.SETTING, need=True).lower().replace(" ", "_")
            if name in found:
                table.note(row, Role.SETTING, "is given more than once")
            elif name in SETTINGS:
                found[name] = SETTINGS[name](table, row)
            else:
                table.note(row, Role.SETTING, f"is unknown{suggestion(name, SETTINGS)}")
    found.pop("format", None)
    return found


def _format(table: Table, row: Row) -> None:
    if table.number(row, _VALUE) != FORMAT:
        table.note(row, _VALUE, f"this bbfloor reads format {FORMAT}")


def _code(table: Table, row: Row) -> str:
    if not re.fullmatch(LINE_CODE, code := table.code(row, _VALUE, need=True)):
        table.note(row, _VALUE, "must be letters, digits, dots, hyphens and underscores")
    return code


def _spares(table: Table, row: Row) -> int:
    if not (spares := table.number(row, _VALUE, check=values.not_negative)).is_integer():
        table.note(row, _VALUE, "must be a whole number")
    return int(spares)


def _one_of(choices: type[StrEnum], table: Table, row: Row) -> StrEnum:
    if (word := table.text(row, _VALUE).lower()) in tuple(choices):
        return choices(word)
    table.note(row, _VALUE, f"must be {' or '.join(choices)}")
    return next(iter(choices))


def _flag(table: Table, row: Row) -> bool:
    return table.flag(row, _VALUE)


SETTINGS: dict[str, Callable[[Table, Row], object]] = {
    "format": _format,
    "code": _code,
    "name": lambda table, row: table.text(row, _VALUE),
    "walk_speed": lambda table, row: table.number(row, _VALUE),
    "handoff_seconds": lambda table, row: table.number(row, _VALUE, check=values.not_negative),
    "keep_spares": _spares,
    "confirm": partial(_one_of, Confirm),
    "require_scan": _flag,
    "stations": _flag,
    "whole_steps": _flag,
    "handoff": partial(_one_of, HandoffMode),
}
