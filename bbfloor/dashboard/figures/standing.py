"""Will a line make its number?"""

from datetime import datetime
from typing import NamedTuple

from msgspec import Struct

from bbfloor.dashboard.figures.shift import by_chance
from bbfloor.planning.forecast import Items
from bbfloor.shadow.goals import Horizon

_VERDICTS = {
    "on_course": ("On course", "good"),
    "at_risk": ("At risk", "warn"),
    "short": ("Falling short", "bad"),
}


class Period(NamedTuple):
    title: str
    since: datetime
    until: datetime | None = None  # None for the day so far
    target: int | None = None


class Expected(Struct):
    """The part of a stored forecast that a glance needs."""

    horizon: Horizon
    running: bool
    items: Items | None = None
    target_chance: float | None = None


class Standing(Struct):
    """`expected` is the median count at the period's end."""

    period: str
    made: int
    target: int | None
    expected: int | None = None
    verdict: str = ""
    tone: str = ""
    outlook: str = ""


def standing(period: Period, made: int, forecast: Expected | None) -> Standing:
    found = Standing(period.title, made, period.target)
    if forecast and forecast.items:
        horizon, median = forecast.horizon, round(forecast.items.p50)
        if (horizon.until, horizon.target) == (period.until, period.target):
            found.expected = max(median, made)
            found.outlook = f"About {found.expected:,} by the end"
            if forecast.target_chance is not None:
                found.verdict, found.tone = _VERDICTS[by_chance(forecast.target_chance)]
        elif horizon.source == "default" and forecast.running:
            hours = (horizon.until - horizon.since).total_seconds() / 3600
            found.outlook = f"About {median:,} in the next {hours:.0f} hours"
        if found.outlook and not forecast.running:
            found.outlook += ", if resumed"
    if period.target is not None and made >= period.target:
        found.verdict, found.tone = "Target met", "good"
    elif period.target is not None and not found.verdict:
        found.verdict = "No forecast"
    return found
