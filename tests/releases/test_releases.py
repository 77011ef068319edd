"""What each release stored has to open whole. Never make a fixture again: add the next one."""

import json
import zipfile

import pytest

from tests.processes import Site, client
from tests.releases.make import HERE
from tests.server.test_serve import next_tap

CONTENTS = "import json; from tests.releases.make import contents; print(json.dumps(contents()))"
LINE = "/api/v1/lines/tv"
BACKUPS = sorted(HERE.glob("*.zip"))


def assert_whole(site, backup):
    site.run("verify")
    found = json.loads(site.run("shell", "-v", 0, "-c", CONTENTS).stdout)
    assert found == json.loads(backup.with_suffix(".json").read_text())


def test_there_is_a_fixture():
    assert BACKUPS


@pytest.mark.parametrize("backup", BACKUPS, ids=lambda path: path.stem)
def test_its_backup_restores(backup, tmp_path):
    site = Site(tmp_path)
    site.run("restore", backup)
    assert_whole(site, backup)
    assert list(tmp_path.glob("data/uploads/workers/*.jpg"))


@pytest.mark.parametrize("backup", BACKUPS, ids=lambda path: path.stem)
def test_its_database_opens_in_place_and_carries_on(backup, tmp_path):
    site = Site(tmp_path)
    with zipfile.ZipFile(backup) as archive:
        archive.extractall(tmp_path / "data")
    (tmp_path / "data/database.sqlite3").rename(tmp_path / "data/bbfloor.sqlite3")
    assert_whole(site, backup)
    with site.serving() as server:
        api = client(server.url, site.token())
        for route in ("prediction/", "forecast/", "speeds/", "report/?from=2000-01-01"):
            assert api.get(f"{LINE}/{route}").status_code == 200, route
        assert api.post(f"{LINE}/actions/", json=next_tap(api, LINE)).status_code == 200
    site.run("verify")
