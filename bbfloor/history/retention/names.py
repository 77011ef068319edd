"""Where stored data names a worker, and what stands there instead."""

import re
import secrets
from collections.abc import Callable, Iterator, Sequence
from datetime import datetime
from typing import Any

from django.utils import timezone

from bbfloor.site import STANDARD_SPEED, Site

UNNAMED = "(unnamed)"

# At any depth of an event or a state.
_FIELDS = ("worker", "giver", "holder")
_ALIAS = re.compile(r"\(unnamed( [0-9a-f]{12})?\)")


def new_alias() -> str:
    """Random, so that nobody can work it out from a code."""
    return f"(unnamed {secrets.token_hex(6)})"


def at_place(rank: int) -> str:
    return f"Worker {rank + 1}"


def is_alias(code: str) -> bool:
    return _ALIAS.fullmatch(code) is not None


def codes_in(data: Any) -> Iterator[str]:
    if isinstance(data, list):
        for each in data:
            yield from codes_in(each)
    elif isinstance(data, dict):
        for field, value in data.items():
            if field in _FIELDS and value:
                yield value
            elif isinstance(value, list | dict):
                yield from codes_in(value)


def renamed(data: Any, rename: Callable[[str], str]) -> Any:
    """A copy. A speed goes with its name, because it would tell whose alias that is."""
    if isinstance(data, list):
        return [renamed(each, rename) for each in data]
    if not isinstance(data, dict):
        return data
    copy = {
        field: rename(value) if field in _FIELDS and value else renamed(value, rename)
        for field, value in data.items()
    }
    if "speed" in data and copy["worker"] != data["worker"]:
        copy["speed"] = STANDARD_SPEED
    return copy


class Veil:
    """What may be shown now, however far the unlinking has come."""

    def __init__(self) -> None:
        site = Site.current()
        self._since, self.per_person = site.names_since(timezone.now()), site.per_person_figures

    def data(self, at: datetime, data: dict[str, Any]) -> dict[str, Any]:
        if self._hides(at):
            data = renamed(data, lambda code: code if is_alias(code) else UNNAMED)
            data |= {"skills": []} if "skills" in data else {}  # a rare one would tell who it was
        return {**data, "speed": self.speed(data["speed"])} if "speed" in data else data

    def speed(self, speed: float) -> float:
        return speed if self.per_person else STANDARD_SPEED

    def crew(self, codes: Sequence[str]) -> list[str]:
        """A lineup, to stand beside figures that say how much of the work each does."""
        return list(codes) if self.per_person else [at_place(n) for n in range(len(codes))]

    def actor(self, at: datetime, actor: str) -> str:
        return UNNAMED if self._hides(at) else actor

    def _hides(self, at: datetime) -> bool:
        return self._since is not None and at < self._since
