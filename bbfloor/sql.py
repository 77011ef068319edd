"""Plain SQL, for the few places where the ORM would keep taps waiting.

Only names from bbfloor's own code are ever part of a statement.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import nullcontext
from datetime import datetime
from itertools import chain
from typing import Any, NamedTuple

import msgspec
import psycopg
from django.db import DEFAULT_DB_ALIAS, connection, connections
from django.db.models import Model

Row = Mapping[str, Any]
Rows = list[tuple[Any, ...]]

MOST_VALUES = 999  # in one statement, which is what SQLite before 3.32 allows
FEW_VALUES = 200  # a tap has fewer; larger statements seldom come twice


class Statement(NamedTuple):
    sql: str
    values: Sequence[Any] = ()


def run(*statements: Statement) -> list[Rows]:
    """The rows that each gives."""
    if not statements:
        return []
    database = connections[DEFAULT_DB_ALIAS]
    are_few = sum(len(each.values) for each in statements) <= FEW_VALUES
    # Django can log a query only through a cursor of its own.
    if database.vendor == "postgresql" and are_few and not database.queries_logged:
        return _in_one_trip(database, statements)
    with database.cursor() as cursor:
        found = []
        for each in statements:
            cursor.execute(*each)
            found.append(_rows(cursor))
        return found


def inserts(
    model: type[Model], rows: Sequence[Row], same: Mapping[str, Statement] = {}, then: str = ""
) -> Iterator[Statement]:
    """`same` has columns whose value a subquery gives, for all rows alike."""
    if not rows:
        return
    columns = ", ".join(f'"{column}"' for column in (*rows[0], *same))
    slots = ", ".join(["%s"] * len(rows[0]) + [f"({each.sql})" for each in same.values()])
    shared = [value for each in same.values() for value in each.values]
    size = MOST_VALUES // (len(rows[0]) + len(shared))
    for batch in _batches(rows, size):
        values = [value for row in batch for value in (*row.values(), *shared)]
        tuples = ", ".join([f"({slots})"] * len(batch))
        yield Statement(f"INSERT INTO {table(model)} ({columns}) VALUES {tuples} {then}", values)


def updates(model: type[Model], column: str, by_id: Mapping[int, int]) -> Iterator[Statement]:
    for batch in _batches(list(by_id.items()), MOST_VALUES // 10):
        cases, ids = " WHEN %s THEN %s" * len(batch), [pk for pk, _ in batch]
        change = f'"{column}" = CASE id{cases} END WHERE id IN ({_slots(len(ids))})'
        yield Statement(f"UPDATE {table(model)} SET {change}", [*chain(*batch), *ids])


def deletes(
    model: type[Model], column: str, keys: Iterable[int], line_id: int | None = None
) -> Iterator[Statement]:
    for each in where_in(f"DELETE FROM {table(model)}", f'"{column}"', keys):
        if line_id is not None:
            each = Statement(f"{each.sql} AND line_id = %s", [*each.values, line_id])
        yield each


def where_in(start: str, column: str, keys: Iterable[object]) -> Iterator[Statement]:
    for batch in _batches(list(keys), MOST_VALUES - 1):
        yield Statement(f"{start} WHERE {column} IN ({_slots(len(batch))})", batch)


def as_json(value: object) -> str:
    return msgspec.json.encode(value).decode()


def as_time(moment: datetime) -> object:
    return connection.ops.adapt_datetimefield_value(moment)


def table(model: type[Model]) -> str:
    return model._meta.db_table


def _in_one_trip(database: Any, statements: Sequence[Statement]) -> list[Rows]:
    """With cursors that let PostgreSQL keep each plan, which Django's own never do."""
    database.ensure_connection()
    database.validate_no_broken_transaction()
    raw = database.connection
    cursors = [psycopg.Cursor(raw) for _ in statements]
    with database.wrap_database_errors:
        with raw.pipeline() if len(statements) > 1 else nullcontext():
            for cursor, each in zip(cursors, statements, strict=True):
                cursor.execute(*each)
        return [_rows(cursor) for cursor in cursors]


def _rows(cursor: Any) -> Rows:
    return cursor.fetchall() if cursor.description else []


def _slots(count: int) -> str:
    return ", ".join(["%s"] * count)


def _batches(things: Sequence[Any], size: int) -> Iterator[Sequence[Any]]:
    return (things[first : first + size] for first in range(0, len(things), size))
