"""Reading and changing a lineup from a page."""

from collections.abc import Iterable, Sequence

from django.db import transaction
from msgspec import Struct

from bbfloor.brigade import line as rules
from bbfloor.brigade.errors import Refused
from bbfloor.floor.models import Floor
from bbfloor.floor.publishing import line_up
from bbfloor.formats.skills import holding
from bbfloor.lines.models import Line
from bbfloor.people.identity import with_codes
from bbfloor.people.models import Worker
from bbfloor.setup.editor.document import WorkerForm, written


class Crew(Struct):
    lineup: list[WorkerForm]
    bench: list[WorkerForm]  # of this line, and not in its lineup


def crew_of(row: Line) -> Crew:
    lineup = [place.worker for place in row.places.select_related("worker")]
    bench = row.workers.filter(active=True, place__isnull=True)
    return Crew(_forms(lineup), _forms(bench))


def with_skills(row: Line, workers: Sequence[rules.Worker]) -> list[rules.Worker]:
    """A page sends no skills: they are the stored ones of whoever has the code."""
    stored = dict(
        row.workers.filter(code__in=[x.code for x in workers]).values_list("code", "skills")
    )
    return [holding(each, stored.get(each.code, {})) for each in workers]


@transaction.atomic
def set_lineup(
    row: Line, workers: Sequence[rules.Worker], seen: list[WorkerForm], actor: str
) -> None:
    """Takes effect at once. Refuses if the lineup is no longer the one that was seen."""
    Floor.objects.select_for_update().filter(pk=row.pk).first()
    if crew_of(row).lineup != seen:
        raise Refused("lineup_changed", "The lineup was changed elsewhere after this page loaded.")
    own = set(row.workers.values_list("code", flat=True))
    for each in workers:
        if each.code and each.code not in own:
            raise Refused("unknown_worker", f"{each.name or each.code} has left this line.")
    workers = with_codes(workers)
    for each in workers:
        fields = {"name": each.name, "active": True}
        row.workers.update_or_create(
            code=each.code, defaults=fields, create_defaults={**fields, "speed": each.speed}
        )
    line_up(row, workers, actor)


def _forms(workers: Iterable[Worker]) -> list[WorkerForm]:
    return [WorkerForm(each.code, each.name, written(each.speed)) for each in workers]
