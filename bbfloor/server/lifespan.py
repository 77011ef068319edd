"""What runs beside the requests for as long as a server does."""

import asyncio
from collections.abc import Awaitable, Callable
from typing import Any

from django.conf import settings
from django.urls import get_resolver

from bbfloor.environment import OTHER_REQUESTS
from bbfloor.failures import explain
from bbfloor.floor.hub import hub
from bbfloor.floor.threads import TidyThreads
from bbfloor.server import interpreter, startup, stopping
from bbfloor.server.upkeep import keeper
from bbfloor.shadow import embedded
from bbfloor.shadow.dispatcher import dispatcher


async def lifespan(
    scope: Any, receive: Callable[[], Awaitable[Any]], send: Callable[[Any], Awaitable[None]]
) -> None:
    await receive()
    # Django renders error pages on these threads, and leaves their connections open.
    asyncio.get_running_loop().set_default_executor(TidyThreads(4 * OTHER_REQUESTS, "errors"))
    try:
        await asyncio.to_thread(startup.prepare)  # for `uvicorn bbfloor.asgi:application`
    except Exception as error:
        await send({"type": "lifespan.startup.failed", "message": explain(error)})
        return
    if not settings.REDIS_URL:
        await asyncio.to_thread(embedded.start_worker)
    get_resolver().check()  # loads every view now
    interpreter.tune()
    with startup.in_service(), dispatcher.running(), keeper.running():
        async with hub.running():
            await send({"type": "lifespan.startup.complete"})
            await receive()
    stopping.fold_in_wal()
    await send({"type": "lifespan.shutdown.complete"})
