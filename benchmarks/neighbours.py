"""The longest that one line's tap waits while another line gets the largest request allowed.

python -m benchmarks.neighbours [--setup sqlite|postgresql]
"""

import argparse
import io
import json
import re
import threading
import time
from contextlib import ExitStack
from datetime import UTC, datetime, timedelta
from itertools import chain
from statistics import median

from PIL import Image
from websockets.sync.client import connect

from benchmarks.taps import new_site
from tests.builders import y_line
from tests.processes import bearer, first_admin

LIMIT = 0.6  # seconds


class Tapper(threading.Thread):
    def __init__(self, url, token):
        super().__init__(daemon=True)
        self.url, self.token, self.waits, self.tapping = url, token, [], True

    def run(self):
        url = f"{self.url.replace('http', 'ws')}/ws/lines/line/"
        with connect(url, additional_headers=bearer(self.token), proxy=None) as socket:
            state, request = json.loads(socket.recv()), {"action": "start"}
            while self.tapping:
                sent, message = time.perf_counter(), {"type": None}
                socket.send(json.dumps({"id": str(sent), **request}))
                while message["type"] != "answer" or state["seq"] < message["seq"]:
                    heard = json.loads(socket.recv())
                    state = heard if heard["type"] == "state" else state
                    message = heard if heard["type"] == "answer" else message
                self.waits.append(time.perf_counter() - sent)
                worker = next(w for w in state["workers"][::-1] if w["instruction"]["answer"])
                told = worker["instruction"]
                request = {"action": told["answer"], "worker": worker["code"]}
                request["ticket"] = told["ticket"]
                time.sleep(0.02)


def star(code, leaves, steps, components=0, seconds=5, workers=0):
    used = [{"code": f"c{n}", "name": "Screw"} for n in range(components)]
    work = [{"name": f"Step {n}", "seconds": seconds, "components": used} for n in range(steps)]
    parts = [{"code": f"S{n}", "feeds": "R", "steps": work} for n in range(leaves)]
    line = {"format": 1, "code": code, "subassemblies": [*parts, {"code": "R", "steps": work}]}
    crew = [{"code": f"w{n}", "speed": seconds / 5 + n / 100} for n in range(workers)]
    return {**line, "route": [each["code"] for each in line["subassemblies"]], "workers": crew}


