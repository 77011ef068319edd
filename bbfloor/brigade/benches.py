"""What a route's steps ask for: stations, whole steps and skills, and the taps that they need."""

from dataclasses import dataclass
from itertools import groupby

from bbfloor.brigade.route import Route


@dataclass(frozen=True, slots=True)
class Benches:
    """The first five go by step, with the line's defaults applied."""

    station: tuple[bool, ...]
    whole: tuple[bool, ...]
    needs: tuple[int, ...]  # a place in `skills`, counted from 1; 0 for none
    stretches: tuple[range, ...]  # the steps that one tap confirms together with it
    begins: tuple[int, ...]  # the first of those
    skills: tuple[str, ...]
    runs: tuple[tuple[str, int], ...]  # of steps that need one skill: it, and the step after them
    declared: bool

    @property
    def lasts(self) -> list[int]:
        """The last step of each stretch."""
        return [each[-1] for each in dict.fromkeys(self.stretches)]

    def skill(self, step: int) -> str:
        return self.skills[self.needs[step] - 1] if self.needs[step] else ""


def benches_of(route: Route, *, stations: bool, whole_steps: bool, by_step: bool) -> Benches:
    steps = [each.step for each in route.steps]
    station = tuple(stations if each.station is None else each.station for each in steps)
    whole = tuple(whole_steps if each.whole is None else each.whole for each in steps)
    skills = tuple(dict.fromkeys(each.skill for each in steps if each.skill))
    numbers = {skill: number for number, skill in enumerate(("", *skills))}
    needs = tuple(numbers[each.skill] for each in steps)

    def tap(step: int) -> object:
        """The rules must see an item come to and go from each station, whole step and skill."""
        alone = by_step or station[step] or whole[step]
        return step if alone else (route.steps[step].subassembly, needs[step])

    stretches: list[range] = []
    for _, group in groupby(range(len(steps)), tap):
        count = len(list(group))
        stretches += [range(len(stretches), len(stretches) + count)] * count
    begins = tuple(each.start for each in stretches)
    ends = (n for n, need in enumerate(needs, 1) if need and needs[n : n + 1] != (need,))
    runs = tuple((steps[end - 1].skill, end) for end in ends)
    declared = any(station) or any(whole) or bool(skills)
    return Benches(station, whole, needs, tuple(stretches), begins, skills, runs, declared)
