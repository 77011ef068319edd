"""Long runs with uneven step times. Each item has the same luck in all, so they compare well."""

from dataclasses import dataclass

import numpy as np
from numpy.random import SFC64, Generator

from bbfloor.brigade.line import Line
from bbfloor.planning.benches import model
from bbfloor.planning.benches.marks import Marks, fair_start
from bbfloor.planning.conditions import Conditions, Floats


@dataclass(frozen=True, slots=True)
class Trial:
    """The last three are in items an hour that the crew's time would have made."""

    items_per_hour: float
    in_progress: float
    pick_ups: float  # for each item, its start included
    walking: float
    handing_over: float
    waits: Floats  # by cause and step, as in `Meters`


class Trials:
    """Of one line and lineup."""

    def __init__(self, line: Line, cv: float) -> None:
        from bbfloor.planning.benches.kernel import Runner  # numba takes a while to load

        self.line, self._cv = line, float(cv)
        self._runner = Runner(line, fair_start(line))
        self._conditions = Conditions(
            np.array([[1 / worker.speed for worker in line.workers]]),
            np.zeros((1, len(line.tree))),
            np.zeros((1, 1)),
        )

    def run(self, marks: Marks, items: float, seed: int = 0) -> Trial:
        """For as long as so many items would take at the full rate."""
        line, m = self.line, self._runner.model
        self._runner.set_marks(marks)
        seconds = 3600 * items / line.full_items_per_hour
        conditions = self._conditions._replace(running=np.array([[seconds]]))
        self._runner.run(Generator(SFC64(seed)), self._cv, conditions)
        # By the work done, and not by the items: then neither their luck nor their count is felt.
        sums = m.meters.sums
        scale = 3600 / (sums[model.NOW] * line.route.work)
        return Trial(
            items_per_hour=float(sums[model.PRODUCTIVE] * scale),
            in_progress=float(sums[model.ITEM_SECONDS] / sums[model.NOW]),
            pick_ups=float(
                m.meters.counts[model.PICK_UPS] * line.route.work / sums[model.PRODUCTIVE]
            ),
            walking=float(sums[model.WALKING] * scale),
            handing_over=float(sums[model.HANDING_OVER] * scale),
            waits=np.array(m.meters.waits) * scale,
        )
