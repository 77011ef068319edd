"""The forecast's model of a line of stations without walking, written plainly in SimPy.

Each worker is a process and each station a resource. Steps are all whole, or none is.
"""

from random import Random

import simpy


class Item:
    def __init__(self):
        self.step = 0
        self.left = None  # standard seconds of that step, once it is begun
        self.turn = None  # its request for that step's station


class Brigade:
    def __init__(self, seconds, speeds, whole, cv, rng):
        self.env = env = simpy.Environment()
        self.seconds, self.speeds, self.whole, self.cv, self.rng = seconds, speeds, whole, cv, rng
        self.stations = [simpy.Resource(env) for _ in seconds]
        self.completed = 0
        self.takers = [None] * len(speeds)  # by giver: the event that the next worker waits for
        self.at_whole_step = [False] * len(speeds)
        self.holds = [True] * len(speeds)
        ranks = range(len(speeds))
        self.workers = [env.process(self.worker(rank)) for rank in reversed(ranks)][::-1]

    def worker(self, rank):
        item = Item()
        while True:
            try:
                while item.step < len(self.seconds) and not self.takers[rank]:
                    yield from self.do_step(rank, item)
            except simpy.Interrupt:
                pass
            self.holds[rank] = False
            if item.step == len(self.seconds):
                self.completed += 1
            else:
                taker, self.takers[rank] = self.takers[rank], None
                taker.succeed(item)
            item = (yield self.walk_back(rank - 1)) if rank else Item()
            self.holds[rank] = True

    def walk_back(self, giver):
        self.takers[giver] = given = self.env.event()
        if self.holds[giver] and not self.at_whole_step[giver]:
            self.holds[giver] = False
            self.workers[giver].interrupt()
        return given

    def do_step(self, rank, item):
        station = self.stations[item.step]
        item.turn = item.turn or station.request()
        yield item.turn
        if item.left is None:
            item.left = self.rng.gammavariate(self.cv**-2, self.seconds[item.step] * self.cv**2)
        began, self.at_whole_step[rank] = self.env.now, self.whole
        try:
            yield self.env.timeout(item.left / self.speeds[rank])
        finally:
            item.left = max(item.left - (self.env.now - began) * self.speeds[rank], 0)
        self.at_whole_step[rank] = False
        station.release(item.turn)
        item.step, item.left, item.turn = item.step + 1, None, None
        if item.step < len(self.seconds):
            item.turn = self.stations[item.step].request()


def items_in_shifts(line, *, hours, runs, cv, seed):
    """The items completed in each of some shifts."""
    seconds = [step.seconds for step in line.route.steps]
    speeds = [worker.speed for worker in line.workers]
    rng, counts = Random(seed), []
    for _ in range(runs):
        brigade = Brigade(seconds, speeds, line.whole_steps, cv, rng)
        brigade.env.run(until=hours * 3600)
        counts.append(brigade.completed)
    return counts
