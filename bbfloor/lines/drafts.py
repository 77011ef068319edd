"""A line's draft, between its rows and the rules' own types.

On SQLite every tap waits while a draft is written. So its rows go in and out as plain SQL, and
what those of a large line mean is worked out without the lock.
"""

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import msgspec
from django.db import connection
from django.db.models import Model

from bbfloor import sql
from bbfloor.brigade import tree
from bbfloor.brigade.line import Confirm, HandoffMode, Line
from bbfloor.brigade.route import Route
from bbfloor.formats.linefile import extras_of, with_extras
from bbfloor.lines import audited, models
from bbfloor.lines.origins import origins
from bbfloor.lines.versions import LARGE, is_large
from bbfloor.transactions import brief, is_locked, unlocked

_SETTINGS = (
    *("name", "require_scan", "keep_spares", "walk_speed", "handoff_seconds", "distances"),
    *("stations", "whole_steps"),
)
_JSON = ("components", "source_id", "extras")

Named = dict[int, str]  # codes or names by ID, in their order


class SubassemblyRow(NamedTuple):
    id: int
    code: str
    name: str
    feeds_id: int | None
    route_order: int
    quantity: float
    start_x: float | None
    start_y: float | None
    end_x: float | None
    end_y: float | None
    components: str


class StepRow(NamedTuple):
    subassembly_id: int
    name: str
    seconds: float
    estimated: int
    text: str
    picture: str
    source_id: str | None
    extras: str
    components: str


class Rows(NamedTuple):
    """As the database gives them, with JSON as text."""

    subassemblies: sql.Rows
    steps: sql.Rows

    @property
    def are_many(self) -> bool:
        return len(self.steps) + sum(len(row[-1]) for row in self.steps) // 100 > LARGE

    def each(self) -> Iterable[tuple[SubassemblyRow, list[StepRow]]]:
        steps = defaultdict(list)
        for step in map(StepRow._make, self.steps):
            steps[step.subassembly_id].append(step)
        return ((row, steps[row.id]) for row in map(SubassemblyRow._make, self.subassemblies))


def rows_of(line_id: int) -> Rows:
    """SQLite hands over one row at a time, which is slow beside a busy thread."""
    if is_locked() and step_count(line_id) > LARGE:
        return unlocked(_committed, line_id, fingerprint(line_id)) or _fetch(line_id)
    return _fetch(line_id)


def step_count(line_id: int) -> int:
    return models.Step.objects.filter(subassembly__line_id=line_id).count()


def fingerprint(line_id: int) -> str:
    """Differs whenever a subassembly or a step does. The database works it out in one go."""
    # Codes stand in for IDs, which a saving may change.
    code = f"(SELECT code FROM {sql.table(models.Subassembly)} WHERE id = r.{{}})"
    statements, columns = [], (SubassemblyRow._fields[1:], StepRow._fields)
    for names, (select, values) in zip(columns, _selects(line_id), strict=True):
        cells = [
            code.format(x) if x in ("feeds_id", "subassembly_id") else f'"{x}"'
            for x in names
            if x != "extras"
        ]
        # Extras that a step does not have leave no trace, so a new kind changes no fingerprint.
        extras = "COALESCE(NULLIF(extras, '{}'), '')" if "extras" in names else "''"
        if connection.vendor == "sqlite":
            quoted = " || ',' || ".join(f"quote({x})" for x in cells)
            whole = f"group_concat({quoted} || {extras})"
        else:
            whole = f"string_agg(ROW({', '.join(cells)})::text || {extras}, ';')"
        statements.append(sql.Statement(f"SELECT {whole} FROM ({select}) r", values))
    return hashlib.sha256(msgspec.json.encode(sql.run(*statements))).hexdigest()


def settings_of(line: models.Line | Line) -> dict[str, Any]:
    choices = {"confirm": Confirm(line.confirm), "handoff": HandoffMode(line.handoff)}
    return {**choices, **{name: getattr(line, name) for name in _SETTINGS}}


