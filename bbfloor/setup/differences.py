"""What differs between two versions of a line, in words."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from bbfloor.brigade.line import Line
from bbfloor.brigade.tree import Component, Step, Subassembly, label_of, step_extras
from bbfloor.formats.updates.revisions import new_numbers, renumbered
from bbfloor.lines.origins import origins

_NAMED = 8  # subassemblies or components in one sentence
_FLAGS = {
    "station": {
        True: "is now a station",
        False: "is now no station",
        None: "now follows the line's default for stations",
    },
    "whole": {
        True: "is now a whole step",
        False: "can now be handed over midway",
        None: "now follows the line's default for whole steps",
    },
}


def changes(old: Line, new: Line) -> list[str]:
    """Empty only if workers would find the two the same. The lineup is no part of a version."""
    numbers = new_numbers(old.tree, new.tree)
    found = [
        f"{new.tree[now].title}: code changed from {was} to {now}." for was, now in numbers.items()
    ]
    old = renumbered(old, numbers)
    return [*found, *_tree(old, new), *_route(old, new), *_distances(old, new), *_options(old, new)]


def size(line: Line) -> str:
    subassemblies = counted(len(line.tree), "subassembly", "subassemblies")
    return f"{subassemblies} and {counted(len(line.route.steps), 'step', 'steps')}"


def counted(count: int, one: str, many: str) -> str:
    return f"{count:,} {one if count == 1 else many}"


def _tree(old: Line, new: Line) -> Iterator[str]:
    for each in new.tree:
        if each.code not in old.tree:
            role = f"feeds {new.tree[each.feeds].title}" if each.feeds else "is the final assembly"
            yield f"Added {each.title}, which {role}."
        else:
            found = _subassembly(old.tree[each.code], each, new)
            yield from (f"{each.title}: {change}." for change in found)
    yield from (f"Removed {each.title}." for each in old.tree if each.code not in new.tree)


def _subassembly(old: Subassembly, new: Subassembly, line: Line) -> Iterator[str]:
    if old.name != new.name:
        yield f"renamed from “{old.title}”"
    if old.feeds != new.feeds:
        yield f"now feeds {line.tree[new.feeds].title}" if new.feeds else "now the final assembly"
    if old.quantity != new.quantity:
        yield f"pieces changed from {_number(old.quantity)} to {_number(new.quantity)}"
    if (old.start, old.end) != (new.start, new.end):
        was, now = old.start or old.end, new.start or new.end
        yield f"{'moved on' if was and now else 'placed on' if now else 'taken off'} the floor plan"
    yield from _components(old.components, new.components)
    yield from _steps(old.steps, new.steps)


def _steps(old: Sequence[Step], new: Sequence[Step]) -> Iterator[str]:
    came_from = origins([each.name for each in old], [each.name for each in new])
    new_ids = sum(new[index].id != old[was].id for index, was in came_from.items())
    for index, step in enumerate(new):
        if index in came_from:
            was = old[came_from[index]]
            was = replace(was, id=step.id) if new_ids > 1 else was
            yield from (f"“{step.name}” {each}" for each in _step(was, step))
        else:
            yield f"added the step “{step.name}” ({', '.join(_facts(step))})"
    kept = [came_from[index] for index in sorted(came_from)]
    for index in sorted(set(range(len(old))) - set(kept)):
        yield f"removed the step “{old[index].name}”"
    if new_ids > 1:
        yield f"{new_ids:,} steps have new IDs"
    if kept != sorted(kept):
        yield "the steps are in a new order"


def _facts(step: Step) -> Iterator[str]:
    yield f"{_number(step.seconds)} s"
    if step.station is not None:
        yield "a station" if step.station else "no station"
    if step.whole is not None:
        yield "a whole step" if step.whole else "can be handed over midway"
    if step.skill:
        yield f"needs the skill “{step.skill}”"


def _step(old: Step, new: Step) -> Iterator[str]:
    if old.name != new.name:
        yield f"was called “{old.name}”"
    if old.seconds != new.seconds:
        yield f"takes {_number(new.seconds)} s instead of {_number(old.seconds)} s"
    if old.estimated != new.estimated:
        yield "has an estimated time" if new.estimated else "has its time confirmed"
    for what, was, now in (
        ("instruction", old.text, new.text),
        ("picture", old.picture, new.picture),
        ("ID", old.id, new.id),
    ):
        if was != now:
            yield f"lost its {what}" if now in ("", None) else f"has a new {what}"
    for each in step_extras():
        before, after = getattr(old, each.name), getattr(new, each.name)
        if before == after:
            continue
        if each.name in _FLAGS:
            yield _FLAGS[each.name][after]
        elif each.name == "skill":
            yield _skill(before, after)
        else:
            yield f"has “{label_of(each)}” changed from {_worded(before)} to {_worded(after)}"
    yield from _components(old.components, new.components)


def _skill(old: str, new: str) -> str:
    if old and new:
        return f"needs the skill “{new}” instead of “{old}”"
    return f"now needs the skill “{new}”" if new else f"no longer needs the skill “{old}”"


def _components(old: Sequence[Component], new: Sequence[Component]) -> Iterator[str]:
    if old == new:
        return
    was, now = Counter(old), Counter(new)
    gone, come = ({each.code for each in extra} for extra in (was - now, now - was))
    had, has = _quantities(old), _quantities(new)
    recounted = {code for code in gone & come if had[code] != has[code]}
    amounts = {f"{_number(has[x])} of {x} instead of {_number(had[x])}" for x in recounted}
    for wording, codes in (
        ("now uses {}", come - gone),
        ("no longer uses {}", gone - come),
        ("uses {}", amounts),
        ("has a new name or unit for {}", gone & come - recounted),
    ):
        if codes:
            yield wording.format(listed(sorted(codes)))
    if was == now:
        yield "lists its components in a new order"


def _quantities(components: Sequence[Component]) -> dict[str, float]:
    found: dict[str, float] = defaultdict(float)
    for each in components:
        found[each.code] += each.quantity
    return found


def _route(old: Line, new: Line) -> Iterator[str]:
    was = [code for code in old.route.order if code in new.tree]
    if was != [code for code in new.route.order if code in old.tree]:
        yield f"The route is now {listed([new.tree[code].title for code in new.route.order])}."


def _distances(old: Line, new: Line) -> Iterator[str]:
    was, now = (
        {(a, b): metres for a, row in line.distances.items() for b, metres in row.items()}
        for line in (old, new)
    )
    for a, b in {**was, **now}:
        if was.get((a, b)) != now.get((a, b)) and a in new.tree and b in new.tree:
            length = f"is {_number(now[a, b])} m" if (a, b) in now else "follows the floor plan"
            yield f"The walk from {new.tree[a].title} to {new.tree[b].title} {length}."


def _options(old: Line, new: Line) -> Iterator[str]:
    was, now = _settings(old), _settings(new)
    for what, value in now.items():
        if value != was[what]:
            yield f"{what} changed from {was[what]} to {value}."


def _settings(line: Line) -> dict[str, str]:
    return {
        "The line's name": f"“{line.name}”" if line.name else "none",
        "Tapping": f"each {line.confirm}",
        "Scanning labels": "required" if line.require_scan else "optional",
        "Spares to keep": "all" if line.keep_spares is None else str(line.keep_spares),
        "Walking speed": f"{_number(line.walk_speed)} m/s" if line.walk_speed else "none",
        "Hand-off time": f"{_number(line.handoff_seconds)} s",
        "The default for steps": "stations" if line.stations else "no stations",
        "Handing over within a step": "forbidden" if line.whole_steps else "allowed",
        "The way of handing over": "leaving items ready" if line.leaves_ready else "meeting",
    }


def _worded(value: object) -> str:
    match value:
        case bool():
            return "yes" if value else "no"
        case int() | float():
            return _number(value)
        case tuple() if value:
            return listed([_worded(each) for each in value])
    return f"“{value}”" if value else "none"


def _number(value: float) -> str:
    return f"{value:.12g}"


def listed(names: Sequence[str]) -> str:
    more = len(names) - _NAMED
    return ", ".join(names[:_NAMED]) + (f" and {more:,} more" if more > 0 else "")
