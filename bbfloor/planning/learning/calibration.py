"""Hold the model to what the line really made.

Speeds leave out walking, waiting and mistakes, and the model puts back only what the line file
declares. The *pace* covers the rest: observed output over the model's, for the same lineups.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from math import exp, hypot, log, sqrt

import numpy as np

from bbfloor.brigade.line import Line, Worker
from bbfloor.brigade.skills import can_finish
from bbfloor.planning.conditions import Floats
from bbfloor.planning.learning import trials
from bbfloor.planning.learning.lessons import Lessons
from bbfloor.planning.learning.output import Run, scatter
from bbfloor.planning.learning.practice import Trend
from bbfloor.planning.learning.speeds import Estimate
from bbfloor.planning.learning.trials import Marks

# Standard deviations, as shares.
STORED_SPEED = 0.15  # before any tap
UNSEEN_PACE = 0.1
DRIFT = 0.003  # however long the record
SHORT_RECORD = 0.2  # over the items seen
MOST_DEVIATION = 0.5

PARTS = 24  # of the time ahead, for a novice's curve

# Release 0.1.0 offered these here.
BOTTLENECK, TRIAL_RUNS = trials.BOTTLENECK, trials.TRIAL_RUNS
TRIAL_ITEMS, TRIAL_STEPS = trials.TRIAL_ITEMS, trials.TRIAL_STEPS


@dataclass(frozen=True, slots=True)
class Calibrated:
    line: Line  # with the speeds to expect, on average over the time ahead
    deviations: dict[str, float]  # as in Uncertainty
    pace: float
    # The share of the output that is made by even steps of that time, if someone is improving.
    progress: tuple[float, ...] = ()


@dataclass(frozen=True, slots=True)
class _Past:
    """A run, and the line that stands for it in the model."""

    run: Run
    line: Line
    marks: Marks
    shares: Floats  # as in `trials.influence`


def calibrate(
    line: Line,
    lessons: Lessons,
    stored: Mapping[str, float],
    *,
    marks: Marks = None,
    seconds: float = 0.0,
) -> Calibrated:
    """For the next `seconds`. `stored` has the speeds of workers who have left the lineup since."""
    cv, estimates = lessons.speeds.cv, lessons.speeds.estimates
    lineup = [worker.code for worker in line.workers]
    stored = {**stored, **{worker.code: worker.speed for worker in line.workers}}
    speeds, errors = dict[str, float](), dict[str, float]()
    for code in sorted({*lineup, *(code for run in lessons.output.runs for code in run.workers)}):
        speeds[code], errors[code] = _believed(stored.get(code, 1.0), estimates.get(code))
    trends = {code: each.trend for code, each in estimates.items() if each.trend}
    pasts = list(_pasts(line, marks, lessons, speeds, trends))

    present = replace(line, workers=tuple(replace(x, speed=speeds[x.code]) for x in line.workers))
    growth = _growth(present, pasts, trends, seconds)
    means = growth.mean(axis=1).tolist()
    workers = (replace(x, speed=x.speed * m) for x, m in zip(present.workers, means, strict=True))
    ahead = replace(line, workers=tuple(workers))
    shares = trials.influence(ahead, marks, cv)

    work = sum(past.run.work for past in pasts)
    now, then = defaultdict(float, zip(lineup, shares.tolist(), strict=True)), _shares(pasts, work)
    noise = _noise(line, pasts, cv) if pasts else 0.0
    doubt = UNSEEN_PACE**2 + sum((then[code] * error) ** 2 for code, error in errors.items())
    trust = doubt / (doubt + noise**2) if pasts else 0.0
    # A wrong speed cancels out as far as that worker's share was the same in the observed output.
    unsure = ((now[code] - trust * then[code]) * error for code, error in errors.items())
    total = hypot(*unsure, trust * noise, (1 - trust) * UNSEEN_PACE, DRIFT)
    # The forecast draws speeds one by one, so they are scaled to give that total.
    scale = total / hypot(*(now[code] * errors[code] for code in lineup))
    deviations = {code: min(scale * error, MOST_DEVIATION) for code, error in errors.items()}

    pace = 1.0
    if pasts:
        rates = (trials.rate(x.line, x.marks, cv, deviations, x.shares) for x in pasts)
        modelled = sum(rate * x.run.seconds for rate, x in zip(rates, pasts, strict=True))
        pace = (work / modelled) ** trust

    # The observed output says nothing of what a novice has yet to learn.
    for code, mean in zip(lineup, means, strict=True):
        if code in trends:
            wider = hypot(deviations[code], trends[code].doubt(log(mean)))
            deviations[code] = min(wider, MOST_DEVIATION)
    made = np.cumsum(shares @ (growth / growth.mean(axis=1, keepdims=True)))
    progress = (0.0, *(made / made[-1]).tolist()) if max(means) > 1 else ()
    return Calibrated(ahead, deviations, pace, progress)


def _believed(stored: float, estimate: Estimate | None) -> tuple[float, float]:
    """The stored speed, moved towards the estimate by the weight of its evidence."""
    if estimate is None:
        return stored, STORED_SPEED
    if estimate.trend:
        # A stored speed is soon out of date for a novice. The curve's own error is added later.
        return estimate.speed, sqrt(estimate.error**2 - estimate.trend.error**2)
    weight = STORED_SPEED**2 / (STORED_SPEED**2 + estimate.error**2)
    return stored * exp(weight * log(estimate.speed / stored)), estimate.error * sqrt(weight)


def _pasts(
    line: Line,
    marks: Marks,
    lessons: Lessons,
    speeds: Mapping[str, float],
    trends: Mapping[str, Trend],
) -> Iterator[_Past]:
    """The runs that can be modelled, each with the speeds and skills that its workers had then."""
    lineup = tuple(worker.code for worker in line.workers)
    for run in lessons.output.runs:
        learnt = _learnt_by_then(run, trends)
        means = np.average(learnt, axis=1, weights=[x.seconds for x in run.batches] or None)
        skills = run.skills or [()] * len(run.workers)
        workers = tuple(
            Worker(code, speeds[code] * mean, skills=own)
            for code, mean, own in zip(run.workers, means.tolist(), skills, strict=True)
        )
        own_marks = marks if run.marks is None else run.marks
        # Marks from before the log hold for the present lineup only. Others need all their workers.
        fits = run.workers == lineup if run.marks is None else len(run.marks) in (0, len(means) - 1)
        if (line.leaves_ready and not fits) or not can_finish(line, workers):
            continue
        crewed = replace(line, workers=workers)
        shares = trials.influence(crewed, own_marks, lessons.speeds.cv)
        if run.batches and not trends.keys().isdisjoint(run.workers):
            run = replace(run, variance=scatter(run.batches, shares @ (learnt / means[:, None])))
        yield _Past(run, crewed, own_marks, shares)


def _learnt_by_then(run: Run, trends: Mapping[str, Trend]) -> Floats:
    """By rank and batch: the speed as a share of the present one."""
    seqs, learnt = [x.seq for x in run.batches], np.ones((len(run.workers), len(run.batches) or 1))
    for rank, code in enumerate(run.workers):
        if seqs and code in trends:
            learnt[rank] = trends[code].share_at(seqs)
    return learnt


def _growth(
    line: Line, pasts: Sequence[_Past], trends: Mapping[str, Trend], seconds: float
) -> Floats:
    """By rank and part of the time ahead: the speed over the present one."""
    items = seconds * line.full_items_per_hour / 3600 * (_yield(pasts) if pasts else 1)
    practice = items * (np.arange(PARTS) + 0.5) / PARTS
    gains = [
        trends[x.code].gain(practice) if x.code in trends else 0 * practice for x in line.workers
    ]
    growth: Floats = np.exp(gains)
    return growth


def _yield(pasts: Sequence[_Past]) -> float:
    """The work that was done, over what the crews could do without walking and waiting."""
    capacity = sum(worker.speed * x.run.seconds for x in pasts for worker in x.line.workers)
    return sum(past.run.work for past in pasts) / capacity


def _shares(pasts: Sequence[_Past], work: float) -> defaultdict[str, float]:
    """Each speed's share in the observed output."""
    shares = defaultdict[str, float](float)
    for past in pasts:
        for code, share in zip(past.run.workers, past.shares.tolist(), strict=True):
            shares[code] += share * past.run.work / work
    return shares


def _noise(line: Line, pasts: Sequence[_Past], cv: float) -> float:
    """The relative standard error of the observed output."""
    work = sum(past.run.work for past in pasts)
    items = work / line.route.work
    # Time spent walking does not vary with the work, and dilutes its noise. Waiting does not.
    diluted = cv * min(_yield(pasts), 1) if line.is_plain else cv
    from_steps = items * sum((diluted * step.seconds) ** 2 for step in line.route.steps)
    variance = max(from_steps, sum(past.run.variance for past in pasts))
    return hypot(sqrt(variance) / work, SHORT_RECORD / items)
