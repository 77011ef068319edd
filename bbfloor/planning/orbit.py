"""Follow a line item by item until it balances, repeats itself, or has had its share of time."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from statistics import fmean

from bbfloor.brigade.line import Line
from bbfloor.planning.balance import Balance
from bbfloor.planning.course import Crew, Ground, Trail, carry, clear, trail_room
from bbfloor.planning.lead_in import Opening
from bbfloor.planning.track import Track

SAME = 1e-9  # as a share of the track, or of the time for an item
MAX_ITEMS = 4000


@dataclass(slots=True)
class Orbit:
    times: list[float] = field(default_factory=list)  # when each item was completed
    places: list[list[float]] = field(default_factory=list)  # where each changed hands
    period: int | None = None  # the items after which it repeats; 1 if it has balanced

    def seconds(self) -> float:
        """The time for an item in the long run."""
        if self.period:
            return (self.times[-1] - self.times[-1 - self.period]) / self.period
        # Comparing two means cancels the swings that comparing two times would keep.
        quarter = len(self.times) // 4
        return (fmean(self.times[-quarter:]) - fmean(self.times[-2 * quarter : -quarter])) / quarter

    def typical(self) -> list[list[float]]:
        """Hand-off places that stand for the long run."""
        return self.places[-(self.period or len(self.places) // 2) :]


def follow(line: Line, track: Track, opening: Opening, balance: Balance, budget: int) -> Orbit:
    """`budget` is the number of legs and hand-offs to work out, over all items."""
    ground, workers = _ground(track), len(line.workers)
    paces = [1 / worker.speed for worker in line.workers]
    crew = Crew(paces, list(opening.due), [*balance.places, 0.0], line.handoff_seconds)
    items = max(min(budget // (len(ground.work) + 3 * workers), MAX_ITEMS), 4 * workers + 8)
    orbit, marked, mark = Orbit(), 0, list[float]()
    for number, time in enumerate(islice(_completions(ground, crew, opening), items)):
        places = [crew.gave_up[rank] for rank in range(workers - 1)]
        orbit.times.append(time)
        orbit.places.append(places)
        if number < workers:
            continue
        state = [place / track.edges[-1] for place in places]
        state += [(crew.due[rank] - time) / balance.seconds for rank in range(workers)]
        if mark and _same(state, mark):
            orbit.period = number - marked
            break
        # Brent's way to find a cycle, but with the mark moved often enough to notice a balance.
        if number - marked > number // 8 + workers or not mark:
            marked, mark = number, state
    return orbit


def _same(state: Sequence[float], other: Sequence[float]) -> bool:
    return all(abs(a - b) <= SAME for a, b in zip(state, other, strict=True))


def _ground(track: Track) -> Ground:
    if track.backs[-1]:
        return Ground(track.edges, track.backs, [leg.work for leg in track.legs])
    return Ground([0.0, track.edges[-1]], [0.0, 0.0], [track.positions[-1]])


def _completions(ground: Ground, crew: Crew, opening: Opening) -> Iterator[float]:
    room, end = trail_room(len(ground.work), len(crew.paces)), ground.edges[-1]
    ahead, trail = (Trail([0.0] * room, [0.0] * room) for _ in range(2))
    clear(ahead, ground.edges)
    held = ((item.rank, item.place, item.time) for item in opening.items)
    while True:
        rank, place, time = next(held, (0, 0.0, crew.due[0]))
        yield carry(ground, crew, ahead, trail, rank, place, time, end)
        ahead, trail = trail, ahead
