"""Workers who do just what their tablets say, on a floor with real distances.

They know nothing of the simulators. Within a step they do not pass, as they are taught.
"""

from collections import defaultdict
from math import inf

from bbfloor.brigade import actions as a
from bbfloor.brigade import events as e
from bbfloor.brigade.instructions import Task, last_step
from bbfloor.planning.track import Track
from tests.brigade.shift import Shift

NEAR = 1e-7


class Obedient(Shift):
    """`work(item)` gives an item's true standard seconds by step. `flawed` has (item, buffer)."""

    def __init__(self, line, work, *, marks=(), flawed=(), flaws_show_late=False):
        track = Track(line, by_step=True)
        legs = [n for n, leg in enumerate(track.legs) if leg.subassembly]
        self.starts = [track.backs[n] for n in legs]
        self.lengths = [track.legs[n].walk for n in legs]
        self.line, self.work, self.flawed, self.completions = line, work, flawed, []
        self.flaws_show_late = (
            flaws_show_late  # when the part is picked up, and not when it is made
        )
        self.at, self.busy = defaultdict(float), defaultdict(float)  # by worker
        self.progress = {}  # by item: its true step, and the share of it that is done
        super().__init__(line)
        if marks:
            self.do(a.SetMarks(1, tuple(self.state.workers), marks))

    def do(self, action):
        events = super().do(action)
        for event in events:
            if isinstance(event, e.ItemStarted):
                self.progress[event.item] = [event.step, 0.0]
            elif isinstance(event, e.StepDone) and event.next_step is not None:
                self.progress[event.item] = [event.next_step, 0.0]
            elif isinstance(event, e.ItemCompleted):
                self.completions.append(self.now)
            elif isinstance(event, e.ItemTaken):
                for worker in filter(None, (event.worker, event.giver)):
                    self.busy[worker] += self.line.handoff_seconds
            elif isinstance(event, e.ItemParked) and event.rank is not None:
                self.busy[event.worker] += self.line.handoff_seconds
        return events

    def _find_flaw(self):
        for part in self.state.buffers:
            if (int(part.origin), part.buffer) in self.flawed and self._is_seen(part):
                self.do(a.Scrap("flawed", label=part.id))
                return True
        return False

    def _is_seen(self, part):
        item = self.state.items.get(part.item)
        if not (self.flaws_show_late and item):
            return True
        step = self.line.route.span(self.line.tree[part.buffer].feeds).start
        return item.step == step and self._place(item.id) >= self.starts[step] - NEAR

    def play(self, items):
        while len(self.completions) < items:
            workers = self.state.workers[::-1]
            acted = self.flawed and self._find_flaw()
            # From the front, so that a tie goes to the hand-off.
            if not (acted or any(self._take(w) or self._finish(w) for w in workers)):
                self._pass_time()
        return self

    def _finish(self, worker):
        told = self[worker]
        if told.task is not Task.WORK or self.progress[told.item][1] < 1 - NEAR:
            return False
        step = self.progress[told.item][0]
        on_it = [x for x in self.state.queue if x.id <= told.item and x.holder]
        on_it = [
            x for x in on_it if self.progress[x.id] >= [step, 1 - NEAR] and x.step == told.step
        ]
        if any(self.busy[x.holder] and self.progress[x.id][0] == step for x in on_it):
            return False
        if step < last_step(self.line, told.step):
            self.progress[told.item] = [step + 1, 0.0]
        else:
            self.tap(worker)
        return True

    def _take(self, worker):
        told = self[worker]
        if told.answer != "take" or self.busy[worker] or self.busy[told.other]:
            return False
        if abs(self._goal(worker) - self.at[worker]) > NEAR:
            return False
        self.tap(worker)
        return True

    def _place(self, item):
        if holder := self.state.items[item].holder:
            return self.at[holder]
        step, share = self.progress[item]
        return self.starts[step] + share * self.lengths[step]

    def _goal(self, worker):
        told = self[worker]
        if told.task is Task.FOLLOW:
            return self._goal(told.other)
        if told.task in (Task.WORK, Task.BLOCKED, Task.UNSKILLED):
            return max(self.starts[self.progress[told.item][0]], self.at[worker])
        return 0.0 if told.item is None else self._place(told.item)

    def _pass_time(self):
        """Up to the next change of anyone's pace."""
        paces, rates, waits = defaultdict(float), {}, [x for x in self.busy.values() if x]
        ahead = None
        for item in reversed(self.state.queue):
            if item.holder and self[item.holder].task is Task.WORK:
                rates[item.id] = self._rate(item, ahead, rates, waits)
                paces[item.holder] = rates[item.id] * self.lengths[self.progress[item.id][0]]
            ahead = item.id
        holders = [item.holder for item in self.state.queue if item.holder]
        beside = []
        for worker in [*holders[::-1], *(w for w in self.state.workers if w not in holders)]:
            told, way = self[worker], self._goal(worker) - self.at[worker]
            while told.task is Task.FOLLOW:
                told = self[told.other]
            if told.task in (Task.TAKE_OVER, Task.AWAIT_STEP) and way >= -NEAR:
                beside.append(worker)
            elif abs(way) > NEAR and not self.busy[worker]:
                paces[worker] = self._forward(worker, paces, waits) if way > 0 else -1
                meets = told.task in (Task.TAKE_OVER, Task.AWAIT_STEP)
                closing = abs(paces[worker]) + (paces[told.other] if meets else 0)
                waits += [abs(way) / closing] if closing else []
        if any(self._goal(worker) - self.at[worker] > NEAR for worker in beside):
            waits.append(0.0)
        seconds = min(waits, default=inf)
        assert seconds < inf, "everyone waits"
        self.now += seconds
        for item, rate in rates.items():
            self.progress[item][1] += rate * seconds
        for worker in self.state.workers:
            self.at[worker] += paces[worker] * seconds
            self.busy[worker] = max(self.busy[worker] - seconds, 0.0)
        for worker in beside:
            self.at[worker] = self._goal(worker)

    def _forward(self, worker, paces, waits):
        """Their pace of walking. With an item in hand, they stay behind the one ahead."""
        own = self.state.held_by(worker)
        ahead = next((x.holder for x in self.state.ahead_of(own)[:1]), None) if own else None
        room = self.at[ahead] - self.at[worker] if ahead else -1
        if room > NEAR and paces[ahead] < 1:
            waits.append(room / (1 - paces[ahead]))
        return min(paces[ahead], 1) if abs(room) <= NEAR else 1

    def _rate(self, item, ahead, rates, waits):
        step, share = self.progress[item.id]
        if self.busy[item.holder] or self.at[item.holder] < self.starts[step] - NEAR:
            return 0.0
        rate = self.brigade.workers[item.holder].speed / self.work(item.id)[step]
        if ahead in rates and self.progress[ahead][0] == step and rate > rates[ahead]:
            lead = self.progress[ahead][1] - share
            if lead > NEAR:
                waits.append(lead / (rate - rates[ahead]))
            elif lead > -NEAR:
                rate = rates[ahead]
        if rate:
            waits.append((1 - share) / rate)
        return rate
