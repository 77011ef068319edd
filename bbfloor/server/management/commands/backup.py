from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import CommandError, CommandParser
from django.utils import timezone

from bbfloor.failures import MAKE_ROOM, is_disk_full
from bbfloor.server import startup
from bbfloor.server.backups import BadBackup, back_up, folder
from bbfloor.server.backups.restoring import holds_data
from bbfloor.server.commands import Command as BaseCommand
from bbfloor.server.models import Upkeep


class Command(BaseCommand):
    help = "Write all of the site's data to one file. The site may keep running."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "file", type=Path, nargs="?", help="left out: a new file in the backup folder"
        )

    def handle(self, *args: Any, file: Path | None, **options: Any) -> None:
        self.require_site()
        file = file and file.absolute()
        began, where = timezone.now(), file.parent if file else settings.BACKUP_DIR
        Upkeep.current()  # so that the backup says which site it is of
        try:
            path = file or folder.new_path()
            if file and file.is_dir():
                raise CommandError(
                    f"{file} is a folder. Name a new file, such as {file / 'a.zip'}."
                )
            if file and file.exists():
                raise CommandError(
                    f"{file} exists already, and a backup never overwrites. Name a new file."
                )
            contents = back_up(path)
        except BadBackup as error:
            raise CommandError(
                f"The backup was not kept, because {error}. Run `bbfloor verify`."
            ) from None
        except Exception as error:
            if is_disk_full(error):
                raise CommandError(f"The disk of {where} is full. {MAKE_ROOM}") from None
            if isinstance(error, OSError) and str(error.filename).startswith(str(where)):
                raise CommandError(
                    f"No backup can be written in {where} ({error.strerror}). "
                    "Check that the folder is there, and that this user may write in it."
                ) from None
            raise
        Upkeep.objects.update(backed_up_at=began)
        if file is None:
            Upkeep.objects.exclude(backup_error="").update(backup_error="", backup_tried_at=None)
            folder.rotate(path)
        self.stdout.write(f"Backed up {startup.database_name()} to {path}. {contents}.")

    def require_site(self) -> None:
        if startup.has_tables():
            startup.prepare()
            if holds_data():
                return
        raise CommandError(
            f"There is nothing to back up: {startup.database_name()} holds no site. Run this as "
            "the server's user, with the same BBFLOOR_DATA_DIR and DATABASE_URL as the server."
        )
