"""Skills and marks on a stored line."""

from dataclasses import replace

import pytest

from bbfloor.brigade import actions
from bbfloor.brigade.errors import Refused
from bbfloor.brigade.line import HandoffMode
from bbfloor.floor.models import Floor
from bbfloor.floor.verify import differences
from bbfloor.formats.samples import pump
from bbfloor.setup import skills
from bbfloor.setup.workers import save_worker
from bbfloor.shadow import forecasts, predictions, tasks, tuning
from bbfloor.site import Site
from tests.brigade.test_benches import solder
from tests.builders import y_line
from tests.support import StoredLine, action
from tests.waiting import eventually

DAY = 86_400


@pytest.fixture
def soldering(db, clock):
    """Its one worker is on the step that needs a skill, whose last day is today."""
    line = StoredLine(solder("solder"))
    save_worker(line.worker("w1").pk, {"skills": {"solder": "2026-01-05"}}, "test")
    line.tap("w1", step=2)
    return line


def test_a_skill_ends_at_the_plants_midnight_with_no_tap(soldering, clock, api):
    Site.objects.update_or_create({"time_zone": "America/Chicago"}, pk=1)  # it is 23:00 on the 4th
    clock.advance(DAY)
    skills.expire()
    assert soldering.brigade.shortfall is None
    clock.advance(3600)
    skills.expire()
    state = api().get("/api/v1/lines/line/state/").json()
    told = state["workers"][0]["instruction"]
    assert (state["missing_skill"], told["kind"], told["skill"]) == ("solder", "wait", "solder")
    assert differences(soldering.pk) == []


def test_a_tap_is_not_taken_on_a_skill_that_has_ended_unnoticed(soldering, clock):
    clock.advance(2 * DAY)
    with pytest.raises(Refused, match="instruction has changed"):
        soldering.tap("w1")
    assert (soldering.state.items[1].step, soldering.state.items[1].holder) == (2, None)
    assert differences(soldering.pk) == []


def test_someone_who_joins_after_their_last_day_has_no_skill(soldering, clock):
    soldering.do(actions.Leave("w1"))
    clock.advance(2 * DAY)
    soldering.do(actions.Join("w1"))
    assert soldering.state.lineup[0].skills == ()


def test_a_lent_worker_brings_their_skills(db):
    ours, theirs = StoredLine(solder("")), StoredLine(replace(solder("solder"), code="other"))
    assert ours.brigade.shortfall
    ours.do(actions.Join("w1", from_line="other"))
    assert (ours.brigade.shortfall, theirs.state.lineup) == (None, [])


@pytest.mark.parametrize("name", ["set_marks", "review_skills"])
def test_the_servers_own_actions_are_not_offered(line, api, name):
    answer = api().post("/api/v1/lines/line/actions/", action(name), "application/json")
    assert answer.status_code == 400


@pytest.fixture
def leaving(db):
    return StoredLine(replace(pump(), handoff=HandoffMode.LEAVE))


def test_marks_are_chosen_once_for_a_crew_and_logged(leaving):
    assert list(tasks.tune.policy.due()) == [leaving.pk]
    tuning.renew(leaving.pk)
    marks, seq = leaving.state.marks, leaving.state.seq
    assert len(marks) == 3
    assert leaving.row.events.get(type="marks_chosen").data == {"marks": list(marks)}
    tuning.renew(leaving.pk)
    assert (leaving.state.seq, list(tasks.tune.policy.due())) == (seq, [])

    leaving.do(actions.Leave("p1"))
    assert leaving.state.marks == ()
    leaving.do(actions.Join("p1"))
    tuning.renew(leaving.pk)
    assert (leaving.state.marks, differences(leaving.pk)) == (marks, [])


def test_marks_for_a_crew_that_has_changed_meanwhile_are_dropped(leaving, monkeypatch):
    monkeypatch.setattr(tuning, "prepare_benches", lambda: leaving.do(actions.Leave("p1")))
    tuning.renew(leaving.pk)
    assert Floor.objects.get().marks == []


def test_a_plain_line_is_never_tuned(db):
    StoredLine(y_line())
    assert list(tasks.tune.policy.due()) == []


def test_the_prediction_and_the_forecast_follow_the_benches(leaving, clock):
    tuning.renew(leaving.pk)
    found = predictions.compute(leaving.pk)
    assert 0.9 < found.uneven_per_hour / found.limit_per_hour < 1
    assert forecasts.compute(leaving.pk, clock.now)[0].items.p50 > 0
    leaving.do(actions.Lineup(("p1", "p2")))
    assert predictions.compute(leaving.pk).verdict == "unskilled"
    assert forecasts.compute(leaving.pk, clock.now)[0].items is None


def test_a_server_chooses_marks_by_itself_when_the_crew_changes(live):
    line = StoredLine(replace(pump(), handoff=HandoffMode.LEAVE))
    eventually(lambda: len(line.state.marks) == 3, seconds=120)
    line.do(actions.Leave("p1"))
    eventually(lambda: len(line.state.marks) == 2)
