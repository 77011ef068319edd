"""The two ways in which the rules say no."""

from collections.abc import Iterable


class InvalidLine(ValueError):
    """A line cannot be run as described. Each problem names its place and cause."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)


class Refused(Exception):
    """An action that the rules forbid: a stable code for programs, a sentence for people."""

    def __init__(self, code: str, detail: str) -> None:
        super().__init__(code, detail)
        self.code = code
        self.detail = detail

    def __str__(self) -> str:
        return self.detail


def refuse_any(problems: Iterable[str]) -> None:
    """Raise all problems at once, so that one round of corrections is enough."""
    if found := tuple(problems):
        raise InvalidLine(*found)
