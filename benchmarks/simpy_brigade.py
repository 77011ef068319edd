"""The forecast's model of a line without walking, written plainly in SimPy.

Each worker is a process, each step a timeout, and a hand-off an interrupt.
"""

from random import Random

import simpy


class Item:
    def __init__(self, brigade, ahead):
        self.ahead = ahead
        self.step = 0
        self.done = 0.0  # the share of that step
        self.work = brigade.draw(0)
        self.moved_on = None  # an event, while the worker behind waits for this item


class Brigade:
    def __init__(self, seconds, speeds, cv, rng):
        self.env = simpy.Environment()
        self.seconds, self.speeds, self.cv, self.rng = seconds, speeds, cv, rng
        self.completed = 0
        self.items = [None] * len(speeds)
        for rank in reversed(range(len(speeds))):
            self.items[rank] = Item(self, self.items[rank + 1] if rank + 1 < len(speeds) else None)
        self.workers = [self.env.process(self.worker(rank)) for rank in range(len(speeds))]

    def draw(self, step):
        if not self.cv:
            return self.seconds[step]
        return self.rng.gammavariate(self.cv**-2, self.seconds[step] * self.cv**2)

    def worker(self, rank):
        while True:
            item, began = self.items[rank], self.env.now
            try:
                yield self.env.timeout((1 - item.done) * item.work / self.speeds[rank])
                while item.ahead and item.ahead.step <= item.step:
                    item.ahead.moved_on = self.env.event()
                    yield item.ahead.moved_on
            except simpy.Interrupt:
                item.done = min(
                    item.done + (self.env.now - began) * self.speeds[rank] / item.work, 1
                )
                if item.ahead.step == item.step:
                    item.done = min(item.done, item.ahead.done)
                self.items[rank + 1] = item
                yield from self.walk_back(rank)
            else:
                if self.finish_step(item):
                    yield from self.walk_back(rank)

    def finish_step(self, item):
        """True if that completes the item."""
        item.step, item.done = item.step + 1, 0.0
        if item.moved_on and not item.moved_on.triggered:
            item.moved_on.succeed()
        if item.step < len(self.seconds):
            item.work = self.draw(item.step)
            return False
        item.ahead = None
        self.completed += 1
        return True

    def walk_back(self, rank):
        if rank:
            self.workers[rank - 1].interrupt()
            yield self.env.timeout(0)
        else:
            self.items[0] = Item(self, self.items[0])


def items_in_shifts(line, *, hours, runs, cv, seed):
    """The items completed in each of some shifts."""
    seconds = [step.seconds for step in line.route.steps]
    speeds = [worker.speed for worker in line.workers]
    rng, counts = Random(seed), []
    for _ in range(runs):
        brigade = Brigade(seconds, speeds, cv, rng)
        brigade.env.run(until=hours * 3600)
        counts.append(brigade.completed)
    return counts
