from pathlib import Path
from typing import Any

from django.core.management import CommandParser

from bbfloor.formats.linefile import to_data
from bbfloor.server import commands


class Command(commands.Command):
    help = "Print a file in any format that bbfloor reads as a line file."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--json", action="store_true", help="the output is always JSON")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        self.write_json(to_data(self.read_line(file)))
