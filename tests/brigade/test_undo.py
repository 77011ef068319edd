import pytest

from bbfloor.brigade import actions as a
from bbfloor.brigade.errors import Refused
from tests.brigade.shift import Shift
from tests.builders import y_line


def test_undoing_the_finishing_tap_restores_count_and_buffers():
    shift = Shift(y_line(speeds=(1,)))
    shift.tap("w1")
    shift.tap("w1", step=2)
    ticket, logged = shift.brigade.ticket("w1"), len(shift.events)
    finishing = shift.tap("w1", step=4)
    shift.do(a.Undo("w1"))
    assert (shift.state.completed, shift.labels(), shift["w1"].step) == (0, ["1-A", "1-B"], 3)
    assert shift.brigade.ticket("w1") != ticket
    assert len(shift.events) == logged + len(finishing) + 1


def test_only_the_last_tap_can_be_undone():
    shift = Shift(y_line())
    shift.tap("w1", "w1")
    shift.do(a.Undo("w1"))
    with pytest.raises(Refused, match="no tap to undo"):
        shift.do(a.Undo("w1"))


def test_an_undone_items_id_is_not_used_again():
    shift = Shift(y_line())
    shift.tap("w1")
    shift.do(a.Undo("w1"))
    shift.tap("w1")
    assert shift["w1"].item == 2


def test_undoing_a_scrap_ends_the_starvation():
    shift = Shift(y_line(speeds=(1,)))
    shift.tap("w1")
    shift.tap("w1", step=2)
    shift.do(a.Scrap("cracked", label="1-A", worker="w1"))
    shift.do(a.Undo("w1"))
    assert (shift["w1"].kind, shift.state.starvations, shift.spares()) == ("go_forward", 0, [])


@pytest.mark.parametrize(
    ("taps", "worker", "why"),
    [
        ("w1 w1 w2", "w1", "w2 has taken item 1"),
        ("w1 w2 w1", "w2", "w1 has taken another item"),
        ("w1 w2 w1 w2 w1 w1", "w2", "Item 2 has gone beyond that step"),
    ],
)
def test_a_tap_that_was_built_on_stays_and_says_why(taps, worker, why):
    shift = Shift(y_line(speeds=(1, 2)))
    shift.tap(*taps.split())
    with pytest.raises(Refused, match=why):
        shift.do(a.Undo(worker))


def test_undoing_a_take_gives_the_item_back():
    shift = Shift(y_line())
    shift.tap("w1", "w2")
    shift.do(a.Undo("w2"))
    assert shift.state.items[1].holder == "w1"
