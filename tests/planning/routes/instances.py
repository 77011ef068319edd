"""Generated kin of TSPLIB's asymmetric and sequential-ordering instances, and a bound for them.

The bound is an integer programme that shares nothing with the planners.
"""

from math import ceil, inf
from time import monotonic

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csr_array, vstack
from scipy.sparse.csgraph import connected_components, shortest_path

from tests.builders import line_of, subassembly

FORBIDDEN = 1_000_000


def _between(ends, starts):
    return np.abs(ends[:, None] - starts[None]).sum(axis=2)


def _cranes(rng, size):
    starts = rng.integers(0, 1000, (size, 2))
    return _between(starts + rng.integers(-150, 150, (size, 2)), starts)


def _points(rng, size):
    points = rng.integers(0, 1000, (size, 2))
    return _between(points, points)


def _clusters(rng, size):
    points = rng.integers(0, 1500, (6, 2))[rng.integers(0, 6, size)]
    return _between(points, points) + rng.integers(0, 120, (size, size))


def _streets(rng, size):
    direct = _points(rng, size) + 1
    near = direct <= np.sort(direct, axis=1)[:, [6]]
    open_to = near & (rng.random((size, size)) < 0.7)
    return shortest_path(np.where(open_to, direct, direct * 3))


def _sparse(rng, size):
    allowed = rng.random((size, size)) < 0.15
    return np.where(allowed, rng.integers(0, 1000, (size, size)), FORBIDDEN)


KINDS = {
    "unrelated": lambda rng, size: rng.integers(0, 1000, (size, size)),
    "cranes": _cranes,
    "points": _points,
    "noisy": lambda rng, size: _points(rng, size) + rng.integers(0, 200, (size, size)),
    "clusters": _clusters,
    "streets": _streets,
    "sparse": _sparse,
}


def generate(kind, size, nested, seed=0):
    """About the share `nested` of the subassemblies feed another that is not the root."""
    rng = np.random.default_rng([seed, size])
    gaps = KINDS[kind](rng, size)
    codes = [f"N{n}" for n in range(size)]
    feeds = [rng.integers(n + 1, size) if rng.random() < nested else -1 for n in range(size - 1)]
    parts = [subassembly(codes[n], codes[parent], 10) for n, parent in enumerate(feeds)]
    distances = {
        a: dict(zip(codes, row.tolist(), strict=True)) for a, row in zip(codes, gaps, strict=True)
    }
    return line_of(*parts, subassembly(codes[-1], None, 10), distances=distances)


def integer_bound(line, seconds=inf):
    """No route is shorter than this; with time enough it is the optimum. Needs whole metres.

    Arcs form a ring through the root. Cuts that the last answer broke are added until none is.
    """
    codes, deadline = line.route.order, monotonic() + seconds
    size, root = len(codes), len(codes) - 1
    gaps = np.array([[line.gap(a, b) for b in codes] for a in codes], float)
    gaps[root] = 0
    pairs = [
        (codes.index(c), codes.index(top)) for top in codes[:-1] for c in line.tree.subtree(top)[1:]
    ]
    allowed = ~np.eye(size, dtype=bool)
    for node, top in pairs:
        allowed[top, node] = allowed[root, top] = allowed[node, root] = False
    every = np.arange(size)
    degrees = [_leaving(size, [n], every) for n in every] + [
        _leaving(size, every, [n]) for n in every
    ]
    cuts, bound = [], 0
    while (left := deadline - monotonic()) > 0:
        rows = LinearConstraint(vstack(degrees + cuts), 1, [1] * len(degrees) + [inf] * len(cuts))
        result = milp(
            gaps.ravel(),
            integrality=1,
            bounds=Bounds(0, allowed.ravel()),
            constraints=rows,
            options={"time_limit": left, "mip_rel_gap": 0},
        )
        bound = max(bound, ceil((result.mip_dual_bound or 0) - 1e-4))
        if not result.success:
            break
        if not (broken := _broken_cuts(result.x.reshape(size, size) > 0.5, pairs)):
            return bound, True
        cuts += broken
    return bound, False


def _leaving(size, sources, targets):
    arcs = np.zeros((size, size))
    arcs[np.ix_(list(sources), list(targets))] = 1
    return csr_array(arcs.reshape(1, -1))


def _broken_cuts(arcs, pairs):
    size, root = len(arcs), len(arcs) - 1
    count, labels = connected_components(arcs)
    if count > 1:
        rings = (labels == label for label in range(count))
        return [_leaving(size, np.flatnonzero(ring), np.flatnonzero(~ring)) for ring in rings]
    order = [int(arcs[root].argmax())]
    while order[-1] != root:
        order.append(int(arcs[order[-1]].argmax()))
    cuts = []
    for node, top in pairs:
        if (early := order.index(top)) < (late := order.index(node)):
            # The start reaches the node without its top, the node its top without the root, and
            # the top the root without the node.
            cuts.append(_leaving(size, [root, *order[:early]], order[early + 1 : -1]))
            cuts.append(_leaving(size, order[late:-1], order[:late]))
            cuts.append(_leaving(size, order[:late], order[late + 1 :]))
    return cuts
