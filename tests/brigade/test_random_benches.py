"""Seeded shifts on lines with every kind of bench, whoever joins or leaves."""

import random
from contextlib import suppress
from dataclasses import replace

import pytest

from bbfloor.brigade import actions as a
from bbfloor.brigade import events as e
from bbfloor.brigade.errors import Refused
from bbfloor.brigade.instructions import Task, last_step
from bbfloor.brigade.line import Worker
from tests.brigade.shift import Shift
from tests.brigade.test_random_shifts import (
    any_line,
    check_accounts,
    check_it_runs_dry,
    human_action,
    random_action,
)
from tests.builders import with_random_benches


def some_skills(rng):
    return tuple(skill for skill in "xyz" if rng.random() < 0.6)


def next_action(rng, shift):
    brigade, dice = shift.brigade, rng.random()
    if dice < 0.01:
        worker = replace(rng.choice(list(brigade.workers.values())), skills=some_skills(rng))
        shift.brigade = replace(brigade, workers={**brigade.workers, worker.code: worker})
        return a.ReviewSkills()
    if dice < 0.013:
        return a.Publish(shift.state.seq, with_random_benches(rng, any_line(rng)))
    if dice < 0.1:
        shift.now += rng.choice([0, 3600])
        return human_action(rng, brigade) or a.Start()
    if dice < 0.3 and brigade.line.leaves_ready and not shift.state.marks:
        steps, workers = range(len(brigade.line.route.steps)), tuple(shift.state.workers)
        return a.SetMarks(
            shift.state.version, workers, tuple(rng.choices(steps, k=len(workers) - 1))
        )
    return random_action(rng, brigade)


def at_work(brigade):
    return {w: told for w, told in brigade.instructions.items() if told.task is Task.WORK}


def check_instructions(brigade):
    line, state = brigade.line, brigade.state
    holders = [item.holder for item in state.queue if item.holder]
    assert holders == [worker for worker in state.workers if worker in holders]
    taken = [told.item for told in brigade.instructions.values() if told.answer == "take"]
    assert len(taken) == len(set(taken))
    for worker, told in at_work(brigade).items():
        ahead = [item.step for item in state.items.values() if item.id < told.item]
        for step in line.route.steps[told.step : last_step(line, told.step) + 1]:
            assert step.step.skill in ("", *brigade.workers[worker].skills)
            assert not step.step.station or all(other > step.index for other in ahead)
    for worker in state.workers:
        assert brigade.instructions[worker].other != worker
    if state.running and state.lineup and not any(x.answer for x in brigade.instructions.values()):
        assert {x.skill for x in brigade.instructions.values()} == {brigade.shortfall.skill}


def check_change(before, after, action, events):
    """Only leaving, a lost skill, an undo or a lost item takes anyone off a whole step."""
    excused = e.WorkerLeft | e.SkillsChanged | e.TapUndone | e.ItemStarved | e.ItemScrapped
    steps, kinds = before.line.route.steps, {type(event) for event in events}
    done = {(x.item, x.step): x.worker for x in events if isinstance(x, e.StepDone)}
    for worker, told in at_work(before).items():
        if steps[told.step].step.whole and after.state.running and after.line is before.line:
            still = at_work(after).get(worker)
            goes_on = still and (still.item, still.step) == (told.item, told.step)
            ended = done.get((told.item, told.step)) == worker
            assert goes_on or ended or any(_excuses(x, worker, told.item, excused) for x in events)
    for (_, step), worker in done.items():
        assert steps[step].step.skill in ("", *before.workers[worker or action.worker].skills)
    if len(after.state.items) > len(before.state.items) and not isinstance(action, a.AddItems):
        assert after.line.is_plain or len(after.state.items) <= 2 * len(before.state.lineup)
    if isinstance(action, a.Take) and e.ItemTaken in kinds and action.step is None:
        assert after.state.held_by(action.worker), "they were told to put it straight down"


def _excuses(event, worker, item, kinds):
    own = getattr(event, "worker", None) == worker or getattr(event, "item", None) == item
    return isinstance(event, kinds) and (own or isinstance(event, e.TapUndone))


def play(seed):
    rng = random.Random(seed)
    shift = Shift(with_random_benches(rng, any_line(rng)))
    helpers = {code: Worker(code, skills=some_skills(rng)) for code in ("h1", "h2")}
    shift.brigade = replace(shift.brigade, workers={**shift.brigade.workers, **helpers})
    for _ in range(400):
        shift.now += rng.uniform(0, 10)
        action, before = next_action(rng, shift), shift.brigade
        with suppress(Refused):
            events = shift.do(action)
            check_change(before, shift.brigade, action, events)
        check_instructions(shift.brigade)
    check_accounts(shift)

    # Whatever state that left, a crew with the skills finishes every item by plain taps.
    expert = Worker("expert", skills=("x", "y", "z"))
    shift.brigade = replace(shift.brigade, workers={**shift.brigade.workers, "expert": expert})
    shift.do(a.Join("expert", rng.randint(0, len(shift.state.lineup))))
    check_it_runs_dry(shift, rng)


@pytest.mark.parametrize("seed", range(60))
def test_no_deadlock_shared_station_split_step_or_missing_skill(seed):
    play(seed)
