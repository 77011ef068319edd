"""What the planning pages start from."""

from collections.abc import Iterable

from msgspec import Struct

from bbfloor.brigade.line import Worker
from bbfloor.lines import models
from bbfloor.lines.outline import Outline, outline
from bbfloor.lines.versions import published
from bbfloor.planning.routes import metres
from bbfloor.planning.routes.floor import Floor
from bbfloor.plans.applying import route_obstacle
from bbfloor.plans.present import present


class NamedWorker(Struct):
    code: str
    name: str
    speed: float


class PlanOverview(Struct):
    """`workers` is the lineup, and `others` are free to join it.

    `next_route` takes over when the line has run dry. `route_obstacle` says why no route can be
    published now.
    """

    basis: str
    version: int
    outline: Outline
    metres: float
    has_floor_plan: bool
    walk_speed: float | None
    workers: list[NamedWorker]
    others: list[NamedWorker]
    next_route: tuple[str, ...] | None
    route_obstacle: str | None


def overview(row: models.Line) -> PlanOverview:
    now = present(row.pk)
    number, line = published(now.version_id)
    obstacle = route_obstacle(row, now)
    same_tree = now.waiting and now.waiting.tree == line.tree
    return PlanOverview(
        basis=now.basis,
        version=number,
        outline=outline(line),
        metres=metres(line, line.route.order),
        has_floor_plan=Floor(line).has_plan,
        walk_speed=line.walk_speed,
        workers=_named(now.crew),
        others=_named(now.others),
        next_route=now.waiting.route.order if now.waiting and same_tree else None,
        route_obstacle=obstacle.detail if obstacle else None,
    )


def _named(workers: Iterable[Worker]) -> list[NamedWorker]:
    return [NamedWorker(each.code, each.name or each.code, each.speed) for each in workers]
