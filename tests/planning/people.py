"""Played shifts whose workers are more like people: uneven, better at some steps, and learning."""

from collections import Counter, defaultdict
from math import inf, log, log1p, sqrt
from random import Random

from bbfloor.brigade import actions as a
from bbfloor.brigade import events as e
from bbfloor.brigade.instructions import Task
from bbfloor.planning.benches.marks import first_marks
from tests.planning.played import Played

POWER = -log(0.79, 2)
FLOOR = 0.4  # no step takes less of its usual time. The rest is log-normal, with a long tail.


class People(Played):
    """`knack` is the deviation of a person's speed from step to step.

    `novices` has, by worker, the items that they had done before and the power of their curve.
    Their speed in `speeds` is the one that they have after 50 more.
    """

    def __init__(self, line, speeds, *, seed=0, knack=0.0, novices=None, **habits):
        rng = Random(f"knack {seed}")
        self.knacks = defaultdict(lambda: rng.lognormvariate(0, knack))
        self.novices, self.handled = novices or {}, defaultdict(set)
        self.spent = defaultdict(Counter)  # by worker and step: seconds of work
        super().__init__(line, speeds, seed=seed, **habits)
        self.choose_marks()

    def choose_marks(self):
        line, workers = self.brigade.line, tuple(self.state.workers)
        if line.leaves_ready and len(workers) == len(line.workers):
            self.do(a.SetMarks(self.state.version, workers, first_marks(line)))

    def do(self, action):
        events = super().do(action)
        for event in events:
            if isinstance(event, e.ItemStarted | e.ItemTaken):
                self.handled[event.worker].add(event.item)
            elif isinstance(event, e.ItemParked) and event.rank is not None:
                self._left(event.item, event.step)[0] = 0.0  # it lies at its next step
        return events

    def general_speed(self, worker):
        before, power = self.novices.get(worker, (1, 0))
        return self.speeds[worker] * ((before + len(self.handled[worker])) / (before + 50)) ** power

    def own_speed(self, worker, without=()):
        """Now, on the steps that they have been doing."""
        spent = self.spent[worker] - Counter(dict.fromkeys(without, inf)) or self.spent[worker]
        knack = sum(self.knacks[worker, step] * seconds for step, seconds in spent.items())
        return self.general_speed(worker) * knack / spent.total()

    def _speed(self, worker):
        return self.general_speed(worker) * self.knacks[worker, self[worker].step]

    def _draw(self, step):
        variance = log1p((self.cv / (1 - FLOOR)) ** 2)
        luck = FLOOR + (1 - FLOOR) * self.rng.lognormvariate(-variance / 2, sqrt(variance))
        return step.seconds * self.true_work.get(step.index, 1) * luck

    def _spend(self, worker, seconds):
        told = self[worker]
        if told.task is Task.WORK:
            walk, _ = self._left(told.item, told.step)
            self.spent[worker][told.step] += max(seconds - walk, 0)
        elif told.task is Task.BLOCKED and self.brigade.line.benches.station[told.step]:
            left = self._left(told.item, told.step)
            left[0] = max(left[0] - seconds, 0)  # they wait in front of it
        super()._spend(worker, seconds)
