"""What has to follow in a draft's other rows when a subassembly or a step changes."""

from collections.abc import Iterable, Mapping

from bbfloor.backoffice.ordering import inputs_first, with_places
from bbfloor.lines.models import Line, Step, Subassembly


def number_route(rows: Iterable[Subassembly]) -> None:
    rows = list(rows)
    for place, row in enumerate(rows, 1):
        row.route_order = place
    Subassembly.objects.bulk_update(rows, ["route_order"], batch_size=200)


def mend_route(line: Line, new: Subassembly | None = None) -> None:
    """Keep the route as far as precedence allows. A new one goes just before what it feeds."""
    rows = {row.pk: row for row in sorted(line.subassemblies.all(), key=lambda row: row == new)}
    order = inputs_first({pk: row.feeds_id for pk, row in rows.items()})
    number_route(rows[pk] for pk in order)


def number_steps(subassembly_id: int, places: Mapping[Step, int | None]) -> None:
    steps = with_places(list(Step.objects.filter(subassembly=subassembly_id)), places)
    for place, step in enumerate(steps, 1):
        step.order = place
    Step.objects.bulk_update(steps, ["order"], batch_size=200)


def recode_distances(line: Line, codes: Mapping[str, str | None]) -> None:
    """Distances follow a subassembly to its new code, or go with it for None."""
    line.refresh_from_db(fields=["distances"])
    kept: dict[str, dict[str, float]] = {}
    for after, row in line.distances.items():
        for before, metres in row.items():
            start, end = codes.get(after, after), codes.get(before, before)
            if start and end:
                kept.setdefault(start, {})[end] = metres
    line.distances = kept
    line.save(update_fields=["distances"])
