"""The worked simulation cases, as lines and starts."""

import json
from pathlib import Path

from bbfloor.planning.start import Start
from tests.builders import line_of, subassembly

CASES = sorted((Path(__file__).parents[1] / "cases" / "simulate").glob("*.json"))


def load(path):
    case = json.loads(path.read_text())
    given = {each["code"]: each for each in case["line"]["subassemblies"]}
    line = line_of(
        *(
            subassembly(code, given[code]["feeds"], *(s["seconds"] for s in given[code]["steps"]))
            for code in case["line"]["route"]
        ),
        speeds=[worker["speed"] for worker in case["line"]["workers"]],
    )
    return line, Start.placed(line, case["positions"], case["spares"]), case
