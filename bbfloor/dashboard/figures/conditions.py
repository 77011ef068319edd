"""The three conditions of a balanced line, measured on its recent past."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise
from statistics import fmean
from typing import Literal

from msgspec import Struct

from bbfloor.brigade.events import PartMade
from bbfloor.brigade.state import State
from bbfloor.brigade.table import ITEMS_A_WORKER
from bbfloor.dashboard.figures.handoffs import Handoffs
from bbfloor.dashboard.figures.output import BEHIND, Output
from bbfloor.floor.log import Entry
from bbfloor.planning.prediction import Verdict
from bbfloor.shadow.predictions import LinePrediction

REPEATS = 0.8  # of the work content: less than all, since no step takes the same time twice
ITEMS_COMPARED = 10


class Repetition(Struct):
    """`share` of the work content is done by the same worker as on the item before."""

    finding: Literal["unknown", "met", "cycles", "blocking", "moving"]
    share: float | None = None


class Efficiency(Struct):
    """`share` of the crew's capacity becomes output. `excess` items are more than it can hold."""

    finding: Literal["unknown", "met", "excess", "slow", "blocking", "walking", "benches"]
    share: float | None = None
    excess: int = 0


class Made(Struct):
    subassembly: str
    count: int


class Synchronization(Struct):
    """What the busiest and the least busy subassembly made in the same time."""

    finding: Literal["unknown", "single", "met", "apart"]
    most: Made | None = None
    least: Made | None = None


class Conditions(Struct):
    repetition: Repetition
    efficiency: Efficiency
    synchronization: Synchronization


def repetition(handoffs: Handoffs, crew: int, verdict: Verdict | None) -> Repetition:
    if crew == 1:
        return Repetition("met", 1.0)
    places = zip(*(each.actual for each in handoffs.boundaries), strict=True)
    items = [[0, *each, 100] for each in places if None not in each][-ITEMS_COMPARED:]
    if len(items) < 2:
        return Repetition("unknown")
    share = fmean(_in_common(a, b) for a, b in pairwise(items)) / 100
    if share >= REPEATS:
        return Repetition("met", share)
    if verdict is Verdict.CYCLES:
        return Repetition("cycles", share)
    return Repetition("blocking" if verdict is Verdict.BLOCKING else "moving", share)


def efficiency(output: Output, state: State, prediction: LinePrediction | None) -> Efficiency:
    if not (output.items_per_hour and prediction and prediction.verdict):
        return Efficiency("unknown")
    share = min(output.items_per_hour / prediction.full_items_per_hour, 1.0)
    at_benches = prediction.uneven_per_hour is not None
    if len(state.items) > len(state.lineup) * (ITEMS_A_WORKER if at_benches else 1):
        return Efficiency("excess", share, len(state.items) - len(state.lineup))
    if share >= BEHIND:
        return Efficiency("met", share)
    if output.behind:
        return Efficiency("slow", share)
    if at_benches:
        return Efficiency("benches", share)
    return Efficiency("blocking" if prediction.verdict is Verdict.BLOCKING else "walking", share)


def synchronization(
    entries: Iterable[Entry], route: Sequence[str], state: State
) -> Synchronization:
    """`entries` are the parts made and items finished in one stretch of time."""
    if len(route) == 1:
        return Synchronization("single")
    events = (entry.event for entry in entries)
    counts = Counter(x.part.buffer if isinstance(x, PartMade) else route[-1] for x in events)
    if counts[route[-1]] < 2:
        return Synchronization("unknown")
    most, least = (
        Made(code := pick(route, key=counts.__getitem__), counts[code]) for pick in (max, min)
    )
    # Items on their way have passed some subassemblies and not yet others.
    on_their_way = max(len(state.lineup), len(state.items))
    return Synchronization(
        "met" if most.count - least.count <= on_their_way else "apart", most, least
    )


def _in_common(first: Sequence[float], second: Sequence[float]) -> float:
    """Each is where an item began, changed hands and ended."""
    portions = zip(pairwise(first), pairwise(second), strict=True)
    return sum(max(min(b, d) - max(a, c), 0) for (a, b), (c, d) in portions)
