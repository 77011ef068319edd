"""The most that any way of working could give: a linear programme over each worker's time."""

from collections import defaultdict
from dataclasses import dataclass

from bbfloor.brigade.line import Line

TIGHT = 1e-9


@dataclass(frozen=True, slots=True)
class Limit:
    """`stations` and `skills` are those that keep it under the crew's full rate."""

    items_per_hour: float
    stations: tuple[int, ...] = ()
    skills: tuple[str, ...] = ()


def limit_of(line: Line) -> Limit:
    """Walking and hand-offs count as free."""
    benches, speeds = line.benches, [worker.speed for worker in line.workers]
    full = sum(speeds) / line.route.work
    # Steps are pooled by skill, but for stations that the slowest could keep busy all the time.
    pools = defaultdict[tuple[int | None, str], float](float)
    for step in line.route.steps if speeds else ():
        may_bind = benches.station[step.index] and full * step.seconds > min(speeds)
        pools[step.index if may_bind else None, benches.skill(step.index)] += step.seconds
    if set(pools) <= {(None, "")}:
        return Limit(3600 * full)
    if lacked := [x for x in benches.skills if all(x not in each.skills for each in line.workers)]:
        return Limit(0.0, skills=tuple(lacked))
    share, prices, station_prices = _solve(line, pools)
    if share >= 1 - TIGHT:
        return Limit(3600 * full)
    stations = tuple(step for step, price in station_prices.items() if price > TIGHT)
    cheapest = min(prices.values())
    dear = (
        skill
        for (step, skill), price in prices.items()
        if skill and step not in stations and price > cheapest + TIGHT
    )
    return Limit(3600 * full * share, stations, tuple(dict.fromkeys(dear)))


def _solve(
    line: Line, pools: dict[tuple[int | None, str], float]
) -> tuple[float, dict[tuple[int | None, str], float], dict[int, float]]:
    """The share of the full rate, and the shadow prices of each pool's work and station's time."""
    from scipy.optimize import linprog  # it takes a while to load
    from scipy.sparse import coo_array

    workers, total = line.workers, sum(worker.speed for worker in line.workers)
    stations = [step for step, _ in pools if step is not None]
    first_worker, first_station = len(pools), len(pools) + len(workers)
    # The first unknown is the share. Each other is the time that a worker gives to a pool.
    cells = [(row, 0, work / line.route.work) for row, work in enumerate(pools.values())]
    column = 0
    for row, (step, skill) in enumerate(pools):
        for rank, worker in enumerate(workers):
            if not skill or skill in worker.skills:
                column += 1
                cells += [(row, column, -worker.speed / total), (first_worker + rank, column, 1)]
                if step is not None:
                    cells.append((first_station + stations.index(step), column, 1))
    rows, columns, weights = zip(*cells, strict=True)
    bounds = [0] * len(pools) + [1] * (len(workers) + len(stations))
    matrix = coo_array((weights, (rows, columns)), shape=(len(bounds), column + 1))
    found = linprog([-1] + [0] * column, A_ub=matrix, b_ub=bounds)  # type: ignore[call-overload]
    prices = (-found.ineqlin.marginals).tolist()
    return (
        max(0.0, -float(found.fun or 0)),
        dict(zip(pools, prices, strict=False)),
        dict(zip(stations, prices[first_station:], strict=True)),
    )
