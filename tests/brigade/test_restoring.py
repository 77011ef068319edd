import random
from contextlib import suppress
from dataclasses import replace

import pytest

from bbfloor.brigade import events as e
from bbfloor.brigade.actions import Lineup, Publish, Start
from bbfloor.brigade.brigade import Brigade
from bbfloor.brigade.buffers import Buffers, Part
from bbfloor.brigade.decide import act
from bbfloor.brigade.errors import Refused
from bbfloor.brigade.fold import replay
from bbfloor.brigade.restoring import numbers_used_in, restored
from tests.brigade.test_random_shifts import any_line, random_action
from tests.builders import y_line


def started(line):
    workers = {worker.code: worker for worker in line.workers}
    brigade, log = Brigade(line, workers), []
    for action in (Publish(1, line), Lineup(tuple(workers)), Start()):
        brigade, events = act(brigade, action, 0)
        log += events
    return brigade, log


def played(rng, brigade, log):
    """The brigade and its log after a while, and all that it gave out meanwhile."""
    log, issued = list(log), set()
    for now in range(150):
        with suppress(Refused):
            brigade, events = act(brigade, random_action(rng, brigade), now)
            log += events
            issued |= {x.item for x in events if isinstance(x, e.ItemStarted)}
            issued |= {x.part.id for x in events if isinstance(x, e.PartMade | e.PartFound)}
        issued |= {ticket.value for ticket in brigade.memo.tickets.values()}
    return brigade, log, issued


@pytest.mark.parametrize("seed", range(25))
def test_however_often_one_backup_is_restored_no_number_comes_twice(seed):
    rng = random.Random(seed)
    backup, log, _ = played(rng, *started(any_line(rng)))
    lost, _, used = played(rng, backup, log)
    for mark in (".a", ".b", ".c"):
        numbering, state = lost.memo.numbering, lost.state
        last = numbering.next_item(state) - 1, numbering.next_stock(state) - 1
        memo = restored(backup, *last, mark, moved_on=True)
        lost, whole_log, issued = played(rng, replace(backup, memo=memo), log)
        assert not issued & used
        assert replay(whole_log) == lost.state
        used |= issued


def test_the_gap_covers_a_day_at_twice_the_pace():
    brigade, _ = started(y_line(speeds=(4, 4, 4)))
    assert numbers_used_in(brigade, 86_400) == 1000 + 86_400 * 24 // 120
    assert numbers_used_in(brigade, -5) == 1000


@pytest.mark.parametrize("seed", range(10))
def test_copies_of_the_buffers_never_change_each_other(seed):
    rng, pairs = random.Random(seed), [(Buffers(), {})]
    for serial in rng.sample(range(400), 400):
        buffers, plain = rng.choice(pairs)
        if rng.random() < 0.1:
            pairs.append((buffers.copy(), dict(plain)))
        elif plain and rng.random() < 0.4:
            buffers.remove(plain.pop(rng.choice(list(plain))))
        else:
            part = Part(
                rng.choice("AB"), str(rng.randrange(9)), serial, rng.choice([None, None, 1])
            )
            buffers.put(part)
            plain[part.id] = part
        for buffers, plain in pairs:
            parts = sorted(plain.values(), key=lambda part: part.serial)
            assert buffers.contents("A", 3) == [part for part in parts if part.buffer == "A"][:3]
            assert set(buffers.difference(pairs[0][0])) == set(parts) ^ set(pairs[0][1].values())
