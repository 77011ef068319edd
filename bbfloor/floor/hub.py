"""Gets each change of a line to the sockets of this server process.

A change made here goes to them directly, and through the channel layer to other processes.
Any layer can lose a push, so pushes are only hints: a patrol compares what each socket has
seen with the database, and keeps the floor working when Redis is gone.
"""

import asyncio
import logging
import time
import uuid
from collections import defaultdict
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager
from typing import Any, Protocol

import msgspec
from channels.layers import get_channel_layer
from django.dispatch import receiver

from bbfloor.floor import metrics, passes, recall, rows, threads
from bbfloor.floor.messages import LineState
from bbfloor.floor.models import Floor
from bbfloor.floor.presenting import line_state
from bbfloor.floor.write import changed
from bbfloor.people import tablets
from bbfloor.people.callers import Caller

logger = logging.getLogger(__name__)

GROUP = "floor"
PATROL_SECONDS = 1.0
BEATS = 50
SEEN_SECONDS = 15  # how old the `seen_at` of a connected tablet can be
LAYER_TIMEOUT = 1.0
RENEW_SECONDS = 600  # well within any layer's group expiry
OUTBOX = 200


class Watcher(Protocol):
    line_id: int
    seq: int
    shown: passes.Pass
    caller: Caller

    def show(self, state: LineState) -> None: ...

    def confirm(self, caller: Caller | None) -> None: ...

    def heartbeat(self) -> None: ...

    def start_over(self) -> None: ...


def current_state(line_id: int) -> LineState:
    return line_state(recall.current(line_id))


class Hub:
    def __init__(self) -> None:
        self._id = uuid.uuid4().hex
        self._watchers: defaultdict[int, set[Watcher]] = defaultdict(set)
        self._loop: asyncio.AbstractEventLoop | None = None
        self._outbox: asyncio.Queue[tuple[int, LineState]] = asyncio.Queue(OUTBOX)
        self._noted_at = float("-inf")
        self.failing: set[str] = set()

    @asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        self._loop, self._outbox = asyncio.get_running_loop(), asyncio.Queue(OUTBOX)
        jobs = (self._send, self._listen, self._patrol)
        tasks = [asyncio.create_task(self._forever(job)) for job in jobs]
        try:
            yield
        finally:
            self._loop = None
            for task in tasks:
                task.cancel()
            await asyncio.wait(tasks, timeout=LAYER_TIMEOUT)

    def watch(self, watcher: Watcher) -> None:
        self._watchers[watcher.line_id].add(watcher)

    def unwatch(self, watcher: Watcher) -> None:
        self._watchers[watcher.line_id].discard(watcher)

    def count(self) -> int:
        return sum(map(len, tuple(self._watchers.values())))

    def workers_online(self, line_id: int) -> set[str]:
        """Those with a socket open to this process. From any thread."""
        watchers = tuple(self._watchers.get(line_id, ()))
        return {watcher.caller.worker for watcher in watchers if watcher.caller.worker}

    def push(self, loaded: rows.Loaded) -> None:
        """From any thread. Outside a server there is nothing to do: the patrols will notice."""
        if self._loop is not None:
            self._loop.call_soon_threadsafe(self._spread, loaded.line_id, line_state(loaded))

    def _spread(self, line_id: int, state: LineState) -> None:
        self._deliver(line_id, state)
        if not self._outbox.full():
            self._outbox.put_nowait((line_id, state))

    def _deliver(self, line_id: int, state: LineState) -> None:
        for watcher in self._watchers[line_id]:
            watcher.show(state)

    async def _forever(self, job: Callable[[], Awaitable[None]]) -> None:
        name = job.__name__.strip("_")
        while True:
            try:
                await job()
            except Exception as error:
                if name not in self.failing:
                    logger.warning("Live updates: %s failed and will be retried: %r", name, error)
                self.failing.add(name)
                await asyncio.sleep(PATROL_SECONDS)
            else:
                self._works(name)

    def _works(self, name: str) -> None:
        if name in self.failing:
            logger.info("Live updates: %s works again", name)
            self.failing.remove(name)

    async def _send(self) -> None:
        line_id, state = await self._outbox.get()
        message = {"from": self._id, "line": line_id, "state": msgspec.json.encode(state)}
        async with asyncio.timeout(LAYER_TIMEOUT):
            await _layer().group_send(GROUP, {"type": "floor.changed", **message})

    async def _listen(self) -> None:
        layer = _layer()
        async with asyncio.timeout(LAYER_TIMEOUT):
            channel = await layer.new_channel()
            await layer.group_add(GROUP, channel)
        self._works("listen")
        try:
            async with asyncio.timeout(RENEW_SECONDS):
                while True:
                    message = await layer.receive(channel)
                    if message["from"] != self._id and self._watchers[message["line"]]:
                        state = msgspec.json.decode(message["state"], type=LineState)
                        self._deliver(message["line"], state)
        except TimeoutError:
            pass
        finally:
            async with asyncio.timeout(LAYER_TIMEOUT):
                await layer.group_discard(GROUP, channel)

    async def _patrol(self) -> None:
        seen = {watcher: watcher.seq for each in self._watchers.values() for watcher in each}
        if seen:
            await self._check(seen)
        # Heartbeats say that the check went well. All at once, they would hold up a tap.
        watchers = list(seen)
        for beat in range(BEATS):
            for watcher in watchers[beat::BEATS]:
                watcher.heartbeat()
            await asyncio.sleep(PATROL_SECONDS / BEATS)

    async def _check(self, seen: dict[Watcher, int]) -> None:
        seqs = await threads.read(_seqs)
        callers = await threads.read(passes.check, {watcher.shown for watcher in seen})
        for watcher, seq in seen.items():
            if seq > seqs.get(watcher.line_id, 0):  # the line was deleted, or restored
                watcher.start_over()
            else:
                watcher.confirm(callers.get(watcher.shown))
        for line_id in {w.line_id for w in seen if w.seq < seqs.get(w.line_id, 0)}:
            self._deliver(line_id, await threads.read(current_state, line_id))
        if time.monotonic() - self._noted_at >= SEEN_SECONDS:
            self._noted_at = time.monotonic()
            await threads.write(tablets.note_seen, [w.shown.token_hash for w in seen])


def _seqs() -> dict[int, int]:
    return dict(Floor.objects.values_list("pk", "seq"))


def _layer() -> Any:
    return get_channel_layer()


hub = Hub()
metrics.SOCKETS.set_function(hub.count)


@receiver(changed)
def _push(loaded: rows.Loaded, **_: Any) -> None:
    hub.push(loaded)
