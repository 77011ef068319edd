"""Whether a lineup can finish an item, and what it lacks if it cannot."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from bbfloor.brigade.line import Line, Worker
from bbfloor.brigade.state import State

Skills = Sequence[Collection[str]]  # by rank


@dataclass(frozen=True, slots=True)
class Shortfall:
    """The step that keeps a lineup from finishing an item."""

    step: int
    skill: str
    misplaced: bool  # someone has the skill, but stands after a worker whom later steps need

    def explain(self, line: Line) -> str:
        name = line.route.steps[self.step].step.name
        needs = f"the skill “{self.skill}”, which the step “{name}” needs"
        if self.misplaced:
            return f"Whoever has {needs}, stands too late: later steps need an earlier worker."
        return f"Nobody in the lineup has {needs}."


def earliest(line: Line, skills: Skills) -> list[int]:
    """By rank: the first step from which that worker and those after them can finish in order.

    One more entry, for nobody, is the end of the route.
    """
    benches = line.benches
    found = [len(benches.needs)]
    for own in reversed(skills):
        step = found[-1] if benches.skills else 0
        while step and (not benches.needs[step - 1] or benches.skill(step - 1) in own):
            step -= 1
        found.append(step)
    return found[::-1]


def shortfall(line: Line, skills: Skills) -> Shortfall | None:
    """None too for an empty lineup. A skill that nobody has is named before one out of order."""
    if not skills or not (first := earliest(line, skills)[0]):
        return None
    benches, present = line.benches, set[str]().union(*skills)
    for number, skill in enumerate(benches.skills, 1):
        if skill not in present:
            return Shortfall(benches.needs.index(number), skill, misplaced=False)
    return Shortfall(first - 1, benches.skill(first - 1), misplaced=True)


def can_finish(line: Line, workers: Sequence[Worker]) -> bool:
    return not shortfall(line, [worker.skills for worker in workers])


def crew_problems(line: Line) -> list[str]:
    """Of the line's own workers."""
    found = shortfall(line, [worker.skills for worker in line.workers])
    return [f"This crew cannot finish an item. {found.explain(line)}"] if found else []


def outdated(line: Line, state: State, workers: Mapping[str, Worker]) -> dict[str, tuple[str, ...]]:
    """What each worker has of the line's skills, if their place in the lineup says otherwise."""
    found = {}
    for place in state.lineup:
        has = workers[place.worker].skills
        if (has or place.skills) and place.skills != (
            now := tuple(sorted({*has} & {*line.skills}))
        ):
            found[place.worker] = now
    return found
