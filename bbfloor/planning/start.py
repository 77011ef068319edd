"""The state that a simulation starts from: the live floor, or workers placed by hand."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Self

from bbfloor.brigade import values
from bbfloor.brigade.buffers import Part
from bbfloor.brigade.errors import refuse_any
from bbfloor.brigade.line import Line

MAX_SPARES = 10_000


@dataclass(frozen=True, slots=True)
class StartItem:
    """An item in progress. On the border of two subassemblies, it has just ended the first."""

    id: int  # higher is newer
    position: float
    holder: int | None  # a rank in the lineup; None if it is parked
    skipped: frozenset[str] = frozenset()


@dataclass(frozen=True, slots=True)
class Start:
    """Items from the back of the queue to the front, and the parts in the buffers."""

    items: tuple[StartItem, ...] = ()
    parts: tuple[Part, ...] = ()
    # Where items are left ready, as in `State`. None leaves them to a guess.
    marks: tuple[int, ...] | None = None

    @classmethod
    def placed(
        cls,
        line: Line,
        positions: Sequence[float] | None = None,
        spares: Mapping[str, int] | None = None,
    ) -> Self:
        """Each worker holds an item, at 0 unless told. The buffers hold only the spares."""
        count = len(line.workers)
        positions = [0.0] * count if positions is None else positions
        spares = spares or {}
        refuse_any(_no_workers(line))
        refuse_any([*_position_problems(line, positions), *_spare_problems(line, spares)])
        buffers = [code for code, number in spares.items() for _ in range(number)]
        return cls(
            tuple(StartItem(count - rank, float(at), rank) for rank, at in enumerate(positions)),
            tuple(Part(code, f"S{serial}", serial) for serial, code in enumerate(buffers, 1)),
        )

    def problems(self, line: Line) -> Iterator[str]:
        """Why this line cannot start from here."""
        yield from _no_workers(line)
        ranks = [item.holder for item in self.items if item.holder is not None]
        if any(a >= b for a, b in pairwise([-1, *ranks, len(line.workers)])):
            yield f"start: the holders {ranks} must be ranks of the lineup, in rising order"
        for item in self.items:
            if not abs(item.position) < float("inf"):
                yield f"start: item {item.id} must have a finite position, not {item.position}"
        for repeated in values.repeated(str(item.id) for item in self.items):
            yield f"start: item {repeated} is listed more than once"
        named = {part.buffer for part in self.parts}.union(*(i.skipped for i in self.items))
        for code in sorted(named):
            if code not in line.tree or code == line.tree.root:
                yield f"start: {code!r} is an unknown buffer"
        steps = range(len(line.route.steps))
        if self.marks and (len(self.marks) != len(line.workers) - 1 or {*self.marks} - {*steps}):
            yield f"start: the marks {list(self.marks)} must be a step for each worker but the last"


def _no_workers(line: Line) -> Iterator[str]:
    if not line.workers:
        yield "workers: the line has no workers; list at least one"


def _position_problems(line: Line, positions: Sequence[float]) -> Iterator[str]:
    if len(positions) != len(line.workers):
        yield f"positions: {len(positions)} given for {len(line.workers)} workers; give one each"
    for position in positions:
        if not 0 <= position <= line.route.work:
            yield f"positions: {position:g} is off the route, which is 0 to {line.route.work:g}"
    for behind, ahead in pairwise(positions):
        if behind > ahead:
            yield f"positions: {behind:g} is before {ahead:g}; they must rise in the lineup's order"


def _spare_problems(line: Line, spares: Mapping[str, int]) -> Iterator[str]:
    for code, number in spares.items():
        if code not in line.tree:
            yield f"spares: {code!r} is an unknown buffer"
        elif code == line.tree.root:
            yield f"spares: {code!r} is the final assembly, which has no buffer"
        if not isinstance(number, int) or not 0 <= number <= MAX_SPARES:
            yield f"spares: {code!r} needs a whole number from 0 to {MAX_SPARES:,}, not {number}"
