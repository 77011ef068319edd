"""A site with one line, driven through its commands and its API, and what it has given out."""

from tests.builders import y_line
from tests.processes import Site
from tests.server.test_serve import LINE, next_tap
from tests.support import action


def new_site(folder, **settings):
    folder.mkdir(exist_ok=True)
    return Site(folder, **settings)


def with_line(folder, **settings):
    site = new_site(folder, **settings)
    site.add(y_line())
    return site


def failure(done):
    """The one line that a command failed with."""
    assert (done.returncode > 0, done.stderr.count("\n")) == (True, 1), done.stderr
    return done.stderr


class Issued:
    """Taps on the line, and notes each number that is new since it began."""

    def __init__(self, api):
        self.api, self.tickets = api, set()
        self.first = self._state()
        api.post(f"{LINE}/actions/", json=action("start"))

    def tap(self, times):
        for _ in range(times):
            self._state()
            assert self.api.post(f"{LINE}/actions/", json=next_tap(self.api)).status_code == 200
        held = self._state()["stock"]["B"]
        self.api.post(f"{LINE}/actions/", json=action("count", buffer="B", count=held + 1))
        return self

    def numbers(self):
        page = self.api.get(f"{LINE}/events/?limit=1000&after={self.first['seq']}").json()
        events = [(each["type"], each["data"]) for each in page["results"]]
        parts = [data["part"] for kind, data in events if kind in ("part_made", "part_found")]
        return {
            *(f"item {data['item']}" for kind, data in events if kind == "item_started"),
            *(f"part {part['origin']}-{part['buffer']}" for part in parts),
            *(f"ticket {ticket}" for ticket in self.tickets),
        }

    def _state(self):
        state = self.api.get(f"{LINE}/state/").json()
        self.tickets |= {worker["instruction"]["ticket"] for worker in state["workers"]}
        return state
