"""The one write path. Every action comes through here, from a socket, the API or a page."""

import uuid
from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from django.db import transaction
from django.dispatch import Signal
from django.utils import timezone

from bbfloor import sql
from bbfloor.audit import actors as audit
from bbfloor.brigade import actions
from bbfloor.brigade.decide import act
from bbfloor.brigade.errors import Refused
from bbfloor.floor import log, recall, rows, statements
from bbfloor.floor.models import Floor, Place, Receipt
from bbfloor.floor.newcomers import Moving, keep_code, lock_floors, newcomers
from bbfloor.lines.models import Archived, Line
from bbfloor.people import identity
from bbfloor.people.models import Worker

# Sent after the commit, with `loaded` and `events`. It runs on the tap's thread: be quick.
changed = Signal()

SKILLS_ACTOR = "the check of skills"


class _Outcome(NamedTuple):
    seq: int
    refusal: list[str] | None = None


def perform(
    line_id: int,
    action: actions.Action,
    *,
    actor: str,
    action_id: str | None = None,
    worker_id: int | None = None,
    lines: Collection[int] | None = None,
) -> int:
    """Returns the line's `seq` once the action is on disk, or raises `Refused`.

    An `action_id` seen before gets its first answer again. `worker_id` says who is meant where
    workers of different lines share a code, and `lines` limits where a joiner may come from.
    """
    action_id = action_id or uuid.uuid4().hex
    if recall.is_new(line_id):  # the first reading is slow, so no lock is held for it
        with suppress(Floor.DoesNotExist):
            recall.current(line_id)
    with transaction.atomic(), audit.by_default(actor):
        if isinstance(action, Moving):
            with suppress(Refused):  # it is refused again below, with a receipt
                lock_floors(line_id, newcomers(line_id, action, worker_id, lines)[1])
        stamp, answered, archived = statements.lock_for(line_id, action_id)
        if archived and not answered:
            raise Archived(Line.objects.get(pk=line_id))
        if stamp is None:
            raise Refused("not_published", "This line has not been published yet.")
        if answered:
            first = Receipt.objects.get(line_id=line_id, action_id=action_id)
            outcome = _Outcome(first.seq, first.refusal)
        else:
            asked = log.Asked(line_id, action_id, log.name_of(type(action)), actor, timezone.now())
            outcome = _decide(stamp, action, asked, worker_id, lines)
    # Raised outside the transaction, so that the refusal's receipt is kept.
    if outcome.refusal:
        raise Refused(*outcome.refusal)
    return outcome.seq


def _decide(
    stamp: int,
    action: actions.Action,
    asked: log.Asked,
    worker_id: int | None,
    lines: Collection[int] | None,
) -> _Outcome:
    line_id = asked.line_id
    before = (recall.recall(line_id, stamp) or recall.read(line_id)).on_day_of(asked.at)
    # An action of its own, so that undoing this one cannot bring an expired skill back.
    if not isinstance(action, actions.ReviewSkills) and before.brigade.outdated_skills():
        perform(line_id, actions.ReviewSkills(), actor=SKILLS_ACTOR)
        before, asked = recall.current(line_id), asked._replace(at=timezone.now())
    try:
        action, named = newcomers(line_id, action, worker_id, lines)
        before = before.knowing(named).on_day_of(asked.at)
        after, new = act(before.brigade, action, asked.at.timestamp())
    except Refused as refusal:
        sql.run(*log.refusal(asked, before.brigade.state.seq, refusal))
        return _Outcome(before.brigade.state.seq, [refusal.code, refusal.detail])

    logging = log.addition(asked, before.brigade.state, new)
    if not new:
        sql.run(*logging)
        return _Outcome(after.state.seq)
    if named:
        identity.record(line_id, named, before.brigade.state.seq + 1)
    for worker in named:
        if worker.code in after.state.workers and worker.line_id != line_id:
            _leave_other_line(worker.pk, asked.actor)
    loaded, stamp = replace(before, brigade=after).lineup_only(), recall.new_stamp()
    rows.store(before, after, stamp, also=logging)
    recall.remember(stamp, loaded, asked.at)
    transaction.on_commit(lambda: changed.send_robust(Floor, loaded=loaded, events=new))
    return _Outcome(after.state.seq)


def _leave_other_line(worker_id: int, actor: str) -> None:
    worker = Worker.objects.select_for_update(no_key=True).get(pk=worker_id)
    if place := Place.objects.filter(worker=worker).first():
        perform(place.line_id, actions.Leave(worker.code, reason="moved"), actor=actor)
    keep_code(worker)
