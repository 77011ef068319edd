import json
import threading
from concurrent.futures import wait

import pytest
from websockets.exceptions import ConnectionClosed, InvalidStatus
from websockets.sync.client import connect

from bbfloor.brigade import actions
from bbfloor.floor import sockets, threads
from bbfloor.floor.hub import hub
from bbfloor.people import tablets
from bbfloor.people.callers import tablet_cookie
from tests.builders import y_line
from tests.support import StoredLine, action, token
from tests.waiting import eventually


def socket(port, secret=None, path="line/", **headers):
    if secret:
        headers["Authorization"] = f"Bearer {secret}"
    url = f"ws://127.0.0.1:{port}/ws/lines/{path}"
    return connect(url, additional_headers=headers, proxy=None)


def receive(ws, kind="state"):
    while (message := json.loads(ws.recv(20)))["type"] != kind:
        pass
    return message


def ask(ws, request):
    ws.send(request if isinstance(request, str | bytes) else json.dumps(request))
    return receive(ws, "answer")


def test_a_tap_reaches_the_teammate_and_equals_a_fresh_fetch(live, line, api):
    with (
        socket(live, line.tablet("w1")[1]) as first,
        socket(live, line.tablet("w2")[1]) as second,
        socket(live, token()) as supervisor,
    ):
        ticket = receive(first)["member"]["instruction"]["ticket"]
        receive(second), receive(supervisor)
        answer = ask(first, action("take", ticket=ticket))
        pushed = receive(second)
        assert (answer["status"], pushed["seq"]) == (200, answer["seq"])
        assert pushed["member"]["instruction"]["other"] == "w1"
        assert "speed" not in json.dumps(pushed)
        assert receive(supervisor) == api().get("/api/v1/lines/line/state/").json()


def test_a_lost_push_is_made_good(live, line, monkeypatch):
    with socket(live, token()) as ws:
        receive(ws)
        monkeypatch.setattr(hub, "push", lambda loaded: None)
        seq = line.do(actions.Pause())
        assert receive(ws)["seq"] == receive(ws, "heartbeat")["seq"] == seq


@pytest.mark.parametrize("message", ["", "[", "[" * 10_000, "7", "x" * 20_000, b"\xff"], ids=len)
def test_a_malformed_message_is_refused_and_the_socket_lives(live, line, message):
    with socket(live, token()) as ws:
        assert ask(ws, message)["code"] == "invalid"
        assert ask(ws, action("pause"))["status"] == 200


def test_a_handshake_that_waits_too_long_is_dropped_from_the_queue(live, line, monkeypatch):
    admitted, free = [], threading.Event()
    monkeypatch.setattr(sockets, "HANDSHAKE_SECONDS", 0.2)
    monkeypatch.setattr(sockets, "_admit", lambda *args: admitted.append(args))
    busy = [threads._readers.submit(free.wait, 20) for _ in range(2)]
    with pytest.raises(InvalidStatus), socket(live, token()):
        pass
    free.set()
    wait([*busy, threads._readers.submit(int)])
    assert admitted == []


def test_revoking_a_tablet_closes_its_socket(live, line):
    tablet, secret = line.tablet("w1")
    with socket(live, secret) as ws:
        receive(ws)
        tablets.revoke(tablet)
        with pytest.raises(ConnectionClosed) as closed:
            receive(ws)
    assert closed.value.rcvd.code == 4401


def test_a_connected_tablet_is_noted_as_seen(live, line, monkeypatch):
    monkeypatch.setattr("bbfloor.floor.hub.SEEN_SECONDS", 0)
    (tablet, secret), _ = line.tablet("w1"), line.tablet("w2")
    with socket(live, secret):
        assert eventually(lambda: list(line.row.tablets.exclude(seen_at=None))) == [tablet]


def test_signing_in_elsewhere_signs_the_old_tablet_out(live, line):
    with socket(live, line.tablet("w1")[1]) as ws:
        assert receive(ws)["worker"] == "w1"
        line.tablet("w1")
        assert receive(ws)["worker"] is None
        assert ask(ws, action("leave", worker="w1"))["status"] == 403


def test_only_the_right_credentials_open_a_socket(live, line):
    StoredLine(y_line(code="other"))
    tablet, secret = line.tablet("w1")
    cookie, path = f"{tablet_cookie(tablet.pk)}={secret}", f"line/?tablet={tablet.pk}"
    for refused in (
        {},
        {"secret": "wrong"},
        {"secret": secret, "path": "other/"},
        {"secret": token(), "path": "unknown/"},
        {"secret": token(), "path": "line/more/"},
        {"path": path, "Cookie": cookie},
        {"path": path, "Cookie": cookie, "Origin": "http://elsewhere.test"},
    ):
        with pytest.raises(InvalidStatus, match="403"), socket(live, **refused):
            pass
    with socket(live, path=path, Cookie=cookie, Origin=f"http://127.0.0.1:{live}") as ws:
        assert receive(ws)["worker"] == "w1"
