"""Whether a column holds stations, whole steps or skills. Its header alone cannot say.

Routings give the place of work under Station, and a grade of pay under Skill.
"""

import re
from collections.abc import Collection

from bbfloor.brigade.values import MAX_CODE
from bbfloor.formats.tables import words
from bbfloor.formats.tables.candidates import Candidates
from bbfloor.formats.tables.roles import Role

_TICKS = set("✓✔☑✅√●")
_CROSSES = set("☐")
_DASHES = "-\u2013\u2014 "
# What is left of A, B+, 2, III, L3 or "Grade 4" without the words for a grade.
_GRADE = re.compile(r"[a-z]?[0-9]{0,2}|[0-9][a-z]|[ivx]{1,4}|aa+")


def is_blank(cell: str) -> bool:
    return not cell.strip(_DASHES)


def ticked(cell: str) -> bool | None:
    """None for a cell that says neither yes nor no."""
    sign = cell.strip().rstrip("\ufe0f")
    if sign in _TICKS or words.says("cells.yes", cell):
        return True
    return False if sign in _CROSSES or words.says("cells.no", cell) else None


def is_no_skill(cell: str) -> bool:
    return is_blank(cell) or words.says("cells.no_skill", cell)


def holds_flags(header: str, cells: Collection[str]) -> bool:
    """A few cells may be mistyped. Reading them says so, which leaving the column would not."""
    filled = [each for each in cells if not is_blank(each)]
    places = _places(filled) if words.says("loose.place", header) else set()
    flags = sum(each not in places and ticked(each) is not None for each in filled)
    is_mostly = 2 * flags > len(filled) or flags == len(filled) - 1
    # A cell that looks like a place is better evidence than one that is merely no flag.
    return is_mostly and flags > 2 * sum(each in places for each in filled)


def holds_skills(cells: Collection[str]) -> bool:
    """A column that only says "none" does too."""
    named = {each for each in cells if not is_no_skill(each)}
    return 2 * sum(map(_is_grade, named)) < len(named) or not named


def detect_benches(found: Candidates) -> None:
    # An export means its headers, whatever its skills are called.
    is_ours = Role.SETTING in found.columns
    for role in (Role.STATION, Role.WHOLE):
        free = found.free(role.entry)
        flags = [n for n in free if holds_flags(found.header[n], found.values(n))]
        found.give(role, flags or [n for n in free if is_ours and not found.values(n)])
    named = [n for n in found.free(Role.SKILL.entry) if is_ours or _names_skills(found, n)]
    found.give(Role.SKILL, named)


def _places(cells: Collection[str]) -> set[str]:
    """Places of work may be called S10, 0 and 1, or X and Y."""
    letters = {x: key for x in cells if len(key := words.key(x)) == 1 and key.isalpha()}
    are_names = {*letters.values()} >= {"x", "y"} or None in map(ticked, letters)
    return {x for x in cells if any(map(str.isdigit, x)) or (are_names and x in letters)}


def _names_skills(found: Candidates, column: int) -> bool:
    is_short = found.mostly(column, lambda cell: len(cell) <= MAX_CODE)
    return is_short and holds_skills(found.values(column))


def _is_grade(cell: str) -> bool:
    rest = "".join(x for x in words.words_in(cell) if not words.says("cells.grade", x))
    return bool(_GRADE.fullmatch(rest)) or ticked(cell) is not None
