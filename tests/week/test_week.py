"""A whole week on two lines. At many moments, every page must tell the same story."""

import random
from dataclasses import replace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from bbfloor.brigade import actions
from bbfloor.brigade.line import HandoffMode
from bbfloor.demo.pace import at_pace
from bbfloor.floor.verify import differences
from bbfloor.formats import samples
from bbfloor.lines.models import Line, Step
from bbfloor.people import tablets
from bbfloor.people.models import Worker
from bbfloor.setup import temporaries
from bbfloor.setup.edits import install
from bbfloor.shadow import tuning
from bbfloor.shifts.models import WeeklyShift
from tests.setup.admin.pages import Office, address
from tests.setup.editor.editing import Editor
from tests.support import action, crew_screen
from tests.tablet.test_presence import Device
from tests.week.factory import DAY_OFF, MINUTE, MONDAY, ZONE, Shop, at, period_of
from tests.week.pages import Pages

pytestmark = pytest.mark.slow


class Week:
    def __init__(self, client, clock, seed):
        self.client, self.clock, self.rng = client, clock, random.Random(seed)
        self.office, self.pages = Office(client), Pages(client, clock)
        self._set_up_lines()
        self._set_up_calendar()
        clock.now = at("Mon 05:30")
        self.tv, self.lamp = self.shops = [Shop(code, clock, self.rng) for code in ("tv", "lamp")]

    def post(self, path, **fields):
        self.clock.advance(1)
        answer = self.client.post(path, fields)
        assert answer.status_code == 302, answer.text

    def _set_up_lines(self):
        self.post("/settings/", time_zone=ZONE.key, learn_speeds="on", per_person_figures="on")
        self.post("/setup/sample/")
        tv = Editor(self.client, "tv")
        for step in (step for each in tv.document["subassemblies"] for step in each["steps"]):
            step["time"] = "4 min"

        self.post("/setup/blank/", name="Lamp")
        lamp = Editor(self.client, "lamp")
        steps = [{"name": name, "time": "9 min"} for name in ("Cut", "Fold", "Glue")]
        lamp["final"]["steps"] = steps[1:]
        shade = {"key": "new", "code": "shade", "feeds": lamp["final"]["key"], "steps": steps}
        lamp.document["subassemblies"].append(shade)
        lamp.document["route"].insert(0, "new")
        for editor in (tv, lamp):
            assert editor.save()["unpublished"]
            editor.press("publish")
        crew = [
            {"code": "", "name": "Ana", "speed": "0.9"},
            {"code": "", "name": "Omar", "speed": "1.2"},
        ]
        assert lamp.post("lineup", {"workers": crew, "seen": []}).status_code == 200

    def _set_up_calendar(self):
        hours = {"start": "06:00", "end": "14:00", "breaks": "10:00-10:30"}
        self.post("/shifts/new/", name="Day", days=range(5), **hours)
        shift = WeeklyShift.objects.get()
        for line, target in zip(Line.objects.order_by("-code"), (23, 21), strict=True):
            self.post(f"/shifts/targets/{line.code}/", **{f"line{line.pk}-{shift.pk}": target})
        self.post("/shifts/exceptions/", first=at(f"{DAY_OFF} 12:00").date(), change="closed")

    def press(self, shop, name, person=None, **fields):
        """As a supervisor does, on a line's page."""
        order = {"action": action(name, **fields), "person": person and person.pk}
        answer = self.client.post(f"/lines/{shop.code}/act/", order, "application/json")
        assert answer.status_code == 200, answer.text
        shop.note()

    def send(self, shop, path, **body):
        answer = self.client.post(f"/lines/{shop.code}/{path}/", body, "application/json")
        assert answer.status_code == 200, answer.text

    def until(self, moment, *working, overtime=False):
        """Time passes, with a look at the pages now and then, and one at the end."""
        end = at(moment)
        while self.clock.now < end:
            self.clock.now += MINUTE
            period = period_of(self.clock.now)
            if period == "shift" or (overtime and period == "off"):
                for shop in working:
                    shop.work_a_minute()
                if working and self.rng.random() < 0.004:
                    self.pages.check(self.rng.choice(self.shops))
        for shop in self.shops:
            self.pages.check(shop)

    def set_goal(self, shop, until, target):
        goal = {"until": at(until), "since": self.clock.now, "target": target}
        answer = self.client.put(f"/api/v1/lines/{shop.code}/goal/", goal, "application/json")
        assert answer.status_code == 200, answer.text
        self.pages.goals[shop.code] = self.clock.now, at(until)


