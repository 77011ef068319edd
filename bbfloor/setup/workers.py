"""Changing and deleting workers, for the admin and the API alike."""

from collections.abc import Mapping
from copy import copy
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from bbfloor.brigade import events
from bbfloor.brigade.actions import SetSpeed
from bbfloor.brigade.errors import Refused
from bbfloor.floor import log
from bbfloor.floor.models import Event, Floor, Place
from bbfloor.floor.newcomers import keep_code
from bbfloor.floor.write import perform
from bbfloor.people import credentials, identity, tablets
from bbfloor.people.models import Handle, Worker
from bbfloor.setup import skills

# Every other event about a worker comes after one of these.
_FIRST_MENTIONS = log.names([events.WorkerJoined, events.SpeedChanged, events.HelpCalled])


@transaction.atomic
def save_worker(
    worker_id: int | None, changes: Mapping[str, Any], actor: str, *, any_skill: bool = False
) -> Worker:
    """Change a worker's fields, or make a new worker. Raises `ValidationError` or `Refused`.

    `pin` and `badge` may be among the changes; None takes one away. A skill that no step needs
    can be given only with `any_skill`.
    """
    old = Worker() if worker_id is None else locked(worker_id)
    worker = copy(old)
    for name, value in changes.items():
        _set(worker, name, value)
    if not any_skill:
        worker.skills = skills.as_known(worker.skills, old.skills)
    renamed, moved = worker.code != old.code, worker_id and worker.line_id != old.line_id
    if worker.line and worker.line_id != old.line_id:
        worker.line.require_in_use()
    if moved and worker.line_id and not renamed:
        worker.code = identity.on_line(worker.line_id, old).code
    worker.full_clean(exclude=["photo"])
    if worker_id is None:
        worker.save()
        return worker

    if renamed and in_a_log(old):
        raise Refused("code_in_log", f"The code {old.code!r} is in a line's log, so it is fixed.")
    if worker.line_id != old.line_id or not worker.active:
        _require_out_of_lineup(old)
        tablets.sign_out(worker)
    if moved:
        keep_code(old)
    speed, line_id = worker.speed, worker.line_id
    if line_id and worker.active and Floor.objects.filter(pk=line_id).exists():
        worker.speed = old.speed
    worker.save()
    if line_id and worker.skills != old.skills and Place.objects.filter(worker=worker).exists():
        skills.review(line_id, actor)
    if line_id and worker.speed != speed:
        perform(line_id, SetSpeed(worker.code, speed), actor=actor, worker_id=worker.pk)
        worker.speed = speed
    return worker


@transaction.atomic
def delete_worker(worker_id: int) -> None:
    worker = locked(worker_id)
    _require_out_of_lineup(worker)
    worker.delete()


def in_a_log(worker: Worker) -> bool:
    mentions = Event.objects.filter(type__in=_FIRST_MENTIONS)
    return any(
        mentions.filter(line=each.line_id, seq__gte=each.first_seq, data__worker=each.code).exists()
        for each in Handle.objects.filter(identity=worker.identity)
    )


def locked(worker_id: int) -> Worker:
    """Their floor first, as the write path does: they cannot join its lineup meanwhile."""
    workers = Worker.objects.filter(pk=worker_id)
    Floor.objects.select_for_update().filter(pk__in=workers.values("line")).first()
    return workers.select_for_update(no_key=True).get()


def _set(worker: Worker, name: str, value: Any) -> None:
    try:
        match name, value:
            case "pin", None:
                worker.pin_hash = ""
            case "pin", _:
                credentials.set_pin(worker, value)
            case "badge", None:
                worker.badge_hash = None
            case "badge", _:
                credentials.set_badge(worker, value)
            case _:
                setattr(worker, name, value)
    except ValidationError as error:
        raise ValidationError({name: error}) from None


def _require_out_of_lineup(worker: Worker) -> None:
    if place := Place.objects.filter(worker=worker).first():
        raise Refused(
            "in_lineup", f"{worker} is in the lineup of {place.line}, and has to leave it first."
        )
