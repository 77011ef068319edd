import msgspec
import pytest
from django.utils import timezone

from bbfloor.brigade import actions
from bbfloor.brigade.line import HandoffMode
from bbfloor.floor import recall
from bbfloor.shadow import learning, speeds
from bbfloor.shadow.models import Outlook
from bbfloor.site import Site
from tests.planning.people import POWER, People
from tests.planning.played import long_line
from tests.shadow.history import worked_line

TRUE = (0.8, 1.0, 1.3)


def learnt_from(line):
    return learning.current(line.pk, recall.current(line.pk).brigade, timezone.now())


@pytest.mark.django_db
def test_marks_from_before_the_piece_that_is_read_are_looked_up(monkeypatch):
    monkeypatch.setattr(learning, "_reach", lambda brigade: 300)
    described = long_line(steps=2, stations=True, handoff=HandoffMode.LEAVE)
    line = worked_line(described, TRUE, player=People)
    marks = line.state.marks
    line.do(actions.Leave("w1"))
    [run] = learnt_from(line).lessons.output.runs
    assert len(marks) == 2
    assert (run.workers, run.marks) == (("w1", "w2", "w3"), marks)


@pytest.mark.django_db
def test_a_novice_is_reported_only_while_speeds_are_learnt():
    novices = {"w1": (2, POWER)}
    line = worked_line(long_line(steps=4), TRUE, items=40, player=People, novices=novices)
    Outlook.objects.create(line_id=line.pk, learnt=msgspec.to_builtins(learnt_from(line)))
    assert speeds.report(line.pk).workers[0].estimate.trend.improving

    site = Site.current()
    site.learn_speeds = False
    site.save()
    assert speeds.report(line.pk).workers == []
    assert learnt_from(line).lessons.speeds.estimates == {}
