"""What people have put into a line, and another state of it no longer has."""

from collections.abc import Callable, Iterator

from bbfloor.brigade.line import Line
from bbfloor.brigade.tree import Step
from bbfloor.formats.linefile import extras_of, to_data
from bbfloor.formats.tables.roles import BENCHES
from bbfloor.formats.updates.bills import components_of
from bbfloor.formats.updates.revisions import new_numbers, renumbered
from bbfloor.formats.updates.steps import step_origins
from bbfloor.setup.differences import counted, listed

_OF_STEPS: dict[str, Callable[[Step], object]] = {
    "time": lambda step: not step.estimated,
    "instruction": lambda step: step.text,
    "picture": lambda step: step.picture,
    "choice of station": lambda step: step.station is not None,
    "choice of whole step": lambda step: step.whole is not None,
    "skill": lambda step: step.skill,
    "settings": lambda step: extras_of(step).keys() - BENCHES.values(),
}
_OPTIONS = {
    "walk_speed": "the walking speed",
    "handoff_seconds": "the hand-off time",
    "keep_spares": "the spares to keep",
    "confirm": "one tap for each subassembly",
    "require_scan": "required scanning (require_scan)",
    "stations": "steps being stations",
    "whole_steps": "steps being whole",
    "handoff": "leaving items ready",
}


def losses(old: Line, new: Line) -> list[str]:
    """A value that is changed for another is a difference, and no loss."""
    old = renumbered(old, new_numbers(old.tree, new.tree))
    return [*_of_steps(old, new), *_of_subassemblies(old, new), *_of_line(old, new)]


def _of_steps(old: Line, new: Line) -> Iterator[str]:
    heirs = {was: new.tree[x].steps[n] for (x, n), was in step_origins(old, new, {}).items()}
    pairs = [(step, heirs.get((x.code, n))) for x in old.tree for n, step in enumerate(x.steps)]
    for what, has in _OF_STEPS.items():
        if names := [f"“{x.name}”" for x, heir in pairs if has(x) and not (heir and has(heir))]:
            yield f"The {what} of {counted(len(names), 'step', 'steps')}: {listed(names)}."


def _of_subassemblies(old: Line, new: Line) -> Iterator[str]:
    placed = {each.code for each in new.tree if each.start or each.end}
    if names := [x.title for x in old.tree if (x.start or x.end) and x.code not in placed]:
        yield f"The floor plan of {listed(names)}."
    now = {x.code for each in new.tree for x in components_of(each)} | {x.code for x in new.tree}
    if gone := sorted({x.code for each in old.tree for x in components_of(each)} - now):
        yield f"{counted(len(gone), 'component', 'components')}: {listed(gone)}."


def _of_line(old: Line, new: Line) -> Iterator[str]:
    walks = sum(b not in new.distances.get(a, {}) for a, row in old.distances.items() for b in row)
    if walks:
        yield f"{counted(walks, 'measured walk', 'measured walks')}."
    was, now = to_data(old), to_data(new)
    if options := [text for name, text in _OPTIONS.items() if name in was and name not in now]:
        yield f"Options: {listed(options)}."
