"""The assembly tree: subassemblies, each feeding one other, up to the product."""

from collections.abc import Iterator
from dataclasses import Field, dataclass, field, fields
from functools import cache, cached_property
from typing import Any

from bbfloor.brigade import values
from bbfloor.brigade.errors import refuse_any

Point = tuple[float, float]


@dataclass(frozen=True, slots=True)
class Component:
    """Something bought. Its quantity is per piece of the subassembly that uses it."""

    code: str
    name: str = ""
    quantity: float = 1
    unit: str = ""

    def problems(self) -> Iterator[str]:
        yield from values.code("code", self.code)
        yield from values.text("name", self.name)
        yield from values.positive("quantity", self.quantity)
        yield from values.text("unit", self.unit, values.MAX_CODE)


@dataclass(frozen=True, slots=True)
class Step:
    """A field that is added at the end, with a default, is an extra, and needs no other code.

    It is stored, read, written, compared and edited by its type. Its `metadata` may give a
    `label` and a `help_text`. The types that can be read are listed in `formats.linefile`.
    """

    name: str
    seconds: float
    id: int | str | None = None  # its number in the file that it came from
    estimated: bool = False  # nobody has confirmed the time
    text: str = ""  # the work instruction
    picture: str = ""  # the name of an upload
    components: tuple[Component, ...] = ()
    # For these two, None leaves it to the line.
    station: bool | None = field(
        default=None, metadata={"help_text": "It has room for one item at a time."}
    )
    whole: bool | None = field(
        default=None,
        metadata={"label": "Whole step", "help_text": "Whoever begins it finishes it."},
    )
    skill: str = field(default="", metadata={"help_text": "Only workers with this skill do it."})

    def problems(self) -> Iterator[str]:
        if not self.name.strip():
            yield "name is blank"
        yield from values.text("name", self.name)
        yield from values.positive("seconds", self.seconds)
        yield from values.text("id", str(self.id), values.MAX_CODE)
        yield from values.text("text", self.text, values.MAX_TEXT)
        yield from values.text("picture", self.picture)
        yield from _component_problems(self.components)
        yield from values.skill(self.skill) if self.skill else ()
        for each in step_extras():
            value = getattr(self, each.name) if each.name != "skill" else None
            for part in value if isinstance(value, tuple) else [value]:
                yield from values.text(each.name, part) if isinstance(part, str) else ()


@cache
def step_extras() -> tuple[Field[Any], ...]:
    """The fields after `components`, which share one column in the database and in sheets."""
    names = [each.name for each in fields(Step)]
    return fields(Step)[names.index("components") + 1 :]


def label_of(extra: Field[Any]) -> str:
    return str(extra.metadata.get("label", extra.name.replace("_", " ").capitalize()))


@dataclass(frozen=True, slots=True)
class Subassembly:
    code: str
    steps: tuple[Step, ...]
    feeds: str | None = None
    name: str = ""
    quantity: float = 1  # pieces for each piece of the parent
    start: Point | None = None
    end: Point | None = None
    components: tuple[Component, ...] = ()

    @property
    def title(self) -> str:
        return self.name or self.code

    def problems(self) -> Iterator[str]:
        yield from values.code("code", self.code)
        yield from values.text("name", self.name)
        yield from values.positive("quantity", self.quantity)
        for what, point in (("start", self.start), ("end", self.end)):
            if point is not None and not all(abs(metres) <= values.LARGEST for metres in point):
                yield f"{what} must be two finite coordinates, not {list(point)}"
        if not self.steps:
            yield "has no steps"
        for number, step in enumerate(self.steps, 1):
            yield from (f"step {number} ({step.name[:40]!r}): {p}" for p in step.problems())
        yield from _component_problems(self.components)


def _component_problems(components: tuple[Component, ...]) -> Iterator[str]:
    for component in components:
        yield from (f"component {component.code[:40]!r}: {p}" for p in component.problems())


@dataclass(frozen=True)
class Tree:
    """An in-tree. One that exists is valid."""

    subassemblies: tuple[Subassembly, ...]

    def __post_init__(self) -> None:
        refuse_any(self._problems())
        refuse_any(
            problem
            for code, pieces in self._pieces.items()
            for problem in values.positive(f"subassembly {code!r}: its quantity per item", pieces)
        )

    def __getitem__(self, code: str) -> Subassembly:
        return self._by_code[code]

    def __contains__(self, code: object) -> bool:
        return code in self._by_code

    def __iter__(self) -> Iterator[Subassembly]:
        return iter(self.subassemblies)

    def __len__(self) -> int:
        return len(self.subassemblies)

    @cached_property
    def root(self) -> str:
        return next(each.code for each in self if each.feeds is None)

    def inputs(self, code: str) -> tuple[str, ...]:
        """The buffers that feed a subassembly."""
        return self._inputs[code]

    def subtree(self, code: str) -> list[str]:
        """A subassembly and all that go into it, each before its inputs."""
        found = [code]
        for each in found:
            found.extend(self.inputs(each))
        return found

    def pieces(self, code: str) -> float:
        """How many pieces make the set for one item."""
        return self._pieces[code]

    def seconds(self, code: str) -> float:
        """A subassembly's work for one item."""
        return self.pieces(code) * sum(step.seconds for step in self[code].steps)

    @cached_property
    def largest_first(self) -> tuple[str, ...]:
        """Every buffer, by the work that its part holds. A parent precedes its inputs."""
        top_down = self.subtree(self.root)
        work: dict[str, float] = {}
        for code in reversed(top_down):
            work[code] = self.seconds(code) + sum(work[each] for each in self.inputs(code))
        return tuple(sorted(top_down[1:], key=lambda code: -work[code]))

    @cached_property
    def _by_code(self) -> dict[str, Subassembly]:
        return {each.code: each for each in self}

    @cached_property
    def _inputs(self) -> dict[str, tuple[str, ...]]:
        inputs: dict[str, list[str]] = {each.code: [] for each in self}
        for each in self:
            if each.feeds is not None:
                inputs[each.feeds].append(each.code)
        return {code: tuple(found) for code, found in inputs.items()}

    @cached_property
    def _pieces(self) -> dict[str, float]:
        pieces: dict[str, float] = {}
        for code in self.subtree(self.root):
            each = self[code]
            pieces[code] = float(each.quantity) * (pieces[each.feeds] if each.feeds else 1)
        return pieces

    def _problems(self) -> Iterator[str]:
        if not self.subassemblies:
            yield "the line has no subassemblies"
        for each in self:
            place = f"subassembly {each.code[: values.MAX_CODE]!r}"
            yield from (f"{place}: {problem}" for problem in each.problems())
            if each.feeds is not None and each.feeds not in self:
                yield f"{place}: feeds the unknown subassembly {each.feeds!r}"
        for code in values.repeated(each.code for each in self):
            yield f"subassembly {code!r}: the code is used more than once"
        roots = [repr(each.code) for each in self if each.feeds is None]
        if len(roots) > 1:
            yield (
                f"subassemblies {', '.join(roots)} feed nothing: "
                "a line has one root, the final assembly, and no second root"
            )
        for cycle in self._cycles():
            yield f"subassemblies feed each other in a cycle: {' -> '.join(map(repr, cycle))}"

    def _cycles(self) -> Iterator[list[str]]:
        seen: set[str] = set()
        for each in self:
            path: list[str] = []
            code: str | None = each.code
            while code is not None and code in self and code not in seen:
                seen.add(code)
                path.append(code)
                code = self[code].feeds
            if code is not None and code in path:
                yield [*path[path.index(code) :], code]
