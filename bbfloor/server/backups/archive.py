"""Writing and reading the backup's ZIP file."""

import json
import os
import shutil
import zlib
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from django.conf import settings
from django.core.management import call_command
from django.db import DEFAULT_DB_ALIAS, DatabaseError, connections
from django.db.migrations.loader import MigrationLoader

from bbfloor.floor.rows import one_moment
from bbfloor.server.backups.tables import replace_rows, sqlite_file

FORMAT = 1
MANIFEST, DATABASE, UPLOADS = "bbfloor-backup.json", "database.sqlite3", "uploads"


class BadBackup(Exception):
    """The file is not a whole backup that this release can read."""


def back_up(path: Path) -> None:
    """The site as of one moment. The file appears only when it is complete."""
    with TemporaryDirectory(dir=path.parent, prefix=".bbfloor-") as scratch:
        database, draft = Path(scratch, DATABASE), Path(scratch, "backup.zip")
        with sqlite_file(database) as alias:
            _migrate(alias)
            with one_moment():
                replace_rows(DEFAULT_DB_ALIAS, alias)
        draft.touch(mode=0o600)
        with ZipFile(draft, "w", ZIP_DEFLATED, strict_timestamps=False) as archive:
            archive.writestr(MANIFEST, json.dumps({"format": FORMAT}))
            archive.write(database, DATABASE)
            # After the rows: an upload is stored before any row names it.
            root = Path(settings.MEDIA_ROOT)
            for upload in sorted(root.rglob("*")):
                archive.write(upload, Path(UPLOADS, upload.relative_to(root)))
        with draft.open("r+b") as written:
            os.fsync(written.fileno())
        draft.replace(path)


def restore(path: Path, before_replacing: Callable[[], None] | None = None) -> None:
    """Replace all of the site's data, or raise `BadBackup` and change nothing."""
    with TemporaryDirectory(dir=settings.DATA_DIR, prefix=".restore-") as scratch:
        _unpack(path, Path(scratch))
        with sqlite_file(Path(scratch, DATABASE)) as alias:
            _require_known_migrations(alias)
            _migrate(alias)
            if before_replacing:
                before_replacing()
            if (uploads := Path(scratch, UPLOADS)).is_dir():
                shutil.copytree(uploads, settings.MEDIA_ROOT, dirs_exist_ok=True)
            replace_rows(alias, DEFAULT_DB_ALIAS)


def _unpack(path: Path, folder: Path) -> None:
    try:
        with ZipFile(path) as archive:
            if not {MANIFEST, DATABASE} <= set(archive.namelist()):
                raise BadBackup("it is a ZIP file, but not a bbfloor backup")
            if (manifest := json.loads(archive.read(MANIFEST))) != {"format": FORMAT}:
                raise BadBackup(f"it has the format {manifest}; this release reads {FORMAT}")
            if sum(each.file_size for each in archive.infolist()) > shutil.disk_usage(folder).free:
                raise BadBackup(f"there is no room to unpack it in {folder.parent}")
            archive.extractall(folder)
    except (BadZipFile, zlib.error, ValueError, EOFError, RuntimeError) as error:
        raise BadBackup(f"it is damaged or not a backup ({error})") from None


def _require_known_migrations(alias: str) -> None:
    try:
        loader = MigrationLoader(connections[alias])
    except DatabaseError as error:
        raise BadBackup(f"its database is damaged ({error})") from None
    if not loader.applied_migrations:
        raise BadBackup("its database is empty")
    if unknown := loader.applied_migrations.keys() - loader.disk_migrations.keys():
        raise BadBackup(f"a later release made it (migration {'.'.join(min(unknown))})")


def _migrate(alias: str) -> None:
    call_command("migrate", database=alias, verbosity=0, interactive=False, skip_checks=True)
