"""How fast items are being finished, against the predicted rate."""

from collections.abc import Iterable

from msgspec import Struct

from bbfloor.brigade import events as e
from bbfloor.floor.log import Entry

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


def output(entries: Iterable[Entry], now: float, predicted_per_hour: float | None) -> Output:
    """`entries` are the standing events of `KINDS`, in order, with none missing up to now."""
    times, total = _running_times(entries, now)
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


def _running_times(entries: Iterable[Entry], now: float) -> tuple[list[float], float]:
    """Of each completion and of now, on a clock that starts at the first and stops in pauses."""
    times: list[float] = []
    total, since, running = 0.0, 0.0, False
    for entry in entries:
        at = entry.at.timestamp()
        if times and running:
            total += max(at - since, 0)
        since, running = at, isinstance(entry.event, e.ItemCompleted | e.LineStarted)
        if isinstance(entry.event, e.ItemCompleted):
            times.append(total)
    return times, total + (max(now - since, 0) if running else 0)
