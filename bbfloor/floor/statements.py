"""The statements that every tap and every new socket runs, as plain SQL.

The ORM takes several times as long to build one of these as the database takes to run it. Rarer
statements use the ORM.
"""

from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from typing import Any

import msgspec
from django.db import connection
from django.db.models import Model

from bbfloor.floor.models import Floor, Item, Part, Receipt
from bbfloor.lines.models import Line

Row = Mapping[str, Any]

BATCH = 500  # rows in one INSERT, within any database's limit on parameters


def stamp(line_id: int, *, lock: bool = False) -> int | None:
    """None if the line is not published. On SQLite the transaction is the lock."""
    for_update = " FOR UPDATE" if lock and connection.features.has_select_for_update else ""
    rows = _run(f"SELECT stamp FROM {_table(Floor)} WHERE line_id = %s{for_update}", [line_id])
    return rows[0][0] if rows else None


def published_line(code: str) -> int | None:
    lines = f"{_table(Line)} JOIN {_table(Floor)} ON line_id = id"
    rows = _run(f"SELECT id FROM {lines} WHERE code = %s", [code])
    return rows[0][0] if rows else None


def is_answered(line_id: int, action_id: str) -> bool:
    sql = f"SELECT 1 FROM {_table(Receipt)} WHERE line_id = %s AND action_id = %s"
    return bool(_run(sql, [line_id, action_id]))


def insert_one(model: type[Model], row: Row) -> int:
    return int(_insert(model, [row], "RETURNING id")[0][0])


def insert(model: type[Model], rows: Sequence[Row], then: str = "") -> None:
    for first in range(0, len(rows), BATCH):
        _insert(model, rows[first : first + BATCH], then)


def put_items(rows: Sequence[Row]) -> None:
    changes = "step = excluded.step, holder = excluded.holder"
    insert(Item, rows, f"ON CONFLICT (line_id, number) DO UPDATE SET {changes}")


def delete_items(line_id: int, numbers: Iterable[int]) -> None:
    _delete(Item, line_id, "number", numbers)


def delete_parts(line_id: int, serials: Iterable[int]) -> None:
    _delete(Part, line_id, "serial", serials)


def update_floor(line_id: int, row: Row) -> None:
    changes = ", ".join(f'"{column}" = %s' for column in row)
    _run(f"UPDATE {_table(Floor)} SET {changes} WHERE line_id = %s", [*row.values(), line_id])


def as_json(value: object) -> str:
    return msgspec.json.encode(value).decode()


def _insert(model: type[Model], rows: Sequence[Row], then: str) -> list[tuple[Any, ...]]:
    columns = ", ".join(f'"{column}"' for column in rows[0])
    slots = ", ".join([f"({_slots(len(rows[0]))})"] * len(rows))
    values = [value for row in rows for value in row.values()]
    return _run(f"INSERT INTO {_table(model)} ({columns}) VALUES {slots} {then}", values)


def _delete(model: type[Model], line_id: int, column: str, keys: Iterable[int]) -> None:
    if found := list(keys):
        where = f'line_id = %s AND "{column}" IN ({_slots(len(found))})'
        _run(f"DELETE FROM {_table(model)} WHERE {where}", [line_id, *found])


def _run(sql: str, values: list[Any]) -> list[tuple[Any, ...]]:
    """Only names from this package's own code are ever part of `sql`."""
    adapt = connection.ops.adapt_datetimefield_value
    with connection.cursor() as cursor:
        cursor.execute(sql, [adapt(v) if isinstance(v, datetime) else v for v in values])
        return cursor.fetchall() if cursor.description else []


def _slots(count: int) -> str:
    return ", ".join(["%s"] * count)


def _table(model: type[Model]) -> str:
    return model._meta.db_table
