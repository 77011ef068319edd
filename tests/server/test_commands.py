import json
from io import StringIO
from pathlib import Path
from types import SimpleNamespace

import pytest
from django.core.management import CommandError, call_command

from bbfloor.floor.models import Item
from bbfloor.formats.linefile import from_data, to_data
from bbfloor.formats.samples import television
from bbfloor.lines.models import Line
from bbfloor.people import callers
from bbfloor.server import serving
from tests.builders import y_line

CASES = Path(__file__).parent.parent / "cases"


def run(*args):
    output = StringIO()
    call_command(*map(str, args), stdout=output, stderr=StringIO())
    return output.getvalue()


@pytest.fixture
def saved(tmp_path):
    def save(data):
        (tmp_path / "line.json").write_text(json.dumps(data))
        return tmp_path / "line.json"

    return save


@pytest.mark.parametrize("path", sorted(CASES.glob("simulate/*.json")), ids=lambda p: p.stem)
def test_simulate_prints_each_worked_case(path, saved):
    case = json.loads(path.read_text())
    args = ["--items", case["items"], "--json"]
    if case["positions"]:
        args += ["--positions", ",".join(map(str, case["positions"]))]
    if case["spares"]:
        args += ["--spares", ",".join(f"{code}={n}" for code, n in case["spares"].items())]
    found, expected = json.loads(run("simulate", saved(case["line"]), *args)), case["expect"]
    near = 1e-6 * from_data(case["line"]).route.work
    for ours, theirs in zip(found["handoffs"], expected.pop("handoffs"), strict=True):
        assert ours == pytest.approx(theirs, abs=near)
    for key, value in expected.items():
        assert found[key] == pytest.approx(value, abs=near), key


def test_simulate_follows_benches_and_gives_the_limit(saved):
    case = json.loads((CASES / "stations/whole.json").read_text())
    found = json.loads(run("simulate", saved(case["line"]), "--items", case["items"], "--json"))
    assert found["completions"] == pytest.approx(case["expect"]["completions"], abs=1e-6)
    assert found["limit_per_hour"] == pytest.approx(3600 * 3.1 / 204)
    leaving = saved(case["line"] | {"handoff": "leave"})
    assert "Left ready from" in run("simulate", leaving)
    made = json.loads(run("forecast", leaving, "--runs", 20, "--json"))["items"]["mean"]
    assert made / 8 > 1.1 * found["uneven_per_hour"]


def test_a_skill_that_has_ended_does_not_count(saved):
    steps = [{"name": "Solder", "seconds": 5, "skill": "solder"}]
    workers = [{"code": "w1", "skills": [{"code": "solder", "until": "2020-01-31"}]}]
    line = {"format": 1, "code": "a", "subassemblies": [{"code": "A", "steps": steps}]}
    with pytest.raises(CommandError, match="Nobody in the lineup has the skill “solder”"):
        run("simulate", saved(line | {"workers": workers}))
    assert "Limit" in run("simulate", saved(line), "--speeds", "1,2")


def test_route_prints_the_worked_case(saved):
    case = json.loads((CASES / "route/floor-10.json").read_text())
    for method, metres in case["expect"].items():
        found = json.loads(run("route", saved(case["line"]), "--method", method, "--json"))
        assert (found["metres"], found["proven_optimal"]) == (metres, True)


def test_a_forecast_is_the_same_for_the_same_seed(saved):
    args = ("forecast", saved(to_data(y_line())), "--hours", 1, "--runs", 50, "--seed", 7, "--json")
    assert run(*args) == run(*args)
    assert 85 < json.loads(run(*args))["items"]["mean"] <= 90


def test_without_json_the_answer_is_in_words(saved):
    assert "20.0, 60.0 of 120 s" in run("simulate", saved(to_data(y_line())))
    assert "never settles" in run("simulate", saved(to_data(y_line())), "--speeds", "3,2,1")


@pytest.mark.parametrize(
    ("args", "message"),
    [
        (("simulate", "--positions", "1,x"), "'1,x' must be numbers"),
        (("simulate", "--positions", "5"), "1 given for 3 workers"),
        (("simulate", "--spares", "A"), "'A' must be BUFFER=COUNT"),
        (("simulate", "--spares", "X=1"), "'X' is an unknown buffer"),
        (("simulate", "--items", "0"), "items must be"),
        (("simulate", "--speeds", "1,nan"), "worker 'w2': speed"),
        (("route", "--seconds", "nan"), "--seconds must be"),
        (("forecast", "--cv", "-1"), "cv must be"),
    ],
)
def test_bad_options_are_named(args, message, saved):
    with pytest.raises(CommandError, match=message):
        run(args[0], saved(to_data(y_line())), *args[1:])


def test_a_stored_line_exports_as_it_was_imported(db, saved):
    run("import_line", saved(to_data(television())))
    assert from_data(json.loads(run("export_line", "tv"))) == television()


def test_a_bad_file_stores_nothing(db, saved):
    with pytest.raises(CommandError, match="route: 'B' is missing"):
        run("import_line", saved({**to_data(y_line()), "route": ["A", "C"]}))
    assert not Line.objects.exists()


def test_a_token_is_the_last_line_and_can_be_limited(line):
    secret = run("create_token", "erp", "--role", "supervisor", "--line", "line").splitlines()[-1]
    assert callers.of_secret(secret) == callers.Caller("token erp", "supervisor", {line.pk})
    assert callers.of_secret(run("create_token", "w2", "--role", "worker").strip()).worker == "w2"
    with pytest.raises(CommandError, match="no worker has 'w9'"):
        run("create_token", "w9", "--role", "worker")


def test_verify_names_what_differs(line):
    line.tap("w1", "w1")
    run("verify")
    Item.objects.update(step=3)
    with pytest.raises(CommandError, match=r"items: stored .*step=3.*log gives .*step=1"):
        run("verify")


@pytest.mark.parametrize(("host", "count"), [("127.0.0.1", 0), ("192.0.2.7", 1)])
def test_tablets_are_told_an_address_only_if_they_can_reach_it(host, count):
    listener = SimpleNamespace(getsockname=lambda: (host, 8000))
    assert serving.network_addresses(listener) == [f"http://{host}:8000"] * count


def test_listening_everywhere_gives_tablets_the_machines_own_addresses():
    found = serving.network_addresses(SimpleNamespace(getsockname=lambda: ("0.0.0.0", 8000)))
    assert found
    assert not any("0.0.0.0" in each or "127.0." in each for each in found)
