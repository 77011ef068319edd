"""What the live page shows beside the state that its socket brings."""

from msgspec import Struct

from bbfloor.brigade import events as e
from bbfloor.dashboard import history
from bbfloor.dashboard.figures import output
from bbfloor.dashboard.figures.freshness import Freshness, freshness
from bbfloor.dashboard.figures.handoffs import Handoffs, handoffs
from bbfloor.floor import rows
from bbfloor.floor.models import Floor
from bbfloor.shadow import predictions

ITEMS_SHOWN = 30

# What happened before the last of these says nothing about the line as it is now.
_CHANGES = (e.WorkerJoined, e.WorkerLeft, e.VersionPublished)


class Figures(Struct):
    """`prediction` is null unless it is for this lineup and version."""

    version: int
    workers: list[str]
    freshness: Freshness
    prediction: predictions.LinePrediction | None
    handoffs: Handoffs
    output: output.Output


def figures(line_id: int, now: float) -> Figures:
    with rows.one_moment():
        brigade = rows.load(Floor.objects.get(pk=line_id)).brigade
        state, prediction = brigade.state, predictions.latest(line_id)
        behind = history.age_of(line_id, prediction.seq + 1 if prediction else 1, now)
        since = history.latest(line_id, _CHANGES, 1)[0].seq
        pairs = max(len(state.lineup) - 1, 1)
        taken = history.latest(line_id, [e.ItemTaken], ITEMS_SHOWN * pairs, since)
        finished = history.latest(line_id, output.KINDS, ITEMS_SHOWN + 1, since)

    fresh = freshness(prediction, state, behind)
    usable = prediction if fresh.usable else None
    places = (usable.balance_point or usable.shares) if usable else None
    return Figures(
        version=state.version,
        workers=state.workers,
        freshness=fresh,
        prediction=usable,
        handoffs=handoffs(taken, state.workers, brigade.line.route.work, places),
        output=output.output(finished, now, usable.items_per_hour if usable else None),
    )