def read_draft(row: models.Line) -> Line:
    """Raises `InvalidLine` unless the rows describe a line that can run. It has no workers."""
    rows = rows_of(row.pk)
    return Line(row.code, unlocked(_route, rows, slow=rows.are_many), **settings_of(row))


@brief
def write_draft(line: Line, action: str = audited.DRAFT_SAVED) -> models.Line:
    """Replace the draft of the line with this code, or create the line.

    Subassemblies and steps that stay keep their IDs, by which an open admin page knows them.
    """
    subassemblies, steps = unlocked(_new_rows, line.route, slow=is_large(line))
    row, _ = models.Line.objects.update_or_create(settings_of(line), code=line.code)
    old_ids, old_steps = _identities(row.pk)
    empty_draft(row)
    kept = _kept_ids(old_ids, [each.code for each in line.tree])
    _insert(models.Subassembly, [{"line_id": row.pk, **x} for x in subassemblies], kept)
    ids = dict(row.subassemblies.values_list("code", "pk"))
    feeds = {ids[each.code]: ids[each.feeds] for each in line.tree if each.feeds}
    sql.run(*sql.updates(models.Subassembly, "feeds_id", feeds))
    owned = [{"subassembly_id": ids[code], **step} for code, step in steps]
    _insert(models.Step, owned, _kept_step_ids(old_steps, line.tree, ids))
    audited.LINE.note(action, row, f"Subassemblies: {len(ids)}", f"Steps: {len(steps)}")
    return row


def number_route(subassembly_ids: Iterable[int]) -> None:
    places = {pk: place for place, pk in enumerate(subassembly_ids, 1)}
    sql.run(*sql.updates(models.Subassembly, "route_order", places))


def empty_draft(row: models.Line) -> None:
    ours, steps = _stored()
    sql.run(*(sql.Statement(f"DELETE FROM {rows}", [row.pk]) for rows in (steps, ours)))


def _identities(line_id: int) -> tuple[Named, dict[int, Named]]:
    """The subassemblies, and the steps of each. In one row, since the lock is held."""
    ours, steps = _stored()
    whole = "json_group_array(json_array({}))"
    if connection.vendor != "sqlite":
        whole = "json_agg(json_build_array({}))::text"
    selects = (
        f"SELECT {whole.format('id, code')} FROM {ours}",
        "SELECT {} FROM {}".format(whole.format('subassembly_id, "order", id, name'), steps),
    )
    found = sql.run(*(sql.Statement(each, [line_id]) for each in selects))
    subassemblies, step_rows = (sorted(msgspec.json.decode(x[0][0] or "[]")) for x in found)
    by_owner: dict[int, Named] = defaultdict(dict)
    for owner, _, pk, name in step_rows:
        by_owner[owner][pk] = name
    return dict(subassemblies), by_owner


def _same(old: Named, names: list[str]) -> dict[int, int]:
    """By place among the names, the ID that each had."""
    ids = list(old)
    return {place: ids[was] for place, was in origins(list(old.values()), names).items()}


def _kept_ids(old: Named, codes: list[str]) -> dict[int, int]:
    """IDs hold the order in which subassemblies are listed, so they last as far as that does."""
    same, kept = _same(old, codes), dict[int, int]()
    while same.get(len(kept), 0) > kept.get(len(kept) - 1, 0):
        kept[len(kept)] = same[len(kept)]
    return kept


def _kept_step_ids(old: dict[int, Named], new: tree.Tree, ids: dict[str, int]) -> dict[int, int]:
    kept, first = {}, 0
    for each in new:
        same = _same(old[ids[each.code]], [step.name for step in each.steps])
        kept.update({first + place: pk for place, pk in same.items()})
        first += len(each.steps)
    return kept


def _insert(model: type[Model], rows: Sequence[sql.Row], ids: dict[int, int]) -> None:
    known = [{"id": pk, **rows[place]} for place, pk in ids.items()]
    new = [each for place, each in enumerate(rows) if place not in ids]
    sql.run(*sql.inserts(model, known), *sql.inserts(model, new))


