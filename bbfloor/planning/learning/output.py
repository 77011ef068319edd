"""What the line as a whole did: work for each lineup, scrap and stoppages."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from statistics import median
from typing import NamedTuple

import numpy as np

from bbfloor.brigade import events as e
from bbfloor.brigade.line import Line
from bbfloor.planning.conditions import Floats
from bbfloor.planning.learning.crews import Crew
from bbfloor.planning.learning.history import Entry, Versions
from bbfloor.planning.learning.screening import FASTEST
from bbfloor.planning.track import Track
from bbfloor.planning.uncertainty import Scrap, Stoppages

# A longer standstill is a meal or the end of a shift.
LONGEST_STOPPAGE = 20 * 60
SHORTEST_SILENCE = 60
MOST_DURATIONS = 200
MOST_LINEUPS = 3
BATCHES, BATCH_ITEMS = 8, 5
SMALL_CHANGE = 0.1  # of the work

Tap = e.StepDone | e.ItemStarted | e.ItemTaken
EndsMarks = e.WorkerJoined | e.WorkerLeft | e.VersionPublished


class Batch(NamedTuple):
    seconds: float
    work: float
    seq: int  # in its middle


@dataclass(frozen=True, slots=True)
class Run:
    """All the steady running of one lineup, without pauses and stoppages."""

    workers: tuple[str, ...]
    seconds: float
    work: float  # standard seconds done
    variance: float  # of the work, from how it differed between parts of that time
    batches: tuple[Batch, ...] = ()  # those parts
    skills: tuple[tuple[str, ...], ...] = ()  # by rank: those that were used
    marks: tuple[int, ...] | None = None  # None if they are from before the log, and still hold


@dataclass(frozen=True, slots=True)
class Output:
    runs: tuple[Run, ...]
    scrap: Scrap
    stoppages: Stoppages


@dataclass(slots=True)
class _Spell:
    """A time with one lineup, its skills and marks, and one version, cut at each new item."""

    version: int
    marks: tuple[int, ...] | None = None
    crew: Crew = field(default_factory=Crew)
    cycles: list[Batch] = field(default_factory=list)
    seconds: float = 0.0
    work: float = 0.0
    tapped: float | None = None
    filled: bool = False  # an item has been completed, so everyone is under way

    def tap(self, event: Tap, line: Line, seq: int) -> None:
        if isinstance(event, e.StepDone):
            self.work += line.route.seconds([event.step])
            self.filled |= event.next_step is None
        elif isinstance(event, e.ItemStarted):
            if self.filled:
                self.cycles.append(Batch(self.seconds, self.work, seq))
            self.seconds = self.work = 0.0


def observe_output(
    entries: Sequence[Entry], versions: Versions, present: Line, now: float | None = None
) -> Output:
    """With `now`, on the entries' clock, a stoppage that has not ended yet counts too."""
    silence = _silence(entries, present)
    spells, stops, running = _spells(entries, versions, silence)
    if now is not None and spells and (tapped := spells[-1].tapped) and now - tapped > silence:
        stops.append(min(now - tapped, LONGEST_STOPPAGE))
    alike = {number for number, line in versions.items() if _is_alike(line, present)}
    cycles = defaultdict[Run, list[Batch]](list)
    for spell in spells:
        marks = spell.marks if present.leaves_ready else ()
        is_lost = marks is None and spells[-1].marks is not None
        if spell.version in alike and not is_lost:
            blank = Run(spell.crew.workers, 0, 0, 0, skills=spell.crew.skills, marks=marks)
            cycles[blank] += spell.cycles[1:]
    runs = [_filled(blank, each) for blank, each in cycles.items() if blank.workers and each]
    runs = [run for run in runs if 0 < run.work < run.seconds * len(run.workers) * FASTEST]
    return Output(
        tuple(sorted(runs, key=lambda run: -run.work)[:MOST_LINEUPS]),
        _scrap(entries, present),
        Stoppages(len(stops), tuple(stops[-MOST_DURATIONS:]), running + sum(stops)),
    )


