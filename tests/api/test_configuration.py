import json

import pytest

from bbfloor.floor.verify import differences
from bbfloor.formats.linefile import to_data
from bbfloor.lines.models import Line, Step
from bbfloor.people import callers, tablets
from bbfloor.people.models import Token
from tests.builders import y_line

LINE = "/api/v1/lines/line/"


@pytest.fixture
def send(api):
    client = api("admin")

    def send(method, url, body=None):
        text = body if isinstance(body, str) else json.dumps(body or {})
        return client.generic(method, url, text, "application/json")

    return send


def test_a_line_file_goes_in_and_comes_back(send):
    data = to_data(y_line(name="Stool"))
    made = send("POST", "/api/v1/lines/", data)
    listed = {"code": "line", "name": "Stool", "version": 1, "next_version": None, "running": False}
    assert (made.status_code, made.json()) == (201, {"line": listed, "notes": []})
    assert send("GET", "/api/v1/lines/").json() == [listed]
    assert send("GET", LINE).json() == data
    assert send("POST", "/api/v1/lines/", data).json()["code"] == "line_exists"
    assert send("DELETE", LINE).status_code == 204
    assert not Line.objects.exists()


def test_a_new_shape_waits_for_the_items_in_progress(send, line):
    line.tap("w1")
    Step.objects.update(seconds=1)
    answer = send("PUT", LINE, {**to_data(y_line()), "route": ["B", "A", "C"]}).json()
    assert (answer["line"]["version"], answer["line"]["next_version"]) == (1, 2)
    assert "draft was replaced" in answer["notes"][0]
    assert "finishes them" in answer["notes"][1]
    assert send("GET", LINE).json()["route"] == ["A", "B", "C"]
    versions = send("GET", f"{LINE}versions/").json()
    assert [(v["number"], v["created_by"]) for v in versions] == [(2, "token test"), (1, "test")]
    assert send("GET", f"{LINE}versions/2/").json()["route"] == ["B", "A", "C"]
    assert send("DELETE", LINE).json()["code"] == "line_used"
    assert differences(line.pk) == []


@pytest.mark.parametrize(
    ("body", "problem"),
    [
        ({**to_data(y_line()), "route": ["C", "A", "B"]}, "route: 'A' must come before 'C'"),
        ({**to_data(y_line()), "workers": [{"code": "w", "speed": 0}]}, "worker 'w': speed"),
        ({**to_data(y_line()), "code": "other"}, "the body says 'other'"),
        ('{"format": 1, "code": "line", "code": "b"}', "more than once"),
        ('{"format": 1,', "line 1, column"),
        ("[]", "keys with values"),
        ("", "empty"),
    ],
)
def test_a_bad_line_file_names_place_and_cause_and_changes_nothing(send, line, body, problem):
    seq, answer = line.state.seq, send("PUT", LINE, body)
    assert answer.status_code == 400
    assert problem in answer.json()["detail"]
    assert (send("GET", LINE).json(), line.state.seq) == (to_data(y_line()), seq)


def test_workers_are_made_changed_and_deleted(send, line):
    made = send("POST", f"{LINE}workers/", {"code": "a/1", "name": "Ana", "pin": "0042"}).json()
    assert (made["has_pin"], made["has_badge"], made["rank"]) == (True, False, None)
    assert "pin" not in made
    assert tablets.worker_by_pin(line.tablet()[0], "a/1", "0042").name == "Ana"
    changed = send("PATCH", f"{LINE}workers/a/1/", {"code": "ana", "pin": None}).json()
    assert (changed["code"], changed["has_pin"]) == ("ana", False)
    assert send("DELETE", f"{LINE}workers/ana/").status_code == 204
    assert [w["rank"] for w in send("GET", f"{LINE}workers/").json()] == [0, 1, 2]

    assert send("PATCH", f"{LINE}workers/w1/", {"speed": 0.6}).json()["speed"] == 0.6
    assert line.row.events.last().type == "speed_changed"


@pytest.mark.parametrize(
    ("method", "path", "body", "status", "problem"),
    [
        ("POST", "", {"code": "w1"}, 400, "already exists"),
        ("POST", "", {"code": "x", "pin": "1"}, 400, "pin: A PIN is 4 to 8 digits"),
        ("POST", "", "[1]", 400, "Expected a dictionary"),
        ("PATCH", "w1/", {"name": "x", "speed": -1}, 400, "speed must be"),
        ("PATCH", "w1/", {"speed": "NaN"}, 400, "speed"),
        ("PATCH", "w1/", {"sped": 2}, 400, "sped: No such field"),
        ("PATCH", "w1/", {"colour": "red;x"}, 400, "colour: "),
        ("PATCH", "w1/", {"code": "new"}, 409, "is fixed"),
        ("PATCH", "w1/", {"active": False}, 409, "leave it first"),
        ("DELETE", "w1/", None, 409, "leave it first"),
        ("GET", "%00/", None, 404, "no worker"),
    ],
)
def test_a_bad_change_to_a_worker_changes_nothing(send, line, method, path, body, status, problem):
    before = send("GET", f"{LINE}workers/").json()
    answer = send(method, f"{LINE}workers/{path}", body)
    assert answer.status_code == status
    assert problem in answer.json()["detail"]
    assert "__all__" not in answer.json()["detail"]
    assert send("GET", f"{LINE}workers/").json() == before


def test_a_tablet_is_paired_by_its_code_and_revoked(send, line):
    url = f"{LINE}tablets/{send('POST', f'{LINE}tablets/', {'name': 'One'}).json()['id']}/"
    _, secret = tablets.pair(send("POST", f"{url}pairing/").json()["code"], "here")
    assert send("PATCH", url, {"name": "Two"}).json()["paired"] is True
    assert callers.of_secret(secret).name == "tablet Two"
    assert send("POST", f"{url}revoke/").json()["paired"] is False
    assert callers.of_secret(secret) is None


def test_reasons_are_kept_in_a_list(send):
    reason = {"kind": "scrap", "code": "warped", "text": "Warped"}
    url = f"/api/v1/reasons/{send('POST', '/api/v1/reasons/', reason).json()['id']}/"
    assert send("POST", "/api/v1/reasons/", reason).status_code == 400
    assert send("PATCH", url, {"active": False}).json()["active"] is False
    assert "warped" in [each["code"] for each in send("GET", "/api/v1/reasons/").json()]


@pytest.mark.parametrize("url", ["/api/v1/lines/", "/api/v1/reasons/", LINE, f"{LINE}workers/"])
def test_a_supervisor_reads_and_only_an_admin_changes(api, client, line, url):
    assert api().get(url).status_code == 200
    assert api().post(url).status_code == api().delete(url).status_code == 403
    assert api("worker", worker=line.worker("w1")).get(url).status_code == 403
    assert client.get(url).status_code == 401


def test_a_supervisor_sees_only_their_lines(api, line):
    limited = api(all_lines=False)
    assert limited.get("/api/v1/lines/").json() == []
    for path in ("", "versions/", "versions/1/", "workers/", "workers/w1/", "tablets/"):
        assert limited.get(LINE + path).status_code == 404
    Token.objects.get().lines.add(line.row)
    assert limited.get(f"{LINE}tablets/").status_code == 200


def test_the_routes_are_in_the_schema(api):
    paths = api().get("/api/v1/schema/?format=json").json()["paths"]
    assert {"200", "400", "409"} <= paths["/api/v1/lines/{code}/"]["put"]["responses"].keys()
    assert "post" in paths["/api/v1/lines/{code}/tablets/{id}/pairing/"]
