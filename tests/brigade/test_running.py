from dataclasses import replace

import pytest

from bbfloor.brigade import actions as a
from bbfloor.brigade.route import Route
from bbfloor.brigade.tree import Tree
from bbfloor.brigade.versions import fits
from tests.brigade.shift import Shift
from tests.builders import line_of, subassembly, y_line


def work_until(shift, finished):
    for _ in range(500):
        if finished():
            return
        shift.tap(next(w for w in shift.state.workers if shift[w].answer))
    pytest.fail("the line never got there")


def with_steps_of_a(*steps):
    line = y_line()
    tree = Tree((replace(line.tree["A"], steps=steps), line.tree["B"], line.tree["C"]))
    return replace(line, route=Route(tree, line.route.order))


def test_building_n_items_replaces_scrap_and_leaves_nothing_half_built():
    shift = Shift(y_line())
    shift.do(a.Build(4))
    shift.tap("w1")
    shift.do(a.Scrap("dropped", worker="w1"))
    work_until(shift, lambda: not shift.state.running)
    assert (shift.state.completed, shift.state.items, shift.labels()) == (4, {}, [])


def test_running_dry_finishes_what_is_in_progress():
    shift = Shift(y_line())
    shift.tap("w1", "w2", "w1")
    shift.do(a.RunDry())
    work_until(shift, lambda: not shift.state.running)
    assert (shift.state.completed, shift.state.items, shift.state.stop_at) == (2, {}, None)


def test_rewording_fits_under_items_but_moving_a_step_does_not():
    first, second = y_line().tree["A"].steps
    assert fits(y_line(), with_steps_of_a(replace(first, name="New", seconds=5), second))
    assert not fits(y_line(), with_steps_of_a(second, first))
    assert not fits(y_line(), with_steps_of_a(first))


def test_a_new_shape_waits_for_the_items_in_progress_and_writes_off_useless_spares():
    shift = Shift(y_line())
    shift.tap("w1", "w2", "w1")
    shift.do(a.Count("B", 1))
    shift.do(a.Publish(2, line_of(subassembly("A", "C", 5), subassembly("C", None, 5))))
    assert (shift.state.version, shift.state.next_version) == (1, 2)
    work_until(shift, lambda: shift.state.version == 2)
    assert (shift.state.completed, shift.labels(), shift.state.running) == (2, [], True)
    work_until(shift, lambda: shift.state.completed == 3)
