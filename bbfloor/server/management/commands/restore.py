from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import CommandError, CommandParser
from django.utils import timezone

from bbfloor.server.backups import BadBackup, back_up, restore
from bbfloor.server.commands import Command as BaseCommand


class Command(BaseCommand):
    help = "Load a backup into SQLite or PostgreSQL, also over a damaged database."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument(
            "--replace",
            action="store_true",
            help="the site's own data is kept aside, then replaced",
        )
        parser.add_argument(
            "--moved",
            action="store_true",
            help="the old site was stopped before this backup, so no number has to be left out",
        )

    def handle(self, *args: Any, file: Path, replace: bool, moved: bool, **options: Any) -> None:
        self.kept: Path | None = None
        try:
            said = restore(file, self.keep_present_data, replace=replace, moved=moved)
        except BadBackup as error:
            raise CommandError(f"{file} was not restored: {error}. Try another backup.") from None
        if self.kept:
            self.note(f"The data that was replaced is kept in {self.kept}.")
        self.stdout.write("\n".join(said))

    def keep_present_data(self) -> None:
        self.kept = settings.DATA_DIR / f"before-restore-{timezone.now():%Y%m%d-%H%M%S-%f}.zip"
        back_up(self.kept)
