"""Where each worker may leave an item ready."""

from bisect import bisect_right

from bbfloor.brigade.buffers import Part
from bbfloor.brigade.line import Line
from bbfloor.brigade.provisioning import needed
from bbfloor.planning.balance import shares
from bbfloor.planning.start import Start, StartItem

Marks = tuple[int, ...]

EARLY = 0.1  # of a worker's share; a worker can always go on past a mark, but never stop before it


def marks_for(line: Line, start: Start) -> Marks:
    if not line.leaves_ready:
        return ()
    return first_marks(line) if start.marks is None else start.marks


def first_marks(line: Line) -> Marks:
    """A guess that needs no simulation: a little before the end of each fair share."""
    lasts = line.benches.lasts
    ends = [line.route.steps[last].end for last in lasts]
    early = EARLY * line.route.work / len(line.workers)
    return tuple(lasts[max(bisect_right(ends, share - early) - 1, 0)] for share in shares(line))


def fair_start(line: Line) -> Start:
    """Each worker at the start of the stretch in which their fair share begins."""
    route, begins = line.route, line.benches.begins
    steps = (begins[route.step_at(share).index] for share in (0.0, *shares(line)))
    items = [(rank, step) for rank, step in enumerate(steps)]
    return Start(
        tuple(StartItem(len(items) - rank, route.steps[step].start, rank) for rank, step in items),
        tuple(
            Part(buffer, str(len(items) - rank), 0, len(items) - rank)
            for rank, step in items
            for buffer in needed(route, step)
        ),
    )