def monday(week, tv, lamp):
    """A plain day. One line is paused for the night, and the other is left running."""
    week.until("Mon 06:00")
    for shop in week.shops:
        week.press(shop, "start")
    screen = Device(*crew_screen(tv.row, "w1", "w2", "w3"))
    week.until("Mon 10:15", tv, lamp)
    assert (screen.profile["day"]["period"], week.pages.stalls(tv)) == ("break", [])
    week.until("Mon 14:00", tv, lamp)
    week.press(lamp, "pause")
    week.send(tv, "note", text="Glue is low")
    week.until("Mon 14:40")
    assert [each["shift_ended"] for each in screen.present.values()] == [True] * 3
    week.until("Tue 06:00")
    assert [each["expired"] for each in screen.present.values()] == [True] * 3
    assert (screen.profile["notes"], week.pages.stalls(tv)) == (["Glue is low"], [])
    for worker in tv.row.workers.all():
        tablets.sign_out(worker)


def tuesday(week, tv, lamp):
    """One Ana helps out beside the other. A goal reaches across the day off."""
    week.press(lamp, "start")
    week.until("Tue 07:00", tv, lamp)
    ana = tv.person("w1")
    week.press(lamp, "join", worker=ana.code, from_line="tv")
    tv.note()
    names = [
        each["name"] for each in week.pages.get("/lines/lamp/now.json").json()["state"]["workers"]
    ]
    assert names == ["Ana (w1)", "Ana (w4)", "Omar"]
    week.until("Tue 11:00", tv, lamp)
    week.press(tv, "join", worker="w1")
    lamp.note()
    assert tv.person("w1") == ana
    week.set_goal(tv, "Thu 14:00", 36)
    week.until("Tue 14:00", tv, lamp)
    week.until("Wed 09:00")


def wednesday(week, tv, lamp):
    """On the day off, two admins change one step, each without seeing the other's change."""
    step = Step.objects.get(name="Cut")
    other = Client()
    other.force_login(week.admin)
    first, second = (x.open(address(step, "change", step.pk)) for x in (week.office, Office(other)))
    editor = Editor(week.client, "lamp")
    assert (first(name="Cut out"), second(text="Mind the blade.")) == ("", "")
    editor["shade"]["steps"][0]["time"] = "8 min"
    assert "conflict" in editor.save()
    lamp.note()
    done = lamp.brigade.line.tree["shade"].steps[0]
    assert (done.name, done.text, done.seconds) == ("Cut out", "Mind the blade.", 540)

    # A new time study changes one time, and a trial copy of the line is put away again.
    study = SimpleUploadedFile("lamp.csv", b"Subassembly,Operation,SMV\nfinal,Fold,9\nfinal,Glue,8")
    week.client.post("/api/v1/import/", {"file": study, "update": True})
    assert lamp.brigade.line.tree["final"].steps[1].seconds == 540
    Editor(week.client, "lamp").press("publish")
    lamp.note()
    tree = lamp.brigade.line.tree
    assert (tree["shade"].steps[0], tree["final"].steps[1].seconds) == (done, 480)
    assert week.client.post("/setup/lines/lamp/copy/confirm/", {"name": "Trial"}).status_code == 302
    assert week.client.post("/setup/lines/trial/archive/confirm/").url == "/setup/"
    week.until("Thu 06:00")


def thursday(week, tv, lamp):
    """Ben leaves for good, and a program gives his code to his successor. Overtime follows."""
    week.until("Thu 08:00", tv, lamp)
    ben = tv.person("w2")
    week.press(tv, "leave", worker="w2")
    assert week.office.delete(ben) == ""
    zoe = {"code": "w2", "name": "Zoe", "speed": 1.1}
    assert week.client.post("/api/v1/lines/tv/workers/", zoe, "application/json").status_code == 201
    week.press(tv, "join", worker="w2")
    week.until("Thu 14:00", tv, lamp)
    week.until("Thu 15:30", lamp, overtime=True)
    week.press(lamp, "pause")
    week.until("Fri 06:00")
    assert week.pages.trace(tv, list(tv.finished)[5]) == {"Ana", "w2 (deleted)", "Mei"}
    assert week.pages.trace(tv, list(tv.finished)[-1]) == {"Ana", "Zoe", "Mei"}


