"""Run a line exactly for a number of items, with blocking, starvation, walking and scrap."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from math import isnan

from bbfloor.brigade.errors import refuse_any
from bbfloor.brigade.line import Line
from bbfloor.planning.benches import model
from bbfloor.planning.benches.exact import Exact
from bbfloor.planning.effort import Effort
from bbfloor.planning.engine import DrawWork, Engine
from bbfloor.planning.start import Start

MAX_ITEMS = 1_000_000
MAX_SCRAP = 0.9


@dataclass(frozen=True, slots=True)
class Run:
    completions: tuple[float, ...]  # seconds from the start
    # For each item, where every worker but the last gave up theirs in the walk-back that
    # followed. None for those whom it did not reach, because it ended at a parked item.
    handoffs: tuple[tuple[float | None, ...], ...]
    starvations: int
    spares: dict[str, int]  # by buffer, zeros left out
    scrapped: int
    effort: Effort


def simulate(
    line: Line,
    items: int,
    start: Start | None = None,
    *,
    scrap: Mapping[str, float] | None = None,
    seed: int = 0,
    draw_work: DrawWork | None = None,
) -> Run:
    """Run until `items` are complete and the last walk-back is over.

    `scrap` gives subassemblies the chance that a finished part is scrapped, drawn from `seed`.
    """
    refuse_any(_problems(line, items, scrap or {}))
    if not line.is_plain:
        return _at_benches(Exact(line, start, scrap=scrap, seed=seed, draw_work=draw_work), items)
    engine = Engine(line, start, scrap=scrap, seed=seed, draw_work=draw_work)
    while len(engine.completions) < items:
        engine.step()
    last = engine.handoffs[-1]
    while any(hand.walk_back is last for hand in engine.hands[1:]):
        engine.step()
    spares = engine.stock.buffers.spare_counts()
    return Run(
        completions=tuple(engine.completions[:items]),
        handoffs=tuple(map(tuple, engine.handoffs[:items])),
        starvations=engine.stock.starvations,
        spares={code: spares[code] for code in line.route.order if code in spares},
        scrapped=engine.stock.scrapped,
        effort=engine.effort(),
    )


def _at_benches(run: Exact, items: int) -> Run:
    while len(run.completions) < items:
        run.complete()
    starvations, scrapped = run.counts[model.STARVATIONS], run.counts[model.SCRAPPED]
    spares, effort, givers = run.spares(), run.effort(), len(run.line.workers) - 1
    # The walk-back after an item takes the next from the last giver, and so on down the queue.
    for _ in range(givers):
        run.complete()
    places = (
        [run.gave_up[n + givers - rank][rank] for rank in range(givers)] for n in range(items)
    )
    handoffs = tuple(tuple(None if isnan(x) else x for x in each) for each in places)
    return Run(tuple(run.completions[:items]), handoffs, starvations, spares, scrapped, effort)


def _problems(line: Line, items: int, scrap: Mapping[str, float]) -> Iterator[str]:
    if not isinstance(items, int) or not 1 <= items <= MAX_ITEMS:
        yield f"items must be a whole number from 1 to {MAX_ITEMS:,}, not {items}"
    for code, chance in scrap.items():
        if code not in line.tree:
            yield f"scrap: {code!r} is an unknown subassembly"
        if not 0 <= chance <= MAX_SCRAP:
            yield f"scrap: {code!r} needs a chance from 0 to {MAX_SCRAP}, not {chance}"
