"""Whether a prediction can be trusted for the line as it is now."""

from enum import StrEnum

from bbfloor.brigade.state import State
from bbfloor.shadow.predictions import LinePrediction

# A healthy simulator catches up with a change within ten seconds.
STALE_SECONDS = 30


class Freshness(StrEnum):
    FRESH = "fresh"
    STALE = "stale"  # for this lineup, but the simulator has stopped following the line
    PENDING = "pending"  # none for this lineup and version yet
    MISSING = "missing"  # none for this lineup and version, and it is overdue

    @property
    def usable(self) -> bool:
        return self in (Freshness.FRESH, Freshness.STALE)


def freshness(prediction: LinePrediction | None, state: State, behind: float) -> Freshness:
    """`behind` is the age in seconds of the oldest event that the prediction has not seen."""
    late = behind > STALE_SECONDS
    if prediction and (prediction.version, prediction.workers) == (state.version, state.workers):
        return Freshness.STALE if late else Freshness.FRESH
    return Freshness.MISSING if late else Freshness.PENDING
