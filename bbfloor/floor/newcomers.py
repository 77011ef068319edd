"""Which worker a code means, for the actions that can name someone outside the lineup."""

from collections.abc import Collection

from django.db.models import Q

from bbfloor.brigade import actions
from bbfloor.brigade.errors import Refused
from bbfloor.people.models import Worker


def newcomers(
    line_id: int, action: actions.Action, worker_id: int | None, lines: Collection[int] | None
) -> list[Worker]:
    """The line's own worker with each code, else the only one on `lines`, or in the plant."""
    match action:
        case actions.Lineup():
            codes = action.workers
        case actions.Join() | actions.Leave() | actions.SetSpeed() | actions.CallHelp():
            codes = (action.worker,)
        case _:
            return []
    may_move = isinstance(action, actions.Join | actions.Lineup)
    reach = Q() if lines is None else Q(line__in=lines) | Q(line=None) | Q(pk=worker_id)
    active = list(Worker.objects.filter(reach, code__in=codes, active=True))
    found = []
    for code in dict.fromkeys(codes):
        named = [worker for worker in active if worker.code == code]
        own = [worker for worker in named if worker.line_id == line_id]
        meant = [worker for worker in named if worker.pk == worker_id] or own or named
        if own and meant != own:
            raise Refused("code_taken", f"Another worker on this line has the code {code!r}.")
        if may_move and len(meant) > 1:
            raise Refused("ambiguous_worker", f"Workers of several lines have the code {code!r}.")
        if may_move or worker_id is not None or own:
            found.extend(meant)
    return found
