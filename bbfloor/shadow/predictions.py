"""Computing, storing and reading a line's prediction."""

from dataclasses import replace
from datetime import datetime
from functools import lru_cache
from typing import Any
from uuid import UUID

import msgspec
from django.utils import timezone

from bbfloor.brigade.line import Worker
from bbfloor.floor import recall
from bbfloor.lines.versions import id_of_version, published
from bbfloor.planning.benches.marks import Marks
from bbfloor.planning.effort import Effort
from bbfloor.planning.live import live_line, live_start
from bbfloor.planning.prediction import Prediction as Predicted
from bbfloor.planning.prediction import Verdict, predict
from bbfloor.planning.start import Start
from bbfloor.shadow.models import Prediction


class LinePrediction(msgspec.Struct):
    """Positions are standard seconds along the route. `verdict` is null with no lineup.

    `items_per_hour` is at standard times, and `uneven_per_hour` with times that vary as people's
    do. That one is null on a line without stations, whole steps, skills or items left ready.
    """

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
    limit_per_hour: float | None = None
    uneven_per_hour: float | None = None

    @property
    def expected_per_hour(self) -> float:
        """What to hold real people to."""
        return self.uneven_per_hour or self.items_per_hour


def compute(line_id: int) -> LinePrediction:
    brigade, now = recall.current(line_id).brigade, timezone.now()
    state, found = brigade.state, dict[str, Any]()
    if state.lineup:
        line = live_line(brigade)
        if line.is_plain:
            result = predict(line, live_start(brigade, now.timestamp()))
        else:
            version = id_of_version(line_id, state.version)
            result = long_run(version, line.workers, state.marks or None)
        found = {name: getattr(result, name) for name in result.__dataclass_fields__}
    work = brigade.line.route.work
    return LinePrediction(state.seq, now, state.version, state.workers, work, **found)


@lru_cache(maxsize=1024)
def long_run(version: UUID, workers: tuple[Worker, ...], marks: Marks | None = None) -> Predicted:
    """From a fresh start. At benches that is too slow to work out again after every few taps."""
    line = replace(published(version).line, workers=workers)
    result = predict(line, replace(Start.placed(line), marks=marks))
    return replace(result, items_to_settle=None)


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
