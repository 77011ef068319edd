"""What the page for crew and stock shows beside the state that its socket brings."""

from datetime import date

from django.utils import timezone
from msgspec import Struct
from msgspec.structs import asdict

from bbfloor.dashboard.figures import feed
from bbfloor.floor.messages import Person
from bbfloor.floor.states import people
from bbfloor.history import latest
from bbfloor.lines.models import Line, Reason
from bbfloor.lines.versions import published
from bbfloor.people.callers import Caller
from bbfloor.people.directory import directory
from bbfloor.people.identity import within_reach
from bbfloor.site import Site

FEED_LENGTH = 12


class Candidate(Person):
    """Someone who could work on this line. `elsewhere` names their line, if it is another.

    `pace` counts from the slowest, so that they can be put in order without a `speed`.
    `skills` are those of this line's that they have today.
    """

    id: int
    speed: float | None
    pace: int
    own: bool
    elsewhere: str | None
    last_day: date | None
    skills: tuple[str, ...]


class Crew(Struct):
    people: list[Candidate]
    scrap_reasons: list[str]
    feed: list[feed.Happening]
    today: date


def crew(line: Line, caller: Caller) -> Crew:
    site, candidates = Site.current(), []
    today = timezone.localdate(timezone=site.zone)
    in_force = published(line.floor.version_id).line
    workers = list(within_reach(caller.lines).select_related("line"))
    paces = {w: n for n, w in enumerate(sorted(workers, key=lambda worker: worker.speed))}
    ours = [each for each in workers if each.line_id == line.pk]
    # A namesake on another line is no reason to call one of this line's workers otherwise.
    shown = dict(zip([*workers, *ours], [*people(workers), *people(ours)], strict=True))
    for worker, who in shown.items():
        own = worker.line_id == line.pk
        elsewhere = str(worker.line) if worker.line and not own else None
        candidates.append(
            Candidate(
                **asdict(who),
                id=worker.pk,
                speed=worker.speed if site.per_person_figures else None,
                pace=paces[worker],
                own=own,
                elsewhere=elsewhere,
                last_day=worker.last_day,
                skills=in_force.needed(worker.for_rules().on(today.isoformat()).skills),
            )
        )
    reasons = Reason.objects.filter(kind=Reason.Kind.SCRAP, active=True)
    kinds = feed.kinds_on(in_force)
    entries = latest.latest_of_each(line.pk, kinds, FEED_LENGTH)
    known = directory(line.pk)
    said = feed.happenings(
        entries, lambda code, seq: str(known.worker(code, seq)), site.names_since(timezone.now())
    )
    return Crew(candidates, [each.text for each in reasons], said[:FEED_LENGTH], today)
