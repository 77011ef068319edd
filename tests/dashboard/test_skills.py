"""The supervisors' grid of workers and skills."""

import pytest
from django.test import Client
from playwright.sync_api import expect

from bbfloor.audit.models import Entry
from bbfloor.dashboard import skills
from bbfloor.lines.models import Step
from bbfloor.people.models import Worker
from tests.builders import y_line
from tests.setup.admin.pages import controls
from tests.setup.skilled import DAY, UNABLE, logged_skills, skilled_line, stored_skills
from tests.support import StoredLine
from tests.test_every_page import Inspector

URL = "/lines/line/skills/"


@pytest.fixture
def line(db):
    return StoredLine(skilled_line())


class Page:
    """As a supervisor has it open."""

    def __init__(self, user, url=URL):
        self.client, self.url = Client(), url
        self.client.force_login(user)
        self.response = self.client.get(url)

    def save(self, changes):
        """By the labels of the fields. Returns the text of the page that follows."""
        names = {x.label: x.name for x in self.response.context["grid"]}
        sent = controls(self.response) | {names[label]: x for label, x in changes.items()}
        sent = {name: value for name, value in sent.items() if value is not False}
        self.response = self.client.post(self.url, sent, follow=True)
        return self.response.text


def test_the_tab_is_only_on_a_line_that_needs_a_skill(line, supervisor):
    StoredLine(y_line(code="plain"))
    assert URL in Page(supervisor, "/lines/line/manage/").response.text
    assert "/skills/" not in Page(supervisor, "/lines/plain/manage/").response.text
    assert "No step of this line needs" in Page(supervisor, "/lines/plain/skills/").response.text


def test_a_supervisor_changes_skills_and_the_floor_follows(line, supervisor):
    Worker.objects.filter(code="w1").update(skills={"solder": None, "weld": None})
    text = Page(supervisor).save({"w1: solder": False, "w2: last day of test": ""})
    assert stored_skills(line) == [{"weld": None}, {"test": None}]
    assert logged_skills(line) == [(), ("test",)]
    assert UNABLE in text
    entry = Entry.objects.filter(kind="worker", name="w1").first()
    assert (entry.actor, entry.details) == ("supervisor", "Skills, solder: yes → (none)")


def test_two_open_pages_do_not_overwrite_each_other(line, supervisor):
    first, second, third = (Page(supervisor) for _ in range(3))
    first.save({"w1: test": "on", "w2: last day of test": "2998-01-01"})
    second.save({"w2: solder": "on"})
    both = [{"solder": None, "test": None}, {"solder": None, "test": "2998-01-01"}]
    assert stored_skills(line) == both
    text = third.save({"w2: last day of test": "2997-01-01", "w1: solder": False})
    assert "Someone else has changed “w2: last day of test” to “2998-01-01”" in text
    assert stored_skills(line) == both
    third.save({})
    assert stored_skills(line) == [{"test": None}, {"solder": None, "test": "2997-01-01"}]


def test_what_cannot_be_saved_is_said_and_stays_typed(line, supervisor):
    extra = Worker.objects.create(line=line.row, code="w3")
    page, before = Page(supervisor), stored_skills(line)
    assert "Tick the skill" in page.save({"w1: last day of test": DAY})
    assert "year-month-day" in page.save({"w1: test": "on", "w1: last day of test": "1/2/2027"})
    extra.delete()
    assert "no longer on this line" in page.save({"w3: test": "on", "w1: last day of test": DAY})
    assert page.client.post(URL).status_code == 400
    assert stored_skills(line) == before[:2]
    page.save({})
    assert stored_skills(line)[0] == {"solder": None, "test": DAY}


def test_it_says_who_covers_each_skill(clock, supervisor):
    clock.set("2026-01-05T12:00")
    crew = (
        {"solder": "2026-01-04", "test": "2026-01-19"},
        {"solder": "2026-01-05", "test": "2026-01-20"},
    )
    line = StoredLine(skilled_line(*crew))
    Worker.objects.create(line=line.row, code="a", skills={"solder": None})
    Worker.objects.create(line=line.row, code="b", skills={"solder": None}, active=False)
    Step.objects.filter(name="Press").update(extras={"skill": "press"})
    response = Page(supervisor).response
    assert response.context["columns"] == [
        skills.Column("solder", "Join", True, ["w2"], ["a"], ["w2"]),
        skills.Column("test", "Check", True, ["w1", "w2"], [], ["w1"]),
        skills.Column("press", "Press", False, [], [], []),
    ]
    states = {
        name: [x.state for x in cells[:2]] for _, name, cells in response.context["grid"].rows
    }
    assert list(states.items()) == [
        ("w1", ["expired", "soon"]),
        ("w2", ["soon", ""]),
        ("a", ["", ""]),
    ]
    assert response.text.count("Only one person") == 1


def test_a_large_grid_has_pages(line, supervisor, monkeypatch):
    monkeypatch.setattr(skills, "MOST_CELLS", 2)
    page = Page(supervisor, f"{URL}?page=2")
    assert "w1: test" not in page.response.text
    page.save({"w2: solder": "on"})
    assert stored_skills(line) == [{"solder": None}, {"solder": None, "test": DAY}]


def test_in_a_browser(visit, supervisor):
    line = StoredLine(skilled_line({"solder": "2001-01-01"}, {"test": None}, {}))
    Worker.objects.filter(code="w3").update(name="<b>Zoë</b>")
    inspector = Inspector(visit)
    page = inspector.open(user=supervisor)
    inspector.go(page, URL)
    inspector.check(page, "skills")
    page.get_by_label("w2: solder").check()
    page.get_by_label("w2: last day of solder").fill(DAY)
    page.get_by_role("button", name="Save skills").click()
    expect(page.get_by_text("The skills are saved")).to_be_visible()
    expect(page.get_by_role("rowheader", name="<b>Zoë</b>")).to_be_visible()
    assert stored_skills(line)[1] == {"solder": DAY, "test": None}
    assert not inspector.faults, "\n".join(inspector.faults)
