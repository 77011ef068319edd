"""What the rules are given, and what they say."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum

from bbfloor.brigade.actions import Action
from bbfloor.brigade.brigade import Brigade
from bbfloor.dashboard.alerts.waits import Waits
from bbfloor.planning.working_time import WorkingTime, in_use


@dataclass(frozen=True, slots=True)
class Better:
    """Another order of the crew. Rates are the simulator's, for that one and for the present."""

    order: tuple[str, ...]
    items_per_hour: float
    present_items_per_hour: float


@dataclass(frozen=True)
class Scene:
    """A line at one moment. Times are seconds since 1970."""

    brigade: Brigade
    now: float
    working: WorkingTime
    moments: Sequence[float] = ()  # of its latest events, in order
    started_at: float = 0.0  # when it last started or resumed
    better: Better | None = None
    made_per_hour: float | None = None  # lately, by the log
    waits: Mapping[str, Waits] = field(default_factory=dict)  # by worker
    parked_at: Mapping[int, float] = field(default_factory=dict)  # by item
    heard_at: Mapping[str, float] = field(default_factory=dict)  # by worker on a tablet
    unpredicted_at: float | None = None  # the oldest event that the prediction has not seen
    per_person: bool = True
    not_signed_in: Collection[str] = ()  # of the lineup, for this shift
    today: date | None = None
    crewed_at: float = 0.0  # when someone last joined, or their skills changed

    @property
    def lineup_loss(self) -> float:
        """Of the better order's output. Never more than the log leaves room for."""
        if not self.better or not self.better.present_items_per_hour:
            return 0.0
        made = max(self.better.present_items_per_hour, self.made_per_hour or 0.0)
        return max(1 - made / self.better.items_per_hour, 0.0)

    def worked_since(self, moment: float) -> float:
        """Working time, from the last resumption at the earliest."""
        if not self.brigade.state.running:
            return 0.0
        since = max(moment, self.started_at)
        moments = [since, *(at for at in self.moments if at > since)]
        # After a shift, only the next tap would show that anyone has stayed.
        overtime = self.at_work and not self.working.timetable.has_shifts
        ongoing = self.working.between(moments[-1], self.now, overtime=overtime)
        return self.working.across(moments) + ongoing

    @property
    def at_work(self) -> bool:
        silence = self.now - max(self.started_at, *self.moments[-1:], 0.0)
        return self.brigade.state.running and in_use(self.brigade.line, silence)


class Page(StrEnum):
    CREW_AND_STOCK = "crew and stock"
    SPEEDS = "speeds"
    EDITOR = "editor"
    SKILLS = "skills"
    ADVICE = "advice"


@dataclass(frozen=True, slots=True)
class SignOut:
    worker: str


@dataclass(frozen=True, slots=True)
class Predict:
    pass


@dataclass(frozen=True, slots=True)
class Remedy:
    label: str
    effect: Action | SignOut | Predict | Page


@dataclass(frozen=True, slots=True)
class Alert:
    """`subject` is all that a remedy relies on. Once that differs, it is another alert."""

    kind: str
    subject: tuple[object, ...]
    title: str
    cause: str
    remedies: tuple[Remedy, ...]
    urgent: bool = False
    public: bool = False  # the title says nothing about any person, so a wall display may show it