def has_stood_still(line: Line, silence: float) -> bool:
    """For longer than any stoppage that a forecast allows for? `silence` is in working time."""
    return silence > max(LONGEST_STOPPAGE, _longest_gap(line))


def _is_alike(old: Line, new: Line) -> bool:
    """After a new name or a small correction, the old output is still the best guide."""
    before, after = old.route.steps, new.route.steps
    if [each.subassembly for each in before] != [each.subassembly for each in after]:
        return False
    if _terms(old) != _terms(new):
        return False
    change = sum(abs(a.seconds - b.seconds) for a, b in zip(before, after, strict=True))
    return change <= SMALL_CHANGE * new.route.work


def _terms(line: Line) -> tuple[object, ...]:
    benches = line.benches
    return benches.station, benches.whole, benches.needs, benches.skills, line.leaves_ready


def _longest_gap(line: Line) -> float:
    return 4 * line.longest_tap + Track(line).backs[-1]


def _silence(entries: Sequence[Entry], line: Line) -> float:
    """The seconds without any tap after which a running line must be standing still."""
    taps = [entry.at for entry in entries if isinstance(entry.event, Tap)]
    usual = median([b - a for a, b in pairwise(taps) if b > a] or [0])
    return max(SHORTEST_SILENCE, _longest_gap(line), 10 * usual)


def _spells(
    entries: Sequence[Entry], versions: Versions, silence: float
) -> tuple[list[_Spell], list[float], float]:
    """Also the stoppages, and the seconds of running."""
    spells = [_Spell(entry.version) for entry in entries[:1]]
    stops, running, paused = list[float](), 0.0, None
    for seq, at, version, event in entries:
        spell = spells[-1]
        if isinstance(event, e.ItemEvent):
            spell.crew.read(event, versions[version])
        if isinstance(event, Tap):
            seconds = 0.0 if spell.tapped is None else max(at - spell.tapped, 0.0)
            if seconds > silence:
                stops.append(seconds)
            else:
                spell.seconds += seconds
                running += seconds
            spell.tapped = at
            spell.tap(event, versions[version], seq)
        elif isinstance(event, e.LinePaused):
            paused = at if paused is None else paused
        elif isinstance(event, e.LineStarted) and paused is not None:
            if spell.tapped is not None:
                stops.append(at - paused)
                spell.tapped += at - paused
            paused = None
        elif isinstance(event, EndsMarks):
            spells.append(_Spell(version, ()))
        elif isinstance(event, e.MarksChosen):
            spells.append(_Spell(version, event.marks))
        elif isinstance(event, e.SkillsChanged | e.LineStopped):
            spells.append(_Spell(version, spell.marks))
    return spells, [stop for stop in stops if 0 < stop <= LONGEST_STOPPAGE], running


def _filled(blank: Run, cycles: list[Batch]) -> Run:
    count = max(min(BATCHES, len(cycles) // BATCH_ITEMS), 1)
    batches = tuple(
        Batch(float(part[:, 0].sum()), float(part[:, 1].sum()), int(part[len(part) // 2, 2]))
        for part in np.array_split(np.array(cycles), count)
    )
    seconds, work, _ = np.sum(batches, axis=0).tolist()
    return replace(blank, seconds=seconds, work=work, variance=scatter(batches), batches=batches)


def scatter(batches: Sequence[Batch], paces: Floats | float = 1.0) -> float:
    """The variance of their total work, apart from what these paces of the crew explain."""
    seconds, work, _ = np.array(batches, float).T
    due = seconds * paces
    if len(batches) < 2 or not due.sum():
        return 0.0
    return len(batches) * float(np.var(work - due * work.sum() / due.sum(), ddof=1))


def _scrap(entries: Sequence[Entry], line: Line) -> Scrap:
    counts, items = Counter[str](), 0
    for *_, event in entries:
        if isinstance(event, e.ItemStarted):
            items += 1
        elif isinstance(event, e.PartScrapped):
            counts[event.part.buffer] += 1
        elif isinstance(event, e.ItemScrapped):
            counts[event.subassembly] += 1
    return Scrap({code: count for code, count in counts.items() if code in line.tree}, items)
