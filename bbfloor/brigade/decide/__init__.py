"""Turn an action into events."""

from collections.abc import Callable
from typing import Any

from bbfloor.brigade import actions as a
from bbfloor.brigade.brigade import Brigade
from bbfloor.brigade.decide import absence, benches, crew, running, stock, undo, work
from bbfloor.brigade.decide.decision import Decision
from bbfloor.brigade.decide.remember import remember
from bbfloor.brigade.events import Event

_RULES: dict[type, Callable[[Decision, Any], None]] = {
    a.Start: running.start,
    a.Pause: running.pause,
    a.Build: running.build,
    a.RunDry: running.run_dry,
    a.Publish: running.publish,
    a.Done: work.done,
    a.Take: work.take,
    a.Undo: undo.undo,
    a.Scrap: stock.scrap,
    a.Count: stock.count,
    a.AddItems: stock.add_items,
    a.Join: crew.join,
    a.Leave: crew.leave,
    a.StillHere: absence.still_here,
    a.Relieve: absence.relieve,
    a.Lineup: crew.lineup,
    a.SetSpeed: crew.set_speed,
    a.CallHelp: crew.call_help,
    a.AcknowledgeCall: crew.acknowledge_call,
    a.ResolveCall: crew.resolve_call,
    a.ReviewSkills: benches.review_skills,
    a.SetMarks: benches.set_marks,
}


def act(brigade: Brigade, action: a.Action, now: float) -> tuple[Brigade, list[Event]]:
    """The brigade after an action, and the events that led there. Raises `Refused`.

    `now` is in seconds, and feeds only estimates and time stamps.
    """
    decision = Decision(brigade, now)
    _RULES[type(action)](decision, action)
    if not decision.events:
        return brigade, []
    crew.let_leavers_go(decision)
    running.follow_plans(decision)
    benches.follow_skills(decision)
    while benches.put_one_down(decision):
        crew.let_leavers_go(decision)
    return remember(decision, action), decision.events
