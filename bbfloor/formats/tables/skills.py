"""A worker's skills in cells: listed in one, or ticked in a column for each."""

import json
import re
from collections.abc import Iterator, Mapping

from bbfloor.brigade import values
from bbfloor.brigade.line import MAX_SKILLS
from bbfloor.formats.fields import shown
from bbfloor.formats.skills import Held, Spellings, held_problems
from bbfloor.formats.tables import cells, words
from bbfloor.formats.tables.bench_columns import is_blank, is_no_skill, ticked
from bbfloor.formats.tables.days import to_day
from bbfloor.formats.tables.numbers import Unreadable
from bbfloor.formats.tables.roles import Role
from bbfloor.formats.tables.sheet import Row
from bbfloor.formats.tables.table import Table

_UNTIL = re.compile(rf"[ ,(]{{1,3}}(?:{'|'.join(words.listed('cells.until'))}):? ", re.IGNORECASE)
_QUOTED = re.compile(r'("(?:[^"\\]|\\.)*")(?: until (.*))?')
# The comma in "March 31, 2027" separates nothing, and nor does one before "until".
_COMMA = re.compile(
    rf"(?!{_UNTIL.pattern})(?!(?<=[0-9]), ?[0-9]{{4}}\)?(?:,|$))[,\uff0c\u3001]", re.IGNORECASE
)
_DATED = re.compile(r"[ (][0-9]{1,4}([-./][0-9]{1,4}){2}\)?$")
_LONGEST = MAX_SKILLS * (6 * values.MAX_CODE + 30)


def as_text(held: Mapping[str, str | None]) -> str:
    """Such as "solder; test until 2027-03-31". It reads back exactly."""
    return "; ".join(_written(x) + (f" until {day}" if day else "") for x, day in held.items())


def read_list(table: Table, row: Row, role: Role, known: Spellings) -> Held:
    text, held = table.text(row, role, _LONGEST), Held()
    if is_no_skill(text) and not (text in known or text.startswith('"')):
        return held
    try:
        for skill, day in _entries(text, known):
            if held.setdefault(skill, day) != day:
                raise Unreadable(f"gives {shown(skill)} twice, with different last days")
    except Unreadable as error:
        table.note(row, role, str(error))
    return {} if table.note_any(row, role, held_problems(held)) else held


class Matrix:
    """The columns that are each headed by a skill."""

    def __init__(self, table: Table, known: Spellings) -> None:
        self.table, header = table, table.layout.header
        own = (n for n, role in enumerate(table.layout.roles) if role is Role.HAS_SKILL)
        self.skills: dict[int, str] = {}
        for column in own:
            skill = known.of(cells.tidy(header[column]))
            twice = ["another column is also for this skill"] * (skill in self.skills.values())
            for problem in (*values.skill(skill), *twice):
                table.note_at(header, column, problem)
            self.skills[column] = skill

    def read(self, row: Row, listed: Held) -> tuple[Held, list[str]]:
        """The listed skills with those that are ticked, and those that the row denies."""
        held, denied = dict(listed), []
        for column, skill in self.skills.items():
            if is_blank(cell := cells.tidy(row[column])):
                continue
            try:
                has = ticked(cell)
                day = _last_day(cell) if has is None else None
            except Unreadable as error:
                self.table.note_at(row, column, str(error))
                continue
            if skill in listed and (has is False or (day and listed[skill] not in (day, None))):
                self.table.note_at(row, column, "disagrees with the list of skills in this row")
            elif has is False:
                denied.append(skill)
            else:
                held[skill] = day or listed.get(skill)
        return held, denied


def _last_day(cell: str) -> str:
    if sum(map(str.isdigit, cell)) < 4:
        raise Unreadable("must be yes, x, no, or the skill's last day")
    return to_day(_UNTIL.split(f" {cell}")[-1])


def _entries(text: str, known: Spellings) -> Iterator[tuple[str, str | None]]:
    """Commas separate skills only in a cell without semicolons."""
    for line in re.split("[;\uff1b\n]", text):
        piece = " ".join(line.split())
        if (exact := _QUOTED.fullmatch(piece)) and (skill := cells.json_text(exact[1])):
            yield skill, exact[2] and to_day(exact[2])
        else:
            pieces = [piece] if ";" in text else _between_commas(piece, known)
            yield from (_entry(each, known) for each in pieces if each)


def _between_commas(text: str, known: Spellings) -> list[str]:
    name, *days = _UNTIL.split(text, maxsplit=1)
    if text in known or (name in known and not _COMMA.search("".join(days))):
        return [text]
    squeezed = "".join(text.casefold().split())
    for skill in known:
        if "," in skill and "".join(skill.casefold().split()) in squeezed:
            raise Unreadable(f"{shown(skill)} holds a comma, so put semicolons between the skills")
    return [each.strip() for each in _COMMA.split(text)]


def _entry(text: str, known: Spellings) -> tuple[str, str | None]:
    if text in known:
        return known.of(text), None
    skill, *days = _UNTIL.split(text, maxsplit=1)
    if not days and _DATED.search(text):
        raise Unreadable("a last day needs the word until, as in: test until 2027-03-31")
    try:
        return known.of(skill), to_day(days[0]) if days else None
    except Unreadable as error:
        raise Unreadable(f"the last day of {shown(skill)} {error}") from None


def _written(skill: str) -> str:
    """In quotes, if it would be read as anything else."""
    try:
        is_plain = list(_entries(skill, Spellings())) == [(skill, None)]
    except Unreadable:
        is_plain = False
    is_plain = is_plain and not (is_no_skill(skill) or _UNTIL.search(f"{skill} "))
    return skill if is_plain else json.dumps(skill, ensure_ascii=False).replace("\uff1b", "\\uff1b")
