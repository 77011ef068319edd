"""A line as its line file describes it: tree, route, lineup and floor plan."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property
from itertools import pairwise
from typing import Any

from bbfloor.brigade import values
from bbfloor.brigade.benches import Benches, benches_of
from bbfloor.brigade.errors import refuse_any
from bbfloor.brigade.route import Route
from bbfloor.brigade.tree import Point, Tree

MAX_WORKERS = 100
MAX_SKILLS = 200  # of one worker

# A line's code is part of its addresses.
LINE_CODE = rf"[A-Za-z0-9][A-Za-z0-9_.-]{{0,{values.MAX_CODE - 1}}}"

Distances = Mapping[str, Mapping[str, float]]


class Confirm(StrEnum):
    STEP = "step"
    SUBASSEMBLY = "subassembly"


class HandoffMode(StrEnum):
    MEET = "meet"
    LEAVE = "leave"  # at a mark, the giver leaves the item ready for the taker


@dataclass(frozen=True, slots=True)
class Worker:
    code: str
    speed: float = 1.0
    name: str = ""
    skills: tuple[str, ...] = ()
    # Each skill that expires, with its last day. As YYYY-MM-DD, days compare without a calendar.
    until: tuple[tuple[str, str], ...] = ()

    def on(self, day: str) -> "Worker":
        """Without the skills that have expired by then."""
        if not (expired := {skill for skill, last in self.until if last < day}):
            return self
        until = tuple(each for each in self.until if each[0] not in expired)
        return replace(self, skills=tuple(x for x in self.skills if x not in expired), until=until)

    def problems(self) -> Iterator[str]:
        yield from values.code("code", self.code)
        yield from values.positive("speed", self.speed)
        yield from values.text("name", self.name)
        if len(self.skills) > MAX_SKILLS:
            yield f"has {len(self.skills)} skills; the limit is {MAX_SKILLS}"
        for skill in self.skills[:MAX_SKILLS]:
            yield from values.skill(skill)
        for skill in values.repeated(self.skills):
            yield f"skill {skill[: values.MAX_CODE]!r} is listed more than once"


@dataclass(frozen=True)
class Line:
    code: str
    route: Route
    name: str = ""
    workers: tuple[Worker, ...] = ()
    distances: Distances = field(default_factory=dict)
    walk_speed: float | None = None
    handoff_seconds: float = 0.0
    keep_spares: int | None = None
    confirm: Confirm = Confirm.STEP
    require_scan: bool = False
    stations: bool = False  # for each step that does not say
    whole_steps: bool = False
    handoff: HandoffMode = HandoffMode.MEET

    def __post_init__(self) -> None:
        refuse_any(self._problems())

    @property
    def tree(self) -> Tree:
        return self.route.tree

    @property
    def title(self) -> str:
        return self.name or self.code

    @property
    def full_items_per_hour(self) -> float:
        """If its workers never walked or waited."""
        return 3600 * sum(worker.speed for worker in self.workers) / self.route.work

    def with_step(self, index: int, **changes: Any) -> "Line":
        """With other values in one step of the route."""
        own = self.tree[self.route.steps[index].subassembly]
        steps, at = list(own.steps), index - self.route.span(own.code).start
        steps[at] = replace(steps[at], **changes)
        tree = Tree(tuple(replace(x, steps=tuple(steps)) if x is own else x for x in self.tree))
        return replace(self, route=Route(tree, self.route.order))

    def gap(self, after: str, before: str) -> float:
        """Metres from one subassembly's end to another's start; 0 where nothing says."""
        given = self.distances.get(after, {}).get(before)
        return _metres(self.tree[after].end, self.tree[before].start) if given is None else given

    def length(self, code: str) -> float:
        """Metres from a subassembly's start to its own end."""
        return _metres(self.tree[code].start, self.tree[code].end)

    @cached_property
    def metres(self) -> float:
        """From the start of the route to its end."""
        order = self.route.order
        return sum(map(self.length, order)) + sum(self.gap(*each) for each in pairwise(order))

    @cached_property
    def benches(self) -> Benches:
        return benches_of(
            self.route,
            stations=self.stations,
            whole_steps=self.whole_steps,
            by_step=self.confirm != Confirm.SUBASSEMBLY,
        )

    @property
    def skills(self) -> tuple[str, ...]:
        """Those that its steps need, along the route."""
        return self.benches.skills

    def needed(self, skills: Iterable[str]) -> tuple[str, ...]:
        """Those of these skills that its steps need, sorted."""
        return tuple(sorted(set(skills).intersection(self.skills)))

    @property
    def leaves_ready(self) -> bool:
        return self.handoff == HandoffMode.LEAVE

    @property
    def is_plain(self) -> bool:
        """The paper's line, on which anyone may take over any work at any instant."""
        return not (self.benches.declared or self.leaves_ready)

    @cached_property
    def longest_tap(self) -> float:
        """The most standard seconds of work that one tap confirms."""
        return max(map(self.route.seconds, set(self.benches.stretches)))

    def _problems(self) -> Iterator[str]:
        if not re.fullmatch(LINE_CODE, self.code):
            yield (
                f"code {self.code[:80]!r} must be up to {values.MAX_CODE} letters, digits, dots, "
                "hyphens and underscores, starting with a letter or digit"
            )
        yield from values.text("name", self.name)
        yield from self._lineup_problems()
        yield from (f"distances: {problem}" for problem in self._distance_problems())
        if self.walk_speed is not None:
            yield from values.positive("walk_speed", self.walk_speed)
        yield from values.not_negative("handoff_seconds", self.handoff_seconds)
        if self.keep_spares is not None:
            yield from values.not_negative("keep_spares", self.keep_spares)

    def _lineup_problems(self) -> Iterator[str]:
        if len(self.workers) > MAX_WORKERS:
            yield f"workers: {len(self.workers)} are listed; the limit is {MAX_WORKERS}"
        for worker in self.workers:
            place = f"worker {worker.code[: values.MAX_CODE]!r}"
            yield from (f"{place}: {problem}" for problem in worker.problems())
        for code in values.repeated(worker.code for worker in self.workers):
            yield f"worker {code!r}: listed more than once"

    def _distance_problems(self) -> Iterator[str]:
        named = {*self.distances, *(code for row in self.distances.values() for code in row)}
        for code in sorted(named):
            if code not in self.tree:
                yield f"{code!r} is an unknown subassembly"
        for after, row in self.distances.items():
            for before, metres in row.items():
                yield from values.not_negative(f"{after!r} to {before!r}", metres)


def _metres(a: Point | None, b: Point | None) -> float:
    # Rectilinear, as aisles are.
    return 0.0 if a is None or b is None else abs(a[0] - b[0]) + abs(a[1] - b[1])
