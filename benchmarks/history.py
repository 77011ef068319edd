"""The live view and one shift's report, with a million events stored against ten thousand.

python -m benchmarks.history [--setup sqlite|postgresql] [--events 1000000] [--rounds 40]
"""

import argparse
import json
import subprocess
import sys
import time
from contextlib import ExitStack
from statistics import median
from urllib.parse import urlencode

from benchmarks.taps import new_site
from tests.processes import client

SMALL, LIMIT = 10_000, 1.5
PAGES, API = "/lines/line", "/api/v1/lines/line"


class Server:
    def __init__(self, stack, setup, events):
        site = new_site(stack, setup)
        site.env.pop("REDIS_URL", None)
        site.run("migrate")
        command = [sys.executable, "-m", "benchmarks.past_shifts", str(events)]
        self.facts = json.loads(subprocess.check_output(command, env=site.env))
        self.http = client(stack.enter_context(site.serving()).url)
        self.http.timeout = 900
        self.http.cookies["sessionid"] = self.facts["session"]

    def seconds(self, *paths):
        """`{last}` and `{first}` in a path stand for the ranges of those shifts."""
        ranges = {name: urlencode(self.facts[name]) for name in ("first", "last")}
        started = time.perf_counter()
        for path in paths:
            self.http.get(path.format(**ranges)).raise_for_status()
        return time.perf_counter() - started


def run(setup, events, rounds):
    views = {
        "live view and its data": [f"{PAGES}/", f"{PAGES}/now.json", f"{PAGES}/live.json"],
        "last shift, as a page": [f"{PAGES}/report/?{{last}}"],
        "last shift, as JSON": [f"{API}/report/?{{last}}"],
        "first shift, as JSON": [f"{API}/report/?{{first}}"],
    }
    ratios = []
    with ExitStack() as stack:
        small, large = servers = [Server(stack, setup, each) for each in (SMALL, events)]
        print(f"{setup}: {small.facts['events']:,} and {large.facts['events']:,} events")
        once = {
            "first report, with no cache": views["last shift, as JSON"],
            "whole log, first time": [f"{API}/report/"],
            "whole log, again": [f"{API}/report/?from=0001-01-01&to=9999-12-31"],
        }
        for name, paths in once.items():
            print(f"  {name:28} {small.seconds(*paths):7.2f} s  {large.seconds(*paths):7.2f} s")
        for name, paths in views.items():
            # In turns, so that noise hits both alike.
            times = [[each.seconds(*paths) for each in servers] for _ in range(rounds)]
            few, many = (1000 * median(each) for each in zip(*times, strict=True))
            ratios.append(many / few)
            print(f"  {name:28} {few:7.1f} ms {many:7.1f} ms {many / few:5.2f} x", flush=True)
    return max(ratios) <= LIMIT


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--setup", choices=["sqlite", "postgresql"], default="sqlite")
    parser.add_argument("--events", type=int, default=1_000_000)
    parser.add_argument("--rounds", type=int, default=40)
    sys.exit(0 if run(**vars(parser.parse_args())) else f"A ratio is above {LIMIT}.")
