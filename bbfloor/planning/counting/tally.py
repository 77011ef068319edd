"""Sums over a stretch of time. Those of neighbouring stretches add up to that of both."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import TypeVar

K = TypeVar("K")
N = TypeVar("N", int, float)


class Activity(StrEnum):
    WORKING = "working"
    WALKING = "walking"
    WAITING = "waiting"
    ON_BREAK = "on_break"
    STOPPED = "stopped"  # in the lineup of a line that is paused during a shift
    STALLED = "stalled"  # with a tap to make, and long overdue


class Wait(StrEnum):
    STATION = "station"
    WHOLE_STEP = "whole_step"
    SKILL = "skill"
    ROOM = "room"  # for a new item


@dataclass(slots=True)
class Tally:
    completed: dict[int, int] = field(default_factory=dict)  # by each version that ran
    starvations: dict[str, int] = field(default_factory=dict)  # by the subassembly that starved
    scrap: dict[str, dict[str, int]] = field(default_factory=dict)  # by subassembly and reason
    work_done: float = 0.0  # standard seconds
    work_scrapped: float = 0.0
    run_seconds: float = 0.0
    stopped_seconds: float = 0.0
    break_seconds: float = 0.0
    people: dict[str, dict[Activity, float]] = field(default_factory=dict)  # seconds
    item_seconds: float = 0.0  # items in progress, summed over the run time
    most_items: int = 0
    items_at_end: int = 0
    parts_at_end: int = 0
    calls: int = 0
    responses: list[float] = field(default_factory=list)  # seconds from a call to its first answer
    resolutions: list[float] = field(default_factory=list)
    downtime: dict[str, float] = field(default_factory=dict)  # seconds, by reason
    # Workers' seconds, by what they waited for and by the name of its step or skill.
    waits: dict[Wait, dict[str, float]] = field(default_factory=dict)

    def extend(self, later: "Tally") -> None:
        _add_all(self.completed, later.completed)
        _add_all(self.starvations, later.starvations)
        _add_all(self.downtime, later.downtime)
        for code, reasons in later.scrap.items():
            _add_all(self.scrap.setdefault(code, {}), reasons)
        for cause, names in later.waits.items():
            _add_all(self.waits.setdefault(cause, {}), names)
        for worker, seconds in later.people.items():
            _add_all(self.people.setdefault(worker, {}), seconds)
        self.work_done += later.work_done
        self.work_scrapped += later.work_scrapped
        self.run_seconds += later.run_seconds
        self.stopped_seconds += later.stopped_seconds
        self.break_seconds += later.break_seconds
        self.item_seconds += later.item_seconds
        self.most_items = max(self.most_items, later.most_items)
        self.items_at_end, self.parts_at_end = later.items_at_end, later.parts_at_end
        self.calls += later.calls
        self.responses += later.responses
        self.resolutions += later.resolutions

    def seconds(self, *activities: Activity) -> float:
        """Of all workers together."""
        return sum(spent.get(each, 0.0) for spent in self.people.values() for each in activities)

    @property
    def availability(self) -> float | None:
        return ratio(self.run_seconds, self.run_seconds + self.stopped_seconds)

    @property
    def performance(self) -> float | None:
        present = self.seconds(
            Activity.WORKING, Activity.WALKING, Activity.WAITING, Activity.STALLED
        )
        return ratio(self.work_done, present)

    @property
    def quality(self) -> float | None:
        # Work from before the range can be scrapped within it.
        return ratio(max(self.work_done - self.work_scrapped, 0.0), self.work_done)

    @property
    def oee(self) -> float | None:
        factors = self.availability, self.performance, self.quality
        if 0 in factors:
            return 0.0
        first, second, third = factors
        return first * second * third if first and second and third else None


def ratio(part: float, whole: float) -> float | None:
    return part / whole if whole else None


def add(sums: dict[K, N], key: K, amount: N) -> None:
    sums[key] = sums.get(key, 0) + amount


def _add_all(sums: dict[K, N], more: dict[K, N]) -> None:
    for key, amount in more.items():
        add(sums, key, amount)
