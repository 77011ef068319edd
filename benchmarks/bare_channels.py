"""The yardstick for a tap: a plain Channels consumer that only passes a message to its group."""

import asyncio
import json
import os

import uvicorn
from channels.generic.websocket import AsyncWebsocketConsumer
from django.conf import settings

from bbfloor.server import serving

# About the size of what a tablet is sent.
STATE = {"type": "state", "member": {"instruction": {"answer": "done", "ticket": "x" * 1200}}}


class Bare(AsyncWebsocketConsumer):
    seq = 0

    async def connect(self) -> None:
        self.group = self.scope["path"].split("/")[-2]
        await self.channel_layer.group_add(self.group, self.channel_name)
        await self.accept()
        await self.show({"seq": 0})
        self.beating = asyncio.create_task(self.beat())

    async def beat(self) -> None:
        while True:
            await asyncio.sleep(3)
            await self.send('{"type": "heartbeat"}')

    async def disconnect(self, code: int) -> None:
        self.beating.cancel()

    async def receive(self, text_data: str | None = None, bytes_data: bytes | None = None) -> None:
        Bare.seq += 1
        await self.channel_layer.group_send(self.group, {"type": "show", "seq": Bare.seq})
        answer = {"type": "answer", "id": json.loads(text_data or "")["id"], "status": 200}
        await self.send(json.dumps(answer))

    async def show(self, event: dict[str, object]) -> None:
        await self.send(json.dumps({**STATE, "seq": event["seq"]}))


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "bbfloor.settings"
    assert settings.CHANNEL_LAYERS  # the same layer as the product's
    listener = serving.listen("127.0.0.1", 0)
    print(serving.address(listener), flush=True)
    options = {"ws": "websockets-sansio", "ws_per_message_deflate": False, "log_level": "critical"}
    uvicorn.Server(uvicorn.Config(Bare.as_asgi(), lifespan="off", **options)).run([listener])
