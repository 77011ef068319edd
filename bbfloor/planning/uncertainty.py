"""What a forecast does not know for sure, beyond the noise in each step."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from bbfloor.brigade import values
from bbfloor.brigade.line import Line

MAX_SPEED_DEVIATION = 1


@dataclass(frozen=True, slots=True)
class Scrap:
    counts: Mapping[str, int]  # parts and work scrapped, by subassembly
    items: int  # how many items were started in that time

    def problems(self, line: Line) -> Iterator[str]:
        yield from values.not_negative("items", self.items)
        for code, count in self.counts.items():
            if code not in line.tree:
                yield f"{code!r} is an unknown subassembly"
            yield from values.not_negative(f"the count for {code!r}", count)


@dataclass(frozen=True, slots=True)
class Stoppages:
    """Unplanned times when the whole line stood still."""

    count: int
    durations: Sequence[float]  # the seconds of each, or of a sample
    seconds: float  # the time observed, stoppages included

    def problems(self) -> Iterator[str]:
        yield from values.not_negative("count", self.count)
        yield from values.not_negative("seconds", self.seconds)
        for duration in self.durations:
            yield from values.not_negative("a duration", duration)
        if self.count and not self.durations:
            yield f"{self.count} are counted, but no duration is given"


@dataclass(frozen=True, slots=True)
class Uncertainty:
    # By worker code: the standard deviation as a share of the speed. Others' speeds are exact.
    speeds: Mapping[str, float] = field(default_factory=dict)
    scrap: Scrap | None = None
    stoppages: Stoppages | None = None

    def problems(self, line: Line) -> Iterator[str]:
        for code, deviation in self.speeds.items():
            if not 0 <= deviation <= MAX_SPEED_DEVIATION:
                yield (
                    f"speeds: {code!r} needs a relative standard deviation "
                    f"from 0 to {MAX_SPEED_DEVIATION}, not {deviation}"
                )
        if self.scrap:
            yield from (f"scrap: {problem}" for problem in self.scrap.problems(line))
        if self.stoppages:
            yield from (f"stoppages: {problem}" for problem in self.stoppages.problems())
