import copy
import json
import random
from dataclasses import fields
from pathlib import Path

import pytest

from bbfloor.brigade.errors import InvalidLine
from bbfloor.brigade.line import Line, Worker
from bbfloor.brigade.tree import Component, Step, Subassembly
from bbfloor.formats.limits import MAX_STEPS
from bbfloor.formats.linefile import from_data, to_data
from bbfloor.planning.routes import default_route
from tests.formats.lines import awkward_line, full_line, problems, with_benches

CASES = sorted((Path(__file__).parents[1] / "cases").glob("[rs]*/*.json"))
CASES = [path for path in CASES if path.stem != "exponential"]  # which is a table of rates


def small(**changes):
    subassemblies = [
        {"code": "C", "steps": [{"seconds": 5}]},
        {"code": "A", "feeds": "C", "steps": [{"name": "Fit", "seconds": 30}]},
    ]
    return {"format": 1, "code": "tv", "subassemblies": subassemblies} | changes


def test_a_line_survives_json_unchanged():
    for line in [full_line(), *(awkward_line(random.Random(seed)) for seed in range(50))]:
        assert from_data(json.loads(json.dumps(to_data(line)))) == line


def test_every_field_is_written():
    data = to_data(with_benches(full_line()))
    assert from_data(data) == with_benches(full_line())
    leg, worker = data["subassemblies"][1], data["workers"][0]
    for kind, written in [
        (Line, data),
        (Worker, worker | worker["skills"][1]),
        (Subassembly, leg),
        (Step, leg["steps"][0]),
        (Component, leg["components"][0]),
    ]:
        assert {each.name for each in fields(kind)} <= set(written)


def test_defaults_are_left_out_and_whole_numbers_are_ints():
    assert json.dumps(to_data(from_data(small()))) == json.dumps(
        {
            "format": 1,
            "code": "tv",
            "subassemblies": [
                {"code": "C", "feeds": None, "steps": [{"name": "Step 1", "seconds": 5}]},
                {"code": "A", "feeds": "C", "steps": [{"name": "Fit", "seconds": 30}]},
            ],
            "route": ["A", "C"],
        }
    )


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_the_worked_cases_are_line_files(path):
    data = json.loads(path.read_text())["line"]
    line = from_data(data)
    assert line.route.order == tuple(data.get("route") or default_route(line).order)


def test_a_component_may_be_just_its_code():
    data = small()
    data["subassemblies"][0]["components"] = ["M4"]
    assert from_data(data).tree["C"].components == (Component("M4"),)


def test_all_problems_come_at_once_with_their_places():
    data = small(walkspeed=1, workers=[{"code": "w1", "speed": 0}, {"speed": True}], confirm="x")
    data["subassemblies"][0]["steps"] = [{"seconds": "5"}, {"name": "Glue", "seconds": -1}]
    assert problems(from_data, data) == [
        "unknown key 'walkspeed'; did you mean 'walk_speed'?",
        "subassembly 'C': step 1: seconds must be a plain number, such as 90 or 1.5, not '5'",
        "subassembly 'C': step 2 ('Glue'): seconds must be a finite number above zero, not -1.0",
        "worker number 2: code is missing",
        "worker number 2: speed must be a plain number, such as 90 or 1.5, not true",
        "confirm must be step or subassembly, not 'x'",
        "worker 'w1': speed must be a finite number above zero, not 0.0",
    ]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"format": 2, "new": 1}, "format 2 is newer"),
        ({"format": None}, "format is missing"),
        ({"format": True}, "format must be a whole number"),
        ({"code": 10}, "code must be text in quotes, not 10"),
        ({"keep_spares": 1.5}, "keep_spares must be a whole number"),
        ({"walk_speed": 10**5000}, "walk_speed must be at most"),
        ({"route": ["C", "A"]}, "route: 'A' must come before 'C'"),
        ({"route": []}, "route: 'C' is missing"),
        ({"distances": {"A": {"Z": 1}}}, "distances: 'Z' is an unknown subassembly"),
        ({"subassemblies": [{"code": "A", "steps": [{}] * (MAX_STEPS + 1)}]}, "too many steps"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_wrong_data_is_refused_by_name(changes, message):
    assert message in problems(from_data, small(**changes))[0]


def test_no_value_anywhere_causes_anything_but_a_refusal():
    def places(data, path=()):
        yield path
        if isinstance(data, dict | list):
            for key in data if isinstance(data, dict) else range(len(data)):
                yield from places(data[key], (*path, key))

    junk = [None, True, -1, 10**5000, 1e308, float("nan"), "", "\0", "\ud800", [], [[]], {1: 2}]
    good = [to_data(full_line())]
    refusals = []
    for *path, last in list(places(good))[1:]:
        for value in junk:
            holder = data = copy.deepcopy(good)
            for key in path:
                holder = holder[key]
            holder[last] = value
            try:
                line = from_data(data[0])
            except InvalidLine as error:
                refusals.append(str(error).encode())
            else:
                assert from_data(json.loads(json.dumps(to_data(line), allow_nan=False))) == line
    assert len(refusals) > 500
    assert all(refusals)
