"""The steps in some rows of a sheet, with their components."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from bbfloor.brigade import values
from bbfloor.brigade.errors import InvalidLine
from bbfloor.brigade.tree import Component, Step
from bbfloor.formats.documents import parse_json
from bbfloor.formats.fields import Unquoted, identifier, shown
from bbfloor.formats.linefile import with_extras
from bbfloor.formats.tables import cells
from bbfloor.formats.tables.benches import with_benches
from bbfloor.formats.tables.numbers import fraction_in
from bbfloor.formats.tables.roles import Role
from bbfloor.formats.tables.sheet import Row, row_list
from bbfloor.formats.tables.table import Table

OF_STEP = (
    *(Role.STEP, Role.TIME, Role.INSTRUCTION, Role.ESTIMATED),
    *(Role.STEP_ID, Role.PICTURE, Role.STEP_EXTRAS),
)
_OF_COMPONENT = (Role.COMPONENT, Role.COMPONENT_NAME, Role.COMPONENT_QUANTITY, Role.COMPONENT_UNIT)

Placed = tuple[Row, Step]


def read_work(table: Table, rows: Iterable[Row]) -> tuple[list[Placed], tuple[Component, ...]]:
    """A component belongs to the step on or above its row. Those above all steps come last."""
    own: list[Component] = []
    components = own
    steps: list[tuple[Row, Step, list[Component]]] = []
    of_step, of_component = ([x for x in roles if x in table] for roles in (OF_STEP, _OF_COMPONENT))
    for row in rows:
        if any(table.has(row, role) for role in of_step):
            components = []
            steps.append((row, _step(table, row), components))
        if any(table.has(row, role) for role in of_component):
            components.append(_component(table, row))
    return [(row, replace(step, components=tuple(used))) for row, step, used in steps], tuple(own)


def in_order(table: Table, steps: Sequence[Placed]) -> tuple[Step, ...]:
    """By their numbers. A step without one stays after the step above it."""
    places, place = [], ""
    for row, _ in steps:
        places.append(place := _place(table.text(row, Role.SEQUENCE)) or place)
    numbers = [each for each, _ in groupby(places)]
    if len(numbers) < len(places) and all(table.has(row, Role.SEQUENCE) for row, _ in steps):
        table.note_once(
            "Some steps have the same number, and all of them count. If they are only other ways "
            "to do one step, skip the others."
        )
    if numbers != sorted(numbers):
        column = shown(table.cell(table.layout.header, Role.SEQUENCE).strip())
        if values.repeated(numbers):
            table.note_once(f"The numbers in {column} start again, so the rows keep their order.")
        else:
            table.note_once(f"The steps were put in the order of {column}.")
            steps = [
                each for _, each in sorted(zip(places, steps, strict=True), key=lambda x: x[0])
            ]
    return tuple(step for _, step in steps)


def repeat_notes(table: Table) -> Iterator[str]:
    if rows := [row.number for row in table.rows if _repeats(table, row) != 1]:
        column = shown(table.cell(table.layout.header, Role.REPEATS).strip())
        yield f"The step's time was multiplied by {column} in {row_list(rows)}."


def number_of(text: str) -> int | str:
    """0010, 10 and a workbook's 10.0 are one number."""
    return int(found[1]) if (found := re.fullmatch(r"([0-9]{1,18})(\.0)?", text)) else text


def _place(number: str) -> str:
    """As text that sorts: 9 before 10, and 10 before 10.5, 10a and 20."""
    return re.sub("[0-9]+", lambda digits: digits[0].zfill(20), number.casefold().replace(",", "."))


def _repeats(table: Table, row: Row) -> float:
    if Role.REPEATS not in table:
        return 1.0
    return fraction_in(table.cell(row, Role.REPEATS)) or table.measure(row, Role.REPEATS, 1.0)[0]


def _step(table: Table, row: Row) -> Step:
    name = table.text(row, Role.STEP, values.MAX_TEXT, need=True)
    text = table.text(row, Role.INSTRUCTION, values.MAX_TEXT)
    if len(name) > values.MAX_NAME:
        table.note_once("Where a step's name is too long, the whole of it is in the instruction.")
        name, text = cells.shortened(name, values.MAX_NAME), f"{name}\n{text}".strip()
        table.note_any(row, Role.STEP, values.text("", text, values.MAX_TEXT))
    step = Step(
        name=name,
        seconds=table.seconds(row, Role.TIME) * _repeats(table, row),
        id=_id(table, row),
        estimated=table.flag(row, Role.ESTIMATED),
        text=text,
        picture=table.text(row, Role.PICTURE),
    )
    extras = table.text(row, Role.STEP_EXTRAS, values.MAX_TEXT)
    try:
        step = with_extras(step, parse_json(extras)) if extras else step
    except InvalidLine as error:
        table.note_any(row, Role.STEP_EXTRAS, error.problems)
    return with_benches(table, row, step)


def _id(table: Table, row: Row) -> int | str | None:
    if not (label := table.text(row, Role.STEP_ID, 6 * values.MAX_CODE)):
        number = table.text(row, Role.SEQUENCE, values.MAX_CODE)
        return number_of(number) if number else None
    exact = cells.json_text(label)
    return exact if exact is not None else identifier(Unquoted(label))


def _component(table: Table, row: Row) -> Component:
    quantity, unit = table.measure(row, Role.COMPONENT_QUANTITY, 1.0)
    return Component(
        code=table.code(row, Role.COMPONENT, need=True),
        name=table.text(row, Role.COMPONENT_NAME),
        quantity=quantity,
        unit=table.text(row, Role.COMPONENT_UNIT, values.MAX_CODE) or unit,
    )
