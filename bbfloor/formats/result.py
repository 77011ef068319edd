"""What every reader of lines returns."""

from dataclasses import dataclass

from bbfloor.brigade.line import Line


@dataclass(frozen=True, slots=True)
class Reading:
    line: Line
    notes: tuple[str, ...] = ()  # sentences on what was added, estimated or assumed
