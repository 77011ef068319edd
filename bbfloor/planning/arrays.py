"""Put a line and a start into the kernel's arrays, and read its results."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from bbfloor.brigade.line import Line
from bbfloor.planning.conditions import Conditions, Floats
from bbfloor.planning.engine import Engine
from bbfloor.planning.kernel import Ints, Layout, Origin, Tally, run_shifts
from bbfloor.planning.lead_in import is_orderly, next_change, opening
from bbfloor.planning.start import Start
from bbfloor.planning.track import Track

SAMPLES = 24  # items of each run whose hand-offs are kept
ROUNDING = 1e-10  # an item that is complete at the very moment counts
STEADY = 1e-9  # less variation than this is none


class Outcomes(NamedTuple):
    items: Ints  # by run and moment: completed so far
    handoffs: Floats  # by run, sample and rank: positions, or NaN


class Shifts:
    """Runs of one line from one start."""

    def __init__(self, line: Line, start: Start | None, horizon: float) -> None:
        self._benches = None
        if not line.is_plain:
            # A kernel of its own, which a site with plain lines never has to compile.
            from bbfloor.planning.benches.kernel import Runner

            self._benches = Runner(line, start or Start.placed(line))
            return
        engine = Engine(line, start)
        # Parked items and missing parts pass within a few items, which run at standard work.
        while engine.now <= horizon and not is_orderly(engine):
            next_change(engine)
        self._completed = np.array(engine.completions)
        self._track = Track(line, by_step=True)
        self._layout = _layout(line, self._track)
        self._origin = _origin(engine, self._track)

    def run(self, rng: Generator, cv: float, conditions: Conditions) -> Outcomes:
        running = conditions.running * (1 + ROUNDING)
        runs, workers = conditions.paces.shape
        tally = Tally(
            np.zeros(running.shape, np.int64), np.full((runs, SAMPLES, workers - 1), np.nan)
        )
        cv = float(cv) if cv > STEADY else 0.0
        conditions = conditions._replace(running=running)
        if self._benches:
            self._benches.run(rng, cv, conditions, tally)
            return Outcomes(tally.items.cumsum(axis=1), tally.handoffs)
        run_shifts(rng, cv, self._layout, self._origin, conditions, tally)
        return Outcomes(
            tally.items.cumsum(axis=1) + np.searchsorted(self._completed, running, side="right"),
            np.interp(tally.handoffs, self._track.edges, self._track.positions),
        )


def _layout(line: Line, track: Track) -> Layout:
    tree, index = line.tree, {code: n for n, code in enumerate(line.route.order)}
    return Layout(
        edges=np.array(track.edges, float),
        backs=np.array(track.backs, float),
        work=np.array([leg.work for leg in track.legs], float),
        steps=len(line.route.steps),
        first_leg=np.array([n for n, leg in enumerate(track.legs) if leg.opens], np.int64),
        last_leg=np.array([n for n, leg in enumerate(track.legs) if leg.closes], np.int64),
        parent=np.array([index[tree[code].feeds or code] for code in index], np.int64),
        largest_first=np.array([index[code] for code in tree.largest_first], np.int64),
        keep_spares=-1 if line.keep_spares is None else int(line.keep_spares),
        handoff_seconds=float(line.handoff_seconds),
    )


def _origin(engine: Engine, track: Track) -> Origin:
    order, begun = engine.line.route.order, opening(engine)
    spares = engine.stock.buffers.spare_counts()
    skipped = [[code in item.skipped for code in order] for item in begun.items]
    return Origin(
        ranks=np.array([item.rank for item in begun.items], np.int64),
        # The two tracks' ends may differ by rounding.
        places=np.array([min(item.place, track.edges[-1]) for item in begun.items], float),
        times=np.array([item.time for item in begun.items], float),
        skipped=np.array(skipped, np.bool_).reshape(len(skipped), len(order)),
        due=np.array(begun.due, float),
        spares=np.array([spares.get(code, 0) for code in order], np.int64),
    )
