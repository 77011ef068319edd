"""Stations, whole steps, skills and items left ready, one rule at a time."""

from dataclasses import replace

import pytest

from bbfloor.brigade import actions as a
from bbfloor.brigade import events as e
from bbfloor.brigade.errors import Refused
from bbfloor.brigade.instructions import Task
from bbfloor.brigade.line import Confirm, HandoffMode, Worker
from bbfloor.brigade.skills import crew_problems, orderable
from tests.brigade.shift import Shift
from tests.builders import line_of, subassembly, with_skills, with_steps


def straight(speeds=(1, 1), steps=None, **options):
    """Five steps of 10 s."""
    line = line_of(subassembly("A", None, *[10] * 5), speeds=speeds, **options)
    return with_steps(line, steps or {})


def tasks(shift):
    return [shift[worker].task for worker in shift.state.workers]


def places(shift):
    """Each item's step and holder, from the front."""
    return [(item.step, item.holder) for item in shift.state.queue[::-1]]


def both_at_work(line):
    """w2 has item 1 at the first step, and w1 has item 2 behind it."""
    shift = Shift(line)
    shift.tap("w1", "w2", "w1")
    return shift


def refusal(shift, action):
    with pytest.raises(Refused) as caught:
        shift.do(action)
    return caught.value


def test_a_station_takes_one_item_at_a_time():
    shift = both_at_work(straight(steps={1: {"station": True}}))
    assert tasks(shift) == [Task.WORK, Task.WORK]
    shift.tap("w2", "w1")
    assert (shift["w1"].task, shift["w1"].other) == (Task.BLOCKED, "w2")
    shift.tap("w2")
    assert tasks(shift) == [Task.WORK, Task.WORK]


def test_catching_up_cannot_enter_a_taken_station():
    shift = both_at_work(straight(steps={1: {"station": True}}))
    shift.tap("w2")
    refused = refusal(shift, a.Done("w1", shift.brigade.ticket("w1"), step=1))
    assert refused.code == "station_taken"
    assert "item 1 is there first" in refused.detail


def test_an_item_cannot_be_put_back_into_a_station_that_the_next_has_been_through():
    shift = both_at_work(straight(stations=True))
    shift.tap("w2", "w1")
    assert refusal(shift, a.Undo("w2")).code == "built_on"


def test_a_step_can_opt_out_of_the_lines_default():
    shift = both_at_work(straight(steps={0: {"station": False}}, stations=True))
    assert tasks(shift) == [Task.WORK, Task.WORK]


def test_a_whole_step_changes_hands_when_it_is_finished():
    shift = both_at_work(straight(whole_steps=True))
    shift.tap("w2", step=4)
    assert (shift["w2"].task, shift["w2"].answer, shift["w2"].other) == (
        Task.AWAIT_STEP,
        None,
        "w1",
    )
    assert shift.brigade.coming_for("w1") == "w2"
    assert shift.tap("w1")[-1] == e.ItemParked(2, "w1", rank=0, step=1)
    assert tasks(shift) == [Task.START_ITEM, Task.TAKE_PARKED]
    assert shift.brigade.memo.put_down == {"w1": 2}


def test_the_holder_and_the_taker_are_told_the_same():
    shift = Shift(straight(steps={1: {"whole": True}}))
    shift.tap("w1")
    assert (shift.brigade.coming_for("w1"), shift.brigade.will_put_down("w1")) == ("w2", False)

    shift = Shift(solder("solder", ""))
    shift.tap("w1")
    assert (shift["w2"].task, shift.brigade.coming_for("w1")) == (Task.AWAIT_STEP, None)


def test_a_whole_step_that_was_broken_off_is_remembered_until_it_is_done():
    shift = both_at_work(straight(whole_steps=True))
    assert shift.brigade.memo.broken_off == []
    shift.do(a.Lineup(()))
    assert shift.brigade.memo.broken_off == [1, 2]
    shift.do(a.Join("w2"))
    shift.tap("w2")
    assert shift.brigade.memo.broken_off == [1, 2]
    shift.tap("w2")
    assert shift.brigade.memo.broken_off == [2]


