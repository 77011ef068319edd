"""Computing, storing and reading a line's prediction."""

from datetime import datetime
from typing import Any

import msgspec
from django.utils import timezone

from bbfloor.floor import recall
from bbfloor.planning.effort import Effort
from bbfloor.planning.live import live_line, live_start
from bbfloor.planning.prediction import Verdict, predict
from bbfloor.shadow.models import Prediction


class LinePrediction(msgspec.Struct):
    """Positions are standard seconds along the route. `verdict` is null with no lineup."""

    seq: int
    computed_at: datetime
    version: int
    workers: list[str]
    work: float
    verdict: Verdict | None = None
    balance_point: tuple[float, ...] | None = None
    items_per_hour: float = 0.0
    full_items_per_hour: float = 0.0
    items_to_settle: int | None = None
    shares: tuple[float, ...] = ()
    loss: float = 0.0
    effort: Effort | None = None


def compute(line_id: int) -> LinePrediction:
    brigade, now = recall.current(line_id).brigade, timezone.now()
    state, found = brigade.state, dict[str, Any]()
    if state.lineup:
        result = predict(live_line(brigade), live_start(brigade, now.timestamp()))
        found = {name: getattr(result, name) for name in result.__dataclass_fields__}
    work = brigade.line.route.work
    return LinePrediction(state.seq, now, state.version, state.workers, work, **found)


def store(line_id: int, prediction: LinePrediction) -> None:
    """Runs can finish in any order. The condition keeps an older from replacing a newer."""
    Prediction.objects.get_or_create(line_id=line_id)
    Prediction.objects.filter(line_id=line_id, seq__lt=prediction.seq).update(
        seq=prediction.seq,
        computed_at=prediction.computed_at,
        result=msgspec.to_builtins(prediction),
    )


def latest(line_id: int) -> LinePrediction | None:
    result = Prediction.objects.filter(line_id=line_id).values_list("result", flat=True).first()
    return msgspec.convert(result, LinePrediction) if result else None
