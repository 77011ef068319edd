"""Writing and opening the backup's ZIP file."""

import errno
import os
import shutil
import sqlite3
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

import msgspec
from django.conf import settings
from django.db import DEFAULT_DB_ALIAS, DatabaseError, connection, connections
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import Max
from django.utils import timezone

from bbfloor.environment import KEY_FILE
from bbfloor.failures import first_line, is_damage
from bbfloor.floor.models import Event
from bbfloor.floor.rows import one_moment
from bbfloor.lines.models import Line
from bbfloor.people.models import User, Worker
from bbfloor.server import pruning, startup
from bbfloor.server.backups import damage
from bbfloor.server.backups.tables import replace_rows, sqlite_file

FORMAT = 1
MANIFEST, DATABASE, UPLOADS = "bbfloor-backup.json", "database.sqlite3", "uploads"
FOLDERS = (UPLOADS, "fonts")
SCRATCH = ".bbfloor-"


class BadBackup(Exception):
    """The file is not a whole backup that this release can read."""


class Manifest(msgspec.Struct):
    format: int
    made_at: datetime | None = None


@dataclass(frozen=True)
class Backup:
    """One that is unpacked, checked and up to date."""

    path: Path
    alias: str  # of its database
    folder: Path
    made_at: datetime

    def contents(self) -> str:
        counts = {
            "Lines": Line.objects.using(self.alias).count(),
            "workers": Worker.objects.using(self.alias).count(),
            "users": User.objects.using(self.alias).count(),
            "events": Event.objects.using(self.alias).count(),
            "files": sum(len(_files(self.folder / name)) for name in FOLDERS),
        }
        return ", ".join(f"{what}: {count:,}" for what, count in counts.items())


def back_up(path: Path) -> str:
    """The site as of one moment. Returns what it holds.

    The file appears only when it is complete, and has been opened as a restore would open it.
    """
    with TemporaryDirectory(dir=path.parent, prefix=SCRATCH) as scratch:
        database, draft, made_at = Path(scratch, DATABASE), Path(scratch, "zip"), timezone.now()
        _copy_database(database)
        draft.touch(mode=0o600)
        with ZipFile(draft, "w", ZIP_DEFLATED, strict_timestamps=False) as archive:
            archive.writestr(MANIFEST, msgspec.json.encode(Manifest(FORMAT, made_at)))
            archive.write(database, DATABASE)
            # After the rows: an upload is stored before any row names it.
            for name, file in _site_files():
                with suppress(FileNotFoundError):  # it was deleted meanwhile
                    archive.write(file, name)
        database.unlink()
        with draft.open("r+b") as written:
            os.fsync(written.fileno())
        with opened(draft, Path(scratch)) as backup:
            contents = backup.contents()
        draft.replace(path)
    return contents


@contextmanager
def opened(path: Path, within: Path) -> Iterator[Backup]:
    """Raises `BadBackup`."""
    with TemporaryDirectory(dir=within, prefix=SCRATCH) as scratch:
        folder = Path(scratch)
        manifest = _unpack(path, folder)
        with sqlite_file(folder / DATABASE) as alias:
            _check(alias)
            startup.migrate(alias)
            made_at = manifest.made_at or Event.objects.using(alias).aggregate(at=Max("at"))["at"]
            yield Backup(
                path, alias, folder, made_at or datetime.fromtimestamp(path.stat().st_mtime, UTC)
            )


def folder_of(name: str) -> Path:
    return Path(settings.MEDIA_ROOT if name == UPLOADS else settings.DATA_DIR / name)


def _copy_database(path: Path) -> None:
    if connection.vendor == "sqlite":
        # A backup beside the database must not fill the disk that taps are written to.
        _require_room(path.parent, int(1.5 * startup.sqlite_path().stat().st_size))
        with closing(sqlite3.connect(startup.sqlite_path(), 20)) as source:
            source.execute("VACUUM INTO ?", [str(path)])
        return
    with sqlite_file(path) as alias:
        startup.migrate(alias)
        with one_moment():
            replace_rows(DEFAULT_DB_ALIAS, alias)


def _site_files() -> Iterator[tuple[str, Path]]:
    yield KEY_FILE, settings.DATA_DIR / KEY_FILE
    stray = set(pruning.stray_photos())
    for name in FOLDERS:
        for file in _files(root := folder_of(name)):
            if file not in stray:
                yield f"{name}/{file.relative_to(root).as_posix()}", file


def _files(folder: Path) -> list[Path]:
    return sorted(each for each in folder.rglob("*") if each.is_file())


def _unpack(path: Path, folder: Path) -> Manifest:
    try:
        with ZipFile(path) as archive:
            if not {MANIFEST, DATABASE} <= set(archive.namelist()):
                raise BadBackup("it is a ZIP file, but not a bbfloor backup")
            manifest = msgspec.json.decode(archive.read(MANIFEST), type=Manifest)
            if manifest.format != FORMAT:
                raise BadBackup(f"it has the format {manifest.format}; this release reads {FORMAT}")
            _require_room(folder, sum(each.file_size for each in archive.infolist()))
            archive.extractall(folder)
    except (BadZipFile, zlib.error, ValueError, EOFError, RuntimeError) as error:
        raise BadBackup(f"it is damaged or not a backup ({error})") from None
    return manifest


def _require_room(scratch: Path, size: int) -> None:
    if size > shutil.disk_usage(scratch).free:
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC), str(scratch.parent))


def _check(alias: str) -> None:
    try:
        damage.check_file(alias)
        if not MigrationRecorder(connections[alias]).applied_migrations():
            raise BadBackup("its database is empty")
        if unknown := startup.unknown_migration(alias):
            raise BadBackup(f"a later release made it (migration {unknown})")
    except DatabaseError as error:
        if not is_damage(error):
            raise
        raise BadBackup(f"its database is damaged ({first_line(error)})") from None
