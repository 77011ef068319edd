"""What a report holds. Shares run from 0 to 1, and a figure with nothing to go on is null."""

from datetime import date, datetime
from typing import Literal
from uuid import UUID

from msgspec import Struct, field

from bbfloor.planning.counting.tally import Wait

OEE_FORMULA = (
    "OEE = availability \N{MULTIPLICATION SIGN} performance \N{MULTIPLICATION SIGN} quality.\n"
    "Availability = run time / (run time + time stopped during shifts).\n"
    "Performance = standard time of the steps done / workers' time in the lineup during run time.\n"
    "Quality = 1 - standard time in what was scrapped / standard time of the steps done.\n"
    "The calendar's breaks are left out of all three."
)


class WorkInProgress(Struct):
    """`mean` and `most` are items, over the run time. `parts_at_end` lie in buffers."""

    mean: float | None
    most: int
    items_at_end: int
    parts_at_end: int


class TimeSpent(Struct):
    """Workers' seconds. `stopped` is time in the lineup of a paused line during a shift.

    `stalled` is time beyond the usual, of a worker who did not tap for several times as long.
    """

    working: float
    walking: float
    waiting: float
    on_break: float
    stopped: float
    stalled: float = 0.0


class PersonTime(Struct):
    code: str
    name: str
    seconds: TimeSpent
    identity: UUID | None = None


class ScrapCount(Struct):
    subassembly: str
    name: str
    reason: str
    count: int


class Downtime(Struct):
    """`reason` is empty for pauses that were given none."""

    reason: str
    seconds: float


class Waiting(Struct):
    """Workers' seconds. `name` is the step's or the skill's. The walk to a giver counts too."""

    cause: Wait
    name: str
    seconds: float


class CallResponse(Struct):
    """Each call, answer and resolution counts in the range in which it happened."""

    made: int
    answered: int
    resolved: int
    median_seconds_to_answer: float | None
    longest_seconds_to_answer: float | None
    median_seconds_to_resolve: float | None


class Effectiveness(Struct):
    value: float | None
    availability: float | None
    performance: float | None
    quality: float | None
    standard_seconds_done: float
    standard_seconds_scrapped: float
    formula: str


class VersionBuilt(Struct):
    version: int
    completed: int


class FirstForecast(Struct):
    p10: float
    p50: float
    p90: float
    made_at: datetime


class ShiftOutcome(Struct):
    """For the whole shift, even where the range holds only a part of it."""

    name: str
    day: date
    start: datetime
    end: datetime
    over: bool
    target: int | None
    completed: int
    forecast: FirstForecast | None
    within_forecast: bool | None


class PeriodOutput(Struct):
    start: datetime
    completed: int
    target: float | None


class Report(Struct, kw_only=True):
    """`target` is the shifts' targets, in proportion to their working time within the range.

    `target_so_far` is the part of it that was due by `made_at`. `people` is null if the site
    shows no figures for each person, and leaves out all before `people_since`.
    """

    line: str
    start: datetime | None = field(name="from")
    end: datetime | None = field(name="to")
    time_zone: str
    made_at: datetime
    completed: int
    starvations: int
    scrapped: int
    target: float | None
    target_so_far: float | None
    items_per_hour: float | None
    cycle_seconds: float | None
    run_seconds: float
    stopped_seconds: float
    break_seconds: float
    work_in_progress: WorkInProgress
    time: TimeSpent
    people: list[PersonTime] | None
    people_since: datetime | None
    scrap: list[ScrapCount]
    scrap_by_reason: dict[str, int]
    scrap_by_subassembly: dict[str, int]
    starvations_by_subassembly: dict[str, int]
    calls: CallResponse
    oee: Effectiveness
    versions: list[VersionBuilt]
    shifts: list[ShiftOutcome]
    period: Literal["hour", "day", "month"]
    output: list[PeriodOutput]
    downtime: list[Downtime] = []
    waits: list[Waiting] = []
