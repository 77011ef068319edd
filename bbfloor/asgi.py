"""Pages, the API and sockets as one application: `uvicorn bbfloor.asgi:application`."""

import os

import django

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "bbfloor.settings")
django.setup(set_prefix=False)

# These import models, so they have to follow Django's set-up.
from channels.routing import ProtocolTypeRouter  # noqa: E402

from bbfloor.floor.sockets import websocket  # noqa: E402
from bbfloor.server.gate import Gate  # noqa: E402
from bbfloor.server.handler import Handler  # noqa: E402
from bbfloor.server.lifespan import lifespan  # noqa: E402

http = Handler()
application = ProtocolTypeRouter({"http": Gate(http), "websocket": websocket, "lifespan": lifespan})
