"""Skills as people type them: their spelling, and what a file's list does to a stored one."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from difflib import get_close_matches

from bbfloor.brigade import values
from bbfloor.brigade.line import Line, Worker
from bbfloor.brigade.route import Route
from bbfloor.brigade.skills import crew_problems
from bbfloor.brigade.tree import Tree
from bbfloor.formats import fields as read
from bbfloor.formats.fields import shown, shown_few

Held = dict[str, str | None]  # one worker's skills, each with its last day if it has one

_MOST_NAMED = 20  # skills that nothing needs; each costs a search for a similar one
_ALIKE = 0.75  # two letters swapped among four; Solder and Welder are less alike
_MARK = re.compile(r"\d+|\b\w\b")  # what tells Test 1 from Test 2, or Weld A from Weld B


class Spellings:
    """Skills compare exactly, so one that differs only in case or spacing takes a known form."""

    def __init__(self, known: Iterable[str] = ()) -> None:
        self._exact = dict.fromkeys(known)
        self._by_key = {_key(each): each for each in reversed(self._exact)}

    def __contains__(self, typed: str) -> bool:
        return _key(typed) in self._by_key

    def __iter__(self) -> Iterator[str]:
        return iter(self._exact)

    def of(self, typed: str) -> str:
        plain = " ".join(typed.split())
        return plain if plain in self._exact else self._by_key.get(_key(plain), plain)

    def learn(self, typed: str) -> str:
        """As `of`, but the first spelling of a new skill is known from then on."""
        if skill := self.of(typed):
            self._exact[skill] = None
            self._by_key.setdefault(_key(skill), skill)
        return skill

    def hint(self, typed: str) -> str:
        """The end of a sentence about an unknown skill."""
        near = get_close_matches(_key(typed[: values.MAX_CODE]), self._by_key, n=1)
        return f"; did you mean {shown(self._by_key[near[0]])}?" if near else "."


def held_by(worker: Worker) -> Held:
    return {**dict.fromkeys(worker.skills), **dict(worker.until)}


def holding(worker: Worker, held: Mapping[str, str | None]) -> Worker:
    skills = sorted(held.items())
    until = tuple((skill, day) for skill, day in skills if day)
    return replace(worker, skills=tuple(skill for skill, _ in skills), until=until)


def held_problems(held: object) -> list[str]:
    """Of a value that is to be stored as someone's skills."""
    if not (isinstance(held, dict) and all(isinstance(each, str) for each in held)):
        return [f"skills must be names, each with its last day or with null, not {shown(held)}"]
    found = list(Worker("-", skills=tuple(held)).problems())
    for skill, day in held.items():
        try:
            day is None or read.day(day)
        except read.Wrong as wrong:
            found.append(f"the last day of {shown(skill)} must be {wrong}, not {shown(day)}")
    return found


def after_listing(stored: Held, listed: Held, covered: Collection[str]) -> Held:
    """A file speaks for the `covered` skills and those that it lists. It erases no last day."""
    others = {skill: day for skill, day in stored.items() if skill not in covered}
    return others | {skill: day or stored.get(skill) for skill, day in listed.items()}


def listing_notes(who: str, stored: Held, listed: Held, covered: Collection[str]) -> Iterator[str]:
    """What a person would not expect of `after_listing`."""
    after = after_listing(stored, listed, covered)
    for skill, day in listed.items():
        if after[skill] != day:
            yield (
                f"The file gives no last day for the skill {shown(skill)} of {who}, "
                f"so it stays {after[skill]}."
            )
    if lost := sorted(stored.keys() - after.keys()):
        yield f"The file takes away these skills of {who}: {shown_few(lost)}."


def respelt(line: Line, known: Iterable[str] = ()) -> tuple[Line, list[str]]:
    """Steps take the known spellings, and workers those too or the steps'. Also returns notes."""
    outside = Spellings(known)
    changed = {x: now for x in line.skills if (now := outside.of(x)) != x}
    if changed:
        subassemblies = (
            replace(
                x, steps=tuple(replace(s, skill=changed.get(s.skill, s.skill)) for s in x.steps)
            )
            for x in line.tree
        )
        line = replace(line, route=Route(Tree(tuple(subassemblies)), line.route.order))
    spellings = Spellings([*line.skills, *outside])
    listed = {skill for each in line.workers for skill in each.skills}
    if own := {x: now for x in sorted(listed) if (now := spellings.of(x)) != x}:
        line = replace(line, workers=tuple(_renamed(each, own) for each in line.workers))
    pairs = [f"{was} → {now}" for was, now in (changed | own).items()]
    return line, [f"These skills take their known spelling: {shown_few(pairs)}."] * bool(pairs)


def unneeded(workers: Iterable[Worker], needed: Iterable[str]) -> list[str]:
    """A note for each skill of these workers that is not among the needed ones."""
    known = Spellings(needed)
    holders: dict[str, list[str]] = {}
    for worker in workers:
        for skill in (each for each in worker.skills if each not in known):
            holders.setdefault(skill, []).append(worker.name or worker.code)
    return [
        f"No step of this line needs the skill {shown(x)}, listed for {shown_few(who)}"
        + known.hint(x)
        for x, who in list(holders.items())[:_MOST_NAMED]
    ]


def lookalikes(line: Line) -> Iterator[str]:
    """A note for each pair of its steps' skills of which one may be the other mistyped."""
    uses = Counter(each.step.skill for each in line.route.steps if each.step.skill)
    stems = {skill: _key(_MARK.sub("", skill)) for skill in uses}
    others = {stem: skill for skill, stem in stems.items()}
    for skill in sorted(uses, key=uses.__getitem__)[:_MOST_NAMED]:
        others.pop(stems[skill], None)  # so that no pair is named twice
        for stem in get_close_matches(stems[skill], others, n=1, cutoff=_ALIKE):
            other = others[stem]
            meant = shown(other) if uses[other] > uses[skill] else "the same one"
            yield (
                f"The skills {shown(skill)} and {shown(other)} look alike, but count as two; "
                f"did you mean {meant}?"
            )


def skill_notes(line: Line) -> list[str]:
    return [*unneeded(line.workers, line.skills), *crew_problems(line)]


def _renamed(worker: Worker, names: Mapping[str, str]) -> Worker:
    """Of one skill in two spellings, the earlier last day holds."""
    by_day = sorted(held_by(worker).items(), key=lambda each: each[1] or "never", reverse=True)
    return holding(worker, {names.get(skill, skill): day for skill, day in by_day})


def _key(skill: str) -> str:
    return "".join(unicodedata.normalize("NFKC", skill).casefold().split())
