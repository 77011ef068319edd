"""A real Celery worker inside the server, for an installation without Redis."""

import threading
from functools import cache

from bbfloor.celery import app


@cache
def start_worker() -> None:
    """Once for each process, which it then lasts."""
    app.loader.import_default_modules()
    worker = app.WorkController(  # type: ignore[attr-defined, unused-ignore]
        app=app,
        pool_cls="threads",
        # Room for a prediction beside long searches.
        concurrency=4,
        without_heartbeat=True,
        without_mingle=True,
        without_gossip=True,
    )
    threading.Thread(target=worker.start, name="celery-worker", daemon=True).start()
