"""All that the line view draws for one past moment."""

from dataclasses import replace
from datetime import datetime

from django.utils import timezone
from msgspec import Struct

from bbfloor.brigade.brigade import Brigade
from bbfloor.brigade.line import Worker
from bbfloor.dashboard.figures.shift import Expected
from bbfloor.dashboard.measures import Measures, measure
from bbfloor.floor.messages import LineState
from bbfloor.floor.rows import Loaded
from bbfloor.floor.states import line_state
from bbfloor.history import latest
from bbfloor.history.replay import brigade_at
from bbfloor.history.retention.names import at_place
from bbfloor.lines.models import Line
from bbfloor.lines.outline import Outline, outline
from bbfloor.people import models
from bbfloor.people.directory import directory
from bbfloor.planning.live import live_line
from bbfloor.shadow.predictions import LinePrediction, long_run
from bbfloor.shifts import calendar
from bbfloor.shifts.models import ShiftForecast
from bbfloor.site import Site


class Frame(Struct):
    """The state holds from `changed_at` to `changes_at`, which is null at the log's end."""

    at: float
    changed_at: float
    changes_at: float | None
    outline: Outline
    state: LineState
    details: Measures
    names: dict[str, str]
    named: bool


def frame_at(line: Line, moment: datetime) -> Frame:
    """A moment outside the line's life gives its beginning, or the present."""
    now, site = timezone.now(), Site.current()
    moment = max(min(moment, now), latest.time_of(line.pk, 1) or now)
    brigade = brigade_at(line.pk, moment)
    named = site.per_person_figures and moment >= (site.names_since(now) or moment)
    loaded = _named(line, brigade) if named else _nameless(line, brigade)
    loaded = replace(loaded, log_id=str(line.floor.log_id))
    brigade, seq = loaded.brigade, brigade.state.seq
    prediction, expected = _prediction(line, brigade, moment), _expected(line.pk, moment)
    following, at = latest.time_of(line.pk, seq + 1), moment.timestamp()
    return Frame(
        at=at,
        changed_at=(latest.time_of(line.pk, seq) or moment).timestamp(),
        changes_at=following.timestamp() if following else None,
        outline=outline(brigade.line),
        state=line_state(loaded),
        details=measure(line.pk, brigade, at, prediction, expected, latest.Until(moment, seq)),
        names={code: str(worker) for code, worker in loaded.people.items()},
        named=named,
    )


def _named(line: Line, brigade: Brigade) -> Loaded:
    state, known = brigade.state, directory(line.pk)
    codes = {*state.workers, *(call.worker for call in state.calls)}
    return Loaded(line.pk, brigade, {code: known.worker(code, state.seq) for code in codes})


def _nameless(line: Line, brigade: Brigade) -> Loaded:
    """Workers go by their place in the lineup. Even a code or a colour would say who they were."""
    state, memo = brigade.state, brigade.memo
    alias = {code: str(place) for place, code in enumerate(state.workers, 1)}
    state = replace(
        state,
        lineup=[replace(place, worker=alias[place.worker]) for place in state.lineup],
        items={n: replace(x, holder=x.holder and alias[x.holder]) for n, x in state.items.items()},
        calls=[replace(call, worker=alias.get(call.worker, "Someone")) for call in state.calls],
    )
    memo = replace(
        memo, tickets={alias[code]: each for code, each in memo.tickets.items()}, put_down={}
    )
    workers = {new: Worker(new, brigade.workers[old].speed) for old, new in alias.items()}
    people = {
        code: models.Worker(pk=int(code), code=code, name=at_place(int(code) - 1))
        for code in workers
    }
    return Loaded(line.pk, Brigade(brigade.line, workers, state, memo), people, per_person=False)


def _prediction(line: Line, brigade: Brigade, moment: datetime) -> LinePrediction:
    """Predictions are not kept, so this is the long run of that lineup, worked out again."""
    state = brigade.state
    found = LinePrediction(state.seq, moment, state.version, state.workers, brigade.line.route.work)
    if state.lineup:
        version = line.versions.values_list("pk", flat=True).get(number=state.version)
        result = long_run(version, live_line(brigade).workers, state.marks or None)
        for name in result.__dataclass_fields__:
            setattr(found, name, getattr(result, name))
    return found


def _expected(line_id: int, moment: datetime) -> Expected | None:
    """Only a shift's first forecast is kept."""
    if not (shift := calendar.shift_at(line_id, moment)):
        return None
    kept = ShiftForecast.objects.filter(line_id=line_id, start=shift.start, end=shift.end)
    if not (row := kept.filter(made_at__lte=moment).first()):
        return None
    made_at, since, until = (each.timestamp() for each in (row.made_at, row.start, row.end))
    return Expected(made_at, since, until, row.p10, row.p50, row.p90)
