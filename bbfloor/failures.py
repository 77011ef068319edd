"""Why a command or a start failed, in one line with the way out."""

import errno
import sqlite3

import psycopg
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.db import Error as DatabaseError

from bbfloor.logs import masked

MAKE_ROOM = "Make room on it, and try again."

_SQLITE_DAMAGE = ("SQLITE_CORRUPT", "SQLITE_NOTADB")
_POSTGRESQL_DAMAGE = ("XX001", "XX002", "58P01", "42P01", "42703")  # or a table or column is gone


class Failure(Exception):
    """Its message is a whole line already."""


class Damaged(Failure):
    """The database cannot be used as it is."""


def explain(error: BaseException) -> str:
    return masked(" ".join(_explain(error).split()))


def how_to_restore() -> str:
    return (
        "Stop the server, and run `bbfloor restore FILE --replace` "
        f"with the newest file in {settings.BACKUP_DIR}."
    )


def is_damage(error: BaseException) -> bool:
    cause = _cause(error)
    if isinstance(cause, sqlite3.Error):
        gone = str(cause).startswith(("no such table", "no such column"))
        return gone or getattr(cause, "sqlite_errorname", "").startswith(_SQLITE_DAMAGE)
    return isinstance(cause, Damaged) or getattr(cause, "sqlstate", "") in _POSTGRESQL_DAMAGE


def is_disk_full(error: BaseException) -> bool:
    cause = _cause(error)
    return getattr(cause, "errno", None) in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG) or getattr(
        cause, "sqlite_errorname", ""
    ) in ("SQLITE_FULL", "SQLITE_IOERR_WRITE")


def first_line(error: BaseException) -> str:
    return str(error).strip().partition("\n")[0].rstrip(".")


def _cause(error: BaseException) -> BaseException:
    return error.__cause__ or error if isinstance(error, DatabaseError) else error


def _explain(error: BaseException) -> str:
    cause = _cause(error)
    if isinstance(cause, Failure | ImproperlyConfigured):
        return str(cause)
    if is_damage(cause):
        return f"The database is damaged ({first_line(cause)}). {how_to_restore()}"
    if isinstance(cause, sqlite3.OperationalError):
        return _of_sqlite(cause)
    if isinstance(cause, psycopg.errors.DiskFull):
        return f"The disk of PostgreSQL is full. {MAKE_ROOM}"
    if isinstance(cause, psycopg.Error):
        return (
            f"PostgreSQL cannot be used ({first_line(cause)}). "
            "Check DATABASE_URL, that PostgreSQL is running, and that the user owns the database."
        )
    if isinstance(cause, OSError):
        return _of_files(cause)
    return (
        f"This failed unexpectedly ({type(error).__name__}: {first_line(error)}). "
        "Run it again with --traceback, and report what that prints."
    )


def _of_sqlite(error: sqlite3.OperationalError) -> str:
    name = getattr(error, "sqlite_errorname", "")
    if name.startswith(("SQLITE_FULL", "SQLITE_IOERR")):
        return f"The disk is full or failing ({error}). {MAKE_ROOM}"
    if name.startswith("SQLITE_BUSY"):
        return "Another process keeps the database locked. Wait for it or end it, and try again."
    return (
        f"The database in {settings.DATA_DIR} cannot be opened or written ({error}). "
        "Run this as the user who owns that folder, or set BBFLOOR_DATA_DIR."
    )


def _of_files(error: OSError) -> str:
    place = f"{error.filename}: " if error.filename else ""
    if is_disk_full(error):
        return f"{place}The disk is full. {MAKE_ROOM}"
    return f"{place}{error.strerror or error}. Check the path, and that this user may use it."
