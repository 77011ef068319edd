"""A report as CSV and as a workbook, from the same tables."""

from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from msgspec import Struct
from msgspec.structs import asdict, astuple

from bbfloor.formats.spreadsheets import Value, write_csv, write_xlsx
from bbfloor.history.reports.figures import FirstForecast, Report, TimeSpent

_TOTALS = (
    "completed",
    "starvations",
    "scrapped",
    "target",
    "target_so_far",
    "items_per_hour",
    "cycle_seconds",
    "run_seconds",
    "stopped_seconds",
    "break_seconds",
)


class Table(NamedTuple):
    title: str
    keys: tuple[str, ...]  # the one or two columns that say what a row is about
    figures: tuple[str, ...]
    rows: list[tuple[Value, ...]]


def as_xlsx(report: Report) -> bytes:
    summary: list[tuple[Value, ...]] = [("figure", "value"), *_summary(report)]
    sheets = {t.title: [(*t.keys, *t.figures), *t.rows] for t in _tables(report)}
    return write_xlsx({"Summary": summary, **sheets})


def as_csv(report: Report) -> bytes:
    """One figure a row, so that a program or a pivot table reads the whole file as it is."""
    rows: list[tuple[Value, ...]] = [("section", "name", "detail", "figure", "value")]
    rows += [("summary", None, None, *each) for each in _summary(report)]
    for table in _tables(report):
        for row in table.rows:
            name, detail, *_ = *row[: len(table.keys)], None
            figures = zip(table.figures, row[len(table.keys) :], strict=True)
            rows += [(table.title.lower(), name, detail, *each) for each in figures]
    return write_csv(rows)


def file_name(report: Report, extension: str) -> str:
    first = f"-{report.start.date()}" if report.start else ""
    return f"{report.line}-report{first}.{extension}"


def _summary(report: Report) -> Iterator[tuple[str, Value]]:
    yield "line", report.line
    yield "from", _iso(report.start)
    yield "to", _iso(report.end)
    yield "time_zone", report.time_zone
    yield "made_at", _iso(report.made_at)
    yield from ((name, getattr(report, name)) for name in _TOTALS)
    yield from _named("work_in_progress_{}", report.work_in_progress)
    yield from _named("{}_worker_seconds", report.time)
    yield from _named("calls_{}", report.calls)
    yield from _named("oee_{}", report.oee)
    if report.people_since:
        yield "people_since", _iso(report.people_since)


def _tables(report: Report) -> Iterator[Table]:
    by_reason, by_place = report.scrap_by_reason, report.scrap_by_subassembly
    yield Table("Scrap by reason", ("reason",), ("count",), [*by_reason.items()])
    yield Table("Scrap by subassembly", ("subassembly",), ("count",), [*by_place.items()])
    yield Table(
        "Scrap",
        ("subassembly", "reason"),
        ("count",),
        [(each.subassembly, each.reason, each.count) for each in report.scrap],
    )
    starved = report.starvations_by_subassembly
    yield Table("Starved at", ("subassembly",), ("count",), [*starved.items()])
    output = [astuple(each) for each in report.output]
    yield Table(f"Output by {report.period}", ("start",), ("items", "target"), output)
    forecast = tuple(f"forecast_{name}" for name in FirstForecast.__struct_fields__)
    yield Table(
        "Shifts",
        ("day", "shift"),
        ("start", "end", "target", "items", *forecast),
        [
            (s.day, s.name, s.start, s.end, s.target, s.completed)
            + (astuple(s.forecast) if s.forecast else (None,) * len(forecast))
            for s in report.shifts
        ],
    )
    yield Table("Versions", ("version",), ("items",), [astuple(v) for v in report.versions])
    if report.downtime:
        yield Table("Downtime", ("reason",), ("seconds",), [astuple(x) for x in report.downtime])
    if report.waits:
        waits: list[tuple[Value, ...]] = [(x.cause.value, x.name, x.seconds) for x in report.waits]
        yield Table("Waits", ("cause", "name"), ("worker_seconds",), waits)
    if report.people is not None:
        yield Table(
            "People",
            ("worker", "name"),
            tuple(f"{name}_seconds" for name in TimeSpent.__struct_fields__),
            [(each.code, each.name, *astuple(each.seconds)) for each in report.people],
        )


def _named(pattern: str, figures: Struct) -> Iterator[tuple[str, Value]]:
    return ((pattern.format(name), value) for name, value in asdict(figures).items())


def _iso(moment: datetime | None) -> str | None:
    """As text, since a workbook knows neither offsets nor years before 1900."""
    return moment.isoformat() if moment else None
