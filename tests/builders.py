"""Lines for tests, built without any file."""

from dataclasses import replace

from bbfloor.brigade.line import HandoffMode, Line, Worker
from bbfloor.brigade.route import Route
from bbfloor.brigade.skills import can_finish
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


def with_steps(line, changes):
    """`changes` has fields of steps, by their index on the route."""
    for index, fields in changes.items():
        line = line.with_step(index, **fields)
    return line


def with_skills(line, *skills):
    """For each worker in turn, their skills with spaces between them."""
    pairs = zip(line.workers, skills, strict=True)
    return replace(
        line, workers=tuple(replace(w, skills=tuple(sorted(x.split()))) for w, x in pairs)
    )


def with_random_benches(rng, line):
    """Any mix of stations, whole steps and skills, with a crew that can finish an item."""
    stations, whole, skilled = (rng.choice([0, 0.3, most]) for most in (1, 1, 0.6))
    changes = {
        step.index: {
            "station": rng.random() < stations,
            "whole": rng.random() < whole,
            "skill": rng.choice("xyz") if rng.random() < skilled else "",
        }
        for step in line.route.steps
    }
    line = replace(with_steps(line, changes), handoff=rng.choice(list(HandoffMode)))
    while True:
        skills = (" ".join(x for x in "xyz" if rng.random() < 0.6) for _ in line.workers)
        if can_finish(line := with_skills(line, *skills), line.workers):
            return line
