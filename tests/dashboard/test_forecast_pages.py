from dataclasses import replace
from datetime import timedelta

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from bbfloor.brigade import actions
from bbfloor.lines.drafts import write_draft
from bbfloor.shadow import forecasts
from tests.builders import y_line
from tests.planning.people import POWER, People
from tests.planning.played import long_line
from tests.shadow.history import worked_line

FIRST_COMPILE = 120_000


def test_a_supervisor_sets_a_target_and_sees_its_chance(visit, line, supervisor, monkeypatch):
    page = visit("/lines/line/forecast/", user=supervisor)
    expect(page.locator("#expected")).to_be_visible(timeout=FIRST_COMPILE)
    expect(page.locator("#fan canvas")).to_be_visible()
    expect(page.locator("#handoffs")).to_contain_text("w1 to w2")

    visit.expected.append("400")
    page.get_by_label("Items", exact=True).fill("300")
    for hours, seen in ((-1, "By: must be in the future"), (8, "Over 99%")):
        until = timezone.now() + timedelta(hours=hours)
        page.get_by_label("By", exact=True).fill(f"{until:%Y-%m-%dT%H:%M}")
        page.get_by_role("button", name="Set target").click()
        expect(page.get_by_text(seen)).to_be_visible()

    line.do(actions.Lineup(("w1",)))
    expect(page.locator("#chance")).to_contain_text("Under 1%")
    monkeypatch.setattr(forecasts, "OLD", timedelta(0))
    expect(page.locator("#age")).to_contain_text("Out of date")
    page.get_by_role("button", name="Clear").click()
    expect(page.locator("#chance")).to_be_hidden()


def test_a_supervisor_accepts_a_speed_and_a_lineup(visit, supervisor):
    described = long_line()
    named = replace(described.workers[0], name="<b>Ana</b>")
    described = replace(described, workers=(named, *described.workers[1:]))
    line = worked_line(described, (1.3, 1.0, 0.8), true_work={20: 2})
    page = visit("/lines/line/speeds/", user=supervisor, size=(360, 740))
    expect(page.locator("#standards")).to_contain_text("C step 5", timeout=FIRST_COMPILE)
    assert page.evaluate("document.documentElement.scrollWidth") == 360

    page.get_by_role("button", name="for <b>Ana</b>").click()
    expect(page.locator("[data-code=w1]")).to_contain_text("No clear change")
    assert line.worker("w1").speed == pytest.approx(1.3, rel=0.05)
    page.get_by_role("button", name="Accept lineup").click()
    expect(page.locator("#outcome")).to_have_text("The lineup is now w3 → w2 → <b>Ana</b>.")
    assert line.state.workers == ["w3", "w2", "w1"]

    worked_line(long_line(code="settled"), (0.8, 1.0, 1.3), items=15)
    page.goto("/lines/settled/speeds/")
    expect(page.locator("[data-code=w3]")).to_contain_text("cannot be told apart")

    novices = {"w1": (2, POWER)}
    worked_line(long_line(steps=4, code="new"), (0.8, 1, 1.3), 40, People, novices=novices)
    page.goto("/lines/new/speeds/")
    expect(page.locator("[data-code=w1]")).to_contain_text("w1 is still getting faster")
    expect(page.locator("[data-code=w3]")).not_to_contain_text("getting faster")


@pytest.mark.parametrize("tab", ["forecast", "speeds"])
def test_pages_need_a_supervisor_of_the_line_and_explain_a_draft(client, supervisor, tab):
    write_draft(y_line())
    url = f"/lines/line/{tab}/"
    assert client.get(url).status_code == 302
    client.force_login(supervisor)
    assert "not been published" in client.get(url).text
    supervisor.all_lines = False
    supervisor.save()
    assert client.get(url).status_code == 404
