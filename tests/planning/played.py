"""Shifts played through the real rules, by workers whose true speeds only this module knows."""

from math import inf
from random import Random

from bbfloor.brigade import actions as a
from bbfloor.brigade.events import VersionPublished
from bbfloor.brigade.instructions import Task, last_step
from bbfloor.planning.learning.history import Entry
from bbfloor.planning.learning.lessons import learn
from tests.brigade.shift import Shift
from tests.builders import line_of, subassembly


def long_line(speeds=(1, 1, 1), steps=8, **options):
    """A Y of three subassemblies, with steps of 6 to 14 s, 8 m long and 12 m apart."""
    seconds = [6 + 4 * (n % 3) for n in range(steps)]
    parts = [
        subassembly(code, feeds, *seconds, start=(0, y), end=(8, y))
        for code, feeds, y in (("A", "C", 0), ("B", "C", 4), ("C", None, 8))
    ]
    return line_of(*parts, speeds=speeds, **options)


class Logged(Shift):
    """Keeps the log that speeds are learnt from."""

    def __init__(self, *args, **options):
        self.log, self.versions = [], {}
        super().__init__(*args, **options)

    def do(self, action):
        version = self.state.version
        events = super().do(action)
        self.versions[self.state.version] = self.brigade.line
        for seq, event in enumerate(events, self.state.seq - len(events) + 1):
            version = event.version if isinstance(event, VersionPublished) else version
            self.log.append(Entry(seq, self.now, version, event))
        return events

    def lessons(self, **options):
        return learn(self.log, self.versions, self.brigade.line, **options)


class Played(Logged):
    """`walk_back` and `gap` are true seconds of walking, whatever the line declares.

    `true_work` multiplies a step's standard, `forget` is the chance of a missed `done`, and
    `scrap` the chance that a finished part is flawed.
    """

    def __init__(self, line, speeds, *, seed=0, cv=0.3, walk_back=0.0, gap=0.0, **habits):
        self.speeds = {w.code: speed for w, speed in zip(line.workers, speeds, strict=True)}
        self.rng, self.cv, self.walk_back, self.gap = Random(seed), cv, walk_back, gap
        self.true_work = habits.get("true_work", {})
        self.forget, self.scrap = habits.get("forget", 0), habits.get("scrap", 0)
        self.left = {}  # by item and step: [seconds of walking, standard seconds of work]
        self.walking = {}
        super().__init__(line)

    def play(self, *, items=inf, seconds=inf):
        goal, end = self.state.completed + items, self.now + seconds
        while self.state.completed < goal and self.now < end:
            due = {code: self._due(code) for code in reversed(self.state.workers)}
            worker = min(due, key=due.get)
            wait = min(due[worker], end - self.now)
            for code in due:
                self._spend(code, wait)
            self.now += wait
            if wait == due[worker]:
                self._answer(worker)
        return self

    def _speed(self, worker):
        return self.speeds[worker]

    def _due(self, worker):
        if self[worker].task is Task.WORK:
            walk, work = self._left(self[worker].item, self[worker].step)
            return walk + work / self._speed(worker)
        if self[worker].answer:
            return self.walking.setdefault(worker, self.walk_back)
        return inf

    def _left(self, item, step):
        if (item, step) not in self.left:
            line = self.brigade.line
            steps = line.route.steps[step : last_step(line, step) + 1]
            opens = step and line.route.span(steps[0].subassembly).start == step
            self.left[item, step] = [self.gap if opens else 0.0, sum(map(self._draw, steps))]
            following = steps[-1].index + 1
            if following < len(line.route.steps) and self.rng.random() < self.forget:
                # The next one is done as well before both are tapped, half a second apart.
                self.left[item, step][1] += self._left(item, following)[1]
                self.left[item, following][1] = 0.5
        return self.left[item, step]

    def _draw(self, step):
        luck = self.rng.gammavariate(self.cv**-2, self.cv**2) if self.cv else 1
        return step.seconds * self.true_work.get(step.index, 1) * luck

    def _spend(self, worker, seconds):
        if self[worker].task is Task.WORK:
            left = self._left(self[worker].item, self[worker].step)
            walked = min(left[0], seconds)
            left[:] = left[0] - walked, max(left[1] - (seconds - walked) * self._speed(worker), 0)
        elif self[worker].answer:
            self.walking[worker] = max(self.walking[worker] - seconds, 0)

    def _answer(self, worker):
        self.walking.pop(worker, None)
        before = set(self.state.buffers) if self.scrap else ()
        self.tap(worker)
        if self.scrap:
            for part in [part for part in self.state.buffers if part not in before]:
                if part.origin == str(part.item) and self.rng.random() < self.scrap:
                    self.do(a.Scrap("flawed", label=part.id))
