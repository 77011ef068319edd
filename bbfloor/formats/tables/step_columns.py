"""The roles of the columns in a sheet of steps."""

import re
from collections.abc import Collection
from itertools import groupby

from bbfloor.formats.assembling import part_key
from bbfloor.formats.tables import words
from bbfloor.formats.tables.bench_columns import detect_benches
from bbfloor.formats.tables.candidates import Candidates, Columns
from bbfloor.formats.tables.numbers import fraction_in
from bbfloor.formats.tables.roles import BENCHES, LINKS, Role, TableKind, roles_of
from bbfloor.formats.tables.sheet import SAMPLE_ROWS, Row
from bbfloor.formats.tables.times import amount_in, is_rate, unit_of

# 0010, OP-20, 1.2, 30a or B: what stands for a step without describing it.
_NUMBER = re.compile(r"([^\W\d_]{1,4}[-_ .]?)?[0-9]+([-.][0-9]+)*[A-Za-z.]?")
_LETTERS = re.compile(r"[A-Za-z]{1,2}")
# A step is not done more often than this for one item: such a number is the size of a lot.
_MOST_REPEATS = 24

_PART = {Role.PART.entry, Role.PARENT.entry}
_PLACES = (Role.START_X, Role.START_Y, Role.END_X, Role.END_Y)
_BY_CONTENT = (Role.STEP, Role.TIME, Role.REPEATS, Role.PRODUCT, Role.TIME_UNIT, *BENCHES)
_BY_HEADER = [role for role in roles_of(TableKind.STEPS) if role not in _BY_CONTENT]


def is_label(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell) or _LETTERS.fullmatch(cell))


def detect_steps(found: Candidates) -> None:
    found.assign(*_BY_HEADER)
    for role in found.columns.keys() & _PLACES:
        # Start and End alone are times of day.
        if words.key(found.header[found.columns[role]])[-1] not in "xy":
            del found.columns[role]
    found.give(Role.TIME, found.the_time() or found.free(Role.TIME.entry, words.Likeness.SAME))
    if not found.times():
        found.give(Role.TIME, [n for n in found.matches if is_rate(found.header[n])])
        # An ERP system books a worker's time as a quantity of hours.
        if any(found.mostly(n, _is_time_unit, 1) for n in found.free(Role.UNIT.entry)):
            found.give(Role.TIME, found.free(Role.QUANTITY.entry))
    _names(found)
    _time_unit(found)
    _quantity(found)
    detect_benches(found)
    _product(found)
    columns = found.columns
    # A file gives its tree in one way. The other columns are then noted as not read.
    if Role.FEEDS in columns and Role.SUBASSEMBLY in columns:
        for role in LINKS:
            columns.pop(role, None)
    elif any(role in columns and found.values(columns[role]) for role in LINKS):
        for role in (Role.SUBASSEMBLY, Role.SUBASSEMBLY_NAME, Role.FEEDS, Role.PIECES):
            columns.pop(role, None)


def _is_time_unit(cell: str) -> bool:
    return bool(unit_of(cell)) and words.key(cell) != "m"


def _time_unit(found: Candidates) -> None:
    """Set-up and run times may each have a unit beside them."""
    named = [n for n in found.free(Role.TIME_UNIT.entry) if not found.mostly(n, amount_in, 0.5)]
    units = [n for n in found.free(Role.UNIT.entry) if found.mostly(n, unit_of, 0.5)]
    beside = found.columns.get(Role.TIME, -2) + 1
    found.give(Role.TIME_UNIT, sorted(named + units, key=lambda n: n != beside))


