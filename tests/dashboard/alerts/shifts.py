"""Shifts with uneven step times, played through the real rules and watched by the advice."""

import random
from collections import Counter
from dataclasses import replace
from math import inf, log, sqrt

from bbfloor.brigade import events as e
from bbfloor.brigade.instructions import Answer, Task, last_step
from bbfloor.dashboard.alerts import absence, lineup, waits
from bbfloor.dashboard.alerts.alert import Scene
from bbfloor.dashboard.alerts.rules import advise
from bbfloor.planning.live import live_line
from tests.brigade.shift import Shift
from tests.clock import working_time


class Watched(Shift):
    """`real` are the true speeds, where they are not the stored ones."""

    def __init__(self, line, *, cv=0.3, seed=0, real=None, rests=()):
        self.timed, self.parked_at, self.started_at = [], {}, 0.0
        super().__init__(line)
        self.rng, self.sigma = random.Random(seed), sqrt(log(1 + cv**2))
        speeds = real or [worker.speed for worker in line.workers]
        self.real = dict(zip(self.state.workers, speeds, strict=True))
        self.rests, self.working = rests, working_time(line, *rests)
        self.left = {}  # of each item's present stretch, in standard seconds
        self.waited, self.taps = Counter(), []

    def do(self, action):
        events = super().do(action)
        for event in events:
            self.timed.append((self.now, event))
            if isinstance(event, e.ItemParked | e.ItemStarted):
                self.parked_at[event.item] = self.now
            if isinstance(event, e.LineStarted):
                self.started_at = self.now
        return events

    def tap(self, worker):
        self.taps.append((self.now, worker))
        super().tap(worker)

    def scene(self, **changes):
        line = live_line(self.brigade)
        scene = Scene(
            self.brigade,
            self.now,
            working=self.working,
            moments=[at for at, _ in self.timed[-waits.EVENTS :]],
            started_at=self.started_at,
            better=lineup.slowest_first(line) if line.is_plain else None,
            made_per_hour=waits.made_per_hour(line, self.timed[-waits.EVENTS :], self.working),
            waits=waits.waits(line, self.timed[-waits.EVENTS :], self.working),
            parked_at=self.parked_at,
        )
        return replace(scene, **changes)

    def _bare_scene(self):
        """Enough for a stall, which is looked for just before every tap."""
        moments = [at for at, _ in self.timed[-20:]]
        return Scene(self.brigade, self.now, self.working, moments, self.started_at)

    def alerts(self, **changes):
        return advise(self.scene(**changes))

    def build(self, items, every=5):
        """The kinds of alert seen after each few items, and at the end of each rest."""
        self.seen = set()
        for _ in range(items // every):
            goal = self.state.completed + every
            while self.state.completed < goal:
                self._next_tap()
            self.seen.update(alert.kind for alert in self.alerts())
        return self.seen

    def _next_tap(self):
        told = self.brigade.instructions
        if takers := [worker for worker in told if told[worker].answer is Answer.TAKE]:
            self.tap(takers[-1])
            return
        busy = {w: (each.item, each.step) for w, each in told.items() if each.task is Task.WORK}
        needs = {worker: self._left(work) / self.real[worker] for worker, work in busy.items()}
        first = min(needs, key=needs.get)
        for worker, work in busy.items():
            self.left[work] -= needs[first] * self.real[worker]
        self.waited.update({w: needs[first] for w in told if told[w].task is Task.BLOCKED})
        self._pass(needs[first])
        if absence.stalled_workers(self._bare_scene()):
            self.seen.add("stall")
        self.tap(first)

    def _left(self, work):
        if work not in self.left:
            line, first = self.brigade.line, work[1]
            steps = line.route.steps[first : last_step(line, first) + 1]
            noise = (self.rng.lognormvariate(-(self.sigma**2) / 2, self.sigma) for _ in steps)
            self.left[work] = sum(s.seconds * n for s, n in zip(steps, noise, strict=True))
        return max(self.left[work], 0)

    def _pass(self, seconds):
        rests = (rest for rest in self.rests if rest[0] >= self.now)
        start, end = next(rests, (inf, inf))
        if self.now + seconds > start:
            seconds, self.now = self.now + seconds - start, end
            self.seen.update(alert.kind for alert in self.alerts())
        self.now += seconds
