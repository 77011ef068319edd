"""A sheet of steps: one row for each step, under the subassembly that it belongs to."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from typing import TypeVar

from bbfloor.brigade import values
from bbfloor.brigade.errors import InvalidLine, refuse_any
from bbfloor.brigade.line import Line
from bbfloor.brigade.route import Route
from bbfloor.brigade.tree import Point, Subassembly
from bbfloor.formats.assembling import assemble
from bbfloor.formats.fields import shown_few
from bbfloor.formats.intree import find_cycle
from bbfloor.formats.limits import size_problems
from bbfloor.formats.scope import EVERYTHING, Scope
from bbfloor.formats.tables.benches import bench_notes
from bbfloor.formats.tables.candidates import Candidates
from bbfloor.formats.tables.fitness import column_name
from bbfloor.formats.tables.links import is_linked, is_nothing, read_graph
from bbfloor.formats.tables.roles import BENCHES, Role
from bbfloor.formats.tables.sections import read_sections, with_one_root
from bbfloor.formats.tables.settings import LINE_ROLES, is_export, read_lineup, read_settings
from bbfloor.formats.tables.sheet import SAMPLE_ROWS, Row
from bbfloor.formats.tables.step_columns import dividers, is_label
from bbfloor.formats.tables.table import Table
from bbfloor.formats.tables.timing import time_notes
from bbfloor.formats.tables.work import OF_STEP, in_order, read_work, repeat_notes

T = TypeVar("T")

NO_DISTANCES = "none"
ALL_IN_ONE = "No column names subassemblies, so all steps make one."

_OF_DISTANCE = (Role.DISTANCE_TO, Role.DISTANCE)


@dataclass
class _Group:
    """The rows of one subassembly."""

    code: str
    rows: list[Row] = field(default_factory=list)


def read_steps(table: Table, title: str) -> Line:
    title = _product(table) or title
    refuse_any(size_problems(steps=sum(table.has(row, Role.STEP) for row in table.rows)))
    order: tuple[str, ...] = ()
    distances: dict[str, dict[str, float]] = {}
    if is_linked(table):
        subassemblies = read_graph(table)
    elif table.layout.selection.outline.parents:
        subassemblies = read_sections(table)
    else:
        sheet = _StepSheet(table)
        subassemblies = sheet.subassemblies()
        order, distances = sheet.route(subassemblies), sheet.distances()
    skills = (step.skill for each in subassemblies for step in each.steps if step.skill)
    settings, workers = read_settings(table), read_lineup(table, skills)
    table.finish()
    table.notes.extend([*time_notes(table), *repeat_notes(table), *_product_notes(table)])
    line = assemble(title, subassemblies)
    table.notes.extend(bench_notes(table, line))
    route = Route(line.tree, order) if order else line.route
    return replace(line, route=route, workers=workers, distances=distances, **settings)


def _product_notes(table: Table) -> Iterator[str]:
    if Role.PRODUCT in table or Role.SUBASSEMBLY in table or is_linked(table):
        return
    found = Candidates(table.layout.header, table.rows[:SAMPLE_ROWS])
    found.columns = table.columns
    for column in dividers(found)[:1]:
        blocks = shown_few(list(dict.fromkeys(found.values(column))))
        yield (
            f"The steps of {blocks} in {column_name(table.layout, column)} were all put into one "
            "line. If the file holds several products, read that column as Product."
        )


def _product(table: Table) -> str:
    """The one that was chosen among several."""
    selection = table.layout.selection
    if selection.products and not selection.chosen:
        raise InvalidLine(
            f"{column_name(table.layout, table.columns[Role.PRODUCT])} names several products, "
            f"and a line builds one: choose the product from {shown_few(selection.products)}. "
            "If they are the subassemblies of one product, join the steps to its bill"
        )
    return selection.chosen[0] if selection.products and len(selection.chosen) == 1 else ""


class _StepSheet:
    def __init__(self, table: Table) -> None:
        self.table = table
        # People write Frame and frame for one thing; a line file may mean two.
        self.fold: Callable[[str], str] = str if is_export(table) else str.casefold
        self.groups: dict[str, _Group] = {}
        self._group_rows()
        refuse_any(size_problems(len(self.groups)))
        self._names: dict[str, set[str]] = {}
        for group in self.groups.values():
            for row in group.rows:
                if name := table.text(row, Role.SUBASSEMBLY_NAME):
                    self._names.setdefault(self.fold(name), set()).add(group.code)
        self._suggestions = 20  # each costs a search of all codes

    def _group_rows(self) -> None:
        table = self.table
        own = [role for role in table.columns if role not in (*LINE_ROLES, *BENCHES)]
        rows = [row for row in table.rows if any(table.has(row, role) for role in own)]
        if Role.SUBASSEMBLY not in table:
            self.groups["main"] = _Group("main", rows)
            table.notes.append(ALL_IN_ONE)
            return
        codes = [table.code(row, Role.SUBASSEMBLY) for row in rows]
        # A blank means "as above" only in a sheet that never spells that out.
        in_blocks = not values.repeated(filter(None, codes))
        group = None
        for row, code in zip(rows, codes, strict=True):
            continues = in_blocks or not any(table.has(row, role) for role in OF_STEP)
            if code:
                group = self.groups.setdefault(self.fold(code), _Group(code))
            elif not group or not continues or table.has(row, Role.FEEDS):
                table.note(row, Role.SUBASSEMBLY, "the subassembly is missing")
                read_work(table, [row])
                continue
            group.rows.append(row)

    def subassemblies(self) -> list[Subassembly]:
        found = [self._subassembly(group) for group in self.groups.values()]
        if Role.FEEDS not in self.table:
            found = with_one_root(self.table, found)
        self._check_tree(found)
        return found

    def _subassembly(self, group: _Group) -> Subassembly:
        table = self.table
        steps, components = read_work(table, group.rows)
        if not steps and group.rows:
            table.note(group.rows[0], Role.STEP, f"the subassembly {group.code!r} has no steps")
        return Subassembly(
            code=group.code,
            steps=in_order(table, steps),
            feeds=self._agreed(group, Role.FEEDS, self._feeds),
            name=self._agreed(group, Role.SUBASSEMBLY_NAME, table.text) or "",
            quantity=self._agreed(group, Role.PIECES, lambda *at: table.measure(*at)[0]) or 1.0,
            start=self._point(group, Role.START_X, Role.START_Y),
            end=self._point(group, Role.END_X, Role.END_Y),
            components=components,
        )

    def _agreed(self, group: _Group, role: Role, read: Callable[[Row, Role], T]) -> T | None:
        """What a subassembly's rows say of it. Any may say it, and all that do must agree."""
        said = [(row, read(row, role)) for row in group.rows if self.table.has(row, role)]
        for row, value in said:
            if value != said[0][1]:
                first = said[0][0].number
                self.table.note(row, role, f"differs from row {first}, also of {group.code!r}")
        return said[0][1] if said else None

    def _point(self, group: _Group, *roles: Role) -> Point | None:
        x, y = (
            self._agreed(group, role, lambda row, role: self.table.metres(row, role, _coordinate))
            for role in roles
        )
        if (x is None) != (y is None):
            self.table.note(group.rows[0], roles[y is None], "a place needs both x and y")
        return None if x is None or y is None else (x, y)

    def _feeds(self, row: Row, role: Role) -> str | None:
        text = self.table.code(row, role, limit=values.MAX_NAME)
        if self.fold(text) not in self.groups and is_nothing(text):
            return None
        return self._known(row, role)

    def _known(self, row: Row, role: Role) -> str:
        """The subassembly that a cell means, by code or by name."""
        text = self.table.code(row, role, need=True, limit=values.MAX_NAME)
        if group := self.groups.get(self.fold(text)):
            return group.code
        if len(named := self._names.get(self.fold(text), ())) == 1:
            return next(iter(named))
        self._suggestions -= 1
        near = get_close_matches(self.fold(text), self.groups, 1) if self._suggestions > 0 else []
        hint = f"; did you mean {self.groups[near[0]].code!r}?" if near else ""
        self.table.note(row, role, f"is an unknown subassembly{hint}")
        return text

    def _row_of(self, code: str, role: Role) -> Row:
        rows = self.groups[self.fold(code)].rows
        return next((row for row in rows if self.table.has(row, role)), rows[0])

    def _check_tree(self, subassemblies: list[Subassembly]) -> None:
        roots = [each.code for each in subassemblies if each.feeds is None]
        for code in roots if len(roots) > 1 else ():
            other = roots[code == roots[0]]
            self.table.note(
                self._row_of(code, Role.FEEDS),
                Role.FEEDS,
                f"{code!r} feeds nothing, and nor does {other!r}: a line has one root, the final "
                "assembly, and every other subassembly needs an entry under Feeds",
            )
        index = {each.code: n for n, each in enumerate(subassemblies)}
        fed = {index[s.code]: [index[s.feeds]] if s.feeds in index else [] for s in subassemblies}
        if cycle := [subassemblies[n].code for n in reversed(find_cycle(fed))]:
            path = " -> ".join(map(repr, cycle))
            self.table.note(self._row_of(cycle[0], Role.FEEDS), Role.FEEDS, f"is a cycle: {path}")

    def route(self, subassemblies: list[Subassembly]) -> tuple[str, ...]:
        role = Role.ROUTE_POSITION
        said = {g.code: self._agreed(g, role, self.table.number) for g in self.groups.values()}
        places = {code: place for code, place in said.items() if place is not None}
        for each in subassemblies if places else ():
            row = self._row_of(each.code, role)
            if each.code not in places:
                self.table.note(row, role, "the route position is missing")
            elif each.feeds in places and places[each.feeds] <= places[each.code]:
                self.table.note(row, role, f"must come before {each.feeds!r}, which it feeds")
        return tuple(sorted(places, key=places.__getitem__))

    def distances(self) -> dict[str, dict[str, float]]:
        table = self.table
        found: dict[str, dict[str, float]] = {}
        for group in self.groups.values():
            for row in group.rows:
                if not any(table.has(row, role) for role in _OF_DISTANCE):
                    continue
                known = found.setdefault(group.code, {})
                if table.text(row, Role.DISTANCE) != NO_DISTANCES:
                    if (other := self._known(row, Role.DISTANCE_TO)) in known:
                        table.note(row, Role.DISTANCE_TO, "this distance is given twice")
                    known[other] = table.metres(row, Role.DISTANCE, values.not_negative)
        return found


def _coordinate(_: str, metres: float) -> Iterator[str]:
    return values.not_negative("its size", abs(metres))


def scope_of(table: Table) -> Scope:
    if is_export(table):
        return EVERYTHING
    has_tree = is_linked(table) or bool(table.layout.selection.outline.parents)
    return Scope(
        steps=True,
        step_names=not (
            is_linked(table) and all(is_label(table.text(x, Role.STEP)) for x in table.rows)
        ),
        subassembly_names=Role.SUBASSEMBLY_NAME in table,
        groups=has_tree or Role.SUBASSEMBLY in table,
        tree=has_tree or Role.FEEDS in table,
        pieces=Role.PIECES in table,
        components=Role.COMPONENT in table,
        route=any(table.has(row, Role.ROUTE_POSITION) for row in table.rows),
        settings=tuple(read_settings(table)),
        graph=is_linked(table),
        step_fields=tuple(name for role, name in BENCHES.items() if role in table),
    )
