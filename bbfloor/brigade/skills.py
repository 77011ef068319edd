"""Whether a lineup can finish an item, and what it lacks if it cannot."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from bbfloor.brigade.line import Line, Worker
from bbfloor.brigade.state import State
from bbfloor.brigade.table import Terms

Skills = Sequence[Collection[str]]  # by rank
_MOST_SETS = 200  # bounds the search for an order in a large crew


@dataclass(frozen=True, slots=True)
class Shortfall:
    """The step that keeps a lineup from finishing an item."""

    step: int
    skill: str
    misplaced: bool  # someone has the skill, but stands after a worker whom later steps need
    later: int | None = None  # if so, the next step that needs a skill

    def explain(self, line: Line) -> str:
        name = line.route.steps[self.step].step.name
        if self.later is None:
            return (
                f"Nobody in the lineup has the skill “{self.skill}”, which the step “{name}” needs."
            )
        later = line.route.steps[self.later].step
        return (
            f"The step “{name}” needs the skill “{self.skill}”, and the later step “{later.name}” "
            f"needs “{later.skill}”. An item never goes back to an earlier worker, so whoever does "
            "the first must also do the second, or stand before someone who can."
        )


def earliest(line: Line, skills: Skills) -> list[int]:
    """By rank: the first step from which that worker and those after them can finish in order.

    One more entry, for nobody, is the end of the route.
    """
    runs, found = list(line.benches.runs), [len(line.route.steps)]
    for own in reversed(skills):
        while runs and runs[-1][0] in own:
            runs.pop()
        found.append(runs[-1][1] if runs else 0)
    return found[::-1]


def shortfall(line: Line, skills: Skills) -> Shortfall | None:
    """None too for an empty lineup. A skill that nobody has is named before one out of order."""
    if not skills or not (first := earliest(line, skills)[0]):
        return None
    benches, present = line.benches, set[str]().union(*skills)
    for number, skill in enumerate(benches.skills, 1):
        if skill not in present:
            return Shortfall(benches.needs.index(number), skill, misplaced=False)
    later = next(step for step in range(first, len(benches.needs)) if benches.needs[step])
    return Shortfall(first - 1, benches.skill(first - 1), misplaced=True, later=later)


def can_finish(line: Line, workers: Sequence[Worker]) -> bool:
    return not shortfall(line, [worker.skills for worker in workers])


def orderable(line: Line, workers: Sequence[Worker]) -> tuple[Worker, ...] | None:
    """An order in which they can finish an item, near to slowest first. None if none is found."""
    needs = [skill for skill, _ in line.benches.runs]
    rising = sorted(workers, key=lambda worker: worker.speed)
    # Each set of workers, in the order that gets furthest through the skilled steps.
    reached: dict[frozenset[Worker], tuple[int, tuple[Worker, ...]]] = {frozenset(): (0, ())}
    while reached:
        larger: dict[frozenset[Worker], tuple[int, tuple[Worker, ...]]] = {}
        for used, (first, order) in reached.items():
            if first == len(needs):
                return _filled(order, [each for each in rising if each not in used])
            for worker in (x for x in rising if x not in used and needs[first] in x.skills):
                lacked = (n for n in range(first, len(needs)) if needs[n] not in worker.skills)
                stop, key = next(lacked, len(needs)), used | {worker}
                if key not in larger or stop > larger[key][0]:
                    larger[key] = stop, (*order, worker)
        reached = dict(sorted(larger.items(), key=lambda each: -each[1][0])[:_MOST_SETS])
    return None


def _filled(order: Sequence[Worker], others: Sequence[Worker]) -> tuple[Worker, ...]:
    """Each of the others before the first who is faster. They can spoil no order."""
    found = list(order)
    for other in others:
        faster = (rank for rank, each in enumerate(found) if each.speed > other.speed)
        found.insert(next(faster, len(found)), other)
    return tuple(found)


def crew_problems(line: Line) -> list[str]:
    """Of the line's own workers."""
    found = shortfall(line, [worker.skills for worker in line.workers])
    return [f"This crew cannot finish an item. {found.explain(line)}"] if found else []


def outdated(line: Line, state: State, workers: Mapping[str, Worker]) -> dict[str, tuple[str, ...]]:
    """What each worker has of the line's skills, if their place in the lineup says otherwise."""
    has = ((place, line.needed(workers[place.worker].skills)) for place in state.lineup)
    return {place.worker: skills for place, skills in has if skills != place.skills}


def terms_of(line: Line, skills: Skills, marks: Sequence[int] = ()) -> Terms:
    benches, last = line.benches, len(line.route.steps) - 1
    return Terms(
        begins=benches.begins,
        station=benches.station,
        whole=benches.whole,
        needs=benches.needs,
        able=[[True, *(skill in own for skill in benches.skills)] for own in skills],
        earliest=earliest(line, skills),
        marks=[*marks, *[last] * (len(skills) - len(marks))],
    )
