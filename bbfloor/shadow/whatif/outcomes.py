"""The answers to planning questions, as pages and the API get them."""

from dataclasses import replace
from typing import Any, Self

from msgspec import Struct

from bbfloor.brigade.line import Line
from bbfloor.brigade.skills import can_finish
from bbfloor.history.retention.names import Veil
from bbfloor.lines.outline import SubassemblyOutline, outline
from bbfloor.planning.benches.advice import Rival
from bbfloor.planning.benches.search import choose_marks
from bbfloor.planning.effort import Effort
from bbfloor.planning.prediction import Prediction, Verdict, predict
from bbfloor.planning.routes import Method, metres
from bbfloor.planning.start import Start
from bbfloor.planning.zones import Zone
from bbfloor.site import STANDARD_SPEED

SHIFT_HOURS = 8.0


class CrewMember(Struct):
    code: str
    speed: float


class Outcome(Struct):
    """The long run of one route with one lineup. `verdict` is null with no workers.

    Where there is an `uneven_per_hour`, as in a prediction, a shift's items and gains go by it.
    """

    route: tuple[str, ...]
    metres: float
    work: float
    subassemblies: list[SubassemblyOutline]
    workers: list[CrewMember]
    verdict: Verdict | None = None
    balance_point: tuple[float, ...] | None = None
    items_per_hour: float = 0.0
    full_items_per_hour: float = 0.0
    items_per_shift: float = 0.0
    items_to_settle: int | None = None
    shares: tuple[float, ...] = ()
    loss: float = 0.0
    effort: Effort | None = None
    limit_per_hour: float | None = None
    uneven_per_hour: float | None = None

    @property
    def expected_per_hour(self) -> float:
        return self.uneven_per_hour or self.items_per_hour

    @classmethod
    def of(cls, line: Line, hours: float = SHIFT_HOURS) -> Self:
        order, found = line.route.order, dict[str, Any]()
        crew = [CrewMember(each.code, each.speed) for each in line.workers]
        if crew:
            result = predict(line) if line.is_plain else _at_benches(line)
            found = {name: getattr(result, name) for name in result.__dataclass_fields__}
            found["items_per_shift"] = (result.uneven_per_hour or result.items_per_hour) * hours
        drawn = outline(line)
        return cls(order, metres(line, order), drawn.work, drawn.subassemblies, crew, **found)


def _at_benches(line: Line) -> Prediction:
    """With the marks that the floor would get, and the trial's more exact rate."""
    if not can_finish(line, line.workers):
        return predict(line)
    choice = choose_marks(line)
    result = predict(line, replace(Start.placed(line), marks=choice.marks))
    return replace(result, uneven_per_hour=min(choice.items_per_hour, result.limit_per_hour or 0))


class RouteAnswer(Struct):
    """`proven_optimal` is among postorders for `postorder`, and among all routes for `shortest`."""

    method: Method
    route: tuple[str, ...]
    metres: float
    proven_optimal: bool
    outcome: Outcome


class WhatIfAnswer(Struct):
    """`gain` is the change in output as a share of today's; null if today makes nothing."""

    today: Outcome
    changed: Outcome
    gain: float | None


class RatedLineup(Struct):
    workers: tuple[str, ...]
    items_per_hour: float
    verdict: Verdict


class LineupAnswer(Struct):
    """`best` is `present` unless a change pays. `loss` is a share of the best one's output."""

    best: RatedLineup
    present: RatedLineup
    loss: float
    proven_optimal: bool
    tried: int


class ZonesAnswer(Struct):
    """`gain` is the brigade's over the zones.

    On a line with stations, whole steps or skills it is `fair`'s. On any other it is at standard
    times, and assumes that a step can be handed over midway.
    """

    zones: tuple[Zone, ...]
    cycle_seconds: float
    items_per_hour: float
    proven_optimal: bool
    brigade: Outcome
    gain: float
    fair: Rival | None = None


def veiled(answer: Any, veil: Veil) -> Any:
    """An answer as JSON, in which no share of the work or speed is anyone's, unless it may be."""
    if veil.per_person or answer is None:
        return answer
    shown, places = dict(answer), {}
    for key in {"outcome", "today", "changed", "brigade"} & answer.keys():
        codes = [each["code"] for each in answer[key]["workers"]]
        places = dict(zip(codes, veil.crew(codes), strict=True))
        crew = [{"code": place, "speed": STANDARD_SPEED} for place in places.values()]
        shown[key] = {**answer[key], "workers": crew}
    if "cycle_seconds" in answer:
        shown["zones"] = [{**each, "worker": places[each["worker"]]} for each in answer["zones"]]
    if "remedies" in answer:  # what one person would add tells how fast they are
        shown["remedies"] = [{**each, "worker": None} for each in answer["remedies"]]
    return shown
