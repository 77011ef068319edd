"""Many shifts with variable work, compiled. Tests hold this to the exact simulator.

It moves items with the same code as the prediction. Parts are only counted, and dealt with an
item at a time, so a spare may be used a few items sooner than on the floor.
"""

from collections.abc import Callable
from math import log, sqrt
from typing import NamedTuple

import numpy as np
from numba.extending import register_jitable
from numpy.random import Generator
from numpy.typing import NDArray

from bbfloor.planning import course
from bbfloor.planning import spares as counted
from bbfloor.planning.compiling import compiled, inline, inline_all
from bbfloor.planning.conditions import Conditions, Floats
from bbfloor.planning.course import Crew, Ground, Trail, carry, clear, trail_room
from bbfloor.planning.spares import release, replace_inputs, use_surplus

Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]


class Layout(NamedTuple):
    """A line. Subassemblies go by their index in the route."""

    edges: Floats  # of a Track by step
    backs: Floats
    work: Floats
    steps: int
    first_leg: Ints  # by subassembly
    last_leg: Ints
    parent: Ints
    largest_first: Ints
    keep_spares: int  # -1 for the paper's rule
    handoff_seconds: float


class Origin(NamedTuple):
    """An orderly start. The first four go by item, from the front."""

    ranks: Ints
    places: Floats
    times: Floats
    skipped: Flags  # by item and subassembly
    due: Floats
    spares: Ints


class Tally(NamedTuple):
    """One row for each run, filled by the kernel."""

    items: Ints  # by moment: the items completed since the moment before
    handoffs: Floats  # by sample and rank: places for the last items of the later half, or NaN


def _shift(
    rng: Generator,
    cv: float,
    layout: Layout,
    origin: Origin,
    conditions: Conditions,
    tally: Tally,
    run: int,
) -> None:
    paces, scrap, running = conditions.paces[run], conditions.scrap[run], conditions.running[run]
    room = trail_room(len(layout.work), len(paces))
    ahead, trail = Trail(np.empty(room), np.empty(room)), Trail(np.empty(room), np.empty(room))
    clear(ahead, layout.edges)
    factors = np.ones(layout.steps)
    work, gave_up, due = np.zeros(len(layout.work)), np.empty(len(paces)), origin.due.copy()
    ground = Ground(layout.edges, layout.backs, work)
    crew = Crew(paces, due, gave_up, layout.handoff_seconds)
    spares, skipped = origin.spares.copy(), np.zeros(len(scrap), np.bool_)
    has, short = skipped.copy(), skipped.copy()
    item = moment = sample = 0
    while item < len(origin.ranks) or due[0] <= running[-1]:
        if item < len(origin.ranks):
            rank, place, time = origin.ranks[item], origin.places[item], origin.times[item]
            for each in range(len(skipped)):
                skipped[each] = origin.skipped[item, each]
        else:
            rank, place, time = 0, 0.0, due[0]
            use_surplus(layout, spares, skipped)
        item += 1
        if cv:
            draw_factors(rng, cv, factors)
        _set_work(layout, skipped, factors, work)
        edge, sound = _fate(rng, layout, scrap, place, spares, skipped, has, short)
        time = carry(ground, crew, ahead, trail, rank, place, time, layout.edges[edge])
        ahead, trail = trail, ahead
        if not sound:
            continue
        if time > running[-1]:
            return
        while time > running[moment]:
            moment += 1
        tally.items[run, moment] += 1
        if 2 * time >= running[-1]:
            for each in range(rank, len(paces) - 1):
                tally.handoffs[run, sample, each] = gave_up[each]
            sample = (sample + 1) % tally.handoffs.shape[1]


def draw_factors(rng: Generator, cv: float, factors: Floats) -> None:
    """Fill with gamma variates of mean 1, by Marsaglia and Tsang's method.

    Drawing is most of a run's time, and the library's sampler sets itself up for every variate.
    """
    shape = 1 / (cv * cv)
    if shape < 1:
        for each in range(len(factors)):
            factors[each] = rng.standard_gamma(shape) / shape
        return
    d = shape - 1 / 3
    c, scale, each = 1 / sqrt(9 * d), d / shape, 0
    while each < len(factors):
        x, u = rng.standard_normal(), rng.random()
        root, xx = 1 + c * x, x * x
        v = root * root * root
        # The first test follows from the series for log(root), and nearly always saves the second.
        if 108 * d * u * min(root, 1.0) > xx * xx or (
            v > 0 and log(1 - u) < xx / 2 + d * (1 - v + log(v))
        ):
            factors[each] = scale * v
            each += 1


def _set_work(layout: Layout, skipped: Flags, factors: Floats, work: Floats) -> None:
    standard, step = layout.work, 0
    for each in range(len(skipped)):
        for leg in range(layout.first_leg[each], layout.last_leg[each] + 1):
            work[leg] = 0.0 if skipped[each] else standard[leg] * factors[step]
            step += 1


def _fate(
    rng: Generator,
    layout: Layout,
    scrap: Floats,
    place: float,
    spares: Ints,
    skipped: Flags,
    has: Flags,
    short: Flags,
) -> tuple[int, bool]:
    """The edge where an item ends, and whether as a product. `has` and `short` are scratch."""
    parent, root = layout.parent, len(skipped) - 1
    for each in range(root + 1):
        has[each], short[each] = skipped[each] and not skipped[parent[each]], False
    for each in range(root + 1):
        if skipped[each]:
            continue
        if short[each] and not replace_inputs(parent, each, spares, has):
            release(parent, each, spares, has)
            return layout.first_leg[each], False
        ahead = layout.edges[layout.last_leg[each] + 1] > place
        has[each] = not (scrap[each] and ahead and rng.random() < scrap[each])
        short[parent[each]] |= not has[each]
    return len(layout.work), has[root]


def _compile() -> Callable[[Generator, float, Layout, Origin, Conditions, Tally], None]:
    sources = inline_all(course, counted)
    for function in (draw_factors, _set_work, _fate):
        inline(function)
    register_jitable(_shift)

    def shifts(
        rng: Generator,
        cv: float,
        layout: Layout,
        origin: Origin,
        conditions: Conditions,
        tally: Tally,
    ) -> None:
        _ = sources
        for run in range(len(tally.items)):
            _shift(rng, cv, layout, origin, conditions, tally, run)

    return compiled(shifts)


run_shifts = _compile()
