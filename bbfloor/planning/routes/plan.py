"""Plan a route by a named method."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum

from bbfloor.brigade.line import Line
from bbfloor.brigade.route import Route
from bbfloor.planning.routes.budget import Budget
from bbfloor.planning.routes.floor import Floor, metres


class Method(StrEnum):
    POSTORDER = "postorder"
    SHORTEST = "shortest"
    LARGE_ARCS = "large-arcs"


@dataclass(frozen=True, slots=True)
class Plan:
    route: Route
    metres: float
    proven_optimal: bool  # among postorders for POSTORDER, all routes for SHORTEST; else never


def plan_route(
    line: Line,
    method: Method,
    seconds: float = 20,
    progress: Callable[[float], object] | None = None,
) -> Plan:
    """`progress` is given a fraction that never falls and ends at 1. It may raise to cancel."""
    method = Method(method)
    budget = Budget.of(seconds, progress)
    # Only now, so that reading a line file does not pay for numpy.
    from bbfloor.planning.routes import methods

    planner = {
        Method.POSTORDER: methods.postorder,
        Method.SHORTEST: methods.shortest,
        Method.LARGE_ARCS: methods.large_arcs,
    }[method]
    floor = Floor(line)
    order, proven = planner(floor, budget)
    route = floor.route(order)
    budget.finish()
    return Plan(route, metres(line, route.order), proven)
