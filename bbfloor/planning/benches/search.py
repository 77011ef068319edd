"""Choosing marks and a lineup by trial. The same line always gets the same answer."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from heapq import nlargest
from itertools import permutations

from bbfloor.brigade.errors import refuse_any
from bbfloor.brigade.instructions import last_step
from bbfloor.brigade.line import Line, Worker
from bbfloor.brigade.skills import can_finish, crew_problems, orderable
from bbfloor.brigade.table import ITEMS_A_WORKER
from bbfloor.planning.benches.long_run import HUMAN_CV
from bbfloor.planning.benches.marks import Marks, first_marks
from bbfloor.planning.benches.model import events_an_item
from bbfloor.planning.benches.trials import Trial, Trials
from bbfloor.planning.lineups import neighbours
from bbfloor.planning.start import Start

Order = tuple[Worker, ...]

# The steps and hand-offs in one trial: to sift, to tune, and to judge on luck of its own.
SHORT, MEDIUM, LONG = 6_000, 25_000, 400_000
FEWEST_ITEMS = 40
MOST_TRIALS = 300  # for one lineup's marks
TRY_ALL = 6  # workers
MOST_ORDERS = 720
FINALISTS = 5
WORTH_MOVING = 0.005  # of the output; less is within the trials' noise
# Pick-ups are real effort, so of equal choices the one with fewer wins.
PICK_UP_COST = 0.004  # of the output, for one more by each worker
MOST_PICK_UPS = 0.95 * ITEMS_A_WORKER


@dataclass(frozen=True, slots=True)
class Choice:
    line: Line
    marks: Marks
    trial: Trial

    @property
    def items_per_hour(self) -> float:
        return self.trial.items_per_hour


@dataclass(frozen=True, slots=True)
class Lineups:
    present: Choice | None  # None if it cannot finish an item
    best: Choice  # the present one, unless a change is worth making
    tried: int


def choose_marks(line: Line, cv: float = HUMAN_CV, near: Marks | None = None) -> Choice:
    """For its own lineup. `near` are marks for a similar line, from which to search."""
    refuse_any([*Start().problems(line), *crew_problems(line)])
    trials, marks = Trials(line, cv), Marks()
    if line.leaves_ready and len(line.workers) > 1:
        marks = _tuned(trials, near)
    return Choice(line, marks, trials.run(marks, _items(line, LONG), seed=1))


def with_marks(line: Line, start: Start) -> Start:
    """With those that the floor would get, on a line that leaves items ready."""
    return replace(start, marks=choose_marks(line).marks) if line.leaves_ready else start


def choose_lineup(line: Line, cv: float = HUMAN_CV, present: Choice | None = None) -> Lineups:
    """Raises `InvalidLine` if no order of these workers can finish an item."""
    if can_finish(line, line.workers):
        present = present or choose_marks(line, cv)
    first = line.workers if present else orderable(line, line.workers)
    if first is None:
        refuse_any([*Start().problems(line), *crew_problems(line)])
    rates = _sifted(line, cv, tuple(first or ()))
    leaders = nlargest(afforded(line, MEDIUM, 6 * FINALISTS), rates, key=rates.__getitem__)
    others = [replace(line, workers=x) for x in leaders if not present or x != line.workers]
    finalists = nlargest(afforded(line, MEDIUM, FINALISTS), others, key=lambda x: roughly(x, cv))
    best = max((choose_marks(x, cv) for x in finalists), key=_rate, default=present)
    assert best is not None
    if present and _rate(best) < _rate(present) * (1 + WORTH_MOVING):
        best = present
    return Lineups(present, best, len(rates))


def _rate(choice: Choice) -> float:
    return choice.items_per_hour


def _items(line: Line, effort: int) -> float:
    return max(effort / events_an_item(line), FEWEST_ITEMS)


def afforded(line: Line, effort: int, trials: int) -> int:
    """Fewer of them for a line so large that even the shortest takes more than this effort."""
    return max(int(trials * effort / (_items(line, effort) * events_an_item(line))), 1)


def _score(line: Line, trial: Trial) -> float:
    each = trial.pick_ups / len(line.workers)
    return trial.items_per_hour * (1 - PICK_UP_COST * each - max(each - MOST_PICK_UPS, 0))


def _tuned(trials: Trials, near: Marks | None) -> Marks:
    """Moves one mark at a time for as long as that gains, from a few beginnings."""
    line = trials.line
    lasts = line.benches.lasts
    places = {step: place for place, step in enumerate(lasts)}
    stride = max(len(lasts) // (4 * len(line.workers)), 1)
    moves = sorted({sign * size for size in (1, 2, stride, 2 * stride) for sign in (-1, 1)})

    @cache
    def score(at: tuple[int, ...]) -> float:
        return _score(line, trials.run(tuple(lasts[x] for x in at), _items(line, MEDIUM)))

    def moved(at: tuple[int, ...], ranks: range, by: int) -> tuple[int, ...]:
        return tuple(min(max(x + by * (n in ranks), 0), len(lasts) - 1) for n, x in enumerate(at))

    def climbed(at: tuple[int, ...]) -> tuple[int, ...]:
        was = None
        while at != was:
            was = at
            for rank in range(len(at)):
                if score.cache_info().currsize < afforded(line, MEDIUM, MOST_TRIALS):
                    at = max([at, *(moved(at, range(rank, rank + 1), x) for x in moves)], key=score)
        return at

    at = tuple(places[last_step(line, x)] for x in near or first_marks(line))
    # Later marks keep fewer items ready, which is often a hill of its own.
    beginnings = [at] if near else [at, moved(at, range(len(at)), stride)]
    unmarked = (len(lasts) - 1,) * len(at)
    return tuple(lasts[x] for x in max([*map(climbed, beginnings), unmarked], key=score))


def roughly(line: Line, cv: float, effort: int = MEDIUM) -> float:
    """Items an hour, with guessed marks."""
    marks = first_marks(line) if line.leaves_ready else ()
    return Trials(line, cv).run(marks, _items(line, effort)).items_per_hour


def _sifted(line: Line, cv: float, first: Order) -> dict[Order, float]:
    """A rough rate for each order that was tried."""
    rates: dict[Order, float] = {}
    alike = set[object]()
    most = afforded(line, SHORT, MOST_ORDERS) + 1

    def rate(orders: Iterator[Sequence[Worker]]) -> bool:
        """False once no more can be afforded."""
        for order in orders:
            key = tuple((each.speed, line.needed(each.skills)) for each in order)
            if key not in alike and can_finish(line, order):
                if len(rates) == most:
                    return False
                alike.add(key)
                rates[tuple(order)] = roughly(replace(line, workers=tuple(order)), cv, SHORT)
        return True

    rate(iter([first, sorted(first, key=lambda worker: worker.speed)]))
    if len(first) <= TRY_ALL:
        rate(permutations(first))
        return rates
    was = None
    while (best := max(rates, key=rates.__getitem__)) != was and rate(neighbours(best)):
        was = best
    return rates
