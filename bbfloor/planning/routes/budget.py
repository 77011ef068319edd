"""The time that planning may take, and word of how far it has got."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import inf
from time import monotonic

REPORT_EVERY = 0.25  # seconds


@dataclass
class _Reporter:
    progress: Callable[[float], object] | None
    started: float
    seconds: float
    due: float = -inf

    def tick(self, now: float) -> None:
        if self.progress and self.seconds and now >= self.due:
            self.due = now + REPORT_EVERY
            self.progress(min((now - self.started) / self.seconds, 0.99))


@dataclass(frozen=True)
class Budget:
    deadline: float
    _reporter: _Reporter

    @classmethod
    def of(cls, seconds: float, progress: Callable[[float], object] | None = None) -> "Budget":
        if not seconds >= 0:
            raise ValueError(f"seconds must be 0 or more, not {seconds}")
        now = monotonic()
        return cls(now + seconds, _Reporter(progress, now, seconds))

    def left(self) -> float:
        """Seconds to the deadline. Asking is also the occasion to report progress."""
        self._reporter.tick(monotonic())
        return max(self.deadline - monotonic(), 0)

    def share(self, fraction: float) -> "Budget":
        """A part of the time that is left."""
        return replace(self, deadline=monotonic() + self.left() * fraction)

    def unlimited(self) -> "Budget":
        return replace(self, deadline=inf)

    def finish(self) -> None:
        if self._reporter.progress:
            self._reporter.progress(1.0)
