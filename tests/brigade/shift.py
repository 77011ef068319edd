"""Drives the rules in memory, as tablets would."""

from bbfloor.brigade import actions as a
from bbfloor.brigade.brigade import Brigade
from bbfloor.brigade.decide import act
from bbfloor.brigade.line import Worker


class Shift:
    def __init__(self, line, *, helpers=(), start=True):
        workers = {w.code: w for w in (*line.workers, *(Worker(*each) for each in helpers))}
        self.brigade = Brigade(line, workers)
        self.events = []
        self.now = 0.0
        self.do(a.Publish(1, line))
        self.do(a.Lineup(tuple(worker.code for worker in line.workers)))
        if start:
            self.do(a.Start())

    @property
    def state(self):
        return self.brigade.state

    def __getitem__(self, worker):
        return self.brigade.instructions[worker]

    def do(self, action):
        self.brigade, events = act(self.brigade, action, self.now)
        self.events.extend(events)
        return events

    def tap(self, *workers, **options):
        """Each worker in turn answers their instruction."""
        for worker in workers:
            answer = {"done": a.Done, "take": a.Take}[self[worker].answer]
            events = self.do(answer(worker, self.brigade.ticket(worker), **options))
        return events

    def labels(self):
        return sorted(part.label for part in self.state.buffers)

    def spares(self):
        return sorted(part.label for part in self.state.buffers if part.item is None)
