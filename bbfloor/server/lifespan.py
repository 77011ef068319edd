"""What runs beside the requests for as long as a server does."""

import asyncio
from collections.abc import Awaitable, Callable
from typing import Any

from django.conf import settings

from bbfloor.floor.hub import hub
from bbfloor.shadow import embedded
from bbfloor.shadow.dispatcher import dispatcher


async def lifespan(
    scope: Any, receive: Callable[[], Awaitable[Any]], send: Callable[[Any], Awaitable[None]]
) -> None:
    await receive()
    if not settings.REDIS_URL:
        await asyncio.to_thread(embedded.start_worker)
    with dispatcher.running():
        async with hub.running():
            await send({"type": "lifespan.startup.complete"})
            await receive()
    await send({"type": "lifespan.shutdown.complete"})
