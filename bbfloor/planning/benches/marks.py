"""Where each worker may leave an item ready."""

from bisect import bisect_left

from bbfloor.brigade.buffers import Part
from bbfloor.brigade.line import Line
from bbfloor.brigade.provisioning import needed
from bbfloor.planning.balance import shares
from bbfloor.planning.start import Start, StartItem

Marks = tuple[int, ...]


def marks_for(line: Line, start: Start) -> Marks:
    if not line.leaves_ready:
        return ()
    return first_marks(line) if start.marks is None else start.marks


def first_marks(line: Line) -> Marks:
    """A guess that needs no simulation: the ends of stretches nearest to fair shares."""
    lasts = [each[-1] for each in dict.fromkeys(line.benches.stretches)]
    ends = [line.route.steps[last].end for last in lasts]
    marks = []
    for share in shares(line):
        after = min(bisect_left(ends, share), len(ends) - 1)
        marks.append(lasts[min(max(after - 1, 0), after, key=lambda n: abs(ends[n] - share))])
    return tuple(marks)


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
