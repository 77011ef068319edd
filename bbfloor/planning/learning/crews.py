"""Who worked in which order, and with which skills, as far as their taps show it.

A piece of the log does not say who stood where when it began.
"""

from collections import defaultdict
from itertools import count

from bbfloor.brigade import events as e
from bbfloor.brigade.line import Line


class Crew:
    """Of a time in which nobody joins or leaves."""

    def __init__(self) -> None:
        self._ranks: dict[str, int] = {}
        self._least: dict[str, int] = {}  # for all who tapped: the lowest rank that is possible
        self._held: dict[str, int] = {}
        self._skills = defaultdict[str, set[str]](set)

    def read(self, event: e.ItemEvent, line: Line) -> None:
        match event:
            case e.ItemStarted(worker=str(worker)):
                self._ranks[worker] = 0
                self._hold(worker, event.item)
            case e.ItemTaken():
                self._hold(event.worker, event.item)
                self._worked(event.worker, line, event.step)
                if event.giver is not None and event.rank is not None:
                    self._ranks[event.giver] = self._least[event.giver] = event.rank
                    # Not always the next rank: a take-over may skip a worker.
                    self._least[event.worker] = max(self._least[event.worker], event.rank + 1)
            case e.StepDone(worker=str(worker)):
                self._worked(worker, line, event.step)
            case e.ItemParked(rank=int(rank)):
                self._ranks[event.worker] = self._least[event.worker] = rank
        if not isinstance(event, e.ItemStarted | e.ItemTaken | e.StepDone):
            self._let_go(event.item)

    @property
    def workers(self) -> tuple[str, ...]:
        """Whoever never gave an item up has no rank in the log, and gets the first free one."""
        ranks = dict(self._ranks)
        for code in sorted(self._least, key=self._least.__getitem__):
            free = (rank for rank in count(self._least[code]) if rank not in ranks.values())
            ranks.setdefault(code, next(free))
        return tuple(sorted(ranks, key=ranks.__getitem__))

    @property
    def skills(self) -> tuple[tuple[str, ...], ...]:
        """By rank, those that were used. One that never was made no difference to the output."""
        return tuple(tuple(sorted(self._skills[code])) for code in self.workers)

    def _hold(self, worker: str, item: int) -> None:
        self._let_go(item)
        self._held[worker] = item
        # Items keep the order of their holders, with the newest at the back.
        for behind, code in enumerate(sorted(self._held, key=lambda code: -self._held[code])):
            self._least[code] = max(self._least.get(code, 0), behind)

    def _let_go(self, item: int) -> None:
        self._held = {code: held for code, held in self._held.items() if held != item}

    def _worked(self, worker: str, line: Line, step: int) -> None:
        self._least.setdefault(worker, 0)
        if skill := line.benches.skill(step):
            self._skills[worker].add(skill)
