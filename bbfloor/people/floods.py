"""A limit on the requests of each client, counted in each server process."""

from collections import OrderedDict
from collections.abc import Hashable
from time import monotonic

PER_SECOND = 150
BURST = 1000
MAX_CLIENTS = 20_000

TOO_FAST = {"code": "too_fast", "detail": f"The limit is {PER_SECOND} requests a second."}

# For each client, when all that it has sent would have been due at the steady rate.
_paid_until: OrderedDict[Hashable, float] = OrderedDict()


def admit(client: Hashable) -> bool:
    """For the event loop's thread only."""
    now = monotonic()
    until = max(_paid_until.pop(client, now), now)
    admitted = until - now < BURST / PER_SECOND
    _paid_until[client] = until + admitted / PER_SECOND
    if len(_paid_until) > MAX_CLIENTS:
        _paid_until.popitem(last=False)
    return admitted
