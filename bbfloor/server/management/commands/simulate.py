from argparse import ArgumentTypeError
from dataclasses import asdict
from typing import Any

from django.core.management import CommandParser

from bbfloor.brigade.line import Line
from bbfloor.planning.benches.search import with_marks
from bbfloor.planning.prediction import Prediction, Verdict, predict
from bbfloor.planning.simulator import simulate
from bbfloor.planning.start import Start
from bbfloor.server.commands import CrewCommand, numbers

_UNSETTLED = {
    Verdict.CYCLES: "none; hand-offs cycle around the shares, and nobody is held up",
    Verdict.BLOCKING: "none; this lineup never settles, and workers are blocked",
    Verdict.TRAVEL: "none; walking keeps this line from settling",
    Verdict.WAITING: "none; workers wait at stations, for whole steps or for a skill",
}


def _spares(text: str) -> dict[str, int]:
    found: dict[str, int] = {}
    for entry in filter(str.strip, text.split(",")):
        code, _, count = (each.strip() for each in entry.rpartition("="))
        if not code or not count.isdecimal() or code in found:
            raise ArgumentTypeError(f"{entry!r} must be BUFFER=COUNT, once for each buffer")
        found[code] = int(count)
    return found


def _at_benches(line: Line, start: Start, prediction: Prediction) -> dict[str, str]:
    if line.is_plain:
        return {}
    marks = zip(line.workers, start.marks or (), strict=False)
    names = (f"{line.route.steps[mark].step.name} ({each.code})" for each, mark in marks)
    return {
        "With uneven times": f"about {prediction.uneven_per_hour:.1f}",
        "Limit": f"{prediction.limit_per_hour:.2f}",
        **({"Left ready from": "; ".join(names)} if start.marks else {}),
    }


class Command(CrewCommand):
    help = "Simulate a line exactly, and predict where it balances."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--items", type=int, default=20)
        parser.add_argument("--positions", type=numbers, help="where each worker starts: 61,133")
        parser.add_argument("--spares", type=_spares, help="in the buffers at the start: A=1,B=2")

    def handle(self, *args: Any, **options: Any) -> None:
        line = self.read_crewed_line(options)
        start = with_marks(line, Start.placed(line, options["positions"], options["spares"]))
        run, prediction = simulate(line, options["items"], start), predict(line, start)
        if options["json"]:
            self.write_json({**asdict(prediction), **asdict(run), "marks": start.marks or ()})
            return
        if prediction.balance_point is None:
            balance = _UNSETTLED[prediction.verdict]
        else:
            points = ", ".join(f"{each:.1f}" for each in prediction.balance_point) or "no hand-off"
            balance = f"{points} of {line.route.work:g} s, after {prediction.items_to_settle} items"
        self.write_facts(
            {
                "Items": f"{len(run.completions)} in {run.completions[-1]:.1f} s",
                "Balance point": balance,
                "Items an hour": f"{prediction.items_per_hour:.2f}, "
                f"{1 - prediction.loss:.1%} of the full rate",
                **_at_benches(line, start, prediction),
                "Time": ", ".join(
                    f"{share:.1%} {name.replace('_', ' ')}"
                    for name, share in asdict(prediction.effort).items()
                ),
                "Starvations": run.starvations,
                "Spares": ", ".join(f"{code}={n}" for code, n in run.spares.items()) or "none",
            }
        )
