"""Random starts and floor plans."""

from dataclasses import replace

from bbfloor.brigade.buffers import Part
from bbfloor.brigade.provisioning import needed
from bbfloor.brigade.route import Route
from bbfloor.brigade.tree import Tree
from bbfloor.planning.start import Start, StartItem
from tests.builders import line_of, subassembly


def placed_start(rng, line):
    """Everybody holds an item somewhere, and the buffers hold a few spares."""
    positions = sorted(rng.uniform(0, line.route.work) for _ in line.workers)
    spares = {code: rng.choice((0, 0, 1, 3)) for code in line.route.order[:-1]}
    return Start.placed(line, positions, spares)


def floor_start(rng, line, *, missing=0.0):
    """As a live floor might be: empty hands, parked items, and positions a little out of order."""
    holders = [rank for rank in range(len(line.workers)) if rng.random() < 0.7]
    for _ in range(rng.randint(0, 3)):
        holders.insert(rng.randint(0, len(holders)), None)
    positions = sorted(rng.uniform(0, line.route.work) for _ in holders)
    positions = [min(max(at + rng.uniform(-3, 3), 0), line.route.work) for at in positions]
    items = [
        StartItem(len(holders) - n, at, holder)
        for n, (at, holder) in enumerate(zip(positions, holders, strict=True))
    ]
    parts = [
        Part(code, str(item.id), item.id, item.id)
        for item in items
        for code in needed(line.route, line.route.step_at(item.position).index)
        if rng.random() >= missing
    ]
    return Start(tuple(items), tuple(parts))


def on_a_floor(rng, line, *, handoffs=(0, 0, 2.5)):
    """The same line with walking. Some subassemblies are benches, with no length."""

    def point():
        return rng.uniform(0, 12), rng.uniform(0, 12)

    def placed(each):
        start = point()
        return replace(each, start=start, end=rng.choice((start, point())))

    route = Route(Tree(tuple(map(placed, line.tree))), line.route.order)
    return replace(line, route=route, walk_speed=1.2, handoff_seconds=rng.choice(handoffs))


def ten_into_one(**options):
    """Nine parts and the final assembly that joins them, with four workers."""
    parts = [subassembly(f"P{n}", "F", 20 + 3 * n) for n in range(9)]
    return line_of(*parts, subassembly("F", None, 40, 30), speeds=(0.8, 1, 1.2, 1.5), **options)


def with_speeds(line, speeds):
    return replace(line, workers=line_of(subassembly("A", None, 1), speeds=speeds).workers)
