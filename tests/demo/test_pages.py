import re

import pytest
from playwright.sync_api import expect

from bbfloor.demo import benches, views
from bbfloor.floor.hub import hub
from bbfloor.floor.publishing import in_force
from bbfloor.people.models import User
from tests.waiting import eventually


def test_the_demos_pages_do_not_exist_on_a_real_site(line, client, admin_client):
    User.objects.create_superuser(views.USERNAME)
    assert client.get(views.sign_in_path()).status_code == 404
    assert admin_client.get("/demo/").status_code == 404


@pytest.fixture
def demo(settings, line):
    settings.SCRATCH = True
    User.objects.create_superuser(views.USERNAME)


def test_only_the_printed_link_signs_in(demo, client):
    assert client.get("/demo/sign-in/guess/").status_code == 404


def test_the_guide_shows_the_gain_of_leaving_items_ready_and_switches_to_it(demo, admin_client):
    row = benches.add_line("test")
    gain = re.search(r"Leaving items ready gains (\d+)%", admin_client.get("/demo/").text)
    assert int(gain[1]) >= 10
    assert admin_client.post("/demo/handoff/", {"handoff": "leave"}).url == "/lines/pump/"
    assert (in_force(row).handoff, len(in_force(row).workers)) == ("leave", 4)
    assert "Let workers meet" in admin_client.get("/demo/").text


def test_a_visitor_is_a_worker_while_the_tablet_is_open(visit, demo, line):
    page = visit(views.sign_in_path())
    page.get_by_role("link", name=re.compile("take over")).click()
    with page.expect_popup() as popup:
        page.get_by_role("button", name="Take over w1").click()
    popup.value.locator("#answer[aria-disabled=false]").click()
    expect(popup.value.locator("#screen")).to_have_attribute("data-kind", "go_forward")
    assert hub.workers_online(line.pk) == {"w1"}
    popup.value.close()
    eventually(lambda: not hub.workers_online(line.pk))
