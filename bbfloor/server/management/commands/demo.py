from contextlib import ExitStack
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import CommandError, CommandParser

from bbfloor.demo import benches, views
from bbfloor.demo.pace import at_pace
from bbfloor.demo.past import add_history
from bbfloor.demo.simulation import Simulation
from bbfloor.formats.samples import television
from bbfloor.people.models import User
from bbfloor.server import serving
from bbfloor.server.management.commands import serve
from bbfloor.setup.edits import install


class Command(serve.Command):
    help = "Serve a line with simulated workers, on scratch data that is deleted afterwards."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--line", type=Path, metavar="FILE", help="instead of the television")
        parser.add_argument(
            "--pace", type=float, metavar="SECONDS", help="for each item; default 6, television 9"
        )

    def execute(self, *args: Any, **options: Any) -> Any:
        if not settings.SCRATCH:
            raise CommandError("The demo needs its own scratch data: start it as `bbfloor demo`.")
        return super().execute(*args, **options)

    def handle(self, *args: Any, host: str, port: int, **options: Any) -> None:
        file, pace = options["line"], options["pace"]
        if pace is not None and not 1 <= pace <= 3600:
            raise CommandError(f"--pace must be from 1 to 3600 seconds, not {pace}")
        given = self.read_line(file) if file else television()
        pace = pace or (6 if file else 9)
        line, factor = at_pace(given, pace)
        with self.listen(host, port) as listener:
            row, _ = install(line, views.USERNAME)
            # A visitor's own line is seen to settle; the television is disturbed instead.
            add_history(row, pace, minutes_into_shift=0 if file else 3)
            others = [] if file else [benches.add_line(views.USERNAME)]
            User.objects.create_superuser(views.USERNAME)
            self.stdout.write(
                f"{line.title} is running with {len(line.workers)} simulated workers, "
                f"and its times divided by {factor:.3g}. Ctrl-C stops it."
            )
            for each in others:
                self.stdout.write(f"{each} runs too, with a press, a certified step and a trainee.")
            self.stdout.write(f"Sign in: {serving.address(listener)}{views.sign_in_path()}")
            with ExitStack() as crews:
                for each in (row, *others):
                    simulation = Simulation(each.pk, defects=not file and each is row)
                    crews.enter_context(simulation.running())
                self.serve(listener)
