"""Alerts on lines with benches, and losses that the log contradicts."""

from dataclasses import replace
from datetime import timedelta

import pytest

from bbfloor.brigade import actions
from bbfloor.brigade.line import Confirm, HandoffMode
from bbfloor.dashboard.alerts.alert import Better
from bbfloor.formats.samples import pump
from bbfloor.planning.benches.search import choose_marks
from bbfloor.setup.workers import save_worker
from bbfloor.shadow import tuning
from tests.brigade.test_benches import solder, two_skills
from tests.builders import line_of, subassembly
from tests.dashboard.alerts.shifts import Watched
from tests.dashboard.alerts.test_views import alerts, press
from tests.planning.test_benches import stations
from tests.support import StoredLine


@pytest.fixture
def client(client, supervisor):
    client.force_login(supervisor)
    return client


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("handoff", HandoffMode)
def test_a_healthy_line_with_benches_raises_nothing(seed, handoff):
    line = replace(pump(), handoff=handoff)
    shift, choice = Watched(line, seed=seed), choose_marks(line)
    if choice.marks:
        shift.do(actions.SetMarks(1, tuple(shift.state.workers), choice.marks))
    assert shift.build(60) == set()


@pytest.mark.parametrize("seed", range(4))
def test_no_more_loss_is_claimed_than_the_log_shows(seed):
    """These workers pass each other within a subassembly, where no tablet can see it."""
    parts = [subassembly(code, "C" if code != "C" else None, *[10] * 8) for code in "ABC"]
    shift = Watched(line_of(*parts, speeds=(1.5, 1, 0.7), confirm=Confirm.SUBASSEMBLY), seed=seed)
    predicted = shift.scene().lineup_loss
    shift.build(40)
    lost = 1 - 3600 * 40 / shift.now / shift.scene().better.items_per_hour
    assert shift.scene().lineup_loss <= lost + 0.01 < predicted - 0.03


def test_a_crew_that_makes_the_better_orders_output_is_left_alone():
    shift = Watched(line_of(subassembly("A", None, *[10] * 9), speeds=(1.2, 1)), real=(1, 1.2))
    assert [each.kind for each in shift.alerts()] == ["lineup"]
    shift.build(30)
    assert shift.alerts() == []


def test_an_item_that_waits_its_turn_for_a_slow_station_is_not_overdue():
    line = stations([20, 600, 20], (1, 1), whole_steps=True, handoff=HandoffMode.LEAVE)
    shift = Watched(line, cv=0.1)
    shift.do(actions.SetMarks(1, ("w1", "w2"), (0,)))
    assert shift.build(10, every=1) == set()
    assert shift.alerts(better=Better(("w1", "w2"), 6, 6)) == []


def test_with_whole_steps_the_better_order_may_be_fastest_first(clock, client):
    line = StoredLine(stations([50, 30, 20], (1, 2), whole_steps=True))
    assert alerts(client) == {}
    tuning.renew(line.pk)
    assert press(client, alerts(client)["lineup"]).status_code == 200
    assert line.state.workers == ["w2", "w1"]
    assert alerts(client) == {}
    tuning.renew(line.pk)
    assert alerts(client) == {}


def test_a_missing_skill_is_named_at_once(client):
    line = StoredLine(solder("", "solder"))
    line.do(actions.Leave("w2"))
    alert = alerts(client)["skill"]
    assert alert["urgent"]
    assert "“solder”, which the step “A step 3” needs" in alert["cause"]


def test_skills_in_the_wrong_order_are_put_right_with_one_press(client):
    line = StoredLine(two_skills("b", "a"))
    assert alerts(client)["skill"]["title"] == "The crew's skills are in the wrong order"
    assert press(client, alerts(client)["skill"]).status_code == 200
    assert (line.state.workers, alerts(client)) == (["w2", "w1"], {})


def test_an_item_is_not_overdue_for_the_hours_without_a_crew(clock, client):
    line = StoredLine(solder("solder", "solder"))
    line.tap("w1")
    line.do(actions.Lineup(()))
    for _ in range(12):
        clock.now += timedelta(minutes=1)
        line.do(actions.SetSpeed("w1", 1 + clock.now.minute / 1000))
    line.do(actions.Join("w1"))
    assert "parked" not in alerts(client)


def test_a_last_day_that_would_stop_the_line_is_announced(clock, client):
    line = StoredLine(solder("solder", "solder"))
    day = (clock.now + timedelta(days=1)).date().isoformat()
    save_worker(line.worker("w1").pk, {"skills": {"solder": day}}, "test")
    assert alerts(client) == {}
    line.do(actions.Leave("w2"))
    assert alerts(client)["skill ends"]["title"] == f"w1's skill “solder” ends on {day}"
