"""Keeping each lineup's skills in step with its workers'."""

from django.utils import timezone

from bbfloor.brigade.actions import ReviewSkills
from bbfloor.floor import recall
from bbfloor.floor.models import Place
from bbfloor.floor.write import SKILLS_ACTOR, perform
from bbfloor.lines.models import Line


def review(line_id: int, actor: str) -> None:
    """Call it after saving the skills of anyone in this line's lineup."""
    if recall.current(line_id).on_day_of(timezone.now()).brigade.outdated_skills():
        perform(line_id, ReviewSkills(), actor=actor)


def expire() -> None:
    """So that tablets change when a last day ends, even if nobody taps."""
    skilled = Place.objects.filter(line__in=Line.objects.in_use()).exclude(worker__skills={})
    for line_id in set(skilled.values_list("line_id", flat=True)):
        review(line_id, SKILLS_ACTOR)
