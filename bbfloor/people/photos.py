"""A worker's photo lasts as long as the worker has it."""

from django.core.files.storage import default_storage
from django.db import transaction

from bbfloor.people.models import Worker


def follow(old: Worker | None, new: Worker | None) -> None:
    name = old.photo.name if old else None
    if name and (new is None or new.photo.name != name):
        # After the commit, because a rollback does not reach files.
        transaction.on_commit(lambda: _delete(name), robust=True)


def _delete(name: str) -> None:
    if not Worker.objects.filter(photo=name).exists():
        default_storage.delete(name)
