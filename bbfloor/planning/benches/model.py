"""A running line as lists of numbers, which the exact run and the compiled kernel both move on.

Here an item depends on those behind it too, so the plain line's shortcuts do not hold. The model
goes from event to event, and asks `brigade.table` what everyone does, as the floor does.
"""

from collections.abc import Sequence
from math import inf, nan
from typing import NamedTuple

from bbfloor.brigade.errors import refuse_any
from bbfloor.brigade.line import Line
from bbfloor.brigade.skills import crew_problems, terms_of
from bbfloor.brigade.table import ITEMS_A_WORKER, NOBODY, Queue, Terms, queue_of
from bbfloor.planning.spares import release, replace_inputs
from bbfloor.planning.start import Start, StartItem
from bbfloor.planning.track import Track

# The entries of `Meters.counts` and of `Meters.sums`.
ITEMS, PHASE, STARVATIONS, SCRAPPED, PICK_UPS, EVENTS = range(6)
NOW, PRODUCTIVE, WALKING, HANDING_OVER, ITEM_SECONDS, ADVANCED = range(6)
# The rows of `Meters.waits`.
AT_STATION, FOR_WHOLE, FOR_SKILL, OTHER = range(4)

LEAST_FACTOR = 1e-9  # a step's drawn work may round to nothing


class Ground(NamedTuple):
    """The first six go by step. A back is as in `Track`."""

    work: list[float]
    positions: list[float]
    backs: list[float]  # at its start
    lengths: list[float]  # seconds of walking
    subassembly: list[int]
    skill_ends: list[int]  # the next step that needs another skill, or none
    first_step: list[int]  # by subassembly, and then the end
    parent: list[int]
    largest_first: list[int]
    keep_spares: int
    handoff_seconds: float
    most_items: int
    shortcuts: bool  # a step that concerns nobody else ends without a look at the others


class Hands(NamedTuple):
    """By rank."""

    paces: list[float]
    backs: list[float]  # where each stands, as of `since`
    busy: list[float]  # seconds left of a hand-off
    since: list[float]
    due: list[float]  # their next event
    began: list[float]  # when they were told to do the stretch in hand
    duties: list[int]  # with an item
    follows: list[int]  # the item ahead is worked on at the same step, and nobody passes
    targets: list[int]  # without one: the item that they walk to, or NOBODY for the start
    causes: list[int]  # what they wait for, and at which step
    cause_steps: list[int]


class Items(NamedTuple):
    """The first three go by place in the queue, and the rest by slot.

    The slot after the last item's is for the next new item, whose luck is drawn ahead of time.
    """

    shares: list[float]  # of its step that is done
    watch: list[int]  # reaching this step concerns others
    slots: list[int]
    factors: list[list[float]]  # by step: its work over the standard
    flawed: list[list[int]]  # these three by subassembly
    skipped: list[list[int]]
    has: list[list[int]]
    tidy: list[int]  # it has or will make all its parts, so they need no counting
    giver: list[int]  # the rank that held it last
    gave_up: list[list[float]]  # by rank: the position at which it went to a later worker


class Meters(NamedTuple):
    counts: list[int]
    sums: list[float]  # the crew's time is in standard seconds
    waits: list[list[float]]  # by cause and step
    spares: list[int]


class Model(NamedTuple):
    terms: Terms
    queue: Queue
    ground: Ground
    hands: Hands
    items: Items
    meters: Meters


def events_an_item(line: Line) -> int:
    """Roughly, as `Meters` counts them: a hand-off costs a look at every worker."""
    return len(line.route.steps) + len(line.workers) ** 2


