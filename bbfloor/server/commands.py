"""What the management commands share."""

import json
from argparse import ArgumentTypeError
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser
from django.utils import timezone

from bbfloor.brigade.errors import InvalidLine, Refused
from bbfloor.brigade.line import Line, Worker
from bbfloor.failures import Failure
from bbfloor.server import startup
from bbfloor.server.options import add_reading_flags, refusal_of, upload_of


class Command(BaseCommand):
    """Reports bad input as a message and a failing exit status, without a traceback."""

    requires_system_checks = []

    def create_parser(self, prog_name: str, subcommand: str, **options: Any) -> CommandParser:
        parser = super().create_parser(prog_name, subcommand, **options)
        if parser.called_from_command_line:
            see = f"See `{prog_name} {subcommand} --help`."
            parser.error = lambda message: parser.exit(2, f"Error: {message}. {see}\n")  # type: ignore[method-assign]
        return parser

    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            self.prepare()
            return super().execute(*args, **options)
        except (InvalidLine, Refused, Failure) as error:
            raise CommandError(str(error)) from None

    def prepare(self) -> None:
        """What has to hold before `handle`."""

    def read_line(self, path: Path, options: Mapping[str, Any] | None = None) -> Line:
        seen = upload_of(path, options or {}).read()
        if seen.line is None:
            raise refusal_of(path, seen.problems)
        self.note(*seen.notes)
        return seen.line

    def note(self, *notes: str) -> None:
        for note in notes:
            self.stderr.write(note, style_func=str)

    def write_json(self, data: object) -> None:
        self.stdout.write(json.dumps(data, indent=2))


class FileCommand(Command):
    """Answers a question about a file, and needs no database."""

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, help="in any format that bbfloor reads")
        parser.add_argument("--json", action="store_true", help="print one JSON object")
        add_reading_flags(parser)

    def write_facts(self, facts: Mapping[str, object]) -> None:
        width = max(map(len, facts))
        for name, value in facts.items():
            self.stdout.write(f"{name:{width}}  {value}")

    @contextmanager
    def progress(self) -> Iterator[Callable[[float], None] | None]:
        """Shown on a terminal only."""
        if not self.stderr.isatty():
            yield None
            return
        yield lambda share: self.stderr.write(f"\r{share:4.0%}", style_func=str, ending="")
        self.stderr.write("\r    \r", style_func=str, ending="")


class CrewCommand(FileCommand):
    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--speeds", type=numbers, help="instead of the file's lineup: 0.8,1.2")

    def read_crewed_line(self, options: Mapping[str, Any]) -> Line:
        line, speeds = self.read_line(options["file"], options), options["speeds"]
        if not speeds and not line.workers:
            self.note("The file lists no workers, so there is one at standard pace. See --speeds.")
            speeds = [1.0]
        if speeds:
            if line.skills:
                self.note("Workers who are given by their speed have every skill.")
            skills = line.needed(line.skills)
            workers = (Worker(f"w{n}", speed, skills=skills) for n, speed in enumerate(speeds, 1))
            return replace(line, workers=tuple(workers))
        today = timezone.localdate().isoformat()
        for worker in line.workers:
            for skill, day in sorted({*worker.until} - {*worker.on(today).until}):
                self.note(f"The skill {skill!r} of worker {worker.code!r} ended on {day}.")
        return replace(line, workers=tuple(worker.on(today) for worker in line.workers))


def numbers(text: str) -> list[float]:
    try:
        return [float(each) for each in text.split(",")]
    except ValueError:
        raise ArgumentTypeError(f"{text!r} must be numbers with commas between them") from None


class DatabaseCommand(Command):
    """Brings the database up to date first, so it works on a new data folder."""

    def prepare(self) -> None:
        startup.prepare()
