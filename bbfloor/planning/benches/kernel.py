"""Many runs of the model with variable work, compiled."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import compress
from operator import not_
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from bbfloor.brigade import table
from bbfloor.brigade.line import Line
from bbfloor.planning import kernel as plain
from bbfloor.planning import spares
from bbfloor.planning.benches import model, motion, moves, shortcuts
from bbfloor.planning.benches.marks import marks_for
from bbfloor.planning.benches.model import ITEMS, LEAST_FACTOR, Model
from bbfloor.planning.benches.moves import (
    COMPLETED,
    STARTED,
    STUCK,
    ended_slot,
    now_of,
    proceed,
)
from bbfloor.planning.compiling import compiled, inline, inline_all, version
from bbfloor.planning.conditions import Conditions, Floats
from bbfloor.planning.kernel import Ints, Tally, draw_factors
from bbfloor.planning.start import Start


class Memory(NamedTuple):
    """The two arrays that all of a model's are views of, and what they hold at the start."""

    ints: Ints
    floats: Floats
    first_ints: Ints
    first_floats: Floats


def _draw(rng: Generator, cv: float, m: Model, scrap: Floats, slot: int) -> None:
    if cv:
        factors = m.items.factors[slot]
        draw_factors(rng, cv, factors)  # type: ignore[arg-type]
        for step in range(len(factors) if cv > 1 else 0):
            factors[step] = max(factors[step], LEAST_FACTOR)
    for each in range(len(scrap)):
        m.items.flawed[slot][each] = scrap[each] > 0 and rng.random() < scrap[each]


def _shift(
    rng: Generator, cv: float, m: Model, conditions: Conditions, tally: Tally, run: int
) -> None:
    running, scrap = conditions.running[run], conditions.scrap[run]
    for rank in range(len(m.hands.paces)):
        m.hands.paces[rank] = conditions.paces[run, rank]
    moment = sample = 0
    undrawn = m.meters.counts[ITEMS] + 1
    while True:
        while undrawn:
            undrawn -= 1
            _draw(rng, cv, m, scrap, m.items.slots[m.meters.counts[ITEMS] - undrawn])
        news = proceed(m)
        time = now_of(m)
        if news == STUCK or time > running[-1]:
            return
        undrawn = int(news == STARTED)
        if news == COMPLETED:
            while time > running[moment]:
                moment += 1
            tally.items[run, moment] += 1
            if 2 * time >= running[-1]:
                for rank in range(tally.handoffs.shape[2]):
                    tally.handoffs[run, sample, rank] = m.items.gave_up[ended_slot(m)][rank]
                sample = (sample + 1) % tally.handoffs.shape[1]


def _compile() -> Callable[[Generator, float, Model, Memory, Conditions, Tally], None]:
    sources = inline_all(table, spares, motion, shortcuts, moves), version(model, plain)
    inline(_draw)
    inline(_shift)

    def shifts(
        rng: Generator, cv: float, m: Model, memory: Memory, conditions: Conditions, tally: Tally
    ) -> None:
        _ = sources
        for run in range(len(tally.items)):
            for index in range(len(memory.ints)):
                memory.ints[index] = memory.first_ints[index]
            for index in range(len(memory.floats)):
                memory.floats[index] = memory.first_floats[index]
            _shift(rng, cv, m, conditions, tally, run)

    return compiled(shifts)


run_shifts = _compile()


class Runner:
    """The model of one line from one start, in arrays. After a run, its meters are the last's."""

    def __init__(self, line: Line, start: Start) -> None:
        lists = model.model_of(line, start, marks_for(line, start))
        arrays = [np.array(x) for group in lists for x in group if _is_list(x)]
        are_floats = [each.dtype.kind == "f" and each.size > 0 for each in arrays]
        ints, int_views = _joined(compress(arrays, map(not_, are_floats)), np.int64)
        floats, float_views = _joined(compress(arrays, are_floats), np.float64)
        views = (next(float_views if each else int_views) for each in are_floats)
        groups: list[Any] = list(lists)
        for number, group in enumerate(groups):
            groups[number] = group._make(next(views) if _is_list(x) else x for x in group)
        self.model = Model(*groups)
        self._memory = Memory(ints, floats, ints.copy(), floats.copy())

    def set_marks(self, marks: Sequence[int]) -> None:
        memory, terms = self._memory, self.model.terms
        memory.ints[:] = memory.first_ints
        np.asarray(terms.marks)[:] = len(terms.begins) - 1
        np.asarray(terms.marks)[: len(marks)] = marks
        memory.first_ints[:] = memory.ints

    def run(
        self, rng: Generator, cv: float, conditions: Conditions, tally: Tally | None = None
    ) -> None:
        runs, workers = conditions.paces.shape
        unread = np.zeros(conditions.running.shape, np.int64), np.zeros((runs, 1, workers - 1))
        run_shifts(rng, cv, self.model, self._memory, conditions, tally or Tally(*unread))


def _is_list(value: object) -> bool:
    return isinstance(value, list | tuple)


def _joined(arrays: Iterable[NDArray[Any]], kind: type) -> tuple[Any, Iterator[NDArray[Any]]]:
    """One array that holds them all, and each of them as a view of it."""
    arrays = list(arrays)
    whole: NDArray[Any] = np.concatenate([each.ravel() for each in arrays]).astype(kind)
    parts = np.split(whole, np.cumsum([each.size for each in arrays[:-1]]))
    return whole, (part.reshape(each.shape) for part, each in zip(parts, arrays, strict=True))
