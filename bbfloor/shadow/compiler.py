"""Fills the forecast kernel's cache from a process of its own.

Compiling holds the interpreter for seconds, which would stall every tap in the server.
"""

import logging
import os
import subprocess
import sys
import threading
import time

from django.conf import settings

from bbfloor import children
from bbfloor.brigade.line import Line, Worker
from bbfloor.brigade.route import Route
from bbfloor.brigade.tree import Step, Subassembly, Tree
from bbfloor.planning.forecast import forecast

logger = logging.getLogger(__name__)

BENCHES = "benches"


class Compiler:
    def __init__(self, *options: str) -> None:
        self._options = options
        self.process: subprocess.Popen[bytes] | None = None
        self._done = False

    def ready(self) -> bool:
        """Starts it if need be, and never waits."""
        if not self._done and self.process is None:
            self.process = children.start(__name__, str(os.getpid()), *self._options)
        elif self.process and (code := self.process.poll()) is not None:
            if code:
                logger.warning("Compiling the forecast apart failed with status %s.", code)
            self._done = True
            self.close()
        return self._done

    def close(self) -> None:
        process, self.process = self.process, None
        if process:
            process.kill()
            process.wait()


_benches, _benches_lock = Compiler(BENCHES), threading.Lock()


def prepare_benches() -> None:
    """In a task, before it uses the kernel for benches. The dispatcher sees to the plain one."""
    # Separate workers have interpreters of their own to compile in.
    if not settings.REDIS_URL:
        with _benches_lock:
            while not _benches.ready():
                time.sleep(0.1)


def _exit_with(parent: int) -> None:
    """Even if it is killed. Windows never changes the number, so there this runs to its end."""
    while sys.platform == "win32" or os.getppid() == parent:
        time.sleep(0.1)
    os._exit(1)


if __name__ == "__main__":
    threading.Thread(target=_exit_with, args=[int(sys.argv[1])], daemon=True).start()
    route = Route(Tree((Subassembly("A", (Step("Step", 10),), None),)), ("A",))
    line = Line("line", route, workers=(Worker("w"),), stations=BENCHES in sys.argv)
    forecast(line, hours=1, runs=1, cv=0.3, seed=0)
