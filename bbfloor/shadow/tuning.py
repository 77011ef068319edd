"""After a change of crew: choosing where items are left ready, and looking for a better lineup."""

from collections.abc import Mapping
from contextlib import suppress

import msgspec
from django.utils import timezone

from bbfloor.brigade.actions import SetMarks
from bbfloor.brigade.errors import Refused
from bbfloor.brigade.line import Line
from bbfloor.brigade.skills import can_finish, orderable
from bbfloor.floor import recall
from bbfloor.floor.write import perform
from bbfloor.lines.versions import id_of_version
from bbfloor.planning.benches.search import Choice, choose_lineup, choose_marks
from bbfloor.planning.live import live_line
from bbfloor.shadow.compiler import prepare_benches
from bbfloor.shadow.models import Tuning
from bbfloor.shadow.whatif.present import basis_of

ACTOR = "the simulator"


class Tuned(msgspec.Struct):
    """Rates are with uneven step times. It names nobody, so it outlasts no name."""

    marks: tuple[int, ...]
    items_per_hour: float
    best: tuple[int, ...]  # the present ranks, in their best order
    best_items_per_hour: float


def renew(line_id: int) -> None:
    brigade = recall.current(line_id).brigade
    line, state = live_line(brigade), brigade.state
    basis = basis_of(id_of_version(line_id, state.version), line.workers)

    def put_in_force(marks: tuple[int, ...]) -> None:
        # A crew that has changed meanwhile has asked for a run of its own.
        with suppress(Refused):
            if marks != state.marks and marks:
                perform(line_id, SetMarks(state.version, tuple(state.workers), marks), actor=ACTOR)

    tuned = current({line_id: basis}).get(line_id)
    if tuned:
        put_in_force(tuned.marks)
    elif not line.is_plain and line.workers:
        prepare_benches()
        present = choose_marks(line) if can_finish(line, line.workers) else None
        put_in_force(present.marks if present else ())
        tuned = _compared(line, present)
    result = msgspec.to_builtins(tuned)
    fields = {"seq": state.seq, "basis": basis, "result": result, "computed_at": timezone.now()}
    Tuning.objects.update_or_create(fields, line_id=line_id)


def _compared(line: Line, present: Choice | None) -> Tuned | None:
    if not present and not orderable(line, line.workers):
        return None
    best = choose_lineup(line, present=present).best
    return Tuned(
        marks=present.marks if present else (),
        items_per_hour=present.items_per_hour if present else 0.0,
        best=tuple(map(line.workers.index, best.line.workers)),
        best_items_per_hour=best.items_per_hour,
    )


def current(bases: Mapping[int, str]) -> dict[int, Tuned]:
    """For those of these lines whose basis is still the one that was tried."""
    rows = Tuning.objects.filter(line_id__in=bases, result__isnull=False)
    found = rows.values_list("line_id", "basis", "result")
    return {pk: msgspec.convert(result, Tuned) for pk, basis, result in found if basis == bases[pk]}