def requests(admin):
    """Each is sent when the next is asked for."""

    def send(method, path, expect=(200, 201, 204, 302), **body):
        token = {"X-CSRFToken": admin.cookies["csrftoken"]}
        answer = admin.request(method, path, headers=token, timeout=600, **body)
        assert answer.status_code in expect, (answer.status_code, answer.text[:500])
        return answer

    def act(line, name, expect=(200,), **fields):
        body = {"id": str(time.time()), "action": name, **fields}
        return send("POST", f"/api/v1/lines/{line}/actions/", expect, json=body)

    def page_data(path):
        return json.loads(
            re.search(r'id="page"[^>]*>(.*?)</script>', admin.get(path).text, re.S)[1]
        )

    def upload(path, name, content, **fields):
        return send("POST", path, files={"file": (name, content)}, data=fields)

    yield "import 20,000 steps"
    upload("/api/v1/import/", "big.json", json.dumps(star("big", 1999, 10, workers=3)))
    yield "import them again, with 100,000 components"
    send("PUT", "/api/v1/lines/big/", json=star("big", 1999, 10, components=5, seconds=6))
    yield "open and save that line in the editor"
    page = page_data("/lines/big/edit/")
    page["document"]["subassemblies"][0]["steps"][0]["time"] = "7"
    saving = {"document": page["document"], "revision": page["revision"]}
    revision = send("POST", page["urls"]["save"], json=saving).json()["revision"]
    yield "publish it"
    send("POST", "/lines/big/edit/publish/", data={"revision": revision})
    yield "import 5,000 steps, and change one in the admin"
    send("POST", "/api/v1/lines/", json=star("admin", 499, 10, components=5))
    step = re.search(r"/admin/lines/step/\d+/change/", admin.get("/admin/lines/step/").text)[0]
    owner = re.search(r'value="(\d+)" selected', admin.get(step).text)[1]
    send("POST", step, (302,), data={"subassembly": owner, "name": "New", "seconds": 9, "order": 1})
    yield "confirm 20,000 steps with one tap, then the most allowed"
    act("big", "start")

    def ticket():
        return admin.get("/api/v1/lines/big/state/").json()["workers"][0]["instruction"]["ticket"]

    act("big", "take", worker="w0", ticket=ticket())
    act("big", "done", (409,), worker="w0", ticket=ticket(), step=19_999)
    act("big", "done", worker="w0", ticket=ticket(), step=1999)
    yield "import and delete a line of 20,000 steps"
    send("POST", "/api/v1/lines/", json=star("gone", 1999, 10))
    send("DELETE", "/api/v1/lines/gone/")
    yield "import 100 workers, then their new speeds"
    send("POST", "/api/v1/lines/", json=star("crew", 300, 1, workers=100))
    send("PUT", "/api/v1/lines/crew/", json=star("crew", 300, 1, seconds=6, workers=100))
    yield "reverse a lineup of 100"
    act("crew", "lineup", workers=[f"w{n}" for n in reversed(range(100))])
    yield "take 100 out of the lineup and back, in the admin"
    listed = "/admin/people/worker/?o=-4"
    for name in ("leave", "join"):
        found = re.findall(
            r'_selected_action" value="(\d+)', admin.get("/admin/people/worker/").text
        )
        send("POST", listed, data={"action": name, "_selected_action": sorted(found, key=int)[6:]})
    yield "add 200 items on 300 subassemblies, then the most allowed"
    act("crew", "add_items", (409,), steps=[300] * 200)
    act("crew", "add_items", steps=[300] * 13)
    yield "count 4,000 parts in, and write them off"
    send("POST", "/api/v1/lines/", json=star("stock", 5, 1))
    for leaf in range(4):
        act("stock", "count", buffer=f"S{leaf}", count=1000)
    send("PUT", "/api/v1/lines/stock/", json=star("stock", 0, 1))
    yield "import a roster of 5,000"
    roster = "Code,Name,Speed\n" + "".join(f"r{n},Name {n},1\n" for n in range(5000))
    upload("/api/v1/lines/stock/roster/", "roster.csv", roster)
    yield "read a bill of 50,000 rows"
    rows = (f"{1 + (n % 50 > 0)},P{n},Part {n},1\n" for n in range(50_000))
    upload(
        "/api/v1/import/preview/", "bill.csv", "Level,Part,Name,Qty\n0,T,Top,1\n" + "".join(rows)
    )
    yield "store a photo of 50 megapixels"
    Image.new("RGB", (7000, 7000), "teal").save(picture := io.BytesIO(), "PNG")
    fields = {"code": "new", "speed": 1, "language": "en"}
    files = {"photo": ("a.png", picture.getvalue())}
    send("POST", "/admin/people/worker/add/", (302,), data=fields, files=files)
    yield "add 80 lines, and close them all for two months"
    for number in range(80):
        send("POST", "/api/v1/lines/", json=star(f"small{number}", 0, 1))
    send("POST", "/shifts/usual/")
    first = datetime.now(UTC).date()
    closed = {"first": first, "last": first + timedelta(days=62), "change": "closed"}
    send("POST", "/shifts/exceptions/", (302,), data=closed)
    yield "back up"
    send("POST", "/backups/")
    while "is being made" in admin.get("/backups/").text:
        time.sleep(0.5)


def run(setup):
    with ExitStack() as stack:
        site = new_site(stack, setup)
        site.add(y_line())
        server = stack.enter_context(site.serving())
        (tapper := Tapper(server.url, site.token())).start()
        time.sleep(3)
        usual, longest, name = median(tapper.waits), 0, None
        print(
            f"{setup}: a tap takes {usual * 1000:.1f} ms. Its longest wait, while another line..."
        )
        for following in chain(requests(first_admin(server)), [None]):
            time.sleep(0.3)
            assert tapper.is_alive()
            if name:
                longest = max(longest, wait := max(tapper.waits))
                print(f"  {name:58} {wait:5.2f} s  {wait / usual:4.0f} x the usual", flush=True)
            name, tapper.waits = following, []
        tapper.tapping = False
        tapper.join()
    return longest


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--setup", choices=["sqlite", "postgresql"])
    chosen = parser.parse_args().setup
    raise SystemExit(max(map(run, [chosen] if chosen else ["sqlite", "postgresql"])) > LIMIT)
