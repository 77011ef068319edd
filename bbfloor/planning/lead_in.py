"""Run a start exactly until it is orderly, so that the quick item-by-item model can take over."""

from dataclasses import dataclass

from bbfloor.brigade.provisioning import lacking
from bbfloor.planning.engine import Engine, Item


@dataclass(frozen=True, slots=True)
class Held:
    rank: int
    place: float
    time: float  # when it can move on
    skipped: frozenset[str]


@dataclass(frozen=True, slots=True)
class Opening:
    items: tuple[Held, ...]  # the front first
    due: tuple[float, ...]  # as in Crew; it matters only for those with empty hands


def is_orderly(engine: Engine) -> bool:
    """No item is parked, and none will be starved."""
    return all(item.holder for item in engine.queue) and all(
        is_provisioned(engine, item) for item in engine.queue
    )


def next_change(engine: Engine, limit: float = float("inf")) -> int:
    """Run until an item is completed or given up, or for `limit` steps. Returns the steps."""
    steps, ended = 0, len(engine.completions) + engine.stock.starvations
    while steps < limit and ended == len(engine.completions) + engine.stock.starvations:
        engine.step()
        steps += 1
    return steps


def opening(engine: Engine) -> Opening:
    return Opening(
        items=tuple(
            Held(item.holder.rank, item.place, engine.now + item.holder.busy, item.skipped)
            for item in engine.queue
            if item.holder
        ),
        due=tuple(engine.now + hand.busy + hand.back for hand in engine.hands),
    )


def is_provisioned(engine: Engine, item: Item) -> bool:
    route, legs = engine.line.route, engine.track.legs
    index = max(item.leg, item.supplied)
    code = legs[index].subassembly
    step = legs[index if code else index + 1].step
    missing = lacking(route, engine.stock.buffers, item.id, step, item.skipped)
    # Inside a subassembly it has picked up that one's inputs.
    return all(route.tree[buffer].feeds == code for buffer in missing)
