"""Alerts about the crew: its order, its waiting and its tablets."""

from collections.abc import Iterator
from dataclasses import replace

from bbfloor.brigade.actions import Lineup
from bbfloor.brigade.line import Line, Worker
from bbfloor.brigade.passing import tap_seconds
from bbfloor.dashboard.alerts.alert import Alert, Better, Page, Remedy, Scene, SignOut
from bbfloor.dashboard.alerts.words import minutes
from bbfloor.planning.lineups import evaluate

LOSS = 0.02  # of the output

# Shares of the working time. Uneven step times make even a sound lineup wait, and the more so
# the fewer taps there are to a worker.
WAITING, WAITING_IF_CROWDED = 0.15, 0.3
LEAST_WAITS, LEAST_ITEMS = 15, 5

SILENT_SECONDS = 60  # a connected tablet is noted four times as often


def slowest_first(line: Line) -> Better | None:
    """For a plain line. None if that is its own order."""
    present, best = tuple(worker.code for worker in line.workers), _rising(line.workers)
    if present == best:
        return None
    return Better(best, evaluate(line, best).items_per_hour, evaluate(line, present).items_per_hour)


def costly_lineup(scene: Scene) -> Iterator[Alert]:
    brigade, better = scene.brigade, scene.better
    if better is None or scene.lineup_loss < LOSS:
        return
    names, change = ", ".join(map(brigade.name, better.order)), Lineup(better.order)
    if brigade.line.is_plain:
        cause = "Faster workers are held up behind slower ones."
        order = f" From slowest to fastest, the order is {names}."
        remedies = [Remedy("Order from slowest to fastest", change)]
    else:
        cause = "In another order, workers would wait less for stations, whole steps and skills."
        order = f" That order is {names}."
        remedies = [Remedy("Change the order", change), Remedy("See the advice", Page.ADVICE)]
    yield Alert(
        "lineup",
        (brigade.state.workers, better.order),
        f"This lineup costs {scene.lineup_loss:.0%} of the output",
        cause + order * scene.per_person,
        tuple(remedies),
    )


def often_blocked(scene: Scene) -> Iterator[Alert]:
    """Only the foremost, since those behind wait because of that one."""
    brigade, lineup = scene.brigade, scene.brigade.state.workers
    if not scene.waits or scene.lineup_loss >= LOSS:  # that alert has the remedy
        return
    if not brigade.line.is_plain:  # waiting for a station says nothing of who is the faster
        return
    usual = usual_waiting(replace(brigade.line, workers=brigade.lineup))
    for rank in reversed(range(len(lineup) - 1)):
        waits = scene.waits.get(lineup[rank])
        if (
            waits
            and waits.share > usual
            and waits.times >= LEAST_WAITS
            and waits.items >= LEAST_ITEMS
        ):
            yield _blocked(scene, rank) if scene.per_person else _crew_blocked()
            return


def usual_waiting(line: Line) -> float:
    # For even steps this is the workers to a tap. One long step counts as few taps.
    crowding = len(line.workers) * sum((s / line.route.work) ** 2 for s in tap_seconds(line))
    return WAITING + WAITING_IF_CROWDED * min(crowding, 1)


def silent_tablets(scene: Scene) -> Iterator[Alert]:
    for worker in scene.brigade.state.workers:
        heard_at = scene.heard_at.get(worker)
        if heard_at is not None and scene.worked_since(heard_at) > SILENT_SECONDS:
            name = scene.brigade.name(worker)
            yield Alert(
                "silent",
                (worker,),
                f"{name}'s tablet is silent",
                f"It has been out of touch for {minutes(scene.now - heard_at)}, so {name} gets no "
                "instructions. Check its battery and its network.",
                (
                    Remedy(f"Act for {name}", Page.CREW_AND_STOCK),
                    Remedy(f"Sign {name} out of it", SignOut(worker)),
                ),
                urgent=True,
            )


def _blocked(scene: Scene, rank: int) -> Alert:
    brigade, order = scene.brigade, scene.brigade.state.workers
    behind, ahead = brigade.lineup[rank : rank + 2]
    name, other, waits = (
        brigade.name(behind.code),
        brigade.name(ahead.code),
        scene.waits[behind.code],
    )
    cause = (
        f"{name} waited behind {other} for {waits.share:.0%} of the last {waits.items} items' time"
    )
    if behind.speed < ahead.speed:
        # A swap alone would be called a costly lineup, and be advised straight back.
        cause += f", though {other}'s stored speed is the higher."
        remedy = Remedy("Check the speeds", Page.SPEEDS)
    else:
        cause += ", and seems to be the faster."
        swapped = (*order[:rank], ahead.code, behind.code, *order[rank + 2 :])
        remedy = Remedy(f"Swap {name} and {other}", Lineup(swapped))
    return Alert("blocked", (order, rank), f"{name} is often blocked", cause, (remedy,))


def _crew_blocked() -> Alert:
    return Alert(
        "blocked",
        (),
        "The crew is often blocked",
        "There is more waiting than uneven step times explain, so a faster worker is probably "
        "behind a slower one.",
        (Remedy("Change the lineup", Page.CREW_AND_STOCK),),
    )


def _rising(workers: tuple[Worker, ...]) -> tuple[str, ...]:
    return tuple(worker.code for worker in sorted(workers, key=lambda worker: worker.speed))
