from typing import Any

from django.core.management import CommandError, CommandParser

from bbfloor.floor.publishing import in_force
from bbfloor.formats.linefile import to_data
from bbfloor.lines.models import Line
from bbfloor.server.commands import DatabaseCommand


class Command(DatabaseCommand):
    help = "Print the version of a line that is in force, with its lineup, as a line file."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("code")
        parser.add_argument("--json", action="store_true", help="the output is always JSON")

    def handle(self, *args: Any, code: str, **options: Any) -> None:
        lines = {line.code: line for line in Line.objects.all()}
        if code not in lines:
            raise CommandError(f"There is no line {code!r}. Stored: {', '.join(lines) or 'none'}.")
        self.write_json(to_data(in_force(lines[code])))
