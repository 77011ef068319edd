"""A stored line whose steps need skills."""

from dataclasses import replace

from bbfloor.brigade.line import Worker
from bbfloor.brigade.tree import Step
from bbfloor.formats.skills import holding
from tests.builders import line_of, subassembly

DAY = "2999-03-31"
UNABLE = "This crew cannot finish an item."


def skilled_line(*crew, code="line"):
    """By default w1 solders and w2 tests."""
    steps = (Step("Press", 30, station=True), Step("Join", 20, whole=True, skill="solder"))
    steps += (Step("Check", 10, skill="test"),)
    crew = crew or ({"solder": None}, {"test": DAY})
    workers = tuple(holding(Worker(f"w{n}"), held) for n, held in enumerate(crew, 1))
    line = line_of(replace(subassembly("A", None), steps=steps), code=code)
    return replace(line, workers=workers)


def stored_skills(line):
    return [each.skills for each in line.row.workers.order_by("code")]


def logged_skills(line):
    return [place.skills for place in line.state.lineup]
