"""Alerts about a lineup that cannot finish an item, now or in a few days."""

from collections.abc import Iterator
from datetime import timedelta

from bbfloor.brigade.actions import Lineup
from bbfloor.brigade.skills import orderable, shortfall
from bbfloor.dashboard.alerts.alert import Alert, Page, Remedy, Scene
from bbfloor.planning.live import live_line

NOTICE = timedelta(days=3)

_SEE_SKILLS = Remedy("See who has it", Page.SKILLS)


def missing_skill(scene: Scene) -> Iterator[Alert]:
    brigade = scene.brigade
    if (lacking := brigade.shortfall) is None:
        return
    line = live_line(brigade)
    order = tuple(each.code for each in orderable(line, line.workers) or ())
    if order:
        remedy = Remedy(f"Change the order to {', '.join(map(brigade.name, order))}", Lineup(order))
    elif lacking.misplaced:
        remedy = Remedy("Add a worker with both skills", Page.CREW_AND_STOCK)
    else:
        remedy = Remedy("Add a worker", Page.CREW_AND_STOCK)
    yield Alert(
        "skill",
        (brigade.state.workers, lacking.skill, order),
        "The crew's skills are in the wrong order"
        if lacking.misplaced
        else f"The crew cannot finish an item without the skill “{lacking.skill}”",
        f"{lacking.explain(line)} Nobody starts or picks up an item that cannot be finished.",
        (remedy, _SEE_SKILLS),
        urgent=True,
        public=True,
    )


def ending_skill(scene: Scene) -> Iterator[Alert]:
    """Only one whose end would stop this lineup."""
    brigade = scene.brigade
    if scene.today is None or brigade.shortfall or not brigade.line.skills:
        return
    soon = (scene.today + NOTICE).isoformat()
    lacking = shortfall(brigade.line, [each.on(soon).skills for each in brigade.lineup])
    if lacking is None:
        return
    for worker in brigade.lineup:
        for skill, day in worker.until:
            if skill == lacking.skill and scene.today.isoformat() <= day < soon:
                yield Alert(
                    "skill ends",
                    (worker.code, skill, day),
                    f"{brigade.name(worker.code)}'s skill “{skill}” ends on {day}",
                    "After that day, this lineup cannot finish an item.",
                    (_SEE_SKILLS,),
                )
