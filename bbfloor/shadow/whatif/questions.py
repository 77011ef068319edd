"""What can be asked about a line, and how each question splits into pieces. No I/O.

`split` checks a question and says, for each of its pieces, whether it may take long. `work` does
one piece. `gather` gets all pieces' results, in order and as plain JSON values.
"""

from collections.abc import Callable
from dataclasses import replace
from math import ceil
from typing import Annotated, Any

import msgspec
from msgspec import Meta, Struct

from bbfloor.brigade.errors import Refused
from bbfloor.brigade.line import Line
from bbfloor.brigade.skills import can_finish, crew_problems, orderable
from bbfloor.planning import lineups
from bbfloor.planning.benches.advice import advise, rival_of
from bbfloor.planning.benches.long_run import HUMAN_CV
from bbfloor.planning.benches.search import choose_lineup, choose_marks
from bbfloor.planning.prediction import BUDGET, predict
from bbfloor.planning.routes import Method, plan_route
from bbfloor.planning.zones import best_zones
from bbfloor.shadow.whatif import outcomes
from bbfloor.shadow.whatif.outcomes import Outcome
from bbfloor.shadow.whatif.scenarios import Scenario

MAX_SECONDS = 60
LINEUPS_A_PIECE = 6
# Up to these sizes a route and zones are found in a fraction of a second.
FEW_SUBASSEMBLIES = 15
FEW_WORKERS = 8

Progress = Callable[[float], object]


class RouteQuestion(Struct, forbid_unknown_fields=True):
    """`seconds` is the most that a search may take."""

    method: Method
    seconds: Annotated[float, Meta(ge=0, le=MAX_SECONDS)] = 5.0

    def split(self, today: Line) -> list[bool]:
        return [len(today.tree) > FEW_SUBASSEMBLIES]

    def work(self, today: Line, piece: int, progress: Progress) -> object:
        plan = plan_route(today, self.method, self.seconds, progress)
        outcome = Outcome.of(replace(today, route=plan.route))
        return outcomes.RouteAnswer(
            self.method, plan.route.order, plan.metres, plan.proven_optimal, outcome
        )

    def gather(self, today: Line, results: list[Any]) -> object:
        return results[0]


class WhatIfQuestion(Scenario, kw_only=True):
    """What is left out stays as it is today. `hours` is the working time of a shift."""

    hours: Annotated[float, Meta(gt=0, le=24)] = outcomes.SHIFT_HOURS

    def split(self, today: Line) -> list[bool]:
        return [False] if self.line(today) == today else [False, False]

    def work(self, today: Line, piece: int, progress: Progress) -> object:
        return Outcome.of(self.line(today) if piece else today, self.hours)

    def gather(self, today: Line, results: list[Any]) -> object:
        before, after = msgspec.convert([results[0], results[-1]], list[Outcome])
        now = before.expected_per_hour
        gain = after.expected_per_hour / now - 1 if now else None
        return outcomes.WhatIfAnswer(before, after, gain)


class LineupQuestion(Scenario):
    """The best order of these workers on this route. What is left out stays as it is today."""

    def split(self, today: Line) -> list[bool]:
        line = _able(self.line(today))
        if not line.is_plain:
            return [True]
        return [False] * ceil(len(lineups.candidates(line)) / LINEUPS_A_PIECE)

    def work(self, today: Line, piece: int, progress: Progress) -> object:
        line, first = self.line(today), piece * LINEUPS_A_PIECE
        if not line.is_plain:
            return _lineup_at_benches(line)
        share = lineups.candidates(line)[first : first + LINEUPS_A_PIECE]
        return [lineups.evaluate(line, workers) for workers in share]

    def gather(self, today: Line, results: list[Any]) -> object:
        if not today.is_plain:
            return results[0]
        rated = [
            each for share in msgspec.convert(results, list[list[lineups.Lineup]]) for each in share
        ]
        advice = lineups.pick(self.line(today), rated)
        best, present = (
            outcomes.RatedLineup(tuple(each.workers), each.items_per_hour, each.verdict)
            for each in (advice.best, advice.present)
        )
        return outcomes.LineupAnswer(best, present, advice.loss, advice.proven_optimal, len(rated))


class ZonesQuestion(Scenario):
    """Fixed zones for these workers on this route. What is left out stays as it is today."""

    def split(self, today: Line) -> list[bool]:
        return [len(_able(self.line(today)).workers) > FEW_WORKERS]

    def work(self, today: Line, piece: int, progress: Progress) -> object:
        line = self.line(today)
        best, brigade = best_zones(line), Outcome.of(line)
        runs = not line.is_plain and brigade.items_per_hour
        fair = rival_of(choose_marks(line), HUMAN_CV) if runs else None
        return outcomes.ZonesAnswer(
            zones=best.zones,
            cycle_seconds=best.cycle_seconds,
            items_per_hour=best.items_per_hour,
            proven_optimal=best.proven_optimal,
            brigade=brigade,
            gain=fair.gain if fair else brigade.items_per_hour / best.items_per_hour - 1,
            fair=fair,
        )

    def gather(self, today: Line, results: list[Any]) -> object:
        return results[0]


class AdviceQuestion(Scenario, kw_only=True):
    """`cv` is how much a step's time varies. What is left out stays as it is today."""

    cv: Annotated[float, Meta(ge=0, le=1)] = HUMAN_CV

    def split(self, today: Line) -> list[bool]:
        _crewed(self.line(today))
        return [True]

    def work(self, today: Line, piece: int, progress: Progress) -> object:
        return advise(self.line(today), self.cv)

    def gather(self, today: Line, results: list[Any]) -> object:
        return results[0]


Question = RouteQuestion | WhatIfQuestion | LineupQuestion | ZonesQuestion | AdviceQuestion

KINDS: dict[str, type[Question]] = {
    "route": RouteQuestion,
    "what-if": WhatIfQuestion,
    "lineup": LineupQuestion,
    "zones": ZonesQuestion,
    "advice": AdviceQuestion,
}


def kind_of(question: Question) -> str:
    return next(name for name, kind in KINDS.items() if isinstance(question, kind))


def singles_out(question: Question, today: Line) -> bool:
    """Would its answer tell how fast someone is?"""
    if isinstance(question, ZonesQuestion):
        return True
    if not isinstance(question, Scenario) or question.workers is None:
        return False
    same_crew = {each.code for each in question.workers} == {each.code for each in today.workers}
    return not same_crew or any(
        x.speed is not None or x.skills is not None for x in question.workers
    )


def _lineup_at_benches(line: Line) -> outcomes.LineupAnswer:
    def rated(order: Line, rate: float) -> outcomes.RatedLineup:
        verdict = predict(order, budget=BUDGET // 10).verdict
        return outcomes.RatedLineup(tuple(each.code for each in order.workers), rate, verdict)

    found = choose_lineup(line)
    now, most = found.present.items_per_hour if found.present else 0.0, found.best.items_per_hour
    best, present = rated(found.best.line, most), rated(line, now)
    return outcomes.LineupAnswer(best, present, 1 - now / most, False, found.tried)


def _able(line: Line) -> Line:
    if not can_finish(_crewed(line), line.workers) and not orderable(line, line.workers):
        raise Refused("missing_skill", crew_problems(line)[0])
    return line


def _crewed(line: Line) -> Line:
    if not line.workers:
        raise Refused("no_workers", "Nobody is in the lineup.")
    return line
