"""Making any line quick enough to watch."""

from dataclasses import replace

from bbfloor.brigade.line import Line, Worker
from bbfloor.brigade.route import Route
from bbfloor.brigade.tree import Tree
from bbfloor.brigade.values import LARGEST, SMALLEST

# Far enough apart that the line settles within about ten items.
CREW = (
    Worker("w1", 0.55, "Ana"),
    Worker("w2", 0.85, "Ben"),
    Worker("w3", 1.15, "Mei"),
    Worker("w4", 1.6, "Omar"),
)


def at_pace(line: Line, seconds_per_item: float) -> tuple[Line, float]:
    """The line with a crew and with all its times divided by one factor, and that factor."""
    workers = line.workers or CREW
    factor = line.route.work / sum(worker.speed for worker in workers) / seconds_per_item
    tree = Tree(
        tuple(
            replace(
                each,
                steps=tuple(replace(s, seconds=_allowed(s.seconds / factor)) for s in each.steps),
            )
            for each in line.tree
        )
    )
    paced = replace(
        line,
        route=Route(tree, line.route.order),
        workers=workers,
        walk_speed=line.walk_speed and _allowed(line.walk_speed * factor),
        handoff_seconds=line.handoff_seconds / factor,
    )
    return paced, factor


def _allowed(value: float) -> float:
    return min(max(float(f"{value:.3g}"), SMALLEST), LARGEST)
