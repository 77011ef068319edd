"""Django's handler, with a bound on the requests that it works on at once.

Django gives every request a thread and a connection. A burst of pages would leave none for taps.
"""

import asyncio
import re
from contextlib import AsyncExitStack
from typing import Any
from weakref import WeakKeyDictionary

from asgiref.sync import sync_to_async
from django.conf import settings
from django.core.handlers.asgi import ASGIHandler
from django.db import close_old_connections

from bbfloor.environment import FLOOR_REQUESTS, OTHER_REQUESTS
from bbfloor.floor import threads

_ACTION = re.compile(r"/api/v1/lines/([^/]+)/actions/|/lines/([^/]+)/act/")
_FLOOR = re.compile(r"/api/v1/lines/[^/]+/state/|/tablet/\d+/(?!label).*|/healthz/ready")


class _Lanes:
    def __init__(self) -> None:
        self.actions = asyncio.Semaphore(FLOOR_REQUESTS)
        self.floor = asyncio.Semaphore(FLOOR_REQUESTS)
        self.other = asyncio.Semaphore(OTHER_REQUESTS)

    def on_the_way_to(self, path: str) -> list[asyncio.Lock | asyncio.Semaphore]:
        if path == "/healthz" or path.startswith(settings.STATIC_URL):
            return []
        if action := _ACTION.fullmatch(path):
            return [threads.turn(action[1] or action[2]), self.actions]
        return [self.floor if _FLOOR.fullmatch(path) else self.other]


_lanes: WeakKeyDictionary[asyncio.AbstractEventLoop, _Lanes] = WeakKeyDictionary()


class Handler(ASGIHandler):
    async def run_get_response(self, request: Any) -> Any:
        """It starts once the body has come and ends before sending, so slow wifi holds nothing."""
        lanes = _lanes.setdefault(asyncio.get_running_loop(), _Lanes())
        async with AsyncExitStack() as held:
            for each in lanes.on_the_way_to(request.path):
                await held.enter_async_context(each)
            try:
                return await super().run_get_response(request)
            finally:
                await sync_to_async(close_old_connections)()
