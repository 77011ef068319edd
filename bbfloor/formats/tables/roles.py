"""What a column can mean."""

from enum import StrEnum
from functools import cached_property

from bbfloor.formats.tables import words


class TableKind(StrEnum):
    STEPS = "steps"
    BILL = "bill"
    ROSTER = "roster"

    @property
    def label(self) -> str:
        return {"steps": "sheet of steps", "bill": "bill of materials"}.get(self, self.value)


class Role(StrEnum):
    """Each role belongs to one kind of table, so a table's roles say which kind it is."""

    SUBASSEMBLY = "subassembly"
    FEEDS = "feeds"
    STEP = "step"
    TIME = "time"
    SUBASSEMBLY_NAME = "subassembly_name"
    PIECES = "pieces_per_parent"
    INSTRUCTION = "instruction"
    ESTIMATED = "estimated"
    COMPONENT = "component"
    COMPONENT_NAME = "component_name"
    COMPONENT_QUANTITY = "component_quantity"
    COMPONENT_UNIT = "component_unit"
    START_X = "start_x"
    START_Y = "start_y"
    END_X = "end_x"
    END_Y = "end_y"
    ROUTE_POSITION = "route_position"
    SEQUENCE = "step_number"
    STEP_ID = "step_id"
    PICTURE = "picture_file"
    STEP_EXTRAS = "step_extras"
    DISTANCE_TO = "distance_to"
    DISTANCE = "distance_in_metres"
    LINEUP_CODE = "lineup_code"
    LINEUP_NAME = "lineup_name"
    LINEUP_SPEED = "lineup_speed"
    SETTING = "line_setting"
    SETTING_VALUE = "setting_value"
    PREDECESSORS = "predecessors"
    SUCCESSORS = "successors"
    TIME_UNIT = "time_unit"
    TIME_BASE = "pieces_for_the_time"
    REPEATS = "repeats"
    PRODUCT = "product"
    STATION = "station"
    WHOLE = "whole_step"
    SKILL = "skill"
    LINEUP_SKILLS = "lineup_skills"

    LEVEL = "level"
    OUTLINE = "item_number"
    PARENT = "parent"
    PART = "part_number"
    DESCRIPTION = "description"
    QUANTITY = "quantity_per_parent"
    UNIT = "unit"
    PARENT_NAME = "parent_name"
    BATCH = "batch_quantity"
    ASSEMBLY_TIME = "assembly_time"
    OPERATION = "operation"
    MAKE_OR_BUY = "make_or_buy"
    PHANTOM = "phantom"
    DESIGNATORS = "designators"
    NOT_FITTED = "not_fitted"

    WORKER = "code"
    WORKER_NAME = "name"
    SPEED = "speed"
    PIN = "pin"
    BADGE = "badge"
    SKILLS = "skills"
    HAS_SKILL = "has_this_skill"  # which its header names

    @property
    def label(self) -> str:
        """Also the header that an export writes."""
        return "PIN" if self is Role.PIN else self.value.replace("_", " ").capitalize()

    @property
    def kind(self) -> TableKind:
        return next(kind for kind, roles in HEADERS.items() if self in roles)

    @cached_property
    def entry(self) -> str:
        """Where `words.toml` lists its headers."""
        return f"{self.kind}.{self}"


# Headers without case, spaces and punctuation, the surest first. A role's label is always one.
HEADERS: dict[TableKind, dict[Role, str]] = {
    kind: {
        Role(entry.partition(".")[2]): " ".join(map(words.key, words.listed(entry)))
        for entry in words.entries(kind)
    }
    for kind in TableKind
}

NUMERIC = (
    *(Role.TIME, Role.PIECES, Role.COMPONENT_QUANTITY, Role.DISTANCE, Role.LINEUP_SPEED),
    *(Role.START_X, Role.START_Y, Role.END_X, Role.END_Y, Role.QUANTITY, Role.BATCH, Role.SPEED),
    *(Role.TIME_BASE, Role.REPEATS, Role.ASSEMBLY_TIME),
)
TIMES = (Role.TIME, Role.ASSEMBLY_TIME)
# Some sheets give each linked step a column of its own.
LINKS = (Role.PREDECESSORS, Role.SUCCESSORS)
SEVERAL = (*LINKS, Role.HAS_SKILL)
# Each with its field of a step.
BENCHES = {Role.STATION: "station", Role.WHOLE: "whole", Role.SKILL: "skill"}
SECRET = (Role.PIN, Role.BADGE)


def roles_of(kind: TableKind) -> tuple[Role, ...]:
    return tuple(HEADERS[kind])
