import pytest
from playwright.sync_api import expect

from bbfloor.brigade import actions
from bbfloor.formats.samples import pump
from bbfloor.planning.benches.advice import Advice
from bbfloor.planning.forecast import forecast
from bbfloor.shadow.whatif.outcomes import LineupAnswer, WhatIfAnswer, ZonesAnswer
from bbfloor.site import Site
from tests.api.test_whatif import PLAN, answer, post
from tests.brigade.test_benches import solder
from tests.builders import y_line
from tests.dashboard.whatif.test_pages import at_rest, button, fits
from tests.planning.test_benches import stations
from tests.support import StoredLine


@pytest.fixture
def compiled():
    """Or the first answer would take longer than a test waits."""
    forecast(pump(), hours=1, runs=1, cv=0, seed=0)


def test_the_page_is_offered_only_on_a_line_with_benches(db, client, supervisor):
    client.force_login(supervisor)
    StoredLine(y_line()), StoredLine(pump())
    assert "/advice/" not in client.get("/lines/line/plan/").text
    assert "/lines/pump/advice/" in client.get("/lines/pump/plan/").text


def test_every_question_follows_the_benches(compiled, live, api):
    StoredLine(stations([50, 30, 20], (1, 2), whole_steps=True))
    client, swapped = api(), {"workers": [{"code": "w2"}, {"code": "w1"}]}
    assert answer(client, PLAN + "what-if/", swapped, WhatIfAnswer).gain > 0.25
    assert answer(client, PLAN + "lineup/", {}, LineupAnswer).best.workers == ("w2", "w1")
    zones = answer(client, PLAN + "zones/", {}, ZonesAnswer)
    assert zones.gain == zones.fair.gain < 0
    advice = answer(client, PLAN + "advice/", {"cv": 0}, Advice)
    assert (advice.items_per_hour, advice.limit.items_per_hour) == pytest.approx((72, 108), 0.001)


def test_a_plan_may_try_skills_but_not_give_them(compiled, live, api):
    line = StoredLine(solder("", ""))
    client, taught = api(), {"workers": [{"code": "w1"}, {"code": "w2", "skills": ["solder"]}]}
    found = answer(client, PLAN + "what-if/", taught, WhatIfAnswer)
    assert (found.today.verdict, found.gain) == ("unskilled", None)
    assert found.changed.items_per_hour > 0
    assert post(client, PLAN + "zones/", {}).json()["code"] == "missing_skill"
    unknown = post(client, PLAN + "what-if/", {"workers": [{"code": "w1", "skills": ["weld"]}]})
    assert (unknown.status_code, "'weld'" in unknown.text) == (400, True)
    applied = post(client, PLAN, {"basis": client.get(PLAN).json()["basis"], **taught})
    assert (applied.json()["code"], line.worker("w2").skills) == ("other_skills", {})

    Site.objects.update_or_create({"per_person_figures": False}, pk=1)
    remedies = answer(client, PLAN + "advice/", {}, Advice).remedies
    assert {(each.change, each.worker) for each in remedies} == {("teach", None)}


def test_a_supervisor_reads_the_advice_and_changes_the_lineup(compiled, visit, supervisor):
    line = StoredLine(pump())
    page = visit("/lines/pump/advice/", user=supervisor, size=(360, 740))
    expect(page.locator("[data-change=leave_ready]")).to_contain_text("Leave items ready")
    expect(page.locator("#costs")).to_contain_text("the whole step “Press the bearings” to end")
    expect(page.locator("#rival")).to_contain_text("items in progress")
    assert fits(page)
    button(page.locator("[data-change=lineup]"), "Apply").click()
    button(page.locator("dialog"), "Apply").click()
    expect(page.locator("#done")).to_contain_text("The lineup is changed")
    assert line.state.workers != ["p1", "p2", "p3", "p4"]

    line.do(actions.Lineup(("p1", "p2")))
    expect(page.locator("#output")).to_contain_text(
        "needs the skill “leak test”, and nobody has it"
    )
    expect(page.locator("#remedies")).to_contain_text("Teach Luis the skill")
    page.goto("/lines/pump/plan/")
    expect(page.locator("#comparison")).to_contain_text("This lineup cannot finish an item")
    page.goto("/lines/pump/")
    expect(page.locator("main")).to_contain_text("cannot finish an item without the skill")
    at_rest(page)
    visit.expected.append("409")
