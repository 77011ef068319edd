"""Pages, the API and sockets as one application: `uvicorn bbfloor.asgi:application`."""

import os

from django.core.asgi import get_asgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "bbfloor.settings")
http = get_asgi_application()

# These import models, so they have to follow Django's set-up.
from channels.routing import ProtocolTypeRouter  # noqa: E402

from bbfloor.floor.sockets import websocket  # noqa: E402
from bbfloor.server.gate import Gate  # noqa: E402
from bbfloor.server.lifespan import lifespan  # noqa: E402

application = ProtocolTypeRouter({"http": Gate(http), "websocket": websocket, "lifespan": lifespan})
