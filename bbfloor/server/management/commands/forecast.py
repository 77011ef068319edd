from dataclasses import asdict
from typing import Any

from django.core.management import CommandParser

from bbfloor.planning.benches.search import with_marks
from bbfloor.planning.forecast import forecast
from bbfloor.planning.start import Start
from bbfloor.server.commands import CrewCommand


class Command(CrewCommand):
    help = "Forecast how many items a line makes when step times vary."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--hours", type=float, default=8)
        parser.add_argument("--runs", type=int, default=1000)
        parser.add_argument("--cv", type=float, default=0.3, help="of the work in each step")
        parser.add_argument("--seed", type=int, default=0)
        parser.add_argument("--target", type=int, help="also give the chance of this many items")

    def handle(self, *args: Any, **options: Any) -> None:
        line = self.read_crewed_line(options)
        given = {name: options[name] for name in ("hours", "runs", "cv", "seed", "target")}
        start = with_marks(line, Start.placed(line))
        with self.progress() as progress:
            result = forecast(line, start=start, progress=progress, **given)
        if options["json"]:
            self.write_json(asdict(result))
            return
        items = result.items
        facts = {"Items": f"{items.mean:.1f}; P10 {items.p10}, P50 {items.p50}, P90 {items.p90}"}
        if result.target_chance is not None:
            facts[f"Chance of {options['target']}"] = f"{result.target_chance:.0%}"
        for number, band in enumerate(result.handoffs, 1):
            if band:
                facts[f"Hand-off {number}"] = f"{band.p10:.1f} to {band.p90:.1f} s"
        self.write_facts(facts)
