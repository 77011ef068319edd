"""One run of the model in plain Python, which needs no compiler."""

from collections.abc import Callable, Mapping, Sequence
from random import Random

from bbfloor.brigade.line import Line
from bbfloor.planning.benches import model, moves
from bbfloor.planning.benches.marks import marks_for
from bbfloor.planning.effort import Effort
from bbfloor.planning.start import Start


class Exact:
    def __init__(
        self,
        line: Line,
        start: Start | None = None,
        *,
        scrap: Mapping[str, float] | None = None,
        seed: int = 0,
        draw_work: Callable[[], Sequence[float]] | None = None,
        shortcuts: bool = True,
    ) -> None:
        start = start or Start.placed(line)
        self.line = line
        self.model = model.model_of(line, start, marks_for(line, start), shortcuts=shortcuts)
        self.completions: list[float] = []
        # For each completed item, by rank: where it went to a later worker, or NaN.
        self.gave_up: list[list[float]] = []
        self._chances = [(scrap or {}).get(code, 0.0) for code in line.route.order]
        self._random, self._draw_work = Random(seed), draw_work
        for slot in self.model.items.slots[: self.counts[model.ITEMS] + 1]:
            self._draw(slot)

    def complete(self) -> None:
        """Run until one more item is complete."""
        while True:
            news = moves.proceed(self.model)
            assert news != moves.STUCK, "a crew that can finish an item never stands still"
            if news == moves.STARTED:
                self._draw(moves.next_slot(self.model))
            elif news == moves.COMPLETED:
                self.completions.append(moves.now_of(self.model))
                self.gave_up.append(self.model.items.gave_up[moves.ended_slot(self.model)][:-1])
                return

    @property
    def counts(self) -> list[int]:
        return self.model.meters.counts

    def effort(self, since: Sequence[float] = (0.0,) * 6) -> Effort:
        """`since` is an earlier copy of the model's sums."""
        sums = [now - then for now, then in zip(self.model.meters.sums, since, strict=True)]
        capacity = sums[model.NOW] * sum(worker.speed for worker in self.line.workers)
        spent = (sums[model.PRODUCTIVE], sums[model.WALKING], sums[model.HANDING_OVER])
        return Effort.of(capacity and max(capacity, sum(spent)), *spent)

    def spares(self) -> dict[str, int]:
        counts = zip(self.line.route.order, self.model.meters.spares, strict=True)
        return {code: count for code, count in counts if count}

    def _draw(self, slot: int) -> None:
        items, standard = self.model.items, self.model.ground.work
        if self._draw_work:
            drawn = zip(self._draw_work(), standard, strict=True)
            items.factors[slot] = [
                max(work / seconds, model.LEAST_FACTOR) for work, seconds in drawn
            ]
        if any(self._chances):
            items.flawed[slot] = [self._random.random() < chance for chance in self._chances]
