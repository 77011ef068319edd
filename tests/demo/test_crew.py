from dataclasses import replace

import pytest

from bbfloor.brigade.actions import SetMarks
from bbfloor.brigade.events import ItemTaken
from bbfloor.brigade.line import Confirm, HandoffMode
from bbfloor.demo.crew import Crew, defect
from bbfloor.demo.pace import at_pace
from bbfloor.formats.reading import read_path
from bbfloor.formats.samples import pump, television
from bbfloor.planning.benches.marks import first_marks
from bbfloor.planning.prediction import predict
from tests.brigade.shift import Shift
from tests.builders import y_line
from tests.processes import ROOT

TICK = 0.02


def play(shift, crew, seconds, humans=()):
    for _ in range(round(seconds / TICK)):
        shift.now += TICK
        crew.work(shift.brigade, TICK, humans)
        while tap := crew.next_tap(shift.brigade, humans):
            shift.do(tap)
            crew.work(shift.brigade, 0, humans)


def deviation(shift):
    """Of the latest hand-offs from the predicted ones, as a share of the work content."""
    line = shift.brigade.line
    last = {e.rank: e.position for e in shift.events if isinstance(e, ItemTaken)}
    point = predict(line).balance_point
    return max(abs(last[rank] - at) for rank, at in enumerate(point)) / line.route.work


def test_the_hot_water_tank_settles_within_ninety_seconds(public_data):
    line, _ = at_pace(read_path(public_data / "salbp/HAHN.IN2").line, 6)
    shift = Shift(line)
    play(shift, Crew(line), 90)
    assert len(line.workers) == 4
    assert deviation(shift) < 0.02


def test_a_defect_starves_a_worker_and_the_line_recovers():
    line, _ = at_pace(television(), 9)
    shift, crew = Shift(line), Crew(line)
    play(shift, crew, 60)
    while not (scrap := defect(shift.brigade)):
        play(shift, crew, TICK)
    shift.do(scrap)
    play(shift, crew, 150)
    assert shift.state.starvations == 1
    assert deviation(shift) < 0.02


@pytest.mark.parametrize("options", [{}, {"confirm": Confirm.SUBASSEMBLY}, {"require_scan": True}])
def test_the_crew_reaches_the_predicted_rate(options):
    line, _ = at_pace(y_line(**options), 3)
    shift = Shift(line)
    play(shift, Crew(line), 60)
    assert shift.state.completed == pytest.approx(19, abs=1)


@pytest.mark.parametrize("handoff", HandoffMode)
def test_the_crew_reaches_the_predicted_rate_at_benches(handoff):
    line, _ = at_pace(replace(pump(), handoff=handoff), 3)
    shift = Shift(line)
    if line.leaves_ready:
        shift.do(SetMarks(1, tuple(shift.state.workers), first_marks(line)))
    play(shift, Crew(line), 180)
    assert shift.state.completed == pytest.approx(predict(line).items_per_hour / 20, rel=0.1)


def test_the_crew_walks_where_the_line_says_so():
    line, _ = at_pace(read_path(ROOT / "examples/e-bike.yaml").line, 6)
    shift = Shift(line)
    play(shift, Crew(line), 200)
    assert shift.state.completed == pytest.approx(predict(line).items_per_hour / 18, abs=3)


def test_the_crew_leaves_a_visitors_taps_to_the_visitor():
    shift = Shift(y_line())
    play(shift, Crew(y_line()), 5, humans={"w1"})
    assert shift.state.items == {}
