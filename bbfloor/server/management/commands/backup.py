from pathlib import Path
from typing import Any

from django.core.management import CommandError, CommandParser

from bbfloor.server.backups import back_up
from bbfloor.server.commands import DatabaseCommand


class Command(DatabaseCommand):
    help = "Write the database and the uploads to one file. The site may keep running."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        if file.exists():
            raise CommandError(f"{file} exists already, and a backup never overwrites.")
        try:
            back_up(file)
        except OSError as error:
            raise CommandError(f"{file} cannot be written: {error.strerror}") from None
        self.stdout.write(f"Backed up to {file}.")