def friday(week, tv, lamp):
    """A late start, a pause, a walk-off, a temporary worker and a standstill. Then the weekend."""
    week.until("Fri 06:20", tv)
    week.press(lamp, "start")
    week.until("Fri 09:00", tv, lamp)
    week.press(tv, "pause", reason="No screws")
    week.until("Fri 09:15", lamp)
    tv.do(actions.Start())
    week.until("Fri 10:40", tv, lamp)
    assert week.pages.stalls(tv) == []
    tv.away.add("w3")
    week.until("Fri 11:30", tv, lamp)
    (title,) = week.pages.stalls(tv)
    assert title.startswith("Mei has not tapped for")
    if waiting := next((x for x in ("w2", "w1") if tv.brigade.hold_up(x)), None):
        tv.do(actions.Relieve(waiting, tv.brigade.ticket(waiting), "w3"))
    else:  # she is on the last step, where she is in nobody's way
        tv.do(actions.Leave("w3", reason="stalled"))
    tv.away.clear()
    week.send(tv, "temporary", name="Kim", last_day=at("Fri 12:00").date())
    tv.note()
    week.until("Fri 12:00", tv, lamp)
    week.press(tv, "join", worker="w3")
    week.until("Fri 12:40", tv)
    week.until("Fri 14:00", tv, lamp)
    week.until("Sun 12:00")
    temporaries.retire()
    tv.note()

    made = week.pages.get(
        "/api/v1/lines/tv/report/", **{"from": at("Fri 00:00").isoformat()}
    ).json()
    assert made["downtime"] == [{"reason": "No screws", "seconds": 900}]
    stalled = {each["name"]: each["seconds"]["stalled"] for each in made["people"]}
    assert 25 * 60 < stalled.pop("Mei") <= 50 * 60
    assert stalled == {"Ana": 0, "Kim": 0, "Zoe": 0}


def test_a_line_with_benches_tells_the_same_story_across_a_skills_last_day(admin_client, clock):
    clock.now = MONDAY.astimezone(clock.now.tzinfo)
    week = Week(admin_client, clock, seed=2)
    line = at_pace(replace(samples.pump(), handoff=HandoffMode.LEAVE), 900)[0]
    row, _ = install(line, "test")
    week.shops = [pump := Shop(row.code, clock, week.rng)]
    for code, last in (("p3", "Mon"), ("p4", "Tue")):
        given = {"skills": [{"code": "leak test", "until": str(at(f"{last} 12:00").date())}]}
        path = f"/api/v1/lines/pump/workers/{code}/"
        assert week.client.patch(path, given, "application/json").status_code == 200

    def retune():
        tuning.renew(row.pk)
        pump.note()

    week.until("Mon 06:00")
    week.press(pump, "start")
    week.until("Mon 10:00", pump)  # with no marks yet
    retune()
    week.until("Mon 14:00", pump)
    week.press(pump, "pause")
    week.until("Tue 06:00")
    week.press(pump, "start")
    assert [place.skills for place in pump.brigade.state.lineup] == [(), (), (), ("leak test",)]
    retune()
    week.until("Tue 14:00", pump)
    week.press(pump, "pause")
    week.until("Thu 06:00")
    week.press(pump, "start")
    made = len(pump.finished)
    week.until("Thu 08:00", pump)
    assert pump.brigade.shortfall.skill == "leak test"
    assert len(pump.finished) <= made + 1
    assert week.client.patch(path, {"skills": ["leak test"]}, "application/json").status_code == 200
    pump.note()
    week.until("Thu 14:00", pump)

    assert differences(row.pk) == []
    assert len(pump.finished) > made + 10 > 50
    waits = week.pages.get("/api/v1/lines/pump/report/").json()["waits"]
    assert (waits[0]["cause"], waits[0]["name"]) == ("skill", "leak test")


@pytest.mark.parametrize("seed", [1])
def test_every_page_tells_the_same_story_all_week(admin_client, admin_user, clock, seed):
    clock.now = MONDAY.astimezone(clock.now.tzinfo)
    week = Week(admin_client, clock, seed)
    week.admin = admin_user
    for day in (monday, tuesday, wednesday, thursday, friday):
        day(week, *week.shops)

    for shop in week.shops:
        assert differences(shop.row.pk) == []
        assert min(len(shop.finished) - 60, len(shop.scrapped), len(shop.starved), shop.undone) > 0
    assert len(week.pages.verdicts) >= 3
    assert sum(shop.crossed for shop in week.shops) > 0
    assert Worker.objects.filter(active=True).count() == 5