def model_of(line: Line, start: Start, marks: Sequence[int], *, shortcuts: bool = True) -> Model:
    refuse_any([*start.problems(line), *crew_problems(line)])
    ground, crew = _ground(line, shortcuts), len(line.workers)
    steps, parts = len(ground.work), len(ground.parent)
    room = max(ground.most_items, len(start.items)) + 2
    index = {code: number for number, code in enumerate(line.route.order)}
    model = Model(
        terms_of(line, [worker.skills for worker in line.workers], marks),
        queue_of([0] * room, [NOBODY] * room, [False] * room, crew),
        ground,
        Hands(
            paces=[1 / worker.speed for worker in line.workers],
            backs=[0.0] * crew,
            busy=[0.0] * crew,
            since=[0.0] * crew,
            due=[inf] * crew,
            began=[-inf] * crew,
            duties=[NOBODY] * crew,
            follows=[False] * crew,
            targets=[NOBODY] * crew,
            causes=[OTHER] * crew,
            cause_steps=[0] * crew,
        ),
        Items(
            shares=[0.0] * room,
            watch=[0] * room,
            slots=list(range(room)),
            factors=[[1.0] * steps for _ in range(room)],
            flawed=[[0] * parts for _ in range(room)],
            skipped=[[0] * parts for _ in range(room)],
            has=[[0] * parts for _ in range(room)],
            tidy=[0] * room,
            giver=[NOBODY] * room,
            gave_up=[[nan] * crew for _ in range(room)],
        ),
        Meters([0] * 6, [0.0] * 6, [[0.0] * steps for _ in range(4)], [0] * parts),
    )
    slot_of = {item.id: slot for slot, item in enumerate(reversed(start.items))}
    for part in start.parts:
        if part.item is None:
            model.meters.spares[index[part.buffer]] += 1
        elif part.item in slot_of:
            model.items.has[slot_of[part.item]][index[part.buffer]] = 1
    count = 0
    for item in reversed(start.items):
        count += _load(model, line, count, slot_of[item.id], item)
    slots = model.items.slots
    slots[count:] = sorted(set(range(room)) - set(slots[:count]))
    model.meters.counts[ITEMS] = count
    model.meters.counts[STARVATIONS] = len(start.items) - count
    _place_walkers(model, count)
    return model


def _ground(line: Line, shortcuts: bool) -> Ground:
    route, tree, track = line.route, line.tree, Track(line, by_step=True)
    index = {code: number for number, code in enumerate(route.order)}
    legs = [number for number, leg in enumerate(track.legs) if leg.subassembly]
    needs, ends = line.benches.needs, [len(legs)] * len(legs)
    for step in reversed(range(len(legs) - 1)):
        ends[step] = ends[step + 1] if needs[step] == needs[step + 1] else step + 1
    return Ground(
        work=[float(step.seconds) for step in route.steps],
        positions=[float(step.start) for step in route.steps],
        backs=[track.backs[leg] for leg in legs],
        lengths=[float(track.legs[leg].walk) for leg in legs],
        subassembly=[index[step.subassembly] for step in route.steps],
        skill_ends=ends,
        first_step=[*(route.span(code).start for code in route.order), len(legs)],
        parent=[index[tree[code].feeds or code] for code in route.order],
        largest_first=[index[code] for code in tree.largest_first],
        keep_spares=-1 if line.keep_spares is None else int(line.keep_spares),
        handoff_seconds=float(line.handoff_seconds),
        most_items=ITEMS_A_WORKER * len(line.workers),
        shortcuts=shortcuts,
    )


def _load(model: Model, line: Line, place: int, slot: int, item: StartItem) -> bool:
    """False if it is starved on the spot."""
    route, ground, items, spares = line.route, model.ground, model.items, model.meters.spares
    at = route.step_at(item.position)
    step = route.next_step(at.index - 1, item.skipped) or 0
    share = min(max(item.position - at.start, 0) / at.seconds, 1.0) if step == at.index else 0.0
    own, has = ground.subassembly[step], items.has[slot]
    if step and step == ground.first_step[own] and not share:
        has[own - 1] |= route.order[own - 1] not in item.skipped  # it has just made that part
        if not replace_inputs(ground.parent, own, spares, has):
            release(ground.parent, own, spares, has)
            return False
    items.skipped[slot] = [code in item.skipped for code in route.order]
    model.queue.steps[place], items.shares[place], items.slots[place] = step, share, slot
    model.queue.begun[place] = share > 0 or step > model.terms.begins[step]
    if item.holder is not None:
        model.queue.holders[place] = items.giver[slot] = item.holder
        model.hands.backs[item.holder] = ground.backs[step] + share * ground.lengths[step]
    return True


def _place_walkers(model: Model, count: int) -> None:
    """The floor does not know how far an empty-handed worker has come: take them to be there."""
    holders, behind = model.queue.holders[:count], 0
    for rank in reversed(range(len(model.hands.backs))):
        if rank in holders:
            behind = holders.index(rank) + 1
        elif behind < count:
            step, ground = model.queue.steps[behind], model.ground
            walked = model.items.shares[behind] * ground.lengths[step]
            model.hands.backs[rank] = ground.backs[step] + walked
