"""A line as a sheet of steps that imports back unchanged, and a template to start from."""

import json
from collections.abc import Iterator
from typing import Literal

from bbfloor.brigade.errors import InvalidLine
from bbfloor.brigade.line import Line
from bbfloor.brigade.tree import Component, Step, Subassembly
from bbfloor.formats.fields import Unquoted, identifier
from bbfloor.formats.limits import MAX_ROWS
from bbfloor.formats.linefile import extras_of, to_data
from bbfloor.formats.skills import held_by
from bbfloor.formats.spreadsheets import Rows, Value, write_csv, write_xlsx
from bbfloor.formats.tables import cells
from bbfloor.formats.tables.roles import BENCHES, Role, TableKind, roles_of
from bbfloor.formats.tables.settings import SETTINGS
from bbfloor.formats.tables.sheet import TOO_MANY_ROWS
from bbfloor.formats.tables.skills import as_text
from bbfloor.formats.tables.steps import NO_DISTANCES

Format = Literal["csv", "xlsx"]
Record = dict[Role, Value]

_ALWAYS = (Role.SUBASSEMBLY, Role.FEEDS, Role.STEP, Role.TIME)

_STEPS_TEMPLATE: Rows = (
    ("Subassembly", "Feeds", "Step", "Time", "Pieces per parent", "Instruction"),
    ("Leg", "Stool", "Press in foot", "8", 3, "Push until it sits flat."),
    ("Seat", "Stool", "Glue cushion", "45 s", 1, "Spread the glue to the edge."),
    ("Seat", "Stool", "Staple cover", "1:30", 1),
    ("Stool", None, "Screw on legs", "1.5 min", 1, "The final assembly feeds nothing."),
    ("Stool", None, "Check and pack", "40", 1),
)
_ROSTER_TEMPLATE: Rows = (
    ("Code", "Name", "Speed", "PIN", "Badge"),
    ("w1", "First worker", 0.9),
    ("w2", "Second worker", 1.1),
)


def export_sheet(line: Line, as_format: Format) -> bytes:
    """Columns that the line does not use are left out."""
    records = list(_records(line))
    if len(records) >= MAX_ROWS:
        raise InvalidLine(f"as a sheet, the line {TOO_MANY_ROWS}; export its line file")
    used = {role for each in records for role, value in each.items() if value not in (None, "")}
    roles = [role for role in roles_of(TableKind.STEPS) if role in used or role in _ALWAYS]
    rows = [[_cell(record.get(role)) for role in roles] for record in records]
    return _write("Steps", [[role.label for role in roles], *rows], as_format)


def steps_template(as_format: Format) -> bytes:
    return _write("Steps", _STEPS_TEMPLATE, as_format)


def roster_template(as_format: Format) -> bytes:
    return _write("Workers", _ROSTER_TEMPLATE, as_format)


def _write(name: str, rows: Rows, as_format: Format) -> bytes:
    return write_xlsx({name: rows}) if as_format == "xlsx" else write_csv(rows)


def _cell(value: Value) -> Value:
    return cells.quoted(value) if isinstance(value, str) else value


def _records(line: Line) -> Iterator[Record]:
    positions = {code: position for position, code in enumerate(line.route.order, 1)}
    for each in line.tree:
        first, *others = _work(each)
        shared: Record = {Role.SUBASSEMBLY: each.code, Role.FEEDS: each.feeds}
        yield shared | first | _facts(each) | {Role.ROUTE_POSITION: positions[each.code]}
        yield from (shared | record for record in others)
    for after, row in line.distances.items():
        for before, metres in row.items() if row else [("", NO_DISTANCES)]:
            yield {Role.SUBASSEMBLY: after, Role.DISTANCE_TO: before, Role.DISTANCE: metres}
    for worker in line.workers:
        yield {
            Role.LINEUP_CODE: worker.code,
            Role.LINEUP_NAME: worker.name,
            Role.LINEUP_SPEED: worker.speed,
            Role.LINEUP_SKILLS: as_text(held_by(worker)),
        }
    # The name is always given, or the file's name would take its place.
    data = {"name": ""} | to_data(line)
    for name in filter(data.__contains__, SETTINGS):
        yield {Role.SETTING: name, Role.SETTING_VALUE: data[name]}


def _facts(subassembly: Subassembly) -> Record:
    return {
        Role.SUBASSEMBLY_NAME: subassembly.name,
        Role.PIECES: None if subassembly.quantity == 1 else subassembly.quantity,
        **dict(zip((Role.START_X, Role.START_Y), subassembly.start or (), strict=False)),
        **dict(zip((Role.END_X, Role.END_Y), subassembly.end or (), strict=False)),
    }


def _work(subassembly: Subassembly) -> Iterator[Record]:
    yield from map(_component, subassembly.components)
    for step in subassembly.steps:
        first, *others = list(map(_component, step.components)) or [{}]
        extras = extras_of(step)
        plain = {role: _said(extras.pop(name, None)) for role, name in BENCHES.items()}
        yield first | {
            **plain,
            Role.STEP: step.name,
            Role.TIME: step.seconds,
            Role.INSTRUCTION: step.text,
            Role.ESTIMATED: "yes" if step.estimated else "",
            Role.STEP_ID: _label(step),
            Role.PICTURE: step.picture,
            Role.STEP_EXTRAS: json.dumps(extras, ensure_ascii=False) if extras else None,
        }
        yield from others


def _said(value: str | bool | None) -> Value:
    return ("yes" if value else "no") if isinstance(value, bool) else value


def _component(component: Component) -> Record:
    return {
        Role.COMPONENT: component.code,
        Role.COMPONENT_NAME: component.name,
        Role.COMPONENT_QUANTITY: component.quantity,
        Role.COMPONENT_UNIT: component.unit,
    }


def _label(step: Step) -> str | None:
    """An id as text, in quotes where it would come back as a number or as nothing."""
    if not isinstance(step.id, str):
        return None if step.id is None else str(step.id)
    is_plain = step.id and identifier(Unquoted(step.id)) == step.id and step.id[0] != '"'
    return step.id if is_plain else json.dumps(step.id, ensure_ascii=False)
