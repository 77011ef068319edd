"""Which skills there are, and keeping each lineup's in step with its workers'."""

from django.core.exceptions import ValidationError
from django.db.models.fields.json import KT
from django.utils import timezone

from bbfloor.brigade.actions import ReviewSkills
from bbfloor.floor import recall
from bbfloor.floor.models import Floor, Place
from bbfloor.floor.write import SKILLS_ACTOR, perform
from bbfloor.formats.fields import shown
from bbfloor.formats.skills import Held, Spellings, held_problems
from bbfloor.lines.models import Line, Step
from bbfloor.lines.versions import published


def needed() -> list[str]:
    """By any line's draft, version in force or waiting version."""
    floors = Floor.objects.filter(line__in=Line.objects.in_use())
    versions = (pk for both in floors.values_list("version", "next_version") for pk in both if pk)
    found = {skill for pk in versions for skill in published(pk).line.skills}
    drafted = Step.objects.filter(extras__has_key="skill").order_by()
    return sorted(found.union(drafted.values_list(KT("extras__skill"), flat=True).distinct()))


def needed_on(row: Line) -> dict[str, list[str]]:
    """The names of the steps that need each skill. The version in force comes first."""
    versions = Floor.objects.filter(pk=row.pk).values_list("version", "next_version").first()
    lines = (published(pk).line for pk in versions or () if pk)
    sources = [[(x.step.skill, x.step.name) for x in line.route.steps] for line in lines]
    drafted = Step.objects.filter(subassembly__line=row, extras__has_key="skill")
    drafted = drafted.order_by("subassembly__route_order", "order")
    sources.append([(extras["skill"], x) for extras, x in drafted.values_list("extras", "name")])
    found: dict[str, list[str]] = {}
    for steps in sources:
        earlier = {"", *found}
        for skill, name in steps:
            if skill not in earlier:
                found.setdefault(skill, []).append(name)
    return found


def as_known(typed: Held, had: Held) -> Held:
    """In their known spellings. Raises `ValidationError` for a new one that no step needs."""
    if held_problems(typed) or typed.keys() <= had.keys():
        return typed  # the worker's own check says what is malformed
    known, found, problems = Spellings([*needed(), *had]), Held(), []
    for each, day in typed.items():
        if each not in known:
            problems.append(f"No step of any line needs the skill {shown(each)}{known.hint(each)}")
        elif known.of(each) in found:
            problems.append(f"The skill {shown(known.of(each))} is listed more than once.")
        found[known.of(each)] = day
    if problems:
        raise ValidationError({"skills": problems})
    return found


def review(line_id: int, actor: str) -> None:
    """Call it after saving the skills of anyone in this line's lineup."""
    if recall.current(line_id).on_day_of(timezone.now()).brigade.outdated_skills():
        perform(line_id, ReviewSkills(), actor=actor)


def expire() -> None:
    """So that tablets change when a last day ends, even if nobody taps."""
    skilled = Place.objects.filter(line__in=Line.objects.in_use()).exclude(worker__skills={})
    for line_id in set(skilled.values_list("line_id", flat=True)):
        review(line_id, SKILLS_ACTOR)