def _selects(line_id: int) -> tuple[sql.Statement, sql.Statement]:
    ours, steps = _stored()
    order = 'subassembly_id, "order", id'
    return (
        sql.Statement(f"SELECT {_columns(SubassemblyRow)} FROM {ours} ORDER BY id", [line_id]),
        sql.Statement(f"SELECT {_columns(StepRow)} FROM {steps} ORDER BY {order}", [line_id]),
    )


def _fetch(line_id: int) -> Rows:
    return Rows(*sql.run(*_selects(line_id)))


def _committed(line_id: int, wanted: str) -> Rows | None:
    """None if they are not those with this fingerprint, as after an edit that is not committed."""
    before, rows = fingerprint(line_id), _fetch(line_id)
    return rows if before == wanted == fingerprint(line_id) else None


def _stored() -> tuple[str, str]:
    ours = f"{sql.table(models.Subassembly)} WHERE line_id = %s"
    return ours, f"{sql.table(models.Step)} WHERE subassembly_id IN (SELECT id FROM {ours})"


def _columns(kind: type[SubassemblyRow | StepRow]) -> str:
    return ", ".join(f"CAST({x} AS TEXT) AS {x}" if x in _JSON else f'"{x}"' for x in kind._fields)


def _route(rows: Rows) -> Route:
    found = list(rows.each())
    codes = {row.id: row.code for row, _ in found}
    order = tuple(row.code for row, _ in sorted(found, key=lambda each: each[0].route_order))
    subassemblies = (_subassembly(row, list(map(step_of, steps)), codes) for row, steps in found)
    return Route(tree.Tree(tuple(subassemblies)), order)


def _new_rows(route: Route) -> tuple[list[sql.Row], list[tuple[str, sql.Row]]]:
    places = {code: place for place, code in enumerate(route.order, 1)}
    return [_subassembly_row(each, places[each.code]) for each in route.tree], [
        (each.code, _step_row(step, order))
        for each in route.tree
        for order, step in enumerate(each.steps, 1)
    ]


def _subassembly(
    row: SubassemblyRow, steps: list[tree.Step], codes: dict[int, str]
) -> tree.Subassembly:
    return tree.Subassembly(
        code=row.code,
        name=row.name,
        steps=tuple(steps),
        feeds=codes.get(row.feeds_id, "(on another line)") if row.feeds_id else None,
        quantity=row.quantity,
        start=point(row.start_x, row.start_y),
        end=point(row.end_x, row.end_y),
        components=components(row.components),
    )


def step_of(row: StepRow) -> tree.Step:
    step = tree.Step(
        name=row.name,
        seconds=row.seconds,
        id=row.source_id and msgspec.json.decode(row.source_id),
        estimated=bool(row.estimated),
        text=row.text,
        picture=row.picture,
        components=components(row.components),
    )
    return with_extras(step, msgspec.json.decode(row.extras))


def point(x: float | None, y: float | None) -> tree.Point | None:
    return None if x is None or y is None else (x, y)


def components(stored: str) -> tuple[tree.Component, ...]:
    return tuple(tree.Component(**each) for each in msgspec.json.decode(stored) or ())


def _subassembly_row(each: tree.Subassembly, place: int) -> sql.Row:
    (start_x, start_y), (end_x, end_y) = each.start or (None, None), each.end or (None, None)
    return {
        "code": each.code,
        "name": each.name,
        "route_order": place,
        "quantity": each.quantity,
        "start_x": start_x,
        "start_y": start_y,
        "end_x": end_x,
        "end_y": end_y,
        "components": _as_stored(each.components),
    }


def _step_row(step: tree.Step, order: int) -> sql.Row:
    return {
        "order": order,
        "name": step.name,
        "seconds": step.seconds,
        "source_id": None if step.id is None else sql.as_json(step.id),
        "estimated": step.estimated,
        "text": step.text,
        "picture": step.picture,
        "components": _as_stored(step.components),
        "extras": sql.as_json(extras_of(step)),
    }


def _as_stored(used: tuple[tree.Component, ...]) -> str:
    """1 and 1.0 get the same text, so that they get the same fingerprint."""
    return sql.as_json([replace(each, quantity=float(each.quantity)) for each in used])
