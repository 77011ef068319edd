import pytest

from bbfloor.brigade import actions as a
from bbfloor.brigade.errors import Refused
from bbfloor.brigade.events import ItemTaken, StepDone
from bbfloor.brigade.instructions import Task
from bbfloor.brigade.line import Confirm
from tests.brigade.shift import Shift
from tests.builders import y_line


def shown(instruction):
    return instruction.kind, instruction.answer, instruction.item, instruction.other


def two_workers(**options):
    """w2 holds item 1 and w1 holds item 2, both on the first step."""
    shift = Shift(y_line(speeds=(1, 2), **options))
    shift.tap("w1", "w2", "w1")
    return shift


def test_everyone_waits_until_the_line_starts():
    shift = Shift(y_line(), start=False)
    assert shown(shift["w1"]) == ("wait", None, None, None)
    with pytest.raises(Refused, match="paused"):
        shift.do(a.Take("w1", shift.brigade.ticket("w1")))


def test_the_first_worker_starts_an_item_and_the_others_follow():
    shift = Shift(y_line())
    assert shown(shift["w1"]) == ("walk_back", "take", None, None)
    assert shown(shift["w2"]) == ("walk_back", None, None, "w1")
    shift.tap("w1")
    assert shown(shift["w1"]) == ("go_forward", "done", 1, None)
    assert shown(shift["w2"]) == ("walk_back", "take", 1, "w1")
    assert shown(shift["w3"]) == ("walk_back", None, None, "w2")


def test_nobody_is_sent_beyond_an_item_ahead():
    shift = two_workers()
    shift.tap("w1")
    assert shown(shift["w1"]) == ("wait", None, 2, "w2")
    shift.tap("w2")
    assert shown(shift["w1"]) == ("go_forward", "done", 2, None)


def test_two_items_on_the_last_step_finish_in_either_order():
    shift = two_workers()
    shift.tap("w2", "w1", step=3)
    shift.tap("w1")
    assert (shift.state.completed, list(shift.state.items)) == (1, [1])


def test_parts_are_labelled_reserved_and_used():
    shift = Shift(y_line(speeds=(1,)))
    shift.tap("w1")
    shift.tap("w1", step=2)
    assert [part.label for part in shift["w1"].pick_up] == shift.labels() == ["1-A", "1-B"]
    shift.tap("w1")
    assert shift.labels() == []


def test_a_worker_who_reaches_a_parked_item_swaps():
    shift = two_workers()
    shift.tap("w2")
    shift.do(a.Leave("w2"))
    assert shift["w1"].task is Task.WORK
    shift.tap("w1")
    assert shown(shift["w1"]) == ("go_forward", "take", 1, None)
    shift.tap("w1")
    assert [(item.id, item.holder) for item in shift.state.queue] == [(2, None), (1, "w1")]


def test_a_double_tap_does_one_step():
    shift = two_workers()
    ticket = shift.brigade.ticket("w2")
    shift.do(a.Done("w2", ticket))
    with pytest.raises(Refused) as refusal:
        shift.do(a.Done("w2", ticket))
    assert (refusal.value.code, shift["w2"].step) == ("outdated_ticket", 1)


def test_a_predecessors_progress_does_not_outdate_a_take():
    shift = Shift(y_line())
    shift.tap("w1")
    ticket = shift.brigade.ticket("w2")
    shift.tap("w1")
    shift.do(a.Take("w2", ticket, step=0))
    assert (shift["w2"].item, shift["w2"].step) == (1, 1)


def test_the_wrong_answer_is_refused():
    shift = Shift(y_line())
    with pytest.raises(Refused, match="takes take, not done"):
        shift.do(a.Done("w1", shift.brigade.ticket("w1")))


def test_a_handoff_is_placed_by_time_and_speed_without_pauses():
    shift = Shift(y_line())
    shift.tap("w1", "w1")
    shift.now = 8
    shift.do(a.Pause())
    shift.now = 1808
    shift.do(a.Start())
    shift.now = 1812
    assert shift.tap("w2") == [ItemTaken(1, "w2", 1, 10 + 12 * 0.5, "w1", 0)]


def test_the_estimate_never_leaves_the_step():
    shift = Shift(y_line())
    shift.tap("w1")
    shift.now = 9999
    assert shift.tap("w2")[0].position == 10


def test_a_taker_may_name_a_later_step():
    shift = Shift(y_line())
    shift.tap("w1")
    events = shift.tap("w2", step=2)
    assert [(e.step, e.worker, e.confirmed) for e in events if isinstance(e, StepDone)] == [
        (0, "w1", False),
        (1, "w1", False),
    ]
    assert (shift["w2"].step, shift.labels()) == (2, ["1-A"])


@pytest.mark.parametrize(("step", "code"), [(1, "passing"), (5, "unknown_step")])
def test_catching_up_too_far_changes_nothing(step, code):
    shift = two_workers()
    before = shift.state.copy()
    with pytest.raises(Refused) as refusal:
        shift.tap("w1", step=step)
    assert (refusal.value.code, shift.state) == (code, before)


def test_one_tap_confirms_a_subassembly():
    shift = two_workers(confirm=Confirm.SUBASSEMBLY)
    shift.tap("w1")
    assert shift.labels() == ["2-A"]
    assert shift["w1"].task is Task.BLOCKED


def test_a_line_can_require_the_right_scans():
    shift = Shift(y_line(speeds=(1,), require_scan=True))
    shift.tap("w1")
    shift.tap("w1", step=2)
    with pytest.raises(Refused, match="Scan part 1-B"):
        shift.tap("w1", scanned=("1-A",))
    with pytest.raises(Refused, match="7-B is not a part"):
        shift.tap("w1", scanned=("1-A", "7-B"))
    shift.tap("w1", scanned=("1-a", "1-B"))
    assert shift["w1"].step == 4
