"""Pieces of a log for the pure figures."""

from datetime import UTC, datetime

from bbfloor.floor.log import Entry


def log_of(*timed):
    """From pairs of seconds and an event."""
    return [
        Entry(seq, datetime.fromtimestamp(at, UTC), 1, event)
        for seq, (at, event) in enumerate(timed, 1)
    ]
