"""How fast items are being finished, against the predicted rate."""

from collections.abc import Iterable, Sequence
from datetime import UTC, datetime

from msgspec import Struct

from bbfloor.brigade import events as e
from bbfloor.floor.log import Entry
from bbfloor.planning.calendar import Span

KINDS = (e.ItemCompleted, e.LineStarted, e.LinePaused, e.LineStopped)
BEHIND = 0.9  # of the predicted rate


class Output(Struct):
    """The curves count from the first finished item, in seconds of running time, up to now."""

    seconds: list[float]
    finished: list[int]
    expected: list[float] | None
    items_per_hour: float | None
    of_predicted: float | None
    behind: bool


def output(
    entries: Iterable[Entry],
    now: float,
    predicted_per_hour: float | None,
    breaks: Sequence[Span] = (),
) -> Output:
    """`entries` are the standing events of `KINDS`, in order, with none missing up to now."""
    times, total = _running_times(entries, datetime.fromtimestamp(now, UTC), breaks)
    if not times:
        return Output([], [], None, None, None, False)
    seconds, count = [*times, total], len(times) - 1
    rate = None
    if times[-1]:
        # The item under way counts only once it is overdue, so that a stalled line shows it.
        rate = 3600 * count / max(times[-1], total - times[-1] / count)
    predicted = predicted_per_hour
    share = rate / predicted if rate and predicted else None
    return Output(
        seconds=seconds,
        finished=[*range(len(times)), count],
        expected=[predicted * each / 3600 for each in seconds] if predicted else None,
        items_per_hour=rate,
        of_predicted=share,
        behind=share is not None and share < BEHIND,
    )


def _running_times(
    entries: Iterable[Entry], now: datetime, breaks: Sequence[Span]
) -> tuple[list[float], float]:
    """Of each completion and of now, on a clock that starts at the first.

    It stops in pauses and breaks. An item finished in a break is left out with the break's time,
    or working through lunch would flatter the rate.
    """
    times: list[float] = []
    total, since, running = 0.0, now, False
    for _, at, _, event in entries:
        if times and running:
            total += _worked(since, at, breaks)
        since, running = at, isinstance(event, e.ItemCompleted | e.LineStarted)
        if isinstance(event, e.ItemCompleted) and not any(a < at < b for a, b in breaks):
            times.append(total)
    return times, total + (_worked(since, now, breaks) if running else 0)


def _worked(start: datetime, end: datetime, breaks: Sequence[Span]) -> float:
    resting = sum(each.seconds_within(start, end) for each in breaks)
    return max((end - start).total_seconds() - resting, 0)