def _names(found: Candidates) -> None:
    """Where steps are only numbered, or have no column, a name or description names them."""
    columns = found.columns
    own = found.free(Role.STEP.entry, words.Likeness.PART)
    labels = [n for n in own if found.mostly(n, is_label)]
    others = []
    if Role.TIME in columns or found.times() or columns.keys() & {Role.SEQUENCE, *LINKS}:
        names, texts = found.free("loose.name"), found.free("loose.description")
        others = texts + names if Role.SUBASSEMBLY in columns else names + texts
    others += [n for n in found.free(Role.STEP.entry) if n not in own and _is_text(found, n)]
    least = max(1, 0.6 * len(found.values(labels[0]))) if labels else 1
    others = [n for n in others if not (labels and _names_groups(found, n))]
    worded = [n for n in (*own, *others) if n not in labels and len(found.values(n)) >= least]
    found.give(Role.STEP, worded or labels or own)
    for n in (n for n in labels if n != columns[Role.STEP]):
        found.give(Role.SEQUENCE if found.mostly(n, _NUMBER.fullmatch) else Role.STEP_ID, [n])
    if Role.TIME in columns:
        for role, entry in ((Role.SEQUENCE, "loose.number"), (Role.STEP_ID, "loose.id")):
            loose = found.free(entry, words.Likeness.SAME)
            found.give(role, [n for n in loose if found.mostly(n, is_label, 0.5)])
    _linked_names(found)
    if Role.STEP not in columns and Role.INSTRUCTION in columns:
        columns[Role.STEP] = columns.pop(Role.INSTRUCTION)
    if Role.TIME in columns and Role.STEP_ID not in columns:
        # Some routings say only where a step is done.
        found.give(Role.STEP, [n for n in found.free("loose.place") if found.values(n)])
    numbers = [role for role in (Role.STEP_ID, Role.SEQUENCE) if role in columns]
    if numbers and Role.STEP not in columns and Role.TIME in columns:
        columns[Role.STEP] = columns.pop(numbers[0])
    found.give(Role.INSTRUCTION, found.free("loose.description", words.Likeness.SAME))
    names = found.free("loose.name", words.Likeness.SAME)
    is_grouped = Role.SUBASSEMBLY in columns
    found.give(Role.SUBASSEMBLY_NAME, [n for n in names if is_grouped or _is_constant(found, n)])


def _is_text(found: Candidates, column: int) -> bool:
    is_varied = len(set(found.values(column))) > min(2, len(found.below) - 1)
    return is_varied and not found.mostly(column, lambda x: is_label(x) or amount_in(x), 0.5)


def _names_groups(found: Candidates, column: int) -> bool:
    """A column that repeats with the subassembly is its name."""
    owners = (
        found.values(found.columns[Role.SUBASSEMBLY]) if Role.SUBASSEMBLY in found.columns else []
    )
    return len(owners) > len(set(owners)) >= len(set(found.values(column)))


def _linked_names(found: Candidates) -> None:
    """Whatever its header, the column that predecessors refer to stands for the step."""
    columns = found.columns
    cells = [each for role in LINKS if role in columns for each in found.values(columns[role])]
    wanted = {word for each in cells for word in re.split(r"\s*[,;|]\s*", each) if words.key(word)}
    if not wanted:
        return
    hits = {n: len(wanted.intersection(found.values(n))) for n in found.matches}
    own = [hits[columns[x]] for x in (Role.STEP, Role.STEP_ID, Role.SEQUENCE) if x in columns]
    best = [n for n in hits if n not in columns.values() and hits[n] > 0.8 * len(wanted)]
    if not any(own) and not all(map(str.isdigit, wanted)):
        found.give(Role.STEP_ID, best)


def _is_constant(found: Candidates, column: int) -> bool:
    return len(set(found.values(column))) == 1


def _quantity(found: Candidates) -> None:
    """ "Qty" counts a component, the pieces of a subassembly, or how often a step is done."""
    loose = found.free("loose.quantity")
    if Role.COMPONENT in found.columns:
        found.give(Role.COMPONENT_QUANTITY, loose)
    elif loose and Role.SUBASSEMBLY in found.columns and _counts_pieces(found, loose[0]):
        found.give(Role.PIECES, loose)
    elif not any(_is_for_all(found, n) for n in found.columns.values()):
        parts = found.free(Role.PART.entry, words.Likeness.SAME)
        own = [n for n in loose if not any(n - 2 <= part < n for part in parts)]
        found.give(Role.REPEATS, [n for n in own if _counts_repeats(found, n)])
    named = found.free(Role.REPEATS.entry)
    found.give(Role.REPEATS, [n for n in named if found.mostly(n, _is_count, 1)])


def _is_count(cell: str) -> bool:
    return bool(amount_in(cell) or fraction_in(cell))


def _is_for_all(found: Candidates, column: int) -> bool:
    """A total time holds the repeats already."""
    is_total = any(words.says("cells.total", x) for x in words.words_in(found.header[column]))
    return is_total and column == found.columns.get(Role.TIME)


def _counts_repeats(found: Candidates, column: int) -> bool:
    counts = [amount_in(each) or 1 for each in found.values(column)]
    is_lot = len(counts) == len(found.below) > 1 and len(set(counts)) == 1 and counts[0] > 1
    return not is_lot and max(counts, default=1) <= _MOST_REPEATS


