"""What the management commands share."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.files import locks
from django.core.management import BaseCommand, CommandError, call_command
from django.db import Error as DatabaseError
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from bbfloor.brigade.errors import InvalidLine, Refused
from bbfloor.brigade.line import Line
from bbfloor.formats.reading import read_path


class Command(BaseCommand):
    """Reports bad input as a message and a failing exit status, without a traceback."""

    requires_system_checks = []

    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            return super().execute(*args, **options)
        except (InvalidLine, Refused) as error:
            raise CommandError(str(error)) from None

    def read_line(self, path: Path) -> Line:
        reading = read_path(path)
        self.note(*reading.notes)
        return reading.line

    def note(self, *notes: str) -> None:
        for note in notes:
            self.stderr.write(note, style_func=str)

    def write_json(self, data: object) -> None:
        self.stdout.write(json.dumps(data, indent=2))


class DatabaseCommand(Command):
    """Brings the database up to date first, so it works on a new data folder."""

    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            _migrate()
        except (DatabaseError, OSError) as error:
            place = "DATABASE_URL" if connection.vendor == "postgresql" else settings.DATA_DIR
            raise CommandError(f"The database ({place}) cannot be opened: {error}") from None
        return super().execute(*args, **options)


def _migrate() -> None:
    with _alone():
        executor = MigrationExecutor(connection)
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            call_command("migrate", verbosity=0, interactive=False, skip_checks=True)


@contextmanager
def _alone() -> Iterator[None]:
    """Servers that start together must not migrate together."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_lock(hashtext('bbfloor migrate'))")
            try:
                yield
            finally:
                cursor.execute("SELECT pg_advisory_unlock(hashtext('bbfloor migrate'))")
    else:
        with (settings.DATA_DIR / "migrate.lock").open("w") as lock:
            locks.lock(lock, locks.LOCK_EX)
            yield
