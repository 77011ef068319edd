"""The live floor as something to simulate."""

from dataclasses import replace

from bbfloor.brigade.brigade import Brigade
from bbfloor.brigade.line import Line
from bbfloor.planning.start import Start, StartItem


def live_line(brigade: Brigade) -> Line:
    """The version in force with the present lineup, its speeds and the skills that count now."""
    places = zip(brigade.lineup, brigade.state.lineup, strict=True)
    workers = tuple(replace(worker, skills=place.skills, until=()) for worker, place in places)
    return replace(brigade.line, workers=workers)


def live_start(brigade: Brigade, now: float) -> Start:
    state = brigade.state
    items = tuple(
        StartItem(
            item.id,
            brigade.position(item, now),
            None if item.holder is None else state.rank(item.holder),
            frozenset(item.skipped),
        )
        for item in state.queue
    )
    return Start(items, tuple(state.buffers), state.marks or None)
