"""Which stored worker a code in an imported file means."""

from bbfloor.lines.models import Line
from bbfloor.people.models import Worker


def known_workers(line: Line) -> dict[str, Worker]:
    """The line's own, else one without a line. On another line, the same code is someone else."""
    return {each.code: each for own in (None, line) for each in Worker.objects.filter(line=own)}
