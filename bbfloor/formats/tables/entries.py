"""One row of a bill of materials."""

import re
from dataclasses import dataclass, field, replace

from bbfloor.brigade import values
from bbfloor.formats.tables.headers import key
from bbfloor.formats.tables.roles import Role
from bbfloor.formats.tables.sheet import Row
from bbfloor.formats.tables.table import Table

# Odoo writes a product as "[CODE] Name".
_BRACKETED = re.compile(r"\[ ?([^\]]*[^\] ]) ?\] (.+)")


@dataclass(slots=True)
class Entry:
    """One use of a part number."""

    row: Row
    code: str
    name: str = ""
    quantity: float = 1.0
    unit: str = ""
    children: list["Entry"] = field(default_factory=list)
    is_numbered: bool = True  # false if a name stands in for the part number
    is_product: bool = False


def _shortened(text: str, limit: int) -> str:
    return text if len(text) <= limit else f"{text[: limit - 1].rstrip()}…"


def identity(table: Table, row: Row, number: Role, description: Role) -> tuple[str, str]:
    code = table.code(row, number, limit=values.MAX_TEXT)
    name = " ".join(table.text(row, description, values.MAX_TEXT).split())
    if found := _BRACKETED.fullmatch(code):
        code, name = found[1], name or found[2]
    table.note_any(row, number, values.text("", code, values.MAX_CODE))
    return code, _shortened(name, values.MAX_NAME)


def read_entry(table: Table, row: Row, *, is_top: bool = False) -> Entry:
    code, name = identity(table, row, Role.PART, Role.DESCRIPTION)
    optional = is_top or Role.QUANTITY not in table
    quantity, unit = table.measure(row, Role.QUANTITY, 1.0 if optional else None)
    unit = table.text(row, Role.UNIT, values.MAX_CODE) or unit
    entry = Entry(row, code, name, quantity, unit, is_numbered=bool(code))
    if code:
        return entry
    # CAD systems and InvenTree allow parts without a number.
    if Role.OUTLINE in table:
        name = name or f"Item {table.code(row, Role.OUTLINE)}"
    elif not (name and key(table.cell(table.layout.header, Role.PART)).endswith("ipn")):
        table.note(row, Role.PART, "the part number is missing")
    return replace(entry, code=_shortened(name, values.MAX_CODE))
