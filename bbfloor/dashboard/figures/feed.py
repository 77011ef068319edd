"""Recent happenings in words."""

from collections.abc import Callable, Iterable
from datetime import datetime
from typing import Any, NamedTuple

from msgspec import Struct

from bbfloor.brigade import events as e
from bbfloor.brigade.line import Line
from bbfloor.brigade.stalls import STALLED
from bbfloor.floor.log import Entry

_SOMEONE = "Someone"
_LEAVING = {
    "break": "went on a break",
    "moved": "moved to another line",
    "lineup": "left their place for a new lineup",
    STALLED: "was away, so the others went on",
}


class Happening(Struct):
    seq: int
    at: float
    text: str
    tone: str


class _Wording(NamedTuple):
    words: Callable[[Any, str], str]  # from the event, and the name of its worker
    tone: str = ""


def _starved(event: e.ItemStarved, who: str) -> str:
    lack = event.starvation
    return (
        f"{who + ' was starved' if who else 'Starvation'} at {lack.subassembly}: no part in "
        f"{', '.join(lack.missing)}. Item {event.item} was given up."
    )


def _part_scrapped(event: e.PartScrapped, who: str) -> str:
    return f"Part {event.part.id} was scrapped{' by ' + who if who else ''}: {event.reason}"


def _part_removed(event: e.PartRemoved, who: str) -> str:
    why = "after a count" if event.reason == "count" else "for the new version"
    return f"Stock was taken out of buffer {event.part.buffer} {why}."


def _leave_planned(event: e.LeavePlanned, who: str) -> str:
    return f"{who} stays." if event.reason is None else f"{who} leaves at the next hand-off."


def _called(event: e.HelpCalled, who: str) -> str:
    what = f"{event.reason} ({event.component})" if event.component else event.reason
    return f"{who} called for help{event.place and ' at '}{event.place}: {what}"


def _skills(event: e.SkillsChanged, who: str) -> str:
    if who == _SOMEONE:  # a rare skill would tell who it was
        return "Someone's skills changed."
    return f"{who} has these skills here: {', '.join(event.skills) or 'none'}."


def _stop_planned(event: e.StopPlanned, who: str) -> str:
    return "The planned stop was cancelled." if event.stop_at is None else "A stop was planned."


_WORDINGS: dict[type, _Wording] = {
    e.ItemStarved: _Wording(_starved, "bad"),
    e.ItemScrapped: _Wording(lambda x, who: f"{who} scrapped item {x.item}: {x.reason}", "warn"),
    e.PartScrapped: _Wording(_part_scrapped, "warn"),
    e.PartRemoved: _Wording(_part_removed),
    e.PartFound: _Wording(lambda x, _: f"Stock was added to buffer {x.part.buffer}."),
    e.WorkerJoined: _Wording(lambda x, who: f"{who} joined in place {x.rank + 1}."),
    e.WorkerLeft: _Wording(lambda x, who: f"{who} {_LEAVING.get(x.reason, 'left the lineup')}."),
    e.LeavePlanned: _Wording(_leave_planned),
    e.SkillsChanged: _Wording(_skills),
    e.TapUndone: _Wording(lambda _, who: f"A tap of {who} was undone."),
    e.HelpCalled: _Wording(_called, "warn"),
    e.LineStarted: _Wording(lambda *_: "The line was started."),
    e.LinePaused: _Wording(lambda x, _: f"The line was paused{x.reason and ': '}{x.reason}."),
    e.StopPlanned: _Wording(_stop_planned),
    e.LineStopped: _Wording(lambda *_: "The line stopped as planned, with nothing half-built."),
    e.VersionPublished: _Wording(lambda x, _: f"Version {x.version} of the line came into force."),
}
KINDS = tuple(_WORDINGS)


def kinds_on(line: Line) -> list[type]:
    return [kind for kind in KINDS if line.skills or kind is not e.SkillsChanged]


def happenings(
    entries: Iterable[Entry], name: Callable[[str, int], str], names_since: datetime | None = None
) -> list[Happening]:
    """Newest first. What one action did many times over is said once. `name` takes a `seq`."""
    said: dict[tuple[float, str], Happening] = {}
    for entry in entries:
        words, tone = _WORDINGS[type(entry.event)]
        code = getattr(entry.event, "worker", None) or ""
        forgotten = code and names_since and entry.at < names_since
        who = _SOMEONE if forgotten else name(code, entry.seq)
        at, text = entry.at.timestamp(), words(entry.event, who)
        said[at, text] = Happening(entry.seq, at, text, tone)
    return sorted(said.values(), key=lambda each: -each.seq)
