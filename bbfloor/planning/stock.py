"""What happens to parts in a simulation. The choices are the floor's own, made by Buffers."""

from collections.abc import Mapping
from itertools import count
from random import Random

from bbfloor.brigade.buffers import Buffers, Part
from bbfloor.brigade.line import Line
from bbfloor.planning.start import Start


class Stock:
    def __init__(self, line: Line, start: Start, scrap: Mapping[str, float], seed: int) -> None:
        self.buffers = Buffers(start.parts)
        self.starvations = 0
        self.scrapped = 0
        self._line = line
        self._scrap = scrap
        self._random = Random(seed)
        # A spare still bears the ID of the item that it was built for.
        taken = [item.id for item in start.items] + [part.item or 0 for part in start.parts]
        taken += [int(part.origin) for part in start.parts if part.origin.isdecimal()]
        self._ids = count(max(taken, default=0) + 1)
        self._serials = count(max((part.serial for part in start.parts), default=0) + 1)

    def new_item(self) -> tuple[int, frozenset[str]]:
        """Its ID, and the subassemblies that it skips by using up spares."""
        item = next(self._ids)
        parts, skipped = self.buffers.surplus(self._line.tree, self._line.keep_spares)
        for part in parts:
            self.buffers.reserve(part, item)
        return item, skipped

    def has_surplus(self) -> bool:
        return bool(self.buffers.surplus(self._line.tree, self._line.keep_spares)[0])

    def resume(self, code: str, item: int) -> None:
        """An item inside a subassembly has its inputs, though the floor may still list them."""
        for buffer in self._line.tree.inputs(code):
            if part := self.buffers.own(buffer, item):
                self.buffers.remove(part)

    def pick_up(self, code: str, item: int) -> bool:
        """Take a subassembly's inputs. False if the item is starved, and so given up."""
        inputs = self.buffers.choose(self._line.tree, code, item)
        if inputs.missing:
            self.starvations += 1
            self.buffers.release(item)
            return False
        for part in inputs.parts:
            self.buffers.remove(part)
        return True

    def finish(self, code: str, item: int) -> bool:
        """Leave a subassembly's part in its buffer. False if it is scrapped instead."""
        if self.buffers.own(code, item):
            return True
        if code in self._scrap and self._random.random() < self._scrap[code]:
            self.scrapped += 1
            return False
        if code != self._line.tree.root:
            self.buffers.put(Part(code, str(item), next(self._serials), item))
        return True
