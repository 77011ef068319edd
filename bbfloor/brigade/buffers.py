"""Labelled parts and the choice among them. The floor and the simulator both use this."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from bbfloor.brigade.tree import Tree

STOCK = "S"  # begins the origin of a part that no item made


@dataclass(frozen=True, slots=True)
class Part:
    buffer: str
    origin: str  # the item that it was built for, or a stock number such as S7
    serial: int  # lower is older
    item: int | None = None  # None for a spare

    @property
    def id(self) -> str:
        """What was written on it when it was made. This never changes."""
        return part_id(self.origin, self.buffer)

    @property
    def label(self) -> str:
        """Its ID, or for a spare that an item has reserved, the new label: 45-A/42."""
        if self.item is None or str(self.item) == self.origin:
            return self.id
        return f"{part_id(self.item, self.buffer)}/{self.origin}"

    def answers_to(self, label: str) -> bool:
        """By its present label or by what is written on it, in any letter case."""
        return label.strip().casefold() in (self.id.casefold(), self.label.casefold())


def part_id(origin: int | str, buffer: str) -> str:
    return f"{origin}-{buffer}"


@dataclass(frozen=True, slots=True)
class Inputs:
    """What an item finds at the start of a subassembly. With any missing, it is starved."""

    parts: tuple[Part, ...]
    missing: tuple[str, ...]


class Buffers:
    """The parts in a line's buffers."""

    def __init__(self, parts: Iterable[Part] = ()) -> None:
        self._parts: dict[str, dict[str, Part]] = {}
        for part in parts:
            self.put(part)

    def __iter__(self) -> Iterator[Part]:
        return (part for buffer in self._parts.values() for part in buffer.values())

    def __len__(self) -> int:
        return sum(map(len, self._parts.values()))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Buffers) and self._parts == other._parts

    __hash__ = None  # type: ignore[assignment]

    def __repr__(self) -> str:
        return f"Buffers({list(self)})"

    def put(self, part: Part) -> None:
        """Add a part, or replace the one with its ID."""
        self._parts.setdefault(part.buffer, {})[part.origin] = part

    def remove(self, part: Part) -> None:
        del self._parts[part.buffer][part.origin]
        if not self._parts[part.buffer]:
            del self._parts[part.buffer]

    def reserve(self, part: Part, item: int) -> None:
        self.put(replace(part, item=item))

    def release(self, item: int) -> None:
        """Turn all parts of an item that is given up into spares."""
        for part in self.of_item(item):
            self.put(replace(part, item=None))

    def contents(self, buffer: str) -> list[Part]:
        """Oldest first."""
        return sorted(self._parts.get(buffer, {}).values(), key=lambda part: part.serial)

    def spares(self, buffer: str) -> list[Part]:
        """Oldest first."""
        return [part for part in self.contents(buffer) if part.item is None]

    def spare_counts(self) -> dict[str, int]:
        """By buffer, zeros left out."""
        return {code: count for code in self._parts if (count := len(self.spares(code)))}

    def of_item(self, item: int) -> list[Part]:
        return [part for part in self if part.item == item]

    def own(self, buffer: str, item: int) -> Part | None:
        return next((p for p in self._parts.get(buffer, {}).values() if p.item == item), None)

    def find(self, label: str) -> Part | None:
        """Letter case decides only between buffers whose codes differ in nothing else."""
        matches = [part for part in self if part.answers_to(label)]
        return min(matches, key=lambda p: label not in (p.id, p.label), default=None)

    def choose(self, tree: Tree, code: str, item: int) -> Inputs:
        """From each buffer that feeds `code`: the item's own part, else the oldest spare."""
        parts, missing = [], []
        for buffer in tree.inputs(code):
            if part := self.own(buffer, item) or next(iter(self.spares(buffer)), None):
                parts.append(part)
            else:
                missing.append(buffer)
        return Inputs(tuple(parts), tuple(missing))

    def surplus(self, tree: Tree, keep: int | None) -> tuple[list[Part], frozenset[str]]:
        """The spares that a new item uses up, and the subassemblies that it therefore skips."""
        parts: list[Part] = []
        skipped: set[str] = set()
        if keep is not None:
            over = {code for code, count in self.spare_counts().items() if count > keep}
            for code in tree.largest_first if over else ():
                if code in over and code not in skipped:
                    parts.append(self.spares(code)[0])
                    skipped.update(tree.subtree(code))
        return parts, frozenset(skipped)
