"""bbfloor alone in an empty environment, where no test tool's package can stand in for one.

These download packages, so they run only when asked for: `make test ARGS="-m installed"`.
"""

import json
import re
import shutil
import subprocess
import sys
import tomllib
from contextlib import ExitStack

import pytest
import yaml
from hatchling.builders.wheel import WheelBuilder
from uv import find_uv_bin
from websockets.sync.client import connect

from tests.builders import y_line
from tests.processes import ROOT, Site, bearer, client, first_admin
from tests.server.test_serve import LINE, next_tap
from tests.services import Postgres, Redis
from tests.support import action
from tests.waiting import eventually, unavailable

pytestmark = pytest.mark.installed

COMPOSE = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
PINNED = ("--constraint", ROOT / "requirements.txt")


def installed(folder, *what):
    """The folder of its programs."""
    uv = [find_uv_bin(), "--quiet", "--no-config"]
    python = ["--python", folder / "bin/python", "--compile-bytecode"]
    subprocess.run([*uv, "venv", "--python", sys.executable, folder], check=True, timeout=300)
    subprocess.run([*uv, "pip", "install", *python, *what], check=True, timeout=1200)
    return folder / "bin"


def site_of(programs, folder, **settings):
    return Site(folder, [programs / "bbfloor"], PYTHONPATH="", **settings)


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = str(tmp_path_factory.mktemp("wheel"))
    return next(WheelBuilder(str(ROOT)).build(directory=folder, versions=["standard"]))


@pytest.fixture(scope="module")
def programs(wheel, tmp_path_factory):
    return installed(tmp_path_factory.mktemp("installed") / "venv", wheel, *PINNED)


@pytest.fixture
def services():
    with Postgres() as postgres, Redis() as redis:
        yield {"DATABASE_URL": postgres.url, "REDIS_URL": redis.url}


def test_the_compose_commands_serve_one_line_from_two_processes(programs, services, tmp_path):
    site = site_of(programs, tmp_path, **services)
    with ExitStack() as stack:
        web = [*COMPOSE["web"]["command"][1:], "--host", "127.0.0.1"]
        first, second = (stack.enter_context(site.serving(*web)) for _ in range(2))
        site.add(y_line())
        token = site.token()
        api = client(first.url, token)
        assert api.get(f"{LINE}/prediction/").status_code == 404  # no worker is embedded

        celery = [
            stack.enter_context(site.process(programs / program, *arguments))
            for program, *arguments in (COMPOSE[name]["command"] for name in ("worker", "beat"))
        ]
        url = f"{second.url.replace('http', 'ws')}/ws/lines/line/"
        with connect(url, additional_headers=bearer(token), proxy=None) as socket:
            assert json.loads(socket.recv(20))["running"] is False
            seq = api.post(f"{LINE}/actions/", json=action("start")).json()["seq"]
            while (message := json.loads(socket.recv(20)))["type"] != "state":
                pass
            assert (message["seq"], message["running"]) == (seq, True)
        eventually(lambda: api.get(f"{LINE}/prediction/").json().get("seq") == seq, 90)
        assert api.get("/healthz/ready").json() == {"status": "ok"}
        assert all(process.poll() is None for process in (first, second, *celery))
    for process in (first, second, *celery):
        assert "Traceback" not in process.output()


def test_an_old_time_zone_works_where_the_system_has_none(programs, tmp_path):
    site = site_of(programs, tmp_path, PYTHONTZPATH="", BBFLOOR_TIME_ZONE="Asia/Calcutta")
    site.add(y_line())
    with site.serving() as server:
        browser = first_admin(server)
        stored = client(server.url, site.token("admin")).patch(
            "/api/v1/site/", json={"time_zone": "Asia/Katmandu"}
        )
        assert stored.status_code == 200
        for page in ("/lines/line/", "/shifts/", "/lines/line/report/", "/backups/"):
            assert browser.get(page).status_code == 200, page


def test_the_systemd_units_are_sound(programs, tmp_path):
    analyze = shutil.which("systemd-analyze") or unavailable("systemd-analyze is not on PATH")
    for unit in (ROOT / "deploy").glob("*.service"):
        text = unit.read_text().replace("/opt/bbfloor/bin", str(programs))
        (tmp_path / unit.name).write_text(text)
    units = sorted(tmp_path.glob("*.service"))
    done = subprocess.run([analyze, "verify", *units], capture_output=True, text=True)
    complaints = [each for each in done.stderr.splitlines() if "bbfloor" in each]
    assert (len(units), done.returncode, complaints) == (2, 0, [])


