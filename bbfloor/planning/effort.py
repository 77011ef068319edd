"""Where a crew's capacity goes."""

from dataclasses import dataclass
from typing import Self


@dataclass(frozen=True, slots=True)
class Effort:
    """Shares that add up to 1. Each worker's time counts in proportion to their speed."""

    productive: float
    walking: float
    handing_over: float
    blocked: float

    @classmethod
    def of(cls, capacity: float, productive: float, walking: float, handing_over: float) -> Self:
        """From amounts in standard seconds. What they leave of the capacity was blocked."""
        if not capacity:
            return cls(1.0, 0.0, 0.0, 0.0)
        blocked = capacity - productive - walking - handing_over
        amounts = (productive, walking, handing_over, blocked)
        return cls(*(round(max(0.0, amount) / capacity, 10) for amount in amounts))
