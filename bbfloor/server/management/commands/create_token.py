from typing import Any

from django.core.exceptions import ValidationError
from django.core.management import CommandError, CommandParser
from django.db import transaction

from bbfloor.lines.models import Line
from bbfloor.people.credentials import save_with_secret
from bbfloor.people.models import Role, Token, Worker
from bbfloor.server.commands import DatabaseCommand


class Command(DatabaseCommand):
    help = "Print a new API token. It is shown only this once."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name", help="for the worker role, the worker's code")
        parser.add_argument("--role", choices=Role.values, default=Role.SUPERVISOR.value)
        parser.add_argument(
            "--line", action="append", default=[], help="limit it to this line; may be repeated"
        )

    def handle(self, *args: Any, name: str, role: str, line: list[str], **options: Any) -> None:
        lines = list(Line.objects.filter(code__in=line))
        if unknown := set(line) - {each.code for each in lines}:
            raise CommandError(f"--line: there is no line {min(unknown)!r}.")
        if lines and role == Role.ADMIN:
            raise CommandError("--line: an admin has all lines.")
        worker = _worker(name, lines) if role == Role.WORKER else None
        token = Token(name=name, role=role, worker=worker, all_lines=not lines)
        try:
            token.full_clean()
        except ValidationError as error:
            raise CommandError(f"name: {' '.join(error.messages)}") from None
        with transaction.atomic():
            secret = save_with_secret(token)
            token.lines.set(lines)
        self.note(f"The token for {name}, with the {role} role. Keep it: it is not shown again.")
        self.stdout.write(secret)


def _worker(code: str, lines: list[Line]) -> Worker:
    workers = Worker.objects.filter(code=code)
    found = list(workers.filter(line__in=lines) if lines else workers)
    if not found:
        raise CommandError(f"A worker's token is named by their code, and no worker has {code!r}.")
    if len(found) > 1:
        raise CommandError(f"Several workers have the code {code!r}: add --line.")
    return found[0]
