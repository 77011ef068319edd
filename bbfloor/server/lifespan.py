"""What runs beside the requests for as long as a server does."""

import asyncio
import gc
from collections.abc import Awaitable, Callable
from typing import Any

from django.conf import settings
from django.urls import get_resolver

from bbfloor.floor.hub import hub
from bbfloor.shadow import embedded
from bbfloor.shadow.dispatcher import dispatcher


async def lifespan(
    scope: Any, receive: Callable[[], Awaitable[Any]], send: Callable[[Any], Awaitable[None]]
) -> None:
    await receive()
    if not settings.REDIS_URL:
        await asyncio.to_thread(embedded.start_worker)
    get_resolver().check()  # loads every view now
    # A full collection would otherwise walk every module, with all taps waiting.
    gc.freeze()
    with dispatcher.running():
        async with hub.running():
            await send({"type": "lifespan.startup.complete"})
            await receive()
    await send({"type": "lifespan.shutdown.complete"})
