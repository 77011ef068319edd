"""Whose forecast is next. One runs at a time, so a prediction never queues behind many.

The more lines there are, the longer each waits for a routine turn. The load stays the same.
"""

from datetime import timedelta

from django.db.models import F, Q
from django.utils import timezone

from bbfloor.floor.models import Floor
from bbfloor.shadow.models import Outlook

# The least time between two runs for a line.
REST = timedelta(seconds=1)  # after a relevant change
WATCHED = timedelta(seconds=10)  # after plain taps, while someone is looking
REFRESH = timedelta(seconds=30)  # after plain taps
IDLE = timedelta(minutes=2)  # with no change but the time left
# After this long, a run that was queued is taken to be lost.
PATIENCE = timedelta(seconds=20)


def want(line_id: int) -> None:
    """Ask for a run ahead of the routine ones. Asking again before it begins adds nothing."""
    now = timezone.now()
    known = Outlook.objects.filter(line_id=line_id).update(wanted_at=now)
    if not known and Floor.objects.filter(pk=line_id).exists():
        Outlook.objects.get_or_create(line_id=line_id, defaults={"wanted_at": now})


def want_if_behind(line_id: int) -> None:
    now = timezone.now()
    behind = Q(seq__lt=F("line__floor__seq"), computed_at__lt=now - WATCHED)
    rows = Outlook.objects.filter(behind | Q(computed_at__lt=now - REFRESH), line_id=line_id)
    if rows.exclude(wanted_at__gt=F("computed_at")).exists():
        want(line_id)


def want_first_runs() -> None:
    for line_id in Floor.objects.filter(line__outlook__isnull=True).values_list("pk", flat=True):
        want(line_id)


def claim(*, routine: bool) -> int | None:
    """The line whose turn it is, now marked busy. None while another run is under way."""
    now = timezone.now()
    rows = Outlook.objects.order_by(F("queued_at").asc(nulls_first=True))
    if rows.filter(busy=True, queued_at__gt=now - PATIENCE).exists():
        return None
    unanswered = Q(computed_at__isnull=True) | Q(wanted_at__gt=F("computed_at"))
    asked_again = Q(wanted_at__gt=F("queued_at"), queued_at__lt=now - REST)
    dues = [
        unanswered & (Q(queued_at__isnull=True) | asked_again | Q(queued_at__lt=now - PATIENCE))
    ]
    if routine:
        changed = Q(seq__lt=F("line__floor__seq"), queued_at__lt=now - REFRESH)
        dues.append(changed | Q(queued_at__lt=now - IDLE))
    for due in dues:
        if found := rows.filter(due).values_list("line_id", "queued_at").first():
            # Another server may have claimed it since.
            unclaimed = rows.filter(line_id=found[0], queued_at=found[1])
            return found[0] if unclaimed.update(busy=True, queued_at=now) else None
    return None


def release(line_id: int, *, unsent: bool = False) -> None:
    """A run that never reached the broker is due again at once."""
    changes = {"queued_at": None, "wanted_at": timezone.now()} if unsent else {}
    Outlook.objects.filter(line_id=line_id).update(busy=False, **changes)
