from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import CommandError, CommandParser
from django.utils import timezone

from bbfloor.lines.models import Line
from bbfloor.people.models import User, Worker
from bbfloor.server.backups import BadBackup, back_up, restore
from bbfloor.server.commands import DatabaseCommand


class Command(DatabaseCommand):
    help = "Load a backup into SQLite or PostgreSQL, whichever it was made from."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument(
            "--replace", action="store_true", help="the site's own data is backed up, then replaced"
        )

    def handle(self, *args: Any, file: Path, replace: bool, **options: Any) -> None:
        in_use = any(model.objects.exists() for model in (Line, User, Worker))
        if in_use and not replace:
            raise CommandError("This site holds data already. Add --replace to replace it.")
        try:
            restore(file, before_replacing=self.keep_present_data if in_use else None)
        except BadBackup as error:
            raise CommandError(f"{file} was not restored: {error}.") from None
        except OSError as error:
            raise CommandError(f"{file} was not restored: {error.strerror}.") from None
        self.stdout.write(f"Restored {file}. Lines: {Line.objects.count()}.")

    def keep_present_data(self) -> None:
        kept = settings.DATA_DIR / f"before-restore-{timezone.now():%Y%m%d-%H%M%S-%f}.zip"
        back_up(kept)
        self.note(f"The data that is being replaced is kept in {kept}.")
