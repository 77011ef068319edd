"""Whether a table has the columns that it needs, and what to do if not."""

from collections.abc import Iterator

from bbfloor.formats.fields import shown
from bbfloor.formats.tables.candidates import Candidates
from bbfloor.formats.tables.headers import key, missing
from bbfloor.formats.tables.layout import Layout
from bbfloor.formats.tables.roles import SEVERAL, TIMES, Role, TableKind
from bbfloor.formats.tables.sheet import column_letters
from bbfloor.formats.tables.times import refused_unit

_WORDY = (Role.DESCRIPTION, Role.UNIT, Role.PARENT_NAME, Role.INSTRUCTION, Role.TIME_UNIT)
_USUAL = {
    TableKind.STEPS: "Step and Time, and perhaps Predecessors, or Subassembly and Feeds",
    TableKind.BILL: "Part number and Quantity, and perhaps Level or Parent",
    TableKind.ROSTER: "Code and Name",
}


def column_name(layout: Layout, column: int) -> str:
    header = " ".join(layout.header[column].split())[:40]
    return f"column {column_letters(column)}" + (f" ({header})" if header else "")


def column_problems(layout: Layout, *, detected: bool) -> Iterator[str]:
    columns, kind, place = layout.columns, layout.kind, f"row {layout.header.number}"
    found = ", ".join(shown(each.strip()) for each in layout.header.cells[:20] if each.strip())
    if detected and not columns:
        yield (
            f"{place}: no column is recognised among {found}. The file seems to be a {kind.label}, "
            f"which needs {_USUAL[kind]}. Rename the columns, or choose what each one holds"
        )
        return
    for role in missing(kind, columns):
        advice = _advice(layout, role) if detected else ""
        yield f"{place}: a {kind.label} needs a column {role.label!r}; found {found}{advice}"
    for column, chosen in enumerate(layout.roles):
        if chosen and chosen.kind is not kind:
            yield f"{column_name(layout, column)}: a {kind.label} has no {chosen.label!r}"
        elif chosen and chosen not in SEVERAL and column != columns[chosen]:
            yield f"{column_name(layout, column)}: another column is also the {chosen.label!r}"
        elif chosen in TIMES and (
            unit := refused_unit(layout.header[column]) * layout.unit_is_assumed
        ):
            yield (
                f"{column_name(layout, column)}: times cannot be in {unit}; give them in "
                "seconds, minutes or hours, or choose their unit"
            )
    if detected:
        yield from _twins(layout)
    if not layout.rows:
        yield f"{place}: there are no rows below the header"


def _advice(layout: Layout, role: Role) -> str:
    times = Candidates(layout.header, layout.rows[:50]).times() if role is Role.TIME else []
    if times:
        names = ", ".join(column_name(layout, each) for each in sorted(times)[:10])
        return f". Choose which of these is the time for one piece: {names}"
    known = ", ".join(shown(layout.header[n].strip()) for n in sorted(layout.columns.values())[:5])
    return (
        f". The file seems to be a {layout.kind.label} because of {known}. "
        "Rename the column, or choose which one it is"
    )


def _twins(layout: Layout) -> Iterator[str]:
    """A repeated header is harmless until the columns disagree on something that matters."""
    used = {key(layout.header[n]): n for role, n in layout.columns.items() if role not in _WORDY}
    for twin, header in enumerate(layout.header.cells):
        first = used.get(key(header), twin)
        if first != twin and not layout.roles[twin]:
            for row in layout.rows:
                if row[twin].strip() not in ("", row[first].strip()):
                    yield (
                        f"row {row.number}: {column_name(layout, first)} and "
                        f"{column_name(layout, twin)} differ; rename one, or choose which to read"
                    )
                    break