@pytest.mark.parametrize("later", [(a.Pause(), a.Start()), (a.Lineup(("w2", "w1")),)])
def test_nobody_is_still_told_to_put_an_item_down_after_a_pause_or_a_move(later):
    shift = both_at_work(straight(whole_steps=True))
    shift.tap("w2", step=4)
    shift.tap("w1")
    if isinstance(later[0], a.Lineup):
        shift.tap("w2")
    for action in later:
        shift.do(action)
    assert shift.brigade.memo.put_down == {}


def test_one_swap_reaches_the_foremost_of_the_items_that_lie_together():
    shift = Shift(straight(steps={1: {"station": True}}, handoff=HandoffMode.LEAVE))
    shift.do(a.SetMarks(1, ("w1", "w2"), (0,)))
    shift.tap("w1", "w2", "w2")
    shift.tap("w2", step=2)
    shift.tap("w1", "w1", "w1", "w1", "w1", "w1")
    assert places(shift) == [(3, "w2"), (1, None), (1, None), (1, "w1")]
    assert (shift["w1"].task, shift["w1"].item) == (Task.SWAP, 2)


def test_a_whole_step_that_is_not_begun_changes_hands_at_once():
    shift = both_at_work(straight(steps={4: {"station": True, "whole": True}}))
    shift.tap("w2", "w1", step=3)
    shift.tap("w2")
    assert places(shift) == [(4, None)]
    assert shift["w2"].task is Task.TAKE_PARKED


def test_a_taker_cannot_name_a_whole_step_as_the_one_in_progress():
    shift = both_at_work(straight(steps={2: {"whole": True}}))
    shift.tap("w2", step=4)
    assert refusal(shift, a.Take("w2", shift.brigade.ticket("w2"), step=2)).code == "whole_step"


def test_nobody_is_called_away_from_a_whole_step():
    shift = both_at_work(straight(whole_steps=True))
    shift.do(a.Leave("w2"))
    assert (shift["w1"].task, shift["w1"].item) == (Task.WORK, 2)
    shift.do(a.Pause())
    shift.do(a.Start())
    assert (shift["w1"].task, shift["w1"].item) == (Task.WORK, 2)
    shift.tap("w1")
    assert shift["w1"].task is Task.SWAP


def test_a_new_lineup_moves_the_others_around_someone_on_a_whole_step():
    shift = both_at_work(straight(steps={1: {"whole": True}}))
    shift.tap("w2")
    shift.do(a.Lineup(("w2", "w1")))
    assert shift.state.held_by("w2").id == 1


def test_undo_takes_back_the_putting_down_too():
    shift = both_at_work(straight(whole_steps=True))
    shift.tap("w2", step=4)
    shift.tap("w1")
    shift.do(a.Undo("w1"))
    assert places(shift) == [(0, "w1")]
    assert tasks(shift) == [Task.WORK, Task.AWAIT_STEP]


def test_a_subassembly_is_confirmed_in_pieces_around_benches():
    steps = {2: {"station": True}, 3: {"skill": "x"}, 4: {"skill": "x"}}
    line = straight(steps=steps, confirm=Confirm.SUBASSEMBLY)
    assert list(dict.fromkeys(line.benches.stretches)) == [range(2), range(2, 3), range(3, 5)]
    assert line.longest_tap == 20


def solder(*skills, **options):
    line = straight((1,) * len(skills), {2: {"skill": "solder"}}, **options)
    return with_skills(line, *skills)


def test_without_the_skill_the_first_item_is_put_down_and_the_second_kept():
    shift = both_at_work(solder("", "solder"))
    shift.tap("w2", step=2)
    shift.tap("w1", "w1")
    assert places(shift) == [(3, "w2"), (2, None)]
    shift.tap("w1", "w1", "w1")
    assert (shift["w1"].task, shift["w1"].skill, shift["w1"].other) == (
        Task.UNSKILLED,
        "solder",
        "w2",
    )
    shift.tap("w2", "w2", "w2")
    assert places(shift) == [(2, "w2"), (2, None)]
    assert shift["w1"].task is Task.START_ITEM


def test_catching_up_cannot_pass_a_step_without_its_skill():
    shift = both_at_work(solder("", "solder"))
    shift.tap("w2", step=3)
    refused = refusal(shift, a.Done("w1", shift.brigade.ticket("w1"), step=2))
    assert refused.code == "missing_skill"
    assert "'solder', which w1 lacks" in refused.detail


