"""Skills, marks, and putting an item down for someone else."""

from bbfloor.brigade import events as e
from bbfloor.brigade.actions import ReviewSkills, SetMarks
from bbfloor.brigade.decide.decision import Decision
from bbfloor.brigade.errors import Refused
from bbfloor.brigade.instructions import last_step
from bbfloor.brigade.pairing import Pairing
from bbfloor.brigade.skills import outdated


def review_skills(d: Decision, action: ReviewSkills) -> None:
    for worker, skills in outdated(d.line, d.state, d.workers).items():
        d.emit(e.SkillsChanged(worker, skills))


def follow_skills(d: Decision) -> None:
    """Only after what cannot be undone: an undo takes back all events of its tap."""
    if any(isinstance(event, e.WorkerJoined | e.VersionPublished) for event in d.events):
        review_skills(d, ReviewSkills())


def put_one_down(d: Decision) -> bool:
    """The foremost item that its holder should leave for someone else. False if there is none."""
    if d.line.is_plain or not d.state.running:
        return False
    pairing = Pairing(d.line, d.state, d.begun)
    item = next(filter(pairing.puts_down, pairing.items), None)
    if item is None or item.holder is None:
        return False
    d.emit(e.ItemParked(item.id, item.holder, d.state.rank(item.holder), item.step))
    return True


def set_marks(d: Decision, action: SetMarks) -> None:
    if (action.version, list(action.workers)) != (d.state.version, d.state.workers):
        raise Refused("line_changed", "The marks are for another version or lineup.")
    if not d.line.leaves_ready or len(action.marks) != len(action.workers) - 1:
        raise Refused("bad_marks", "Items are left ready at one mark for each worker but the last.")
    for mark in action.marks:
        d.require_step(mark)
    marks = tuple(last_step(d.line, mark) for mark in action.marks)
    if marks != d.state.marks:
        d.emit(e.MarksChosen(marks))
