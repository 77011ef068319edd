"""A thread in each server that makes the backups which are due, and clears away what is over.

It is no Celery task, because backups must not depend on Redis or on a worker that someone starts.
"""

from bbfloor.server import pruning
from bbfloor.server.backups import ledger, schedule
from bbfloor.setup import skills, temporaries
from bbfloor.shadow.loop import Loop

_backups = schedule.Backups()

keeper = Loop(
    "Upkeep",
    [ledger.update, _backups.tend, pruning.step, temporaries.retire, skills.expire],
    seconds=30,  # a server that has just started has tablets to reconnect
    busy_seconds=1,
    last_chores=[_backups.stop, ledger.update],
)
