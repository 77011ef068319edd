"""From the editor's document to a line, or to its problems by place."""

from collections import defaultdict

from bbfloor.brigade import values
from bbfloor.brigade.errors import InvalidLine
from bbfloor.brigade.line import MAX_WORKERS, Distances, Line, Worker
from bbfloor.brigade.route import Route
from bbfloor.brigade.tree import Component, Step, Subassembly, Tree
from bbfloor.formats.assembling import any_route
from bbfloor.formats.limits import size_problems
from bbfloor.formats.linefile import with_extras
from bbfloor.setup.editor.document import (
    ComponentForm,
    Document,
    StepForm,
    SubassemblyForm,
    WorkerForm,
)
from bbfloor.setup.editor.typed import Fields


def line_of(code: str, document: Document, fields: Fields) -> Line | None:
    """None if anything is wrong; `fields` then says what. The line has no workers."""
    forms, known = document.subassemblies, len(fields.problems)
    steps = [step for each in forms for step in each.steps]
    components = [each.components for each in forms] + [each.components for each in steps]
    if fields.note("", size_problems(len(forms), len(steps), sum(map(len, components)))):
        return None
    codes = _codes(forms, fields)
    subassemblies = tuple(_subassembly(each, codes, fields) for each in forms)
    name = fields.text("line.name", "the name", document.name)
    distances = _distances(document, codes, fields)
    walk_speed, handoff, spares = _options(document, fields)
    if len(fields.problems) > known:
        return None
    try:
        route = _mended(Tree(subassemblies), [codes.get(key, "") for key in document.route])
        return Line(
            code=code,
            route=route,
            name=name,
            distances=distances,
            walk_speed=walk_speed,
            handoff_seconds=handoff,
            keep_spares=spares,
            confirm=document.confirm,
            require_scan=document.require_scan,
            stations=document.stations,
            whole_steps=document.whole_steps,
            handoff=document.handoff,
        )
    except InvalidLine as error:
        fields.note("", error.problems)
        return None


def workers_of(forms: list[WorkerForm], fields: Fields) -> tuple[Worker, ...]:
    """Somebody new has no code yet, and so needs a name."""
    if len(forms) > MAX_WORKERS:
        fields.note("workers", [f"a lineup holds at most {MAX_WORKERS} workers"])
        return ()
    twice = values.repeated(each.code for each in forms if each.code)
    fields.note("workers", (f"the lineup lists {code!r} more than once" for code in twice))
    workers = []
    for rank, each in enumerate(forms):
        place, name = f"workers.{rank}", each.name.strip()
        if each.code:
            fields.note(f"{place}.name", values.code("the code", each.code))
            fields.text(f"{place}.name", "the name", name)
        else:
            fields.name(f"{place}.name", name)
        workers.append(Worker(each.code, fields.speed(f"{place}.speed", each.speed), name))
    return tuple(workers)


def keys_of(route: Route, document: Document) -> list[str]:
    """The route of a line that `line_of` made, in the document's terms."""
    pairs = zip(route.tree, document.subassemblies, strict=True)
    keys = {each.code: form.key for each, form in pairs}
    return [keys[code] for code in route.order]


def _mended(tree: Tree, wanted: list[str]) -> Route:
    """The wanted order, with whatever is too late moved to just before what it feeds."""
    asked = {code: place for place, code in enumerate(wanted)}
    places: dict[str | None, int] = {None: len(wanted)}
    for code in tree.subtree(tree.root):
        places[code] = min(asked.get(code, len(wanted)), places[tree[code].feeds])
    # The sort is stable, so among equal places the inputs stay first.
    return Route(tree, tuple(sorted(any_route(tree).order, key=places.__getitem__)))


def _codes(forms: list[SubassemblyForm], fields: Fields) -> dict[str, str]:
    codes = {each.key: fields.code(f"{each.key}.code", each.code) for each in forms}
    twice = set(values.repeated(filter(None, codes.values())))
    for key, code in codes.items():
        if code in twice:
            fields.note(f"{key}.code", [f"another subassembly also has the code {code!r}"])
    return codes


def _subassembly(form: SubassemblyForm, codes: dict[str, str], fields: Fields) -> Subassembly:
    place = form.key
    if not form.steps:
        fields.note(f"{place}.steps", ["it needs at least one step"])
    return Subassembly(
        code=codes[form.key],
        name=fields.text(f"{place}.name", "the name", form.name),
        feeds=None if form.feeds is None else codes.get(form.feeds, ""),
        quantity=fields.number(f"{place}.quantity", "the quantity", form.quantity),
        steps=tuple(_step(f"{place}.steps.{n}", each, fields) for n, each in enumerate(form.steps)),
        start=form.start,
        end=form.end,
        components=_components(place, form.components, fields),
    )


def _step(place: str, form: StepForm, fields: Fields) -> Step:
    step = Step(
        name=fields.name(f"{place}.name", form.name),
        seconds=fields.seconds(f"{place}.time", form.time),
        id=form.id,
        estimated=form.estimated,
        text=fields.text(f"{place}.text", "the instruction", form.text, values.MAX_TEXT),
        picture=fields.text(f"{place}.picture", "the picture's name", form.picture),
        components=_components(place, form.components, fields),
    )
    extras = form.extras
    if isinstance(typed := extras.get("skill"), str):
        extras = extras | {"skill": fields.skill(f"{place}.skill", typed)}
    try:
        return with_extras(step, extras)
    except InvalidLine as error:
        fields.note(f"{place}.name", error.problems)
        return step


def _components(owner: str, forms: list[ComponentForm], fields: Fields) -> tuple[Component, ...]:
    placed = ((f"{owner}.components.{n}", each) for n, each in enumerate(forms))
    return tuple(
        Component(
            fields.code(f"{place}.code", each.code, "the part number"),
            fields.text(f"{place}.name", "the name", each.name),
            fields.number(f"{place}.quantity", "the quantity", each.quantity),
            fields.text(f"{place}.unit", "the unit", each.unit, values.MAX_CODE),
        )
        for place, each in placed
    )


def _distances(document: Document, codes: dict[str, str], fields: Fields) -> Distances:
    found: dict[str, dict[str, float]] = defaultdict(dict)
    for number, each in enumerate(document.distances):
        place = f"distances.{number}.metres"
        row, before = found[codes.get(each.after, "")], codes.get(each.before, "")
        if before in row:
            fields.note(place, ["this walk has a distance already"])
        row[before] = fields.number(place, "the distance", each.metres, values.not_negative)
    return dict(found)


def _options(document: Document, fields: Fields) -> tuple[float | None, float, int | None]:
    walk_speed, handoff, spares = None, 0.0, None
    if document.walk_speed.strip():
        walk_speed = fields.number("line.walk_speed", "the speed", document.walk_speed)
    if typed := document.handoff_seconds.strip():
        handoff = fields.seconds("line.handoff_seconds", typed, values.not_negative)
    if typed := document.keep_spares.strip():
        count = fields.number("line.keep_spares", "the count", typed, values.not_negative)
        if (spares := int(count)) != count:
            fields.note("line.keep_spares", ["the count must be a whole number"])
    return walk_speed, handoff, spares
