"""What has to hold before anything uses the site's data. Each check raises `Failure`."""

import os
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import psycopg
from django.conf import settings
from django.core.files import locks
from django.core.management import call_command
from django.db import DEFAULT_DB_ALIAS, connection, connections
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader

from bbfloor.environment import KEY_FILE
from bbfloor.failures import Damaged, Failure

OLDEST_SQLITE = (3, 31)  # Django's own bound. Backups use SQLite on any database.


def prepare() -> None:
    """Brings the database up to date, so that a command works on a new data folder."""
    check_data_folder()
    reach_database()
    with _alone():
        refuse_later_release()
        migrate()


def check_data_folder() -> None:
    """A server with its key in the environment and its data in PostgreSQL can do without one."""
    folder, has_key = settings.DATA_DIR, bool(os.environ.get("BBFLOOR_SECRET_KEY"))
    if has_key and connection.vendor == "postgresql":
        return
    try:
        tempfile.TemporaryFile(dir=folder).close()
        stored = b"" if has_key else (folder / KEY_FILE).read_bytes()
    except OSError as error:
        raise Failure(
            f"The data folder {folder} cannot be opened or written ({error.strerror}). "
            "Run this as the user who owns it, check its disk, or set BBFLOOR_DATA_DIR."
        ) from None
    if not has_key and stored.strip() != settings.SECRET_KEY.encode():
        raise Failure(
            f"The file {folder / KEY_FILE} is empty or damaged. "
            "Delete it to have a new one made. Users then have to sign in again."
        )


@contextmanager
def as_owner(since: float) -> Iterator[None]:
    """What a command writes as root has to stay usable by the owner of the data folder."""
    try:
        yield
    finally:
        with suppress(OSError):
            owner = settings.DATA_DIR.stat()
            if hasattr(os, "geteuid") and os.geteuid() == 0 and owner.st_uid != 0:
                backups = settings.BACKUP_DIR
                for path in (*settings.DATA_DIR.rglob("*"), *backups.glob("bbfloor-*.zip")):
                    if (made := path.lstat()).st_uid == 0 and made.st_ctime >= since - 1:
                        os.chown(path, owner.st_uid, owner.st_gid, follow_symlinks=False)


def reach_database() -> None:
    if sqlite3.sqlite_version_info < OLDEST_SQLITE:
        raise Failure(
            f"This Python has SQLite {sqlite3.sqlite_version}, and bbfloor needs 3.31 or later. "
            "Install a newer Python or SQLite."
        )
    if connection.vendor == "postgresql":
        # The pool would only say that it has timed out.
        psycopg.connect(**connection.get_connection_params()).close()


def refuse_later_release() -> None:
    if unknown := unknown_migration():
        raise Damaged(
            f"A later release of bbfloor has changed this database (migration {unknown}). "
            "Install that release again, or restore a backup from before it with --replace."
        )


def unknown_migration(alias: str = DEFAULT_DB_ALIAS) -> str | None:
    loader = MigrationLoader(connections[alias])
    unknown = loader.applied_migrations.keys() - loader.disk_migrations.keys()
    return ".".join(min(unknown)) if unknown else None


def migrate(alias: str = DEFAULT_DB_ALIAS) -> None:
    executor = MigrationExecutor(connections[alias])
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        call_command("migrate", database=alias, verbosity=0, interactive=False, skip_checks=True)


def has_tables() -> bool:
    """Without making an SQLite file."""
    if connection.vendor == "sqlite" and not sqlite_path().is_file():
        return False
    reach_database()
    return bool(connection.introspection.table_names())


def sqlite_path() -> Path:
    return Path(connection.settings_dict["NAME"])


def database_name() -> str:
    """For people, so it holds no password."""
    if connection.vendor == "sqlite":
        return str(sqlite_path())
    config = connection.settings_dict
    return f"the PostgreSQL database {config['NAME']!r} on {config['HOST'] or 'this machine'}"


@contextmanager
def in_service() -> Iterator[None]:
    """Tells `is_served` that a server has the SQLite file open."""
    if connection.vendor != "sqlite":
        yield
        return
    with (settings.DATA_DIR / "serving.lock").open("a+") as lock:
        locks.lock(lock, locks.LOCK_SH)
        yield


def is_served() -> bool:
    with (settings.DATA_DIR / "serving.lock").open("a+") as lock:
        return not locks.lock(lock, locks.LOCK_EX | locks.LOCK_NB)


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
