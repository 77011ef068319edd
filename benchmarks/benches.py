"""Whole steps at stations, on public task graphs: python -m benchmarks.benches

It reads the graphs from BBFLOOR_TEST_DATA. Exits non-zero if a target is missed.
"""

import os
import sys
from dataclasses import replace
from pathlib import Path
from time import process_time

from bbfloor.brigade.line import HandoffMode, Line, Worker
from bbfloor.brigade.route import Route
from bbfloor.brigade.tree import Subassembly, Tree
from bbfloor.formats.reading import read_path
from bbfloor.planning.benches.advice import advise, rival_of
from bbfloor.planning.benches.limit import limit_of
from bbfloor.planning.benches.search import choose_lineup, choose_marks
from bbfloor.planning.forecast import MAX_HOURS, forecast
from bbfloor.planning.start import Start
from benchmarks.forecast import y_line

CV = 0.25
SEED = 2027  # the search for marks uses others
ITEMS = 5000  # in each run
FIVE = (0.7, 0.85, 1, 1.15, 1.3)
AIM = 0.95
# With the least share of the limit that is accepted. The rule was worked out on these.
GRAPHS = [
    ("JACKSON", (0.8, 1, 1.2), 0.97),
    ("JACKSON", FIVE, 0.91),
    ("HAHN", FIVE, 0.94),
    ("KILBRID", (1, 1, 1, 1), 0.99),
]
UNSEEN = [("WARNECKE", FIVE, 0), ("ARC83", (1, 1, 1, 1), 0), ("ARC111", (*FIVE, 1.45), 0)]
BENCHES = {"stations": True, "whole_steps": True, "handoff": HandoffMode.LEAVE}


def graph_line(data, graph, speeds):
    """Its tasks in numerical order, each a whole station."""
    read = read_path(data / "salbp" / f"{graph}.IN2").line
    steps = sorted((each.step for each in read.route.steps), key=lambda step: step.id)
    route = Route(Tree((Subassembly("A", tuple(steps)),)), ("A",))
    workers = tuple(Worker(f"w{rank}", speed) for rank, speed in enumerate(speeds))
    return Line("graph", route, workers=workers, **BENCHES)


def share_of_limit(line, marks, runs=40):
    start = replace(Start.placed(line), marks=marks)
    limit = limit_of(line).items_per_hour
    hours = min(ITEMS / limit, MAX_HOURS)
    made = forecast(line, hours=hours, runs=runs, cv=CV, seed=SEED, start=start).items.mean
    return made / hours / limit


def seconds(work, *args):
    began = process_time()
    work(*args)
    return process_time() - began


def main():
    data, met = Path(os.environ["BBFLOOR_TEST_DATA"]), True
    for graph, speeds, least in GRAPHS + UNSEEN:
        line = graph_line(data, graph, speeds)
        choice = choose_marks(line, CV)
        best, zones = choose_lineup(line, CV, choice).best, rival_of(choice, CV)
        share, pick_ups = share_of_limit(line, choice.marks), choice.trial.pick_ups / len(speeds)
        met &= share >= max(least, AIM) and pick_ups <= 2
        print(
            f"{graph}, {len(speeds)} workers: waiting {share_of_limit(line, ()):.1%}, "
            f"leaving {share:.1%}, best lineup {share_of_limit(best.line, best.marks):.1%}, "
            f"zones {zones.items_per_hour / limit_of(line).items_per_hour:.1%}; "
            f"{choice.trial.in_progress:.1f} items in progress, {pick_ups:.2f} pick-ups a worker"
        )
    line = replace(y_line(), **BENCHES)
    one_forecast = seconds(lambda: forecast(line, hours=8, runs=1000, cv=CV, seed=0))
    for name, work in (("marks", choose_marks), ("lineup", choose_lineup), ("advice", advise)):
        took = seconds(work, line)
        print(f"6 workers, 60 steps, {name}: {took:.1f} s, {took / one_forecast:.1f} forecasts")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
