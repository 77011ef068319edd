"""A line's state put to the table, and the table's answers as items and workers."""

from collections.abc import Collection

from bbfloor.brigade import table
from bbfloor.brigade.line import Line
from bbfloor.brigade.skills import terms_of
from bbfloor.brigade.state import Item, State
from bbfloor.brigade.table import NOBODY


class Pairing:
    def __init__(self, line: Line, state: State, begun: Collection[int] = ()) -> None:
        self.line, self.state, self.items = line, state, state.queue[::-1]
        self._workers = state.workers
        ranks = {worker: rank for rank, worker in enumerate(self._workers)}
        count, marks = len(self.items), state.marks if line.leaves_ready else ()
        self.terms = terms_of(line, [place.skills for place in state.lineup], marks)
        self.queue = table.queue_of(
            steps=[item.step for item in self.items],
            # In a log read without its undone taps, a holder may have left.
            holders=[ranks.get(item.holder or "", NOBODY) for item in self.items],
            begun=[item.id in begun for item in self.items],
            workers=len(ranks),
        )
        has_space = line.is_plain or count < table.ITEMS_A_WORKER * len(ranks)
        self.room = state.wants_new_item and has_space and not self.terms.earliest[0]
        table.pair_off(self.terms, self.queue, count, self.room)

    def fetched_by(self, rank: int) -> Item | None:
        takers = self.queue.takers
        return self.items[takers.index(rank)] if rank in takers else None

    def behind(self, rank: int) -> list[Item]:
        """The items behind those of later workers, from the front."""
        later = (place for place in self.queue.holding[rank + 1 :] if place != NOBODY)
        return self.items[next(later, -1) + 1 :]

    def keeper(self, item: Item) -> str | None:
        """Who holds it, or is walking back to where it lies."""
        taker = self.queue.takers[self.items.index(item)]
        return item.holder or (None if taker == NOBODY else self._workers[taker])

    def mover(self, item: Item) -> str | None:
        """Whose work brings it nearer to moving: its keeper, or that of the nearest ahead."""
        keepers = map(self.keeper, self.items[self.items.index(item) :: -1])
        return next(filter(None, keepers), None)

    def lacked(self, rank: int, item: Item) -> str:
        """The skill for want of which this worker may not take the item."""
        place = self.items.index(item)
        return self.line.benches.skill(table.lacked(self.terms, self.queue, rank, place))

    def puts_down(self, item: Item) -> bool:
        if item.holder is None:
            return False
        count, place = len(self.items), self.items.index(item)
        return table.puts_down(self.terms, self.queue, count, self.room, place)
