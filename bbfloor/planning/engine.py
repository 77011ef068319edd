"""The exact simulation. Between two events everything moves at a constant rate.

Events at the same instant happen in a fixed order: hand-offs, then swaps for parked items, then
moves to the next leg, each from the front of the line to the back.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import inf

from bbfloor.brigade.errors import refuse_any
from bbfloor.brigade.line import Line
from bbfloor.planning.effort import Effort
from bbfloor.planning.start import Start
from bbfloor.planning.stock import Stock
from bbfloor.planning.track import Track

# Closer than this share of the track counts as touching, so that rounding cannot split a tie.
TOUCHING = 1e-12

# Gives the standard seconds of every step, for one item after another from the front.
DrawWork = Callable[[], Sequence[float]]


@dataclass(slots=True, eq=False)
class Item:
    id: int
    skipped: frozenset[str]
    work: Sequence[float] | None  # by step, if it is not standard
    place: float = 0.0
    leg: int = 0
    supplied: int = 0  # the leg up to which its parts were dealt with before the start
    holder: "Hand | None" = None
    rate: float = 0.0


@dataclass(slots=True, eq=False)
class Hand:
    """A worker in the simulation."""

    rank: int
    speed: float
    item: Item | None = None
    back: float = 0.0  # with empty hands: the seconds of walking from here to the start
    busy: float = 0.0  # seconds left of a hand-off
    walk_back: list[float | None] | None = None  # the hand-offs that the next one belongs to


class Engine:
    def __init__(
        self,
        line: Line,
        start: Start | None = None,
        *,
        scrap: Mapping[str, float] | None = None,
        seed: int = 0,
        draw_work: DrawWork | None = None,
    ) -> None:
        start = start or Start.placed(line)
        refuse_any(start.problems(line))
        if not line.is_plain:
            raise ValueError("This engine runs plain lines only. `simulate` runs any.")
        self.line = line
        self.track = Track(line, by_step=draw_work is not None)
        self.stock = Stock(line, start, scrap or {}, seed)
        self.hands = [Hand(rank, worker.speed) for rank, worker in enumerate(line.workers)]
        self.queue: list[Item] = []  # the front first
        self.now = 0.0
        self.completions: list[float] = []
        self.handoffs: list[list[float | None]] = []
        self._draw_work: Callable[[], Sequence[float] | None] = draw_work or (lambda: None)
        self._near = TOUCHING * self.track.edges[-1]
        self._near_back = TOUCHING * self.track.backs[-1]
        self._productive = self._walking = self._handing_over = 0.0
        self._load(start)

    def step(self) -> None:
        """Carry out one event that is due, or else move on to the next."""
        if not (self._take() or self._swap() or self._cross()):
            self._advance()

    def effort(self) -> Effort:
        capacity = self.now * sum(hand.speed for hand in self.hands)
        return Effort.of(capacity, self._productive, self._walking, self._handing_over)

    def _load(self, start: Start) -> None:
        limit = inf
        for given in reversed(start.items):
            place = self.track.place(given.position)
            # Positions are estimates. One beyond the item ahead moves back, but keeps its parts.
            limit = min(limit, place)
            item = Item(given.id, given.skipped, self._draw_work(), limit)
            item.leg, item.supplied = self.track.leg_at(limit), self.track.leg_at(place)
            if code := self.track.legs[item.supplied].subassembly:
                self.stock.resume(code, item.id)
            if given.holder is not None:
                self._hold(self.hands[given.holder], item)
            self.queue.append(item)
        # The floor does not know how far an empty-handed worker has come: take them to be there.
        for hand, target in self._walkers():
            hand.back = self._back(target)

    def _walkers(self) -> Iterator[tuple[Hand, Item | None]]:
        """Those with empty hands, each with the nearest item behind those of later workers."""
        behind = 0
        for hand in reversed(self.hands):
            if hand.item:
                behind = self.queue.index(hand.item, behind) + 1
            elif not hand.busy:
                yield hand, self.queue[behind] if behind < len(self.queue) else None

    def _back(self, item: Item | None) -> float:
        return self.track.back(item.place) if item else 0.0

    def _take(self) -> bool:
        for hand, item in self._walkers():
            if hand.back > self._back(item) + self._near_back:
                continue
            if item is None:
                if hand.rank:
                    continue
                item = Item(*self.stock.new_item(), self._draw_work())
                self.queue.append(item)
            elif item.holder is None:
                hand.busy = self.line.handoff_seconds
            elif item.holder.rank == hand.rank - 1 and not item.holder.busy:
                self._hand_over(item, item.holder, hand)
            else:
                continue
            self._hold(hand, item)
            return True
        return False

    def _hand_over(self, item: Item, giver: Hand, taker: Hand) -> None:
        if taker.walk_back is not None:
            taker.walk_back[giver.rank] = self.track.position(item.place)
        self._let_go(giver, item)
        giver.walk_back = taker.walk_back
        giver.busy = taker.busy = self.line.handoff_seconds

    def _hold(self, hand: Hand, item: Item) -> None:
        hand.item, item.holder, hand.walk_back = item, hand, None

    def _let_go(self, hand: Hand, item: Item) -> None:
        hand.item, item.holder, hand.back = None, None, self._back(item)

    def _swap(self) -> bool:
        """Whoever reaches the step of a parked item parks their own and takes that one."""
        ahead = None
        for item in self.queue:
            hand = item.holder
            reached = ahead and not ahead.holder and item.place >= self._step_start(ahead)
            if ahead and reached and hand and not hand.busy:
                self._let_go(hand, item)
                self._hold(hand, ahead)
                hand.busy = self.line.handoff_seconds
                return True
            ahead = item
        return False

    def _step_start(self, item: Item) -> float:
        step = self.line.route.step_at(self.track.position(item.place))
        return min(self.track.place(step.start), item.place)

    def _cross(self) -> bool:
        ahead = None
        for item in self.queue:
            if (hand := item.holder) and not hand.busy:
                end = self.track.edges[item.leg + 1]
                if item.place >= end and (ahead is None or ahead.leg > item.leg):
                    self._next_leg(hand, item)
                    return True
                if item.skipped and not self._seconds(hand, item):
                    free_to = min(end, ahead.place) if ahead else end
                    if item.place < free_to:
                        item.place = free_to
                        return True
            ahead = item
        return False

    def _next_leg(self, hand: Hand, item: Item) -> None:
        legs, due = self.track.legs, item.leg >= item.supplied
        left, sound = legs[item.leg], True
        if due and left.closes and left.subassembly and left.subassembly not in item.skipped:
            sound = self.stock.finish(left.subassembly, item.id)
        if item.leg + 1 == len(legs):
            self._end(hand, item)
            if sound:
                hand.walk_back = [None] * (len(self.hands) - 1)
                self.completions.append(self.now)
                self.handoffs.append(hand.walk_back)
            return
        item.leg += 1
        code = legs[item.leg].subassembly
        needs_parts = due and legs[item.leg].opens and code not in item.skipped
        if code and needs_parts and not self.stock.pick_up(code, item.id):
            self._end(hand, item)

    def _end(self, hand: Hand, item: Item) -> None:
        self._let_go(hand, item)
        self.queue.remove(item)

    def _work(self, item: Item) -> float:
        """The standard seconds that this item needs on its present leg."""
        leg = self.track.legs[item.leg]
        if leg.subassembly is None or leg.subassembly in item.skipped:
            return 0.0
        return leg.work if item.work is None else item.work[leg.step]

    def _seconds(self, hand: Hand, item: Item) -> float:
        """The time for the whole of its present leg, if nothing is in the way."""
        return self._work(item) / hand.speed or self.track.legs[item.leg].walk

    def _span(self, item: Item) -> float:
        return self.track.edges[item.leg + 1] - self.track.edges[item.leg]

    def _advance(self) -> None:
        soonest = self._set_rates()
        walking = [
            (hand, item, self._until_met(hand, item))
            for hand, item in self._walkers()
            if hand.back > self._back(item) + self._near_back
        ]
        busy = [hand.busy for hand in self.hands if hand.busy]
        seconds = min([soonest, *busy, *(until for _, _, until in walking)])

        self.now += seconds
        self._move_items(seconds)
        for hand, item, until in walking:
            # Set, not subtracted, on arrival: rounding could leave the two apart for ever.
            hand.back = hand.back - seconds if seconds < until else self._back(item)
            self._walking += seconds * hand.speed
        for hand in self.hands:
            if hand.busy:
                left = hand.busy - seconds
                hand.busy = left if left > TOUCHING * self.line.handoff_seconds else 0.0
                self._handing_over += seconds * hand.speed

    def _until_met(self, hand: Hand, item: Item | None) -> float:
        nearing = item.rate * self.track.legs[item.leg].walk / self._span(item) if item else 0.0
        return (hand.back - self._back(item)) / (1 + nearing)

    def _set_rates(self) -> float:
        """Returns the seconds until an item ends a leg or reaches the one ahead."""
        soonest, ahead = inf, None
        for item in self.queue:
            item.rate = 0.0
            if (hand := item.holder) and not hand.busy:
                seconds = self._seconds(hand, item)
                item.rate = self._span(item) / seconds if seconds else inf
                if ahead and item.place >= ahead.place:
                    item.rate = min(item.rate, ahead.rate)
                elif ahead and item.rate > ahead.rate:
                    goal = ahead.place if ahead.holder else self._step_start(ahead)
                    soonest = min(soonest, (goal - item.place) / (item.rate - ahead.rate))
                if item.rate:
                    rest = self.track.edges[item.leg + 1] - item.place
                    soonest = min(soonest, rest / item.rate)
            ahead = item
        return soonest

    def _move_items(self, seconds: float) -> None:
        ahead = None
        for item in self.queue:
            if item.rate and item.holder:
                share = item.rate * seconds / self._span(item)
                if work := self._work(item):
                    self._productive += share * work
                else:
                    self._walking += share * self.track.legs[item.leg].walk * item.holder.speed
                stop = self.track.edges[item.leg + 1]
                if ahead:
                    stop = min(stop, ahead.place if ahead.holder else self._step_start(ahead))
                item.place += item.rate * seconds
                if item.place >= stop - self._near:
                    item.place = stop
            ahead = item
