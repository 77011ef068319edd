"""All alerts of a line. Nothing behind this reads a database or a clock."""

from collections.abc import Iterator

from bbfloor.dashboard.alerts import absence, lineup, skills, stock
from bbfloor.dashboard.alerts.alert import Alert, Predict, Remedy, Scene
from bbfloor.dashboard.alerts.words import minutes

STALE_SECONDS = 60


def stale_prediction(scene: Scene) -> Iterator[Alert]:
    since = scene.unpredicted_at
    if since is not None and scene.brigade.lineup and scene.now - since > STALE_SECONDS:
        yield Alert(
            "stale",
            (),
            "The prediction is out of date",
            f"The simulator has not followed this line for {minutes(scene.now - since)}. The line "
            "runs on without it. If this comes back, have the Celery worker checked.",
            (Remedy("Predict now", Predict()),),
        )


# The most pressing first.
_RULES = (
    skills.missing_skill,
    absence.stalled,
    stock.about_to_starve,
    lineup.silent_tablets,
    stock.parked_too_long,
    lineup.costly_lineup,
    lineup.often_blocked,
    stock.spares_piling_up,
    skills.ending_skill,
    stale_prediction,
)


def advise(scene: Scene) -> list[Alert]:
    return [alert for rule in _RULES for alert in rule(scene)]
