"""The folder of the site's own backups, and how many of them are kept."""

import re
import shutil
import time
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from django.conf import settings
from django.utils import timezone

from bbfloor.server.backups.archive import SCRATCH
from bbfloor.server.models import Upkeep

NAME = re.compile(r"bbfloor-(\d{8}-\d{6})Z-([0-9a-f]{8})\.zip")
_TIME = "%Y%m%d-%H%M%S"
_ABANDONED_SECONDS = 24 * 3600


@dataclass(frozen=True, order=True)
class Kept:
    made_at: datetime
    path: Path
    size: int
    site: str


def new_path() -> Path:
    folder: Path = settings.BACKUP_DIR
    # Not its parents: a share that is not mounted must be an error, and no folder on this disk.
    folder.mkdir(mode=0o700, exist_ok=True)
    return folder / f"bbfloor-{timezone.now().astimezone(UTC):{_TIME}}Z-{_site()}.zip"


def of_any_site() -> list[Kept]:
    """Newest first."""
    found, paths = [], []
    with suppress(OSError):  # the next backup will say what is wrong with the folder
        paths = list(settings.BACKUP_DIR.iterdir())
    for path in paths:
        with suppress(OSError, ValueError):
            if named := NAME.fullmatch(path.name):
                made_at = datetime.strptime(named[1], _TIME).replace(tzinfo=UTC)
                found.append(Kept(made_at, path, path.stat().st_size, named[2]))
    return sorted(found, reverse=True)


def kept() -> list[Kept]:
    """This site's own, so that neither a new database nor another site pushes out good ones."""
    site = _site()
    return [each for each in of_any_site() if each.site == site]


def rotate(newest: Path) -> None:
    """By the days on which backups were made, so that a time without any costs none."""
    found = kept()
    days = sorted({each.made_at.date() for each in found})[-settings.BACKUP_DAYS :]
    for each in found:
        if each.made_at.date() not in days and each.path != newest:
            each.path.unlink(missing_ok=True)
    for scratch in settings.BACKUP_DIR.glob(f"{SCRATCH}*"):
        if scratch.stat().st_mtime < time.time() - _ABANDONED_SECONDS:
            shutil.rmtree(scratch, ignore_errors=True)


def _site() -> str:
    return Upkeep.current().site.hex[:8]
