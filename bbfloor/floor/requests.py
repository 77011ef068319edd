"""An action as it arrives in JSON, by API or socket: read it, check the caller, answer."""

import logging
import time
from collections.abc import Iterator
from dataclasses import fields, replace
from typing import Any, NamedTuple, get_args
from uuid import UUID

import msgspec

from bbfloor.answers import status_of
from bbfloor.brigade import actions, values
from bbfloor.brigade.errors import Refused
from bbfloor.floor import metrics
from bbfloor.floor.log import name_of
from bbfloor.floor.models import MAX_ACTION_ID
from bbfloor.floor.write import perform
from bbfloor.lines.models import Reason
from bbfloor.people.callers import Caller
from bbfloor.people.identity import within_reach
from bbfloor.people.models import Role

logger = logging.getLogger(__name__)

_SERVERS_OWN = (actions.Publish, actions.ReviewSkills, actions.SetMarks)
ACTIONS: dict[str, type] = {
    name_of(kind): kind for kind in get_args(actions.Action) if kind not in _SERVERS_OWN
}
WORKER_ACTIONS = (
    "done",
    "take",
    "undo",
    "scrap",
    "join",
    "leave",
    "call_help",
    "resolve_call",
    "still_here",
    "relieve",
)
MAX_LIST = 200
MAX_BYTES = 16_384

UNAVAILABLE = {
    "code": "unavailable",
    "detail": "The database is out of reach or its disk is full. Send the same request again.",
}

_REASONS = {
    actions.Scrap: Reason.Kind.SCRAP,
    actions.CallHelp: Reason.Kind.HELP,
    actions.Pause: Reason.Kind.PAUSE,
}

# Clients may send these with any action.
_ENVELOPE = {"id", "action", "type", "worker", "ticket", "identity"}


class Answer(NamedTuple):
    status: int
    body: dict[str, Any]


def submit(line_id: int, request: object, caller: Caller) -> Answer:
    started = time.perf_counter()
    answer = _answer(line_id, request, caller)
    metrics.ACTIONS.labels(answer.status).observe(time.perf_counter() - started)
    if answer.status != 200:
        logger.info(
            "Refused %r on the line with ID %d: %s", caller.name, line_id, answer.body["code"]
        )
    return answer


def _answer(line_id: int, request: object, caller: Caller) -> Answer:
    action_id = id_of(request)
    try:
        if not isinstance(request, dict):
            raise _invalid(f"An action is a JSON object of up to {MAX_BYTES:,} bytes.")
        if action_id is None:
            raise _invalid(f"`id` must be text of 1 to {MAX_ACTION_ID} characters.")
        if isinstance(worker := request.get("worker"), str):
            caller = caller.acting_for(worker)
        action = _with_reason_text(_parse(_authorized(request, caller)))
        seq = perform(
            line_id,
            action,
            actor=caller.name,
            action_id=str(action_id),
            worker_id=_worker_id(request, caller),
            lines=caller.lines,
        )
    except Refused as refusal:
        body = {"id": action_id, "code": refusal.code, "detail": refusal.detail}
        return Answer(status_of(refusal), body)
    return Answer(200, {"id": action_id, "seq": seq})


def id_of(request: object) -> str | int | None:
    value = request.get("id") if isinstance(request, dict) else None
    if isinstance(value, bool) or not isinstance(value, str | int) or value == "":
        return None
    return None if any(values.text("id", str(value), MAX_ACTION_ID)) else value


def _authorized(request: dict[str, Any], caller: Caller) -> dict[str, Any]:
    name = request.get("action")
    if not isinstance(name, str) or name not in ACTIONS:
        raise _invalid(f"`action` must be one of {', '.join(ACTIONS)}.")
    if caller.at_least(Role.SUPERVISOR):
        return request
    if name not in WORKER_ACTIONS or any(request.get(x) is not None for x in ("rank", "from_line")):
        raise Refused("forbidden", "Only a supervisor can do that.")
    if caller.worker is None:
        raise Refused("forbidden", "Sign in first.")
    if request.get("worker") not in (None, caller.worker):
        raise Refused("forbidden", "A tablet acts only for its own worker.")
    return {**request, "worker": caller.worker}


def _worker_id(request: dict[str, Any], caller: Caller) -> int | None:
    """A supervisor can say who is meant, where workers of several lines share a code."""
    if request.get("identity") is None or not caller.at_least(Role.SUPERVISOR):
        return caller.worker_id
    try:
        identity = msgspec.convert(request["identity"], UUID)
    except msgspec.ValidationError:
        raise _invalid("`identity` must be a worker's, as `workers/` lists it.") from None
    worker = within_reach(caller.lines).filter(identity=identity).first()
    if worker is None:
        raise Refused("unknown_worker", "No worker on your lines has that identity.")
    return worker.pk


def _parse(request: dict[str, Any]) -> actions.Action:
    name = request["action"]
    kind = ACTIONS[name]
    if unknown := request.keys() - _ENVELOPE - {field.name for field in fields(kind)}:
        raise _invalid(f"{name} has no field {min(unknown)[:40]!a}.")
    for key, value in request.items():
        for problem in _problems(f"`{key}`", value):
            raise _invalid(f"{name}: {problem}.")
    try:
        action: actions.Action = msgspec.convert(request, kind)
    except msgspec.ValidationError as error:
        raise _invalid(f"{name}: {error}.") from None
    return action


def _problems(what: str, value: object) -> Iterator[str]:
    if isinstance(value, list) and len(value) > MAX_LIST:
        yield f"{what} has more than {MAX_LIST} entries"
    for each in value if isinstance(value, list) else [value]:
        if isinstance(each, str):
            yield from values.text(what, each)


def _with_reason_text(action: actions.Action) -> actions.Action:
    """The log keeps a reason's text, which still reads after the list has changed."""
    if not isinstance(action, actions.Scrap | actions.CallHelp | actions.Pause):
        return action
    reason = Reason.objects.filter(kind=_REASONS[type(action)], code=action.reason).first()
    return replace(action, reason=reason.text) if reason else action


def _invalid(detail: str) -> Refused:
    return Refused("invalid", detail)
