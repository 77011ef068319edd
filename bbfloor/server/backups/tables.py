"""Copying every row from one database to another."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path

from django.apps import apps
from django.core.management.color import no_style
from django.db import connections, transaction
from django.db.models import Model

BATCH = 2000


@contextmanager
def sqlite_file(path: Path) -> Iterator[str]:
    """The alias of a database in this file, for as long as the block lasts."""
    alias = str(path)
    config = {"ENGINE": "django.db.backends.sqlite3", "NAME": path}
    connections.settings[alias] = connections.configure_settings({"default": config})["default"]
    try:
        yield alias
    finally:
        connections[alias].close()
        del connections[alias], connections.settings[alias]


def replace_rows(source: str, target: str) -> None:
    """In one transaction of the target. Both must be at the same migrations."""
    models = apps.get_models(include_auto_created=True)
    connection, tables = connections[target], [model._meta.db_table for model in models]
    with transaction.atomic(using=target), connection.cursor() as cursor:
        # Not TRUNCATE: a reader that began before it would find the tables empty.
        if connection.vendor == "postgresql":
            names = ", ".join(map(connection.ops.quote_name, tables))
            cursor.execute(f"LOCK TABLE {names} IN EXCLUSIVE MODE")
        for table in tables:
            cursor.execute(f"DELETE FROM {connection.ops.quote_name(table)}")
        for model in models:
            _copy(model, source, target)
        for statement in connection.ops.sequence_reset_sql(no_style(), models):
            cursor.execute(statement)


def _copy(model: type[Model], source: str, target: str) -> None:
    """Not `bulk_create`, which would stamp `auto_now` fields anew."""
    connection, fields = connections[target], model._meta.concrete_fields
    quote = connection.ops.quote_name
    columns = ", ".join(quote(str(field.column)) for field in fields)
    slots = ", ".join(["%s"] * len(fields))
    insert = f"INSERT INTO {quote(model._meta.db_table)} ({columns}) VALUES ({slots})"
    found = model._base_manager.using(source).order_by("pk")
    rows = found.values_list(*(field.attname for field in fields)).iterator(BATCH)
    with connection.cursor() as cursor:
        while batch := list(islice(rows, BATCH)):
            cursor.executemany(
                insert,
                [
                    [f.get_db_prep_save(v, connection) for f, v in zip(fields, row, strict=True)]
                    for row in batch
                ],
            )
