"""What the audit log says of people and their credentials. It never holds a secret or a speed."""

from typing import Any

from bbfloor.audit.watches import Watch
from bbfloor.people import photos, revocations
from bbfloor.people.models import Display, Tablet, Token, User, Worker

_PAIRING = {"token_hash": "pairing", "code_hash": "pairing code"}
_DEVICE: dict[str, Any] = {"hidden": _PAIRING.keys(), "words": _PAIRING, "then": revocations.follow}


def _worker_changed(old: Worker | None, new: Worker | None) -> None:
    revocations.follow(old, new)
    photos.follow(old, new)


WORKER = Watch(
    Worker,
    ("line", "code", "name", "active", "colour", "language", "last_day", "skills"),
    hidden=("speed", "photo", "pin_hash", "badge_hash"),
    words={"pin_hash": "PIN", "badge_hash": "badge"},
    keyed={"skills": lambda day: f"until {day}" if day else "yes"},
    then=_worker_changed,
)
WATCHES = (
    WORKER,
    Watch(
        User,
        ("username", "is_active", "is_superuser", "is_staff", "all_lines"),
        hidden=("password",),
        words={"is_superuser": "admin", "is_staff": "may open the admin"},
        then=revocations.follow,
    ),
    Watch(
        Token,
        ("name", "role", "all_lines"),
        hidden=("worker", "token_hash"),
        words={"token_hash": "secret"},
        with_owner=True,
        then=revocations.follow,
    ),
    Watch(Tablet, ("line", "name", "shared"), **_DEVICE, with_owner=True),
    Watch(Display, ("name", "all_lines"), **_DEVICE),
)
