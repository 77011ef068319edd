"""Reads the environment variables that configure an installation."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import dj_database_url
import platformdirs
import tzlocal
from django.core.exceptions import ImproperlyConfigured

DATABASE_THREADS = 4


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
    path, key = folder / "secret-key", secrets.token_urlsafe(48)
    with suppress(OSError):
        if not path.exists():
            _create_whole(path, key)
    with suppress(OSError):
        return path.read_text().strip()
    return key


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
    config = dict(dj_database_url.parse(url))
    # Left to itself, the pool waits ever longer between tries while the database is away.
    pool = {"min_size": 2, "max_size": DATABASE_THREADS + 12, "timeout": 3, "reconnect_timeout": 1}
    options: Any = config.get("OPTIONS") or {}
    return {**config, "OPTIONS": {"connect_timeout": 5, **options, "pool": pool}}


def time_zone() -> str:
    given = os.environ.get("BBFLOOR_TIME_ZONE")
    try:
        return ZoneInfo(given or tzlocal.get_localzone_name() or "UTC").key
    except (ZoneInfoNotFoundError, ValueError):
        if given:
            raise ImproperlyConfigured(f"BBFLOOR_TIME_ZONE: {given!r} is no time zone") from None
        return "UTC"
