import logging

import pytest
from prometheus_client.parser import text_string_to_metric_families

from bbfloor.logs import Formatter
from bbfloor.people import floods, secrets
from tests.floor.test_sockets import ask, socket
from tests.processes import client
from tests.support import action, token

ACTIONS = "/api/v1/lines/line/actions/"


def test_a_client_at_a_hundred_requests_a_second_is_never_refused(monkeypatch):
    clock = iter(range(10**6))
    monkeypatch.setattr(floods, "monotonic", lambda: next(clock) / 100)
    assert all(floods.admit("steady") for _ in range(10_000))


def test_a_flood_is_refused_without_harm_to_others(live, line, monkeypatch):
    monkeypatch.setattr(floods, "monotonic", lambda: 0)
    monkeypatch.setattr(floods, "BURST", 2.5)
    flooder, other = (client(f"http://127.0.0.1:{live}", token()) for _ in range(2))
    answers = [flooder.post(ACTIONS, json=action("start")) for _ in range(4)]
    assert [answer.status_code for answer in answers] == [200, 200, 200, 429]
    assert "150 requests a second" in answers[-1].json()["detail"]
    assert other.post(ACTIONS, json=action("start")).status_code == 200
    with socket(live, token()) as ws:
        assert [ask(ws, action("start"))["status"] for _ in range(4)] == [200, 200, 200, 429]


@pytest.mark.parametrize("chunked", [False, True])
def test_an_oversized_body_is_refused(live, line, chunked):
    body = b" " * 20_000
    api = client(f"http://127.0.0.1:{live}", token())
    answer = api.post(ACTIONS, content=iter([body]) if chunked else body)
    assert (answer.status_code, answer.json()["detail"]) == (413, "The body is over 16,384 bytes.")


def test_metrics_show_each_line_and_the_actions(line, api):
    api().post(ACTIONS, action("pause"), content_type="application/json")
    families = text_string_to_metric_families(api().get("/metrics").text)
    found = {(s.name, *s.labels.values()): s.value for each in families for s in each.samples}
    assert found["bbfloor_line_seq", "line"] == line.state.seq
    assert found["bbfloor_action_seconds_count", "200"] >= 1


def test_logs_hold_no_token_or_password():
    text = f"/first-admin/{secrets.new_token()}/ redis://:hunter2@redis:6379"
    record = logging.makeLogRecord({"msg": text})
    assert Formatter().format(record) == "/first-admin/***/ redis://:***@redis:6379"
