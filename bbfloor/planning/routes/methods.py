"""The three methods. Each gives an order, and whether it is proven to be the shortest."""

from dataclasses import dataclass

from bbfloor.planning.routes import matching
from bbfloor.planning.routes.budget import Budget
from bbfloor.planning.routes.default import FEW_INPUTS, greedy_order, quick_postorder, quick_tails
from bbfloor.planning.routes.exact import ALWAYS_EXACT, exact_tails, is_small
from bbfloor.planning.routes.floor import Floor
from bbfloor.planning.routes.postorder import Junction, Tails, best_postorder
from bbfloor.planning.routes.problem import Problem
from bbfloor.planning.routes.search import improve

Found = tuple[list[int], bool]

# Of the time given. It is the same when the postorder is only where `shortest` starts, so that
# asking for the postorder alone cannot give a shorter route.
POSTORDER_SHARE = 0.25


def postorder(floor: Floor, budget: Budget) -> Found:
    if floor.has_only_postorders:
        return shortest(floor, budget)
    return _postorder(floor, budget.share(POSTORDER_SHARE))


def shortest(floor: Floor, budget: Budget) -> Found:
    if len(floor) <= ALWAYS_EXACT:
        budget = budget.unlimited()
    if floor.has_only_postorders:
        order, proven = _quick_postorder(floor)
    else:
        order, proven = _postorder(floor, budget.share(POSTORDER_SHARE))[0], False
    if proven or not floor.length(order):
        return order, True
    if (problem := Problem.of_floor(floor, budget)) is None:
        return order, False
    if is_small(problem) and (tails := exact_tails(problem, budget)):
        return [*tails.order(tails.lengths.index(min(tails.lengths))), floor.root], True
    return _search(problem, order, budget)


def large_arcs(floor: Floor, budget: Budget) -> Found:
    problem = Problem.of_floor(floor, budget.unlimited())
    assert problem is not None
    if not problem.gaps[problem.possible].any():
        return list(range(len(floor))), False
    return matching.construct(problem, matching.match(problem)), False


def _search(problem: Problem, order: list[int], budget: Budget) -> Found:
    if not budget.left():
        return order, False
    successors = matching.match(problem)
    bound = matching.lower_bound(problem, successors)
    order = min(order, matching.construct(problem, successors), key=problem.length)
    order = improve(problem, order, budget, bound)
    return order, problem.length(order) == bound


def _quick_postorder(floor: Floor) -> Found:
    order = quick_postorder(floor)
    return order, max(map(len, floor.inputs)) <= FEW_INPUTS or not floor.length(order)


def _postorder(floor: Floor, budget: Budget) -> Found:
    if len(floor) <= ALWAYS_EXACT:
        budget = budget.unlimited()
    quick, proven = _quick_postorder(floor)
    if proven or not budget.left():
        return quick, proven
    solver = _Solver(budget, sum(len(each) for each in floor.inputs if len(each) > FEW_INPUTS))
    order = best_postorder(floor, solver, like=quick)
    return min(order, quick, key=floor.length), solver.proven


@dataclass
class _Solver:
    """Orders each junction exactly if it can, and else by search, sharing out the time."""

    budget: Budget
    inputs_left: int  # of junctions with more than FEW_INPUTS
    proven: bool = True

    def __call__(self, junction: Junction) -> Tails:
        count = len(junction.exits)
        if count <= FEW_INPUTS:
            return quick_tails(junction)
        share = self.budget.share(count / self.inputs_left)
        self.inputs_left -= count
        problem = Problem.of_junction(junction)
        if is_small(problem) and (tails := exact_tails(problem, self.budget)):
            return tails
        self.proven = False
        order, _ = _search(problem, [*greedy_order(junction), count], share)
        return junction.tails_from(order[:-1])
