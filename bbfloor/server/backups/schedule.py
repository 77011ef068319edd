"""When a backup is due, starting it, and how the site's backups stand."""

import logging
import subprocess
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, time, timedelta, tzinfo
from typing import IO

from django.conf import settings
from django.utils import timezone

from bbfloor import children
from bbfloor.server.backups import folder
from bbfloor.server.backups.restoring import holds_data
from bbfloor.server.models import Upkeep
from bbfloor.site import Site

logger = logging.getLogger(__name__)

RETRY = timedelta(minutes=30)
SIGN_OF_LIFE = timedelta(seconds=20)  # from the server that is making one
SILENCE = timedelta(minutes=2)  # after which that server is taken to be dead
LATE = timedelta(hours=26)


@dataclass(frozen=True)
class Standing:
    last_good: datetime | None
    error: str
    under_way: bool
    late: bool


def standing() -> Standing:
    upkeep, now = Upkeep.current(), timezone.now()
    last_good = upkeep.backed_up_at
    late = bool(settings.BACKUP_TIMES and last_good and now - last_good > LATE)
    return Standing(
        last_good, upkeep.backup_error, _is_running(upkeep, now) or upkeep.backup_wanted, late
    )


def ask_for_one() -> None:
    Upkeep.objects.filter(pk=Upkeep.current().pk).update(backup_wanted=True)


def last_due(now: datetime, times: Sequence[time], zone: tzinfo) -> datetime:
    today = now.astimezone(zone).date()
    days = (today - timedelta(days=1), today)
    moments = (datetime.combine(day, at, zone).astimezone(UTC) for day in days for at in times)
    return max(each for each in moments if each <= now)


def is_due(upkeep: Upkeep, now: datetime) -> bool:
    """One that was missed, as on a PC that is off at night, is made as soon as it can be."""
    if _is_running(upkeep, now):
        return False
    if upkeep.backup_wanted:
        return True
    tried_at = upkeep.backup_tried_at
    if not settings.BACKUP_TIMES or (
        upkeep.backup_error and tried_at and abs(now - tried_at) < RETRY
    ):
        return False
    due_at = last_due(now, settings.BACKUP_TIMES, Site.current().zone)
    return not any(due_at <= each.made_at <= now for each in folder.kept()) and holds_data()


def _is_running(upkeep: Upkeep, now: datetime) -> bool:
    tried_at = upkeep.backup_tried_at
    return bool(tried_at and not upkeep.backup_error and abs(now - tried_at) < SILENCE)


class Backups:
    """Each is made by `bbfloor backup` in a process of its own, so that it slows no tap."""

    def __init__(self) -> None:
        self._making: tuple[subprocess.Popen[bytes], IO[bytes]] | None = None

    def tend(self) -> bool:
        """True while one is being made."""
        upkeep, now = Upkeep.current(), timezone.now()
        row = Upkeep.objects.filter(backup_tried_at=upkeep.backup_tried_at)
        if self._making is None:
            # The condition lets only one of several servers begin.
            if is_due(upkeep, now) and row.update(
                backup_tried_at=now, backup_wanted=False, backup_error=""
            ):
                errors = tempfile.TemporaryFile()  # noqa: SIM115 (closed when the process has ended)
                self._making = children.start("bbfloor", "backup", errors=errors), errors
        elif self._making[0].poll() is not None:
            self._finish(*self._making)
        elif not upkeep.backup_tried_at or now - upkeep.backup_tried_at > SIGN_OF_LIFE:
            row.update(backup_tried_at=now)
        return self._making is not None

    def stop(self) -> None:
        if self._making:
            (process, errors), self._making = self._making, None
            process.terminate()
            with errors, suppress(subprocess.TimeoutExpired):
                process.wait(1)
            process.kill()
            Upkeep.objects.update(backup_tried_at=None)

    def _finish(self, process: subprocess.Popen[bytes], errors: IO[bytes]) -> None:
        errors.seek(0)
        said = errors.read().decode(errors="replace").strip().rpartition("\n")[2]
        if process.returncode:
            cause = said.removeprefix("CommandError: ") or f"It ended with {process.returncode}."
            logger.error("The backup failed: %s", cause)
            Upkeep.objects.update(backup_tried_at=timezone.now(), backup_error=cause)
        else:
            logger.info("A backup was made in %s", settings.BACKUP_DIR)
            Upkeep.objects.update(backup_tried_at=None)
        errors.close()
        self._making = None
