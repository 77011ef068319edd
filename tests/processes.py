"""bbfloor as its users start it: commands and servers in processes of their own."""

import json
import os
import re
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import httpx

from bbfloor.formats.linefile import to_data
from tests.waiting import eventually

ROOT = Path(__file__).parent.parent
_NOT_INHERITED = ("DATABASE_URL", "REDIS_URL", "DJANGO_", "BBFLOOR_")


class Site:
    """An installation in a folder. `settings` are environment variables."""

    def __init__(self, folder, program=(sys.executable, ROOT / "manage.py"), **settings):
        self.folder, self.program = folder, program
        inherited = {k: v for k, v in os.environ.items() if not k.startswith(_NOT_INHERITED)}
        own = {"BBFLOOR_DATA_DIR": str(folder / "data"), "PYTHONPATH": str(ROOT)}
        self.env = {**inherited, **own, **settings}
        self._logs = 0

    def run(self, *args, check=True):
        done = subprocess.run(
            [*self.program, *map(str, args)],
            env=self.env,
            cwd=self.folder,
            capture_output=True,
            text=True,
            timeout=120,
        )
        assert done.returncode == 0 or not check, done.stderr
        return done

    def add(self, line):
        path = self.folder / f"{line.code}.json"
        path.write_text(json.dumps(to_data(line)))
        self.run("import_line", path)

    def token(self, role="supervisor"):
        return self.run("create_token", "test", "--role", role).stdout.splitlines()[-1]

    @contextmanager
    def process(self, *command):
        self._logs += 1
        log = self.folder / f"output-{self._logs}.txt"
        with log.open("w") as output:
            process = subprocess.Popen(
                list(map(str, command)), env=self.env, cwd=self.folder, stdout=output, stderr=output
            )
        process.output = log.read_text
        try:
            yield process
        finally:
            process.terminate()
            try:
                process.wait(20)
            finally:
                process.kill()

    @contextmanager
    def serving(self, *args, port=0):
        """The process, with its `url`, once it answers."""
        with self.process(*self.program, *(args or ["serve"]), "--port", port) as server:

            def address():
                assert server.poll() is None, server.output()
                return re.search(r"http://127\.0\.0\.1:\d+", server.output())

            server.url = eventually(address, 90)[0]
            assert client(server.url).get("/healthz").status_code == 200
            yield server


def bearer(token):
    return {"Authorization": f"Bearer {token}"} if token else {}


def client(url, token=None):
    return httpx.Client(base_url=url, headers=bearer(token), timeout=60, trust_env=False)


def first_admin(server):
    """A browser that has made the first admin by the printed link, and is signed in."""
    browser, link = client(server.url), re.search(r"http\S+/first-admin/\S+", server.output())[0]
    password = {"password1": "a long phrase", "password2": "a long phrase"}
    assert browser.get(link).status_code == 200
    assert browser.post(link, data={"username": "ada", **password}).status_code == 302
    return browser
