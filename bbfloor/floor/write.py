"""The one write path. Every action comes through here, from a socket, the API or a page."""

import uuid
from dataclasses import replace

from django.db import transaction
from django.dispatch import Signal
from django.utils import timezone

from bbfloor.brigade import actions, events
from bbfloor.brigade.decide import act
from bbfloor.brigade.errors import Refused
from bbfloor.floor import log, rows
from bbfloor.floor.models import Event, Floor, Place, Receipt
from bbfloor.floor.newcomers import newcomers
from bbfloor.people.models import Worker

# Sent after the commit, with `loaded` and `events`. It runs on the tap's thread: be quick.
changed = Signal()


def perform(
    line_id: int,
    action: actions.Action,
    *,
    actor: str,
    action_id: str | None = None,
    worker_id: int | None = None,
) -> int:
    """Returns the line's `seq` once the action is on disk, or raises `Refused`.

    An `action_id` seen before gets its first answer again. `worker_id` says who is meant where
    workers of different lines share a code.
    """
    with transaction.atomic():
        floor = Floor.objects.select_for_update().filter(pk=line_id).first()
        if floor is None:
            raise Refused("not_published", "This line has not been published yet.")
        receipts = Receipt.objects.filter(line_id=line_id, action_id=action_id)
        receipt = next(iter(receipts), None) if action_id else None
        if receipt is None:
            receipt = Receipt(
                line_id=line_id,
                action_id=action_id or uuid.uuid4().hex,
                action=log.name_of(type(action)),
                actor=actor,
                at=timezone.now(),
                seq=floor.seq,
            )
            _decide(floor, action, receipt, worker_id)
    # Raised outside the transaction, so that the refusal's receipt is kept.
    if receipt.refusal:
        raise Refused(*receipt.refusal)
    return receipt.seq


def _decide(floor: Floor, action: actions.Action, receipt: Receipt, worker_id: int | None) -> None:
    try:
        joiners = newcomers(floor.pk, action, worker_id)
        before = rows.load(floor, joiners)
        after, new = act(before.brigade, action, receipt.at.timestamp())
    except Refused as refusal:
        receipt.refusal = [refusal.code, refusal.detail]
        receipt.save()
        return

    receipt.seq = after.state.seq
    if new and isinstance(new[0], events.TapUndone):
        undone = Event.objects.get(line_id=floor.pk, seq=new[0].first_seq)
        receipt.undoes_id = undone.receipt_id
    receipt.save()
    if not new:
        return
    for worker in joiners:
        if worker.code in after.state.workers and worker.line_id != floor.pk:
            _leave_other_line(worker, receipt.actor)
    log.append(receipt, new, before.brigade.state.version)
    rows.store(before, after)
    loaded = replace(before, brigade=after)
    transaction.on_commit(lambda: changed.send_robust(Floor, loaded=loaded, events=new))


def _leave_other_line(worker: Worker, actor: str) -> None:
    if place := Place.objects.filter(worker=worker).first():
        perform(place.line_id, actions.Leave(worker.code, reason="moved"), actor=actor)
