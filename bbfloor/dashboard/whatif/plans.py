"""Putting a plan in force: all of it, or none."""

from collections.abc import Sequence

from msgspec import Struct

from bbfloor.brigade.errors import InvalidLine, Refused
from bbfloor.brigade.line import Worker
from bbfloor.floor.models import Floor
from bbfloor.floor.publishing import line_up
from bbfloor.lines import models
from bbfloor.lines.drafts import read_draft
from bbfloor.lines.versions import published
from bbfloor.setup import edits
from bbfloor.shadow.whatif.present import Present, present
from bbfloor.shadow.whatif.scenarios import Scenario, rerouted
from bbfloor.transactions import brief


class PlanChange(Scenario, kw_only=True):
    """`basis` is from the plan or job that was looked at. What is left out stays as it is."""

    basis: str


class PlanApplied(Struct):
    """With `running_dry`, the line finishes its items in progress before the route changes."""

    seq: int
    running_dry: bool


@brief
def apply(row: models.Line, change: PlanChange, actor: str) -> PlanApplied:
    """Raises `InvalidLine` or `Refused`."""
    row = edits.lock(row.pk)
    floor = Floor.objects.select_for_update().get(pk=row.pk)
    now = present(row.pk)
    if change.basis != now.basis:
        raise Refused(
            "line_changed",
            "The line's crew or version has changed since this was worked out. "
            "Nothing was applied.",
        )
    wanted = change.with_speeds(now.known).line(now.line)
    if change.workers is not None:
        _change_crew(row, now, wanted.workers, actor)
    if change.route is not None:
        _change_route(row, now, change.route, actor)
    floor.refresh_from_db()
    return PlanApplied(floor.seq, running_dry=floor.next_version_id is not None)


def route_obstacle(row: models.Line, now: Present) -> Refused | None:
    """Publishing takes the whole draft, so a route can go only where nothing else would."""
    in_force = published(now.version_id).line
    try:
        edited = read_draft(row) != (now.waiting or in_force)
    except InvalidLine:
        edited = True
    if edited:
        return Refused(
            "unpublished_draft",
            "The line has edits that are not published, and a new route would publish them too. "
            "Publish or discard them in the editor first.",
        )
    if now.waiting and (
        now.waiting.tree != in_force.tree or rerouted(now.waiting, in_force.route.order) != in_force
    ):
        return Refused(
            "version_waiting",
            "A new version is waiting for the open items. Choose a route once it is in force.",
        )
    return None


def _change_crew(row: models.Line, now: Present, workers: Sequence[Worker], actor: str) -> None:
    known = {worker.code: worker for worker in now.known}
    for worker in workers:
        if worker.code not in known:
            raise Refused("unknown_worker", f"No worker {worker.code!r} is free to join this line.")
        if worker.skills != known[worker.code].skills:
            raise Refused("other_skills", f"A plan cannot change the skills of {worker.code!r}.")
    line_up(row, workers, actor)


def _change_route(row: models.Line, now: Present, order: Sequence[str], actor: str) -> None:
    if obstacle := route_obstacle(row, now):
        raise obstacle
    edits.reroute(row, order)
    edits.publish(row, actor, draft=rerouted(now.waiting or now.line, order))
