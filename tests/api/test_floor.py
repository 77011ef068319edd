import pytest
from django.test import Client

from bbfloor.lines.models import Reason
from bbfloor.people.models import Token
from bbfloor.shadow import predictions
from tests.support import action

LINE = "/api/v1/lines/line"


def post(client, body):
    return client.post(f"{LINE}/actions/", body, content_type="application/json")


def test_state_holds_the_promised_fields(line, api):
    line.tap("w1", "w1", "w1")
    state = api().get(f"{LINE}/state/").json()
    assert (state["seq"], state["completed"], state["starvations"]) == (line.state.seq, 0, 0)
    assert {code: [(p["label"], p["item"]) for p in v] for code, v in state["buffers"].items()} == {
        "A": [("1-A", 1)],
        "B": [],
    }
    told = state["workers"][0]["instruction"]
    promised = [told[key] for key in ("kind", "answer", "item", "subassembly", "step")]
    assert promised == ["go_forward", "done", 1, "B", 2]
    assert told["leave"]["label"] == "1-B"


def test_the_same_id_gets_the_same_answer_and_an_old_ticket_a_conflict(line, api):
    client, take = api(), action("take", worker="w1", ticket=line.brigade.ticket("w1"))
    first, again = post(client, take), post(client, take)
    assert (first.status_code, first.json()) == (again.status_code, again.json())
    assert first.json()["seq"] == line.state.seq
    late = post(client, {**take, "id": "another"})
    assert (late.status_code, late.json()["code"]) == (409, "outdated_ticket")


@pytest.mark.parametrize(
    ("body", "detail"),
    [
        ("[1]", "a JSON object"),
        ("{", "not JSON"),
        ("[" * 100_000, "not JSON"),
        ({"action": "pause"}, "`id`"),
        ({"id": "\x00", "action": "pause"}, "`id`"),
        (action("publish"), "`action` must be one of"),
        ({"id": "x", "action": []}, "`action` must be one of"),
        (action("done", worker="w1"), "missing required field `ticket`"),
        (action("leave", worker="w1", at_handof=True), "no field 'at_handof'"),
        (action("join", worker="w1", rank="first"), "`$.rank`"),
        (action("scrap", worker="w1", reason="x" * 201), "the limit is 200"),
        (action("lineup", workers=["w\x00"]), "U+0000"),
    ],
    ids=range(12),
)
def test_a_malformed_action_is_named_and_changes_nothing(line, api, body, detail):
    seq, response = line.state.seq, post(api(), body)
    assert (response.status_code, line.state.seq) == (400, seq)
    assert detail in response.json()["detail"]


def test_a_reasons_code_is_logged_as_its_text(line, api):
    Reason.objects.create(kind="scrap", code="crack", text="Cracked panel")
    line.tap("w1")
    post(api(), action("scrap", worker="w1", reason="crack"))
    assert line.row.events.last().data["reason"] == "Cracked panel"


def test_events_page_in_order_without_gaps(line, api):
    line.tap("w1", "w1", "w1")
    client, url, seen = api(), f"{LINE}/events/?after=1&limit=3", []
    while url:
        page = client.get(url).json()
        seen, url = seen + page["results"], page["next"]
    assert [event["seq"] for event in seen] == list(range(2, line.state.seq + 1))
    assert seen[-1]["type"] == "part_made"
    assert "after" in client.get(f"{LINE}/events/?after=x").json()["detail"]


def test_the_prediction_is_not_found_until_the_first(line, api):
    assert api().get(f"{LINE}/prediction/").status_code == 404
    predictions.store(line.pk, predictions.compute(line.pk))
    found = api().get(f"{LINE}/prediction/").json()
    assert (found["seq"], found["balance_point"]) == (line.state.seq, pytest.approx([20, 60]))


def test_a_tablet_acts_for_its_own_worker_only(line):
    tablet = Client(headers={"Authorization": f"Bearer {line.tablet('w1')[1]}"})
    assert post(tablet, action("take", ticket=line.brigade.ticket("w1"))).status_code == 200
    for forbidden in (action("leave", worker="w2"), action("pause"), action("join", rank=0)):
        assert post(tablet, forbidden).status_code == 403
    assert tablet.get(f"{LINE}/events/").status_code == 403
    assert b"speed" not in tablet.get(f"{LINE}/state/").content


def test_a_token_limited_to_other_lines_finds_nothing(line, api):
    client = api(all_lines=False)
    assert post(client, action("pause")).status_code == 404
    Token.objects.get().lines.add(line.row)
    assert post(client, action("pause")).status_code == 200


def test_a_session_needs_its_csrf_token(line, supervisor):
    client = Client(enforce_csrf_checks=True)
    client.force_login(supervisor)
    assert client.get(f"{LINE}/state/").status_code == 200
    assert post(client, action("pause")).status_code == 403


def test_the_browsable_page_lists_the_routes(visit, supervisor):
    from playwright.sync_api import expect

    page = visit("/api/v1/", user=supervisor)
    expect(page.get_by_text("/api/v1/lines/{code}/actions/")).to_be_visible()
