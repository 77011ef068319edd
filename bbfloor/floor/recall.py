"""Each line as this process last saw it, so that a tap need not read it back.

`Floor.stamp` is drawn at random on every change. If it is the one remembered here, the rows
are too, whatever other processes, rollbacks or restores did in between.
"""

import random
from typing import Any

from django.db.models.signals import post_save
from django.dispatch import receiver

from bbfloor.floor import rows, statements
from bbfloor.floor.models import Floor
from bbfloor.floor.rows import Loaded
from bbfloor.people.models import Worker

_lines: dict[int, tuple[int, Loaded]] = {}
_random = random.SystemRandom()


def new_stamp() -> int:
    return _random.getrandbits(63)


def remember(stamp: int, loaded: Loaded) -> None:
    _lines[loaded.line_id] = stamp, loaded


def recall(line_id: int, stamp: int | None) -> Loaded | None:
    known, loaded = _lines.get(line_id, (None, None))
    return loaded if known == stamp else None


def current(line_id: int) -> Loaded:
    """As `rows.snapshot`, but most often with one query. It is shared, so do not change it."""
    if loaded := recall(line_id, statements.stamp(line_id)):
        return loaded
    with rows.one_moment():
        floor = Floor.objects.get(pk=line_id)
        loaded = rows.load(floor)
    remember(floor.stamp, loaded)
    return loaded


@receiver(post_save, sender=Worker)
def _worker_changed(instance: Worker, **_: Any) -> None:
    if instance.line_id is not None:
        Floor.objects.filter(pk=instance.line_id).update(stamp=new_stamp())
