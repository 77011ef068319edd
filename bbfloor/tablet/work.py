"""A version's work instructions, as the tablet shows them."""

from django.core.files.storage import default_storage
from msgspec import Struct

from bbfloor.brigade.line import Confirm, Line
from bbfloor.brigade.route import RouteStep
from bbfloor.brigade.tree import Component
from bbfloor.lines.outline import Outline, outline
from bbfloor.lines.pictures import is_uploaded


class StepWork(Struct):
    """Quantities cover all pieces for one item."""

    text: str
    picture: str | None
    pieces: float
    components: list[Component]


class Work(Struct):
    """`steps` matches the outline's steps."""

    version: int
    confirm: Confirm
    require_scan: bool
    outline: Outline
    steps: list[StepWork]
    plain: bool = True


def work_of(line: Line, version: int) -> Work:
    steps = [_step(line, each) for each in line.route.steps]
    return Work(version, line.confirm, line.require_scan, outline(line), steps, line.is_plain)


def _step(line: Line, at: RouteStep) -> StepWork:
    pieces, used = line.tree.pieces(at.subassembly), at.step.components
    if at.index == line.route.span(at.subassembly).start:
        used = line.tree[at.subassembly].components + used
    components = [Component(c.code, c.name, c.quantity * pieces, c.unit) for c in used]
    return StepWork(at.step.text, _address(at.step.picture), pieces, components)


def _address(picture: str) -> str | None:
    return default_storage.url(picture) if picture and is_uploaded(picture) else None
