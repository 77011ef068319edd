"""Reading what was typed into a page, with each problem filed under its field."""

from collections.abc import Callable, Iterable, Iterator

from msgspec import Struct

from bbfloor.brigade import values
from bbfloor.formats.roster import FASTEST, TOO_FAST
from bbfloor.formats.skills import Spellings
from bbfloor.formats.tables.numbers import CHOOSE_MARK, Unreadable, with_unit
from bbfloor.formats.tables.times import to_seconds

Check = Callable[[str, float], Iterator[str]]


class Problem(Struct):
    place: str  # a field, such as s3.steps.0.time; blank for the line as a whole
    text: str


class Fields:
    """A wrong value gets a stand-in, so that the search for further problems can go on."""

    def __init__(self, skills: Iterable[str] = ()) -> None:
        self.problems: list[Problem] = []
        self.seconds_read: dict[str, float] = {}  # for times that were not typed as seconds
        self.skills_read: dict[str, str] = {}  # for skills that took a known spelling
        self._skills = Spellings(skills)

    def note(self, place: str, problems: Iterable[str]) -> bool:
        found = [Problem(place, f"{text[0].upper()}{text[1:]}.") for text in problems]
        self.problems += found
        return bool(found)

    def text(self, place: str, what: str, typed: str, limit: int = values.MAX_NAME) -> str:
        self.note(place, values.text(what, typed, limit))
        return typed

    def name(self, place: str, typed: str) -> str:
        if not typed.strip():
            self.note(place, ["the name is missing"])
        return self.text(place, "the name", typed)

    def code(self, place: str, typed: str, what: str = "the code") -> str:
        code = " ".join(typed.split())
        self.note(place, values.code(what, code))
        return code

    def skill(self, place: str, typed: str) -> str:
        skill = self._skills.learn(typed)
        if skill and self.note(place, values.skill(skill)):
            return ""
        if skill != typed.strip():
            self.skills_read[place] = skill
        return skill

    def number(self, place: str, what: str, typed: str, check: Check = values.positive) -> float:
        return self._read(place, what, typed, _number, check)

    def speed(self, place: str, typed: str) -> float:
        return self._read(place, "the speed", typed, _speed, values.positive)

    def seconds(self, place: str, typed: str, check: Check = values.positive) -> float:
        known = len(self.problems)
        seconds = self._read(place, "the time", typed, _seconds, check)
        if len(self.problems) == known and not typed.replace(".", "").strip().isdigit():
            self.seconds_read[place] = seconds
        return seconds

    def _read(
        self, place: str, what: str, typed: str, parse: Callable[[str, str], float], check: Check
    ) -> float:
        if not (typed := typed.strip()):
            self.note(place, [f"{what} is missing"])
            return 1.0
        try:
            # Pages write decimal points, so only a comma can be in doubt.
            number = parse(typed, "" if "," in typed else ".")
        except Unreadable as error:
            self.note(place, [f"“{typed[:40]}” {str(error).removesuffix(CHOOSE_MARK)}"])
            return 1.0
        return 1.0 if self.note(place, check(what, number)) else number


def _seconds(typed: str, mark: str) -> float:
    return to_seconds(typed, mark, "s")


def _number(typed: str, mark: str) -> float:
    number, rest = with_unit(typed, mark)
    if rest:
        raise Unreadable("is not a number")
    return number


def _speed(typed: str, mark: str) -> float:
    speed = _number(typed.removesuffix("%"), mark) / (100 if typed.endswith("%") else 1)
    if speed > FASTEST:
        raise Unreadable(TOO_FAST)
    return speed
