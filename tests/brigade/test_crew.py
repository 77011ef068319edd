import pytest

from bbfloor.brigade import actions as a
from bbfloor.brigade.errors import Refused
from bbfloor.brigade.events import WorkerLeft
from bbfloor.brigade.instructions import Task
from tests.brigade.shift import Shift
from tests.builders import y_line


def full_line():
    shift = Shift(y_line(), helpers=[("h", 0.7)])
    shift.tap("w1", "w2", "w3", "w1", "w2", "w1")
    return shift


def test_a_joiner_is_placed_by_speed_and_takes_over_from_the_one_behind():
    shift = full_line()
    shift.do(a.Join("h"))
    assert shift.state.workers == ["w1", "h", "w2", "w3"]
    assert (shift["h"].task, shift["h"].other) == (Task.TAKE_OVER, "w1")


def test_a_leaver_parks_and_finds_the_item_again():
    shift = full_line()
    shift.tap("w3", "w2")
    shift.do(a.Leave("w2", reason="break"))
    shift.do(a.Join("w2"))
    assert (shift["w2"].task, shift["w2"].item) == (Task.TAKE_PARKED, 2)


def test_leaving_at_the_handoff_parks_nothing():
    shift = full_line()
    shift.do(a.Leave("w2", at_handoff=True))
    shift.tap("w3", step=4)
    assert shift.tap("w3")[-1] == WorkerLeft("w2", "leave")
    assert all(item.holder for item in shift.state.queue)


def test_joining_cancels_a_planned_leave():
    shift = full_line()
    shift.do(a.Leave("w2", at_handoff=True))
    shift.do(a.Join("w2"))
    assert shift.state.place("w2").leaving is None


def test_a_new_lineup_moves_as_few_workers_as_it_can():
    shift = full_line()
    events = shift.do(a.Lineup(("w3", "w1", "w2")))
    assert [event.worker for event in events if isinstance(event, WorkerLeft)] == ["w3"]
    assert (shift.state.workers, shift.state.running) == (["w3", "w1", "w2"], True)


def test_a_call_stays_open_until_it_is_resolved():
    shift = full_line()
    [called] = shift.do(a.CallHelp("w1", "Out of screws"))
    shift.do(a.AcknowledgeCall(called.call))
    assert shift.state.calls[0].acknowledged
    with pytest.raises(Refused, match="someone else's"):
        shift.do(a.ResolveCall(called.call, "w2"))
    shift.do(a.ResolveCall(called.call))
    assert shift.state.calls == []


@pytest.mark.parametrize(
    ("action", "code"),
    [
        (a.Join("w1"), "in_lineup"),
        (a.Join("h", 4), "bad_rank"),
        (a.Join("nobody"), "unknown_worker"),
        (a.Leave("h"), "not_in_lineup"),
        (a.Lineup(("w1", "w1")), "repeated_worker"),
        (a.SetSpeed("w1", 0), "bad_speed"),
        (a.AcknowledgeCall(1), "unknown_call"),
    ],
)
def test_refusals_have_stable_codes(action, code):
    with pytest.raises(Refused) as refusal:
        full_line().do(action)
    assert refusal.value.code == code