def test_nobody_takes_an_item_that_they_and_those_after_them_cannot_finish():
    shift = Shift(solder("solder", ""))
    shift.tap("w1", "w1", "w1")
    assert (shift["w2"].task, shift["w2"].skill) == (Task.AWAIT_STEP, "solder")
    shift.tap("w1")
    assert shift["w2"].task is Task.TAKE_OVER


def test_a_worker_without_the_skill_is_passed_over():
    shift = Shift(solder("solder", "", "solder"))
    shift.tap("w1", step=2)
    assert (shift["w3"].task, shift["w3"].other) == (Task.TAKE_OVER, "w1")


def test_when_the_only_one_with_a_skill_leaves_it_is_named_until_they_are_back():
    shift = both_at_work(solder("", "solder"))
    shift.do(a.Leave("w2"))
    assert shift.brigade.shortfall.skill == "solder"
    shift.tap("w1")
    assert (shift["w1"].task, shift["w1"].skill) == (Task.NO_SKILL, "solder")
    shift.do(a.Join("w2"))
    assert shift["w2"].task is Task.TAKE_PARKED


def two_skills(*skills, speeds=(1, 1)):
    return with_skills(straight(speeds, {1: {"skill": "a"}, 3: {"skill": "b"}}), *skills)


def test_a_crew_that_cannot_finish_is_told_why():
    assert "Nobody in the lineup has the skill “a”" in crew_problems(two_skills("b", ""))[0]
    misplaced = two_skills("b", "a")
    assert "skill “a”, and the later step “A step 4” needs “b”" in crew_problems(misplaced)[0]
    assert [each.code for each in orderable(misplaced, misplaced.workers)] == ["w2", "w1"]
    assert crew_problems(two_skills("a", "b")) == []


def test_a_joiner_goes_where_their_skill_is_needed():
    shift = Shift(two_skills("a", "b", speeds=(2, 1)))
    shift.do(a.Leave("w1"))
    shift.do(a.Join("w1"))
    assert shift.state.workers == ["w1", "w2"]


def test_a_skill_counts_up_to_its_last_day():
    worker = Worker("w", skills=("a", "b"), until=(("a", "2027-03-31"),))
    assert worker.on("2027-03-31").skills == ("a", "b")
    assert worker.on("2027-04-01").skills == ("b",)


def test_someone_who_loses_a_skill_puts_the_item_down():
    shift = Shift(solder("solder"))
    shift.tap("w1", step=2)
    shift.brigade = replace(shift.brigade, workers={"w1": Worker("w1")})
    assert shift.do(a.ReviewSkills())[0] == e.SkillsChanged("w1", ())
    assert places(shift) == [(2, None)]


def test_a_plain_line_logs_no_skills():
    shift = Shift(with_skills(straight(), "solder", ""))
    assert not [each for each in shift.events if isinstance(each, e.SkillsChanged)]


def leaving(mark):
    shift = both_at_work(straight(stations=True, whole_steps=True, handoff=HandoffMode.LEAVE))
    shift.do(a.SetMarks(1, ("w1", "w2"), (mark,)))
    shift.tap("w2", step=3)
    return shift


def test_items_are_left_ready_at_the_mark_until_there_are_two_for_each_worker():
    shift = leaving(mark=1)
    shift.tap("w1", "w1")
    assert places(shift) == [(4, "w2"), (2, None)]
    assert shift["w1"].task is Task.START_ITEM
    shift.tap(*["w1"] * 6)
    assert places(shift) == [(4, "w2"), (2, None), (2, None), (2, "w1")]
    assert shift["w1"].task is Task.SWAP


def test_marks_go_with_the_lineup_and_the_floor_carries_on():
    shift = leaving(mark=0)
    shift.do(a.Leave("w2"))
    assert shift.state.marks == ()
    assert refusal(shift, a.SetMarks(1, ("w1", "w2"), (0,))).code == "line_changed"
    shift.do(a.Join("w2"))
    shift.tap("w1")
    assert shift.state.held_by("w1").step == 1
