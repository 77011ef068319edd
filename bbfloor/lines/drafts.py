"""A line's draft, between its rows and the rules' own types."""

from dataclasses import asdict
from typing import Any

from django.db import transaction

from bbfloor.brigade import tree
from bbfloor.brigade.line import Confirm, Line
from bbfloor.brigade.route import Route
from bbfloor.lines import models

_SETTINGS = ("name", "require_scan", "keep_spares", "walk_speed", "handoff_seconds", "distances")


def read_draft(row: models.Line) -> Line:
    """Raises `InvalidLine` unless the rows describe a line that can run. It has no workers."""
    rows = list(row.subassemblies.order_by("pk").prefetch_related("steps"))
    codes = {each.pk: each.code for each in rows}
    order = tuple(each.code for each in sorted(rows, key=lambda each: each.route_order))
    route = Route(tree.Tree(tuple(_subassembly(each, codes) for each in rows)), order)
    settings = {name: getattr(row, name) for name in _SETTINGS}
    return Line(row.code, route, confirm=Confirm(row.confirm), **settings)


@transaction.atomic
def write_draft(line: Line) -> models.Line:
    """Replace the draft of the line with this code, or create the line."""
    settings = {name: getattr(line, name) for name in _SETTINGS}
    row, _ = models.Line.objects.update_or_create(
        code=line.code, defaults={**settings, "confirm": line.confirm.value}
    )
    row.subassemblies.update(feeds=None)
    row.subassemblies.all().delete()
    places = {code: place for place, code in enumerate(line.route.order, 1)}
    rows = {each.code: _subassembly_row(row, each, places[each.code]) for each in line.tree}
    models.Subassembly.objects.bulk_create(rows.values())
    for each in line.tree:
        rows[each.code].feeds = rows[each.feeds] if each.feeds else None
    models.Subassembly.objects.bulk_update(rows.values(), ["feeds"], batch_size=200)
    models.Step.objects.bulk_create(
        _step_row(rows[each.code], step, order)
        for each in line.tree
        for order, step in enumerate(each.steps, 1)
    )
    return row


def _subassembly(row: models.Subassembly, codes: dict[int, str]) -> tree.Subassembly:
    return tree.Subassembly(
        code=row.code,
        name=row.name,
        steps=tuple(_step(step) for step in row.steps.all()),
        feeds=codes.get(row.feeds_id, "(on another line)") if row.feeds_id else None,
        quantity=row.quantity,
        start=_point(row.start_x, row.start_y),
        end=_point(row.end_x, row.end_y),
        components=_components(row.components),
    )


def _step(row: models.Step) -> tree.Step:
    return tree.Step(
        name=row.name,
        seconds=row.seconds,
        id=row.source_id,
        estimated=row.estimated,
        text=row.text,
        picture=row.picture.name or "",
        components=_components(row.components),
    )


def _point(x: float | None, y: float | None) -> tree.Point | None:
    return None if x is None or y is None else (x, y)


def _components(stored: list[dict[str, Any]] | None) -> tuple[tree.Component, ...]:
    return tuple(tree.Component(**each) for each in stored or ())


def _subassembly_row(line: models.Line, each: tree.Subassembly, place: int) -> models.Subassembly:
    (start_x, start_y), (end_x, end_y) = each.start or (None, None), each.end or (None, None)
    return models.Subassembly(
        line=line,
        code=each.code,
        name=each.name,
        route_order=place,
        quantity=each.quantity,
        start_x=start_x,
        start_y=start_y,
        end_x=end_x,
        end_y=end_y,
        components=[asdict(component) for component in each.components],
    )


def _step_row(subassembly: models.Subassembly, step: tree.Step, order: int) -> models.Step:
    return models.Step(
        subassembly=subassembly,
        order=order,
        name=step.name,
        seconds=step.seconds,
        source_id=step.id,
        estimated=step.estimated,
        text=step.text,
        picture=step.picture,
        components=[asdict(component) for component in step.components],
    )
