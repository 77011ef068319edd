"""Whatever the door, the one audit log says who changed what, and holds no secret."""

import json
from datetime import date, timedelta

import pytest
from django.apps import apps
from django.contrib import admin
from django.contrib.admin.models import LogEntry
from django.db import transaction
from django.db.models import signals

from bbfloor.audit.models import Entry
from bbfloor.brigade import actions
from bbfloor.people.models import Token, Worker
from bbfloor.shifts import changes
from tests.builders import y_line
from tests.processes import Site
from tests.setup.admin.pages import Office, address
from tests.support import StoredLine
from tests.test_doors import with_cookie

LINE = "/api/v1/lines/line"

# Rows that no person sets: the log and what follows from it, caches, and Django's own.
NOT_SETTINGS = {
    *("floor", "audit", "server", "plans", "reports", "admin", "auth", "contenttypes", "sessions"),
    *("people.Link", "people.Attempt", "people.Revocation", "shadow.Prediction", "shadow.Outlook"),
    *("plant.KeptShift", "plant.ShiftForecast", "plant.Checkpoint", "plant.Unlinking"),
    *("people.Handle", "shadow.Turn", "shadow.Tuning", "setup.SentForm", "setup.Habit"),
    *("people.SignIn", "plant.Note"),  # the day's work, and gone within days
}


@pytest.fixture
def since(line):
    """Gives the entries since it was last called."""
    seen = set(Entry.objects.values_list("pk", flat=True))

    def new():
        found = list(Entry.objects.exclude(pk__in=seen).reverse())
        seen.update(each.pk for each in found)
        return [(f"{each} {each.name}", each.door, each.details) for each in found]

    return new


def send(client, method, path, **data):
    response = client.generic(method, path, json.dumps(data), content_type="application/json")
    assert response.status_code < 300, response.text
    return response


def test_every_model_that_people_set_is_watched():
    for model in apps.get_models():
        if not {model._meta.app_label, model._meta.label} & NOT_SETTINGS:
            assert signals.pre_delete.has_listeners(model), model


def test_the_api_is_a_door(line, api, since):
    admin = api("admin")
    since()
    send(admin, "PATCH", f"{LINE}/workers/w1/", pin="4711", name="Ana", speed=0.6173)
    send(admin, "PATCH", "/api/v1/site/", per_person_figures=False, name_days=30)
    line.do(actions.Leave("w2"))
    send(admin, "DELETE", f"{LINE}/workers/w2/")
    privacy = (
        "Show figures for each person: yes → no\n"
        "Days that names stay linked to history: (none) → 30"
    )
    assert since() == [
        ("token test changed worker Ana", "api", "Name: (none) → Ana\nPIN: set"),
        ("token test changed worker Ana", "api", "Speed: changed"),
        ("token test changed site settings", "api", privacy),
        ("token test deleted worker w2", "api", ""),
    ]


def test_the_pages_are_a_door(line, admin_client, since):
    admin_client.post("/setup/lines/line/pins/", {"worker": line.worker("w1").pk})
    admin_client.post("/lines/line/badges/", {"workers": [line.worker("w2").pk]})
    assert since() == [
        ("admin changed worker w1", "page", "PIN: set"),
        ("admin changed worker w2", "page", "Badge: set"),
    ]
    admin_client.post("/shifts/usual/")
    [(said, _, details), *_] = since()
    assert said == "admin added weekly shift Early"
    assert "Days: Mon, Tue, Wed, Thu, Fri" in details
    day = date.today() + timedelta(days=3)  # noqa: DTZ011
    changes.set_exceptions([line.row], None, day, day + timedelta(days=7), None)
    assert [details for _, _, details in since()] == ["No shift\nLines: line"]


def test_the_admin_is_a_door_and_keeps_no_log_of_its_own(line, admin_client, supervisor, since):
    office, step = Office(admin_client), line.row.subassemblies.first().steps.first()
    since()
    assert office.open(address(step, "change", step.pk))(seconds="12") == ""
    page = office.open(address(supervisor, "change", supervisor.pk))
    assert page(all_lines=False, lines=line.pk) == ""
    assert since() == [
        ("admin changed step A step 1", "admin", "Seconds: 10.0 → 12.0"),
        ("admin added version line, version 2", "admin", "Number: 2"),
        ("admin changed user supervisor", "admin", "All lines: yes → no"),
        ("admin changed user supervisor", "admin", "Lines added: line"),
    ]
    assert not LogEntry.objects.exists()
    history = admin_client.get(address(step, "history", step.pk), follow=True).text
    assert ("10.0 → 12.0" in history, "Lines added" in history) == (True, False)


def test_the_floor_is_a_door(line, since):
    other, (tablet, secret) = StoredLine(y_line((1,), code="other")), line.tablet("w1")
    since()
    other.do(actions.Join("w2"))
    path = f"/tablet/{tablet.pk}/language/"
    with_cookie(tablet, secret).post(path, '"de"', content_type="application/json")
    assert since() == [
        ("test changed worker w2", "floor", "Line: line → other"),
        ("tablet for w1 changed worker w1", "floor", "Language: en → de"),
    ]


def test_commands_are_a_door(tmp_path):
    site = Site(tmp_path, SUDO_USER="kim")
    site.add(y_line())
    secret = site.token()
    dump = site.run("dumpdata", "audit").stdout
    found = {(x["actor"], x["action"], x["kind"]) for x in (e["fields"] for e in json.loads(dump))}
    assert ("kim (bbfloor import_line)", "saved the draft of", "line") in found
    assert ("kim (bbfloor create_token)", "added", "API token") in found
    assert "Role: supervisor\\nAll lines: yes" in dump
    assert secret not in dump


def test_a_credential_that_goes_with_its_owner_is_entered(line, api, since):
    line.do(actions.Leave("w1"))
    api("worker", worker=line.worker("w1"))
    since()
    line.worker("w1").delete()
    assert {said for said, _, _ in since()} == {
        "unknown deleted API token test",
        "unknown deleted worker w1",
    }
    assert not Token.objects.exists()


def test_what_is_not_changed_or_is_rolled_back_leaves_no_entry(line, since):
    stale = line.worker("w1")
    stale.save()
    line.tap("w1", "w1")
    stale.name = "never stored"
    stale.save(update_fields=["language"])
    with transaction.atomic():
        Worker.objects.create(code="new")
        transaction.set_rollback(True)
    assert since() == []


def test_nobody_can_change_it_and_text_stays_text(line, admin_client):
    Worker.objects.create(code="x", name="<script>alert(1)</script>")
    entry = Entry.objects.first()
    assert "<script>alert" not in admin_client.get(address(entry, "changelist")).text
    for page in (address(entry, "add"), address(entry, "delete", entry.pk)):
        assert admin_client.post(page, {"post": "yes"}).status_code == 403


@pytest.mark.parametrize("query", ["?q=a%00", "?line__id__exact=%00", "?kind=%00", "?%00=1"])
def test_a_nul_in_any_list_is_a_bad_request(line, admin_client, query):
    for model in admin.site._registry:
        assert admin_client.get(address(model, "changelist") + query).status_code == 400
        for page in ("change", "delete", "history"):
            assert admin_client.get(address(model, page, "\0")).status_code < 500


def test_only_the_filters_on_offer_can_be_used(line, admin_client):
    for path in ("floor/event/?data__worker=w1", "people/worker/?pin_hash__startswith=p"):
        assert admin_client.get(f"/admin/{path}").status_code == 400
    for path in (f"floor/event/?line__id__exact={line.pk}", "people/worker/?line__isnull=True"):
        assert admin_client.get(f"/admin/{path}").status_code == 200
