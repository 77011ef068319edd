"""Running the ASGI application under uvicorn."""

import signal
import socket
import sys
from contextlib import suppress
from types import FrameType

import ifaddr
import uvicorn

from bbfloor.server import stopping

# Above the sockets' own limit, so that a message just over that one still gets an answer.
MAX_FRAME_BYTES = 1 << 20
MOST_ON_WINDOWS = 450  # connections; that loop can watch only 512 there
STOP_SECONDS = 5  # a request's thread cannot be interrupted


def listen(host: str, port: int) -> socket.socket:
    """Bound before anything is printed, so that a printed link works. Raises `OSError`."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    listener = socket.create_server((host, port), family=family, backlog=2048)
    # Accepted sockets inherit this. asyncio sets it only on sockets of its own making.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


class Server(uvicorn.Server):
    def handle_exit(self, sig: int, frame: FrameType | None) -> None:
        # Not passed on, or uvicorn would raise the signal again before everything is tidied.
        self.force_exit, self.should_exit = self.should_exit and sig == signal.SIGINT, True
        stopping.at_the_latest(STOP_SECONDS)


def server() -> uvicorn.Server:
    config = uvicorn.Config(
        "bbfloor.asgi:application",
        lifespan="on",
        # On Windows, one aborted connection can close the listener of the default loop.
        loop="asyncio:SelectorEventLoop",
        limit_concurrency=MOST_ON_WINDOWS if sys.platform == "win32" else None,
        ws="websockets-sansio",
        ws_max_size=MAX_FRAME_BYTES,
        ws_per_message_deflate=False,
        log_config=None,
        access_log=False,
        server_header=False,
        timeout_graceful_shutdown=3,
    )
    return Server(config)


def serve(listener: socket.socket) -> None:
    with suppress(KeyboardInterrupt):
        server().run([listener])


def address(listener: socket.socket) -> str:
    """Where a browser on this machine finds the server."""
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def network_addresses(listener: socket.socket) -> list[str]:
    """Where other devices find it. Empty if it listens on loopback alone."""
    host, port = listener.getsockname()[:2]
    if host == "::1" or host.startswith("127."):
        return []
    if host != "0.0.0.0":
        return [address(listener)]
    own = [ip.ip for adapter in ifaddr.get_adapters() for ip in adapter.ips if ip.is_IPv4]
    hosts = [str(ip) for ip in own if not str(ip).startswith(("127.", "169.254."))]
    return [f"http://{each}:{port}" for each in hosts or [socket.gethostname()]]
