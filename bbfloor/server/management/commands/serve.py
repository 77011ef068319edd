import socket
from typing import Any

from django.conf import settings
from django.core.management import CommandError, CommandParser
from django.db import connection

from bbfloor.failures import first_line
from bbfloor.people.credentials import has_admin, new_link
from bbfloor.server import serving
from bbfloor.server.backups import folder
from bbfloor.server.backups.restoring import holds_data
from bbfloor.server.commands import DatabaseCommand


class Command(DatabaseCommand):
    help = "Migrate, then serve pages, the API and sockets."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="0.0.0.0 lets tablets connect")
        parser.add_argument("--port", type=int, default=8000, help="0 picks a free one")

    def handle(self, *args: Any, host: str, port: int, **options: Any) -> None:
        with self.listen(host, port) as listener:
            address = serving.address(listener)
            self.stdout.write(f"bbfloor is serving at {address}/")
            if not holds_data() and (backups := folder.of_any_site()):
                self.stdout.write(
                    "The database is empty, but there are backups. "
                    f"To get the latest back: bbfloor restore {backups[0].path}"
                )
            proxy = _proxy_address()
            if not has_admin():
                link = new_link()
                self.stdout.write(f"Create the first admin (works once): {address}{link}")
                if settings.HTTPS:
                    self.stdout.write(f"The same through your TLS proxy: {proxy}{link}")
            for each in [proxy] if settings.HTTPS else serving.network_addresses(listener):
                self.stdout.write(f"Open this on tablets: {each}/tablet/")
            if settings.REDIS_URL:
                self.stdout.write("Predictions need a Celery worker: celery -A bbfloor worker")
            self.serve(listener)

    def listen(self, host: str, port: int) -> socket.socket:
        try:
            return serving.listen(host, port)
        except (OSError, OverflowError, TypeError) as error:
            raise CommandError(
                f"Cannot listen on {host}, port {port}: {first_line(error)}. "
                "Stop what uses that port, or choose another --host or --port."
            ) from None

    def serve(self, listener: socket.socket) -> None:
        self.stdout.flush()
        connection.close()
        serving.serve(listener)


def _proxy_address() -> str:
    return f"https://{next((x for x in settings.HOSTS if x[0] not in '.*'), 'YOUR-PROXY')}"
