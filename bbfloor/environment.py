"""Reads the environment variables that configure an installation."""

import os
import re
import secrets
import tempfile
from contextlib import suppress
from datetime import time
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit
from zoneinfo import ZoneInfo

import dj_database_url
import platformdirs
import tzlocal
from django.core.exceptions import ImproperlyConfigured

KEY_FILE = "secret-key"

# Each of these can hold a database connection.
DATABASE_THREADS = 4  # for the actions that come by socket
READING_THREADS = 2
FLOOR_REQUESTS = 4  # actions by HTTP, and as many again for tablets and `state/`
OTHER_REQUESTS = 6
BACKGROUND_THREADS = 10  # two with Redis; the rest is for the embedded Celery worker
CONNECTIONS = (
    DATABASE_THREADS + READING_THREADS + 2 * FLOOR_REQUESTS + OTHER_REQUESTS + BACKGROUND_THREADS
)


def flag(name: str) -> bool:
    return os.environ.get(name, "").strip().lower() not in ("", "0", "false", "no", "off")


def data_dir() -> Path:
    given = os.environ.get("BBFLOOR_DATA_DIR")
    folder = Path(given).expanduser().resolve() if given else platformdirs.user_data_path("bbfloor")
    # Commands that only read a file must work without it; the others report it.
    with suppress(OSError):
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder


def secret_key(folder: Path) -> str:
    """The installation's own key, made on first use."""
    if given := os.environ.get("BBFLOOR_SECRET_KEY"):
        return given
    path, key = folder / KEY_FILE, secrets.token_urlsafe(48)
    with suppress(OSError):
        if not path.exists():
            _create_whole(path, key)
    with suppress(OSError, ValueError):
        return path.read_text().strip() or key
    return key  # good enough for commands that only read a file; the others report it


def _create_whole(path: Path, text: str) -> None:
    # A link appears complete or not at all, so processes that start together agree on one key.
    with tempfile.NamedTemporaryFile("w", dir=path.parent) as draft:
        draft.write(text)
        draft.flush()
        os.fsync(draft.fileno())
        try:
            os.link(draft.name, path)
        except FileExistsError:
            pass
        except OSError:  # a file system without links
            path.touch(mode=0o600, exist_ok=False)
            path.write_text(text)


def database(folder: Path) -> dict[str, Any]:
    url = os.environ.get("DATABASE_URL")
    if not url:
        return {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": folder / "bbfloor.sqlite3",
            "OPTIONS": {
                # Writers queue instead of failing, and a commit is on disk before it is answered.
                "transaction_mode": "IMMEDIATE",
                "timeout": 20,
                "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
            },
        }
    if not url.startswith(("postgres://", "postgresql://")):
        raise ImproperlyConfigured("DATABASE_URL must begin with postgresql://")
    _check_address("DATABASE_URL", url)
    try:
        config = dict(dj_database_url.parse(url))
    except ValueError:
        raise _unreadable("DATABASE_URL") from None
    # Left to itself, the pool waits ever longer between tries while the database is away.
    pool = {"min_size": 2, "max_size": CONNECTIONS, "timeout": 3, "reconnect_timeout": 1}
    options: Any = config.get("OPTIONS") or {}
    # Only `bbfloor.sql` has cursors that can prepare a statement.
    ours = {"connect_timeout": 5, "prepare_threshold": 1}
    return {**config, "OPTIONS": {**ours, **options, "pool": pool}}


def redis_url() -> str | None:
    url = os.environ.get("REDIS_URL")
    if url and not url.startswith(("redis://", "rediss://", "unix://")):
        raise ImproperlyConfigured("REDIS_URL must begin with redis:// or rediss://")
    if url:
        _check_address("REDIS_URL", url)
        if not url.startswith("unix") and not re.fullmatch(r"/?\d*/?", urlsplit(url).path):
            raise ImproperlyConfigured("REDIS_URL must end with the database's number, as in /0")
    return url or None


def _check_address(name: str, url: str) -> None:
    """No part of it is ever quoted, since any part may be a piece of the password."""
    try:
        parts = urlsplit(url)
        parts.port  # noqa: B018 (raises unless it is a number)
    except ValueError:
        raise _unreadable(name) from None
    if "@" in parts.path + parts.fragment + parts.query.partition("=")[0]:
        raise _unreadable(name)


def _unreadable(name: str) -> ImproperlyConfigured:
    return ImproperlyConfigured(
        f"{name} cannot be read as an address. Check its port, and in a password write "
        "/ as %2F, ? as %3F, # as %23, [ as %5B and ] as %5D."
    )


def backup_dir(folder: Path) -> Path:
    given = os.environ.get("BBFLOOR_BACKUP_DIR")
    return Path(given).expanduser().absolute() if given else folder / "backups"


def backup_times() -> list[time]:
    given = os.environ.get("BBFLOOR_BACKUP_AT", "").strip() or "02:00"
    if given.lower() == "off":
        return []
    try:
        clocks = (each.split(":") for each in given.replace(",", " ").split() or [given])
        return sorted({time(int(hour), int(minute)) for hour, minute in clocks})
    except (ValueError, OverflowError):
        raise ImproperlyConfigured(
            f"BBFLOOR_BACKUP_AT: {given!r} is not a time. Write 02:00, or 02:00,14:00, or off."
        ) from None


def backup_days() -> int:
    given = os.environ.get("BBFLOOR_BACKUP_DAYS", "").strip() or "14"
    if not re.fullmatch(r"[1-9][0-9]{0,4}", given):
        raise ImproperlyConfigured(
            f"BBFLOOR_BACKUP_DAYS: {given!r} is not a number of days. Write a whole number from 1."
        )
    return int(given)


def time_zone() -> str:
    given = os.environ.get("BBFLOOR_TIME_ZONE")
    try:
        return ZoneInfo(given or tzlocal.get_localzone_name() or "UTC").key
    except (LookupError, ValueError, OSError):
        if given:
            raise ImproperlyConfigured(
                f"BBFLOOR_TIME_ZONE: {given!r} is not a time zone. Write it as Europe/Berlin."
            ) from None
        return "UTC"


def system_has_zone(zone: str) -> bool:
    system = Path("/usr/share/zoneinfo")
    return not system.exists() or (system / zone).exists()
