from datetime import UTC, datetime

import pytest

from bbfloor.brigade import events as e
from bbfloor.brigade.buffers import Part
from bbfloor.brigade.state import Place, Starvation, State
from bbfloor.dashboard.figures import feed
from bbfloor.dashboard.figures.freshness import freshness
from bbfloor.dashboard.figures.handoffs import handoffs
from bbfloor.shadow.predictions import LinePrediction
from tests.dashboard.entries import log_of, output

CREW = ["a", "b", "c"]
DONE = e.ItemCompleted(1, "c")


def handed(item, rank, position):
    return 0, e.ItemTaken(item, CREW[rank + 1], 0, position, CREW[rank], rank)


def test_the_deviation_is_the_worst_of_the_latest_hand_offs_as_a_share_of_the_work():
    log = log_of(handed(1, 0, 0), handed(1, 1, 180), handed(2, 0, 44), handed(2, 1, 95))
    found = handoffs([*log, *log_of(handed(3, 0, 38))], CREW, 200, (40, 100))

    assert found.items == [1, 2, 3]
    assert [each.actual for each in found.boundaries] == [[0, 22, 19], [90, 47.5, None]]
    assert [(each.giver, each.taker, each.predicted) for each in found.boundaries] == [
        ("a", "b", 20),
        ("b", "c", 50),
    ]
    assert (found.deviation, found.close) == (2.5, True)
    assert not handoffs(log[:3], CREW, 200, (40, 100)).close


def test_there_is_no_deviation_until_every_pair_has_handed_over_or_without_a_prediction():
    log = log_of(handed(1, 0, 40), handed(1, 1, 100))
    assert handoffs(log[:1], CREW, 200, (40, 100)).deviation is None
    assert handoffs(log, CREW, 200, None).deviation is None
    assert handoffs([], ["a"], 200, ()).deviation is None
    assert handoffs([], [], 200, None).boundaries == []


def test_taking_up_a_parked_item_is_no_hand_off():
    assert handoffs(log_of((0, e.ItemTaken(1, "b", 0, 10))), CREW, 200, (40, 100)).items == []


def test_the_rate_runs_from_the_first_finished_item_to_the_last():
    log = log_of((0, e.LineStarted()), (500, DONE), (560, DONE), (620, DONE))
    found = output(log, now=650, predicted_per_hour=80)

    assert (found.items_per_hour, found.of_predicted, found.behind) == (60, 0.75, True)
    assert (found.seconds, found.finished) == ([0, 60, 120, 150], [0, 1, 2, 2])
    assert found.expected == pytest.approx([0, 4 / 3, 8 / 3, 10 / 3])
    assert not output(log, 650, 62).behind


@pytest.mark.parametrize("halt", [e.LinePaused(), e.LineStopped()])
def test_half_an_hour_of_lunch_has_no_effect_on_the_rate(halt):
    log = log_of((0, DONE), (20, halt), (1820, e.LineStarted()), (1860, DONE), (1870, halt))
    found = output(log, now=9000, predicted_per_hour=None)
    assert (found.items_per_hour, found.seconds, found.expected) == (60, [0, 60, 70], None)


def test_the_rate_falls_once_the_next_item_is_overdue():
    log = log_of((0, DONE), (60, DONE))
    assert [output(log, now, 60).items_per_hour for now in (90, 120, 180)] == [60, 60, 30]


@pytest.mark.parametrize("times", [[], [5], [5, 5], [5, 4]])
def test_there_is_no_rate_without_time_between_two_items(times):
    assert output(log_of(*((at, DONE) for at in times)), 10, 60).items_per_hour is None


@pytest.mark.parametrize(
    ("made_for", "behind", "expected"),
    [
        ((1, ["a", "b"]), 6, "fresh"),
        ((1, ["a", "b"]), 31, "stale"),
        ((1, ["b", "a"]), 1, "pending"),
        ((0, ["a", "b"]), 1, "pending"),
        ((1, ["a"]), 31, "missing"),
        (None, 1, "pending"),
        (None, 31, "missing"),
    ],
)
def test_a_prediction_counts_only_for_its_own_lineup_and_version(made_for, behind, expected):
    prediction = made_for and LinePrediction(1, datetime.now(UTC), *made_for, 120)
    state = State(version=1, lineup=[Place("a"), Place("b")])
    assert freshness(prediction, state, behind) == expected


PART = Part("A", "7", 1, 7)
STARVED = Starvation(7, "C", ("A", "B"))
WORDS = [
    (
        e.ItemStarved(7, "a", STARVED),
        "Ana was starved at C: no part in A, B. Item 7 was given up.",
    ),
    (e.ItemStarved(7, None, STARVED), "Starvation at C: no part in A, B. Item 7 was given up."),
    (e.ItemScrapped(7, "a", "A", 0, "Dropped"), "Ana scrapped item 7: Dropped"),
    (e.PartScrapped(PART, "Cracked", "a"), "Part 7-A was scrapped by Ana: Cracked"),
    (e.PartScrapped(PART, "Cracked"), "Part 7-A was scrapped: Cracked"),
    (e.PartRemoved(PART, "count"), "Stock was taken out of buffer A after a count."),
    (e.PartRemoved(PART, "version"), "Stock was taken out of buffer A for the new version."),
    (e.PartFound(PART), "Stock was added to buffer A."),
    (e.WorkerJoined("b", 0, 1), "b joined in place 1."),
    (e.WorkerLeft("a", "break"), "Ana went on a break."),
    (e.WorkerLeft("a", "anything else"), "Ana left the lineup."),
    (e.LeavePlanned("a", "leave"), "Ana leaves at the next hand-off."),
    (e.LeavePlanned("a", None), "Ana stays."),
    (e.SkillsChanged("a", ("solder", "test")), "Ana has these skills here: solder, test."),
    (e.TapUndone("a", 1, 1, e.Snapshot(), e.Snapshot()), "A tap of Ana was undone."),
    (e.HelpCalled(1, "a", "Safety", 0), "Ana called for help: Safety"),
    (e.LineStarted(), "The line was started."),
    (e.LinePaused(), "The line was paused."),
    (e.StopPlanned(0), "A stop was planned."),
    (e.StopPlanned(None), "The planned stop was cancelled."),
    (e.LineStopped(), "The line stopped as planned, with nothing half-built."),
    (e.VersionPublished(2), "Version 2 of the line came into force."),
]


def test_every_kind_of_happening_is_put_in_words_newest_first():
    assert {type(event) for event, _ in WORDS} == set(feed.KINDS)
    said = feed.happenings(
        log_of(*((0, event) for event, _ in WORDS)), lambda code, seq: {"a": "Ana"}.get(code, code)
    )
    assert [each.text for each in reversed(said)] == [text for _, text in WORDS]


def test_what_one_count_found_is_said_once():
    log = log_of(*[(0, e.PartFound(PART))] * 5, (9, e.PartFound(PART)))
    assert [each.at for each in feed.happenings(log, lambda code, seq: code)] == [9, 0]
