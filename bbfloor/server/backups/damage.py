"""Finding out that the site's database is damaged or missing, and making room for a new one."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import psycopg
from django.apps import apps
from django.conf import settings
from django.db import DEFAULT_DB_ALIAS, DatabaseError, connection, connections, transaction
from django.utils import timezone

from bbfloor.failures import Damaged, Failure, first_line, is_damage
from bbfloor.server import startup
from bbfloor.server.backups.tables import lock


def check_file(alias: str = DEFAULT_DB_ALIAS) -> None:
    """Reads every page of an SQLite file. Raises `DatabaseError`."""
    with connections[alias].cursor() as cursor:
        [(found,)] = cursor.execute("PRAGMA integrity_check(1)").fetchall()
    if found != "ok":
        error = sqlite3.DatabaseError(found.strip().splitlines()[-1])
        error.sqlite_errorname = "SQLITE_CORRUPT"
        raise DatabaseError(*error.args) from error


def find() -> str | None:
    """What is wrong with the database. If nothing is, it now exists and is up to date."""
    startup.check_data_folder()
    _create_if_missing()
    try:
        if connection.vendor == "sqlite":
            if not startup.has_tables():
                require_no_server()
            check_file()
        startup.prepare()
        _read_tables()
    except (DatabaseError, Damaged) as error:
        if not is_damage(error):
            raise
        return "a later release has changed it" if isinstance(error, Damaged) else first_line(error)
    return None


def require_no_server() -> None:
    """It would go on writing taps to the file that it has open."""
    if connection.vendor == "sqlite" and startup.is_served():
        raise Failure("The database is damaged or missing, so stop the server before you restore.")


@contextmanager
def out_of_use() -> Iterator[None]:
    """On PostgreSQL it is one transaction, so running servers never see the site empty."""
    if connection.vendor == "sqlite":
        require_no_server()
        yield
        return
    with transaction.atomic():
        if tables := _our_tables():
            lock(tables, "ACCESS EXCLUSIVE")
        yield


def move_aside() -> str:
    """Nothing is deleted. Returns where it is now."""
    stamp = f"{timezone.now():%Y%m%d_%H%M%S_%f}"
    if connection.vendor == "postgresql":
        _move_tables(f"damaged_{stamp}")
        return f"the schema damaged_{stamp}"
    connection.close()
    folder = settings.DATA_DIR / f"damaged_{stamp}"
    folder.mkdir(mode=0o700)
    for ending in ("-wal", "-shm", "-journal", ""):
        if (file := Path(f"{startup.sqlite_path()}{ending}")).exists():
            file.rename(folder / file.name)
    return str(folder)


def _read_tables() -> None:
    """PostgreSQL has no check of its own, and in SQLite a whole table may be gone."""
    quote = connection.ops.quote_name
    with connection.cursor() as cursor:
        for model in apps.get_models(include_auto_created=True):
            columns = ", ".join(f"t.{quote(str(f.column))}" for f in model._meta.concrete_fields)
            rows = f"SELECT {columns} FROM {quote(model._meta.db_table)} t"
            whole = connection.vendor == "postgresql"
            cursor.execute(f"SELECT count(r::text) FROM ({rows}) r" if whole else f"{rows} LIMIT 1")


def _our_tables() -> list[str]:
    ours = ("django_", *(f"{app.label}_" for app in apps.get_app_configs()))
    return [table for table in connection.introspection.table_names() if table.startswith(ours)]


def _move_tables(schema: str) -> None:
    with connection.cursor() as cursor:
        cursor.execute(f"CREATE SCHEMA {schema}")
        for table in _our_tables():
            cursor.execute(f"ALTER TABLE {connection.ops.quote_name(table)} SET SCHEMA {schema}")


def _create_if_missing() -> None:
    """If PostgreSQL has no such database, and this user may make one."""
    try:
        startup.reach_database()
    except psycopg.OperationalError as missing:
        given = connection.get_connection_params()
        try:
            with psycopg.connect(**{**given, "dbname": "postgres"}, autocommit=True) as other:
                other.execute(f"CREATE DATABASE {connection.ops.quote_name(given['dbname'])}")
        except (psycopg.Error, KeyError):
            raise missing from None
