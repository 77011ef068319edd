"""Alerts about items and parts."""

from collections import Counter
from collections.abc import Iterator

from bbfloor.brigade.actions import Count
from bbfloor.brigade.brigade import Brigade
from bbfloor.brigade.buffers import STOCK
from bbfloor.brigade.decide.foresight import starvations_ahead
from bbfloor.brigade.state import Item
from bbfloor.brigade.table import ITEMS_A_WORKER
from bbfloor.dashboard.alerts.alert import Alert, Page, Remedy, Scene
from bbfloor.dashboard.alerts.words import minutes, named
from bbfloor.planning.track import Track

SPARES = 10  # in one buffer
PARKED_SECONDS = 300


def about_to_starve(scene: Scene) -> Iterator[Alert]:
    line = scene.brigade.line
    for lack in starvations_ahead(scene.brigade):
        buffer = lack.missing[0]
        missing = " and ".join(named(line, code) for code in lack.missing)
        one_more = Count(buffer, len(scene.brigade.shelf(buffer)) + 1)
        yield Alert(
            "starve",
            (lack.item, buffer),
            f"Item {lack.item} is missing a part",
            f"It lacks its part from {missing} and no spare will cover it, so it will be given up "
            f"at {named(line, lack.subassembly)} unless a good part is found.",
            (Remedy(f"I have put a spare in {named(line, buffer)}", one_more),),
            urgent=True,
            public=True,
        )


def spares_piling_up(scene: Scene) -> Iterator[Alert]:
    """Stock that was counted in is there on purpose."""
    line, buffers = scene.brigade.line, scene.brigade.state.buffers
    if line.keep_spares is not None:  # new items are using them up
        return
    left = Counter(p.buffer for p in buffers if p.item is None and not p.origin.startswith(STOCK))
    for buffer, count in left.most_common(1):
        if count >= SPARES:
            yield Alert(
                "spares",
                (buffer,),
                f"Spares are piling up in {named(line, buffer)}",
                f"Items that were given up have left {count} there. New items use them up once an "
                "admin sets “Spares to keep in each buffer”.",
                (
                    Remedy("Set the spares to keep", Page.EDITOR),
                    Remedy("Count the buffer", Page.CREW_AND_STOCK),
                ),
                public=True,
            )


def parked_too_long(scene: Scene) -> Iterator[Alert]:
    """Only the foremost. An item's turn has come once those ahead of it could be finished."""
    brigade = scene.brigade
    if not scene.parked_at or not brigade.lineup or brigade.shortfall:
        return
    cycle, earlier = _longest_cycle(brigade), 0
    if not brigade.line.is_plain:
        # One worker may have to do all the work, on all the items that were ready before it.
        cycle, earlier = cycle * len(brigade.lineup), ITEMS_A_WORKER * len(brigade.lineup)
        if scene.better and scene.better.present_items_per_hour:
            cycle = 3600 / scene.better.present_items_per_hour
    for ahead, item in enumerate(reversed(brigade.state.queue)):
        if item.holder is None and item.id in scene.parked_at:
            # Before that, there may have been nobody who could take it.
            parked = scene.worked_since(max(scene.parked_at[item.id], scene.crewed_at))
            if parked > max(PARKED_SECONDS, 2 * max(ahead + 1, earlier) * cycle):
                yield _parked(brigade, item, parked)
                return


def _longest_cycle(brigade: Brigade) -> float:
    """Seconds for an item, with everyone at the slowest one's pace."""
    line, track = brigade.line, Track(brigade.line)
    walking = track.edges[-1] - line.route.work + track.backs[-1]
    alone = line.route.work / min(worker.speed for worker in brigade.lineup) + walking
    return alone / len(brigade.lineup) + 2 * line.handoff_seconds


def _parked(brigade: Brigade, item: Item, seconds: float) -> Alert:
    place = named(brigade.line, brigade.line.route.steps[item.step].subassembly)
    takers = [worker for worker, told in brigade.instructions.items() if told.item == item.id]
    if takers:
        name = brigade.name(takers[0])
        why, label = f"{name} is told to take it, but has not tapped", f"Act for {name}"
    else:
        why, label = "Nobody has come free for it, so a tap may be missing", "See who holds what"
    return Alert(
        "parked",
        (item.id,),
        f"Item {item.id} has waited too long",
        f"It has waited at {place} for {minutes(seconds)} of working time. {why}.",
        (Remedy(label, Page.CREW_AND_STOCK),),
        public=True,
    )