def test_it_works_on_the_lowest_versions_that_it_allows(wheel, services, tmp_path):
    wanted = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    assert all(">=" in each for each in wanted)
    lowest = [re.sub(r">=([^,]+).*", r"==\1", each) for each in wanted]
    # The rest stays pinned, so that a new release of something else cannot change the result.
    tied = {
        *(re.split(r"[\[>]", each)[0] for each in wanted),
        "kombu",
        "llvmlite",
        "psycopg-binary",
    }
    pins = (ROOT / "requirements.txt").read_text().lower().replace("_", "-").splitlines()
    (tmp_path / "rest.txt").write_text("\n".join(x for x in pins if x.split("==")[0] not in tied))
    programs = installed(tmp_path / "venv", wheel, *lowest, "--constraint", tmp_path / "rest.txt")
    for name, settings in {"embedded": {}, "apart": services}.items():
        (tmp_path / name).mkdir()
        site = site_of(programs, tmp_path / name, **settings)
        site.run("import_line", ROOT / "examples/e-bike.yaml")
        with ExitStack() as stack:
            running = [server := stack.enter_context(site.serving())]
            if settings:
                worker = site.process(programs / "celery", "-A", "bbfloor", "worker", "-c", 2)
                running.append(stack.enter_context(worker))
            use_everything(site, server, "e-bike")
        assert not [each.output() for each in running if "Traceback" in each.output()]
        site.run("backup", "site.zip")
        site.run("restore", "site.zip", "--replace")
        site.run("verify")


def use_everything(site, server, code):
    """At least one thing that each dependency does."""
    browser, token, line = first_admin(server), site.token(), f"/api/v1/lines/{code}"
    api = client(server.url, token)
    url = f"{server.url.replace('http', 'ws')}/ws/lines/{code}/"
    with connect(url, additional_headers=bearer(token), proxy=None) as socket:
        socket.send(json.dumps(action("start")))
        while (message := json.loads(socket.recv(20)))["type"] != "answer":
            pass
        assert message["status"] == 200
    for _ in range(20):
        assert api.post(f"{line}/actions/", json=next_tap(api, line)).status_code == 200
    for route in ("prediction/", "forecast/"):
        eventually(lambda route=route: api.get(f"{line}/{route}").status_code == 200, 180)
    tablet = client(server.url, site.token("admin")).post(f"{line}/tablets/", json={"name": "a"})
    pages = (
        *("/static/ui/base.css", "/admin/audit/entry/", "/api/v1/schema/", "/metrics"),
        *(f"/lines/{code}/{page}" for page in ("", "report/", "labels/?what=next")),
        *(f"{line}/{route}" for route in ("report.xlsx", "export.xlsx", "speeds/")),
        f"/tablet/{tablet.json()['id']}/pairing/",
    )
    for page in pages:
        assert browser.get(page).status_code == 200, page
    assert api.get("/healthz/ready").json() == {"status": "ok"}


def test_an_install_from_git_predicts_a_public_line(public_data, services, tmp_path):
    programs = installed(tmp_path / "venv", f"bbfloor @ git+{ROOT.as_uri()}", *PINNED)
    site = site_of(programs, tmp_path, **services)
    line = json.loads(site.run("convert", public_data / "salbp/HAHN.IN2").stdout)
    speeds = (0.8, 1.0, 1.2)
    line["workers"] = [{"code": f"w{n}", "speed": speed} for n, speed in enumerate(speeds, 1)]
    (tmp_path / "hahn.json").write_text(json.dumps(line))
    site.run("import_line", "hahn.json")
    worker = site.process(programs / "celery", "-A", "bbfloor", "worker", "-c", 2)
    with site.serving() as server, worker:
        api, path = client(server.url, site.token()), f"/api/v1/lines/{line['code']}"
        api.post(f"{path}/actions/", json=action("start"))
        while api.get(f"{path}/state/").json()["completed"] < 2:
            assert api.post(f"{path}/actions/", json=next_tap(api, path)).status_code == 200
        found = eventually(lambda: api.get(f"{path}/prediction/").json().get("balance_point"), 90)
    work = 14_026
    assert found == pytest.approx([work * 0.8 / 3, work * 1.8 / 3], rel=1e-3)
