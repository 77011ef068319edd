"""Where items have changed hands, against where they were predicted to."""

from collections.abc import Iterable, Sequence

from msgspec import Struct

from bbfloor.brigade.events import ItemParked, ItemTaken
from bbfloor.brigade.route import RouteStep
from bbfloor.floor.log import Entry

# Of the work content. Wider than the simulator's, because positions on the floor are estimates.
TOLERANCE = 0.03


class Boundary(Struct):
    """Between two neighbours in the lineup. All are percentages of the work content."""

    giver: str
    taker: str
    predicted: float | None
    latest: float | None
    actual: list[float | None]  # for each of `Handoffs.items`


class Handoffs(Struct):
    """`deviation` is how far the worst of the latest hand-offs lies from its predicted place."""

    items: list[int]
    boundaries: list[Boundary]
    deviation: float | None
    tolerance: float
    close: bool


def handoffs(
    entries: Iterable[Entry],
    lineup: Sequence[str],
    work: float,
    predicted: Sequence[float] | None,
    steps: Sequence[RouteStep] = (),
) -> Handoffs:
    """`entries` are in order, and all from the time of this lineup and version."""
    made: list[dict[int, float]] = [{} for _ in lineup[1:]]
    for entry in entries:
        # Taking up a parked item is no hand-off, but leaving one ready is.
        match entry.event:
            case ItemTaken(item=item, rank=int(rank), position=position):
                made[rank][item] = 100 * position / work
            case ItemParked(item=item, rank=int(rank), step=int(step)) if rank < len(made):
                made[rank][item] = 100 * steps[step].start / work
    items = sorted({item for places in made for item in places})
    boundaries = [
        Boundary(
            giver=lineup[rank],
            taker=lineup[rank + 1],
            predicted=100 * predicted[rank] / work if predicted else None,
            latest=next(reversed(places.values()), None),
            actual=[places.get(item) for item in items],
        )
        for rank, places in enumerate(made)
    ]
    deviation, tolerance = _deviation(boundaries), 100 * TOLERANCE
    close = deviation is not None and deviation <= tolerance
    return Handoffs(items, boundaries, deviation, tolerance, close)


def _deviation(boundaries: Sequence[Boundary]) -> float | None:
    """None until every pair has handed over: some of them alone could flatter the line."""
    gaps = []
    for each in boundaries:
        if each.latest is None or each.predicted is None:
            return None
        gaps.append(abs(each.latest - each.predicted))
    return max(gaps, default=None)
