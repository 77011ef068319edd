"""Random floors, and the slow sure answers that the planners are held to."""

import json

from bbfloor.brigade.line import Line
from bbfloor.brigade.route import Route
from bbfloor.brigade.tree import Step, Subassembly, Tree
from bbfloor.planning.routes import metres
from tests.builders import line_of, subassembly

SHAPES = {
    "random": lambda rng, n: rng.randrange(n),
    "star": lambda rng, n: 0,
    "chain": lambda rng, n: n - 1,
    "comb": lambda rng, n: (n - 1) // 2 * 2,
    "binary": lambda rng, n: (n - 1) // 2,
    "bushy": lambda rng, n: rng.randrange(min(n, 3)),
}


def random_floor(rng, size, shape="random", *, table=False):
    """Coordinates on a 40 m square, or a table of unrelated distances."""
    feeds = [f"S{SHAPES[shape](rng, n)}" if n else None for n in range(size)]
    codes = [f"S{n}" for n in range(size)]

    def point():
        return None if table else (rng.randrange(400) / 10, rng.randrange(400) / 10)

    parts = [subassembly(codes[n], feeds[n], 10, start=point(), end=point()) for n in range(size)]
    distances = {a: {b: rng.randrange(100) for b in codes} for a in codes} if table else {}
    return line_of(*reversed(parts), distances=distances)


def all_routes(tree, done=()):
    if len(done) == len(tree):
        yield done
    for each in tree:
        if each.code not in done and set(tree.inputs(each.code)) <= set(done):
            yield from all_routes(tree, (*done, each.code))


def is_postorder(tree, order):
    """Every subtree is built without a break."""
    return all(
        set(order[place + 1 - len(subtree) : place + 1]) == set(subtree)
        for place, subtree in enumerate(map(tree.subtree, order))
    )


def brute_force(line, *, postorders=False):
    routes = all_routes(line.tree)
    return min(metres(line, r) for r in routes if not postorders or is_postorder(line.tree, r))


def read_case(path):
    """A worked case's line, and the lengths expected of it."""
    case = json.loads(path.read_text())
    parts = [
        Subassembly(
            each["code"],
            (Step("step", 10),),
            each.get("feeds"),
            **{side: tuple(each[side]) for side in ("start", "end") if side in each},
        )
        for each in case["line"]["subassemblies"]
    ]
    tree = Tree(tuple(parts))
    route = Route(tree, tuple(reversed(tree.subtree(tree.root))))
    return Line("case", route, distances=case["line"].get("distances", {})), case["expect"]
