"""Lines for tests, built without any file."""

from bbfloor.brigade.line import Line, Worker
from bbfloor.brigade.route import Route
from bbfloor.brigade.tree import Step, Subassembly, Tree


def subassembly(code, feeds, *seconds, **options):
    steps = tuple(Step(f"{code} step {n}", s) for n, s in enumerate(seconds, 1))
    return Subassembly(code, steps, feeds, **options)


def line_of(*subassemblies, speeds=(1,), code="line", **options):
    """The route is the order given; the workers are w1, w2 and so on."""
    route = Route(Tree(subassemblies), tuple(each.code for each in subassemblies))
    workers = tuple(Worker(f"w{n}", speed) for n, speed in enumerate(speeds, 1))
    return Line(code, route, workers=workers, **options)


def y_line(speeds=(0.5, 1, 1.5), **options):
    """A and B feed C. Steps 0-1 are A's, step 2 is B's, steps 3-4 are C's; 120 s in all."""
    return line_of(
        subassembly("A", "C", 10, 20),
        subassembly("B", "C", 30),
        subassembly("C", None, 40, 20),
        speeds=speeds,
        **options,
    )


def random_line(rng, *, size=None, speeds=None, **options):
    """A random tree on a random route, which need not be a postorder."""
    size = size or rng.randint(1, 9)
    feeds = {f"S{n}": f"S{rng.randrange(n)}" if n else None for n in range(size)}
    order = []
    while len(order) < size:
        ready = [c for c in feeds if c not in order and feeds[c] in (None, *order)]
        order.append(rng.choice(ready))
    subassemblies = [
        subassembly(code, feeds[code], *(rng.uniform(2, 40) for _ in range(rng.randint(1, 3))))
        for code in reversed(order)
    ]
    speeds = speeds or [rng.uniform(0.5, 2) for _ in range(rng.randint(1, 5))]
    return line_of(*subassemblies, speeds=speeds, **options)
