"""What each page says of a line, held against the other pages and against the plain count."""

from datetime import datetime, time, timedelta

import pytest
from django.test import Client

from bbfloor.people.callers import DISPLAY_COOKIE
from bbfloor.shadow import tasks
from tests.dashboard.wall.support import paired_display
from tests.week.factory import MINUTE, SHIFT, ZONE, at, minutes, period_of

TICK = timedelta.resolution
VERDICTS = {
    "no_target": "",
    "met": "Target met",
    "on_course": "On course",
    "at_risk": "At risk",
    "short": "Falling short",
    "on_pace": "On pace",
    "behind": "{} behind",
}


class Pages:
    def __init__(self, client, clock):
        self.client, self.clock, self.wall = client, clock, Client()
        self.wall.cookies[DISPLAY_COOKIE] = paired_display()[1]
        self.goals, self.verdicts = {}, set()

    def get(self, path, **query):
        answer = self.client.get(path, query)
        assert answer.status_code == 200, path
        return answer

    def check(self, shop):
        tasks.predict(shop.row.pk)
        tasks.forecast(shop.row.pk)
        live = self.get(f"/lines/{shop.code}/live.json").json()
        forecast = self.get(f"/lines/{shop.code}/forecast/latest/").json()["forecast"]
        standing = self._standing(shop)
        self._counts(shop, live, forecast, standing)
        self._rate(shop, live["output"])
        if not shop.brigade.shortfall:
            self._forecast(shop, forecast)
        self._report(shop, at("Mon 00:00"))
        for item in {
            *list(shop.finished)[-1:],
            *shop.rng.sample(list(shop.finished), min(len(shop.finished), 2)),
        }:
            self.trace(shop, item)

    def _standing(self, shop):
        plant, wall = self.get("/lines.json").json(), self.wall.get("/wall/lines.json").json()
        ours, theirs = ({x["code"]: x for x in each["lines"]}[shop.code] for each in (plant, wall))
        assert (ours["standing"], ours["state"]) == (theirs["standing"], theirs["state"])
        return ours["standing"]

    def _counts(self, shop, live, forecast, standing):
        now = self.clock.now
        today = now.astimezone(ZONE).date()
        since, until = self.goals.get(shop.code, (now, now))
        has_goal, in_shift = now < until, period_of(now) != "off"
        if not has_goal:
            since = datetime.combine(today, SHIFT[0] if in_shift else time(), ZONE)
        made = shop.made(since, now + TICK)
        assert standing["made"] == self._report(shop, since)["completed"] == made
        state = self.get(f"/lines/{shop.code}/now.json").json()["state"]
        assert state["completed"] == len(shop.finished)
        if not (has_goal or in_shift):
            assert (live["shift"], standing["verdict"]) == (None, "")
            assert state["completed"] - live["before_today"] == made
            return
        shift = live["shift"]
        assert shift["made"] == forecast["made"] == made
        assert shift["starvations"] == sum(moment >= since for moment in shop.starved)
        assert shift["target"] == standing["target"] == forecast["horizon"]["target"]
        if shop.brigade.shortfall:
            assert (shift["expected"], standing["expected"], forecast["items"]) == (None,) * 3
        else:
            assert shift["expected"]["p50"] == standing["expected"] == forecast["items"]["p50"]
        assert standing["verdict"] == VERDICTS[shift["standing"]].format((shift["due"] or 0) - made)
        self.verdicts.add(shift["standing"])

    def _rate(self, shop, output):
        if not output["finished"]:
            return
        first = sorted(shop.finished.values())[-output["finished"][-1] - 1]
        assert output["seconds"][-1] == shop.worked(first, self.clock.now)[None]
        if output["finished"][-1] >= 10:
            same_time = self._report(shop, first + TICK)
            assert output["items_per_hour"] == pytest.approx(same_time["items_per_hour"], rel=0.15)

    def _forecast(self, shop, forecast):
        """No more than the crew could do in the hours that are open, with the items in hand."""
        now, brigade = self.clock.now, shop.brigade
        until = datetime.fromisoformat(forecast["horizon"]["until"])
        open_seconds = 60 * sum(period_of(each) == "shift" for each in minutes(now, until))
        last_change, running, _ = shop.changes[-1]
        if not open_seconds and running and now - last_change <= 120 * MINUTE:
            return  # it may be overtime
        fits = open_seconds * sum(each.speed for each in brigade.lineup) / brigade.line.route.work
        more = forecast["items"]["p50"] - forecast["made"]
        assert 0.5 * fits - 2 <= more <= 1.15 * fits + len(brigade.lineup)

    def _report(self, shop, since):
        report = self.get(
            f"/api/v1/lines/{shop.code}/report/", **{"from": since.isoformat()}
        ).json()
        assert report["completed"] == shop.made(since, self.clock.now + TICK)
        assert report["scrapped"] == sum(moment >= since for moment in shop.scrapped)
        assert report["starvations"] == sum(moment >= since for moment in shop.starved)
        seconds = {None: report["run_seconds"]} | {
            each["identity"]: sum(
                each["seconds"][x] for x in ("working", "walking", "waiting", "stalled")
            )
            for each in report["people"]
        }
        worked = shop.worked(since.replace(microsecond=0), self.clock.now)
        assert {who: round(each) for who, each in seconds.items() if round(each)} == worked
        for shift in report["shifts"]:
            start, end = (datetime.fromisoformat(shift[x]) for x in ("start", "end"))
            assert shift["completed"] == shop.made(start, end)
        return report

    def stalls(self, shop):
        """The titles of the alerts about them. Live, the plant's page and the wall agree."""
        alerts = self.get(f"/lines/{shop.code}/advice.json").json()["alerts"]
        found = [
            each["title"] for each in alerts if each["kind"] in ("stall", "standstill", "absent")
        ]
        words = [self.get(f"/lines/{shop.code}/status.json").json()["text"]]
        for page in (self.get("/lines.json"), self.wall.get("/wall/lines.json")):
            words += [x["state"]["text"] for x in page.json()["lines"] if x["code"] == shop.code]
        assert [each == "Stalled" for each in words] == [bool(found)] * 3
        return found

    def trace(self, shop, item):
        """Returns the names of those who worked on it."""
        trace = self.get(f"/lines/{shop.code}/trace/", id=item).context["trace"]
        steps = [x for x in trace.history if x.type == "step_done" and not x.undone_at]
        assert (trace.fate, steps[-1].at) == ("completed", shop.finished[item])
        assert {x.worker_identity for x in steps} == {x.identity for x in shop.hands[item]}
        return {x.worker_name for x in steps}