def _counts_pieces(found: Candidates, column: int) -> bool:
    """Each subassembly has one quantity, from its first row on, and the product's is 1."""
    owner, feeds = found.columns[Role.SUBASSEMBLY], found.columns.get(Role.FEEDS)
    first: dict[str, float | None] = {}
    code, fed = "", set()
    for row in found.below:
        code, count = row[owner].strip().casefold() or code, amount_in(row[column])
        if count not in (first.setdefault(code, count), None):
            return False
        if feeds is not None and words.key(row[feeds]) not in ("", *words.keys("cells.nothing")):
            fed.add(code)
    roots = [code] if feeds is None else first.keys() - fed
    return all(first.get(each) in (None, 1) for each in roots)


def _product(found: Candidates) -> None:
    """Known by its header, or by the operations starting again with each of its values."""
    columns, entry = found.columns, Role.PRODUCT.entry
    found.give(Role.PRODUCT, [n for n in found.free(entry, words.Likeness.SAME) if found.values(n)])
    found.give(Role.PRODUCT, [n for n in found.free(entry) if _in_blocks(found, n)])
    if Role.PRODUCT in columns or Role.TIME not in columns or Role.SUBASSEMBLY in columns:
        return
    others = _unexplained(found)
    parts = [n for n in found.free(Role.PART.entry, words.Likeness.SAME) if n in others]
    found.give(Role.PRODUCT, [n for n in parts if _in_blocks(found, n, whole=True)])
    if Role.SEQUENCE in columns:
        found.give(Role.PRODUCT, [n for n in parts + others if _restarts(found, n)])
        if _is_constant(found, columns[Role.SEQUENCE]):
            found.give(Role.PRODUCT, [n for n in parts if len(set(found.values(n))) > 1])
    if Role.STEP in columns:
        found.give(Role.PRODUCT, [n for n in parts + others if _shares_steps(found, n)])


def known_product(
    header: Row, rows: list[Row], columns: Columns, known: Collection[str]
) -> Columns:
    """A column of the part numbers that a bill or a line builds, whatever its header."""
    if not known or columns.keys() & {Role.PRODUCT, Role.SUBASSEMBLY, *LINKS}:
        return {}
    found, codes = Candidates(header, rows[:SAMPLE_ROWS]), set(map(part_key, known))
    found.columns = dict(columns)
    free = (n for n in _unexplained(found) if rows and rows[0][n].strip())
    # Under any other header, numbers could as well be quantities.
    named = (n for n in free if found.matches[n].keys() & _PART or not found.mostly(n, amount_in))
    found.give(
        Role.PRODUCT, [n for n in named if found.mostly(n, lambda x: part_key(x) in codes, 0.6)]
    )
    return found.columns


def dividers(found: Candidates) -> list[int]:
    """The unread columns that cut the rows into a few blocks, as several products would."""
    blocked = (n for n in _unexplained(found) if _in_blocks(found, n, whole=True))
    return [n for n in blocked if 1 < len(set(found.values(n))) <= len(found.below) / 3]


def _unexplained(found: Candidates) -> list[int]:
    free = (n for n in found.matches if n not in found.columns.values())
    return [n for n in free if "loose.section" not in found.matches[n]]


def _in_blocks(found: Candidates, column: int, *, whole: bool = False) -> bool:
    cells = found.values(column)
    blocks = [each for each, _ in groupby(cells)]
    is_filled = len(cells) == len(found.below) or not whole
    return is_filled and 0 < len(blocks) == len(set(blocks)) <= 0.6 * len(found.below)


def _restarts(found: Candidates, column: int) -> bool:
    firsts: dict[str, str] = {}
    numbers, value = [], ""
    for row in found.below:
        value, number = row[column].strip() or value, row[found.columns[Role.SEQUENCE]].strip()
        if number:
            firsts.setdefault(value, number)
            numbers.append(number)
    starts = [each for each, _ in groupby(numbers)].count(numbers[0]) if numbers else 0
    is_aligned = len(set(firsts.values())) == 1 and starts == len(firsts)
    return starts > 1 and is_aligned and len(list(groupby(found.values(column)))) == len(firsts)


def _shares_steps(found: Candidates, column: int) -> bool:
    """Products are made in like ways, so many steps come again in the next one's rows."""
    pairs = {(row[column].strip(), row[found.columns[Role.STEP]].strip()) for row in found.below}
    again = len(pairs) - len({step for _, step in pairs})
    return again > max(1, len(pairs) / 6) and _in_blocks(found, column, whole=True)
