"""Fills the forecast kernel's cache from a process of its own.

Compiling holds the interpreter for seconds, which would stall every tap in the server.
"""

import logging
import os
import subprocess
import sys
import threading

from bbfloor.brigade.line import Line, Worker
from bbfloor.brigade.route import Route
from bbfloor.brigade.tree import Step, Subassembly, Tree
from bbfloor.planning.forecast import forecast

logger = logging.getLogger(__name__)


class Compiler:
    def __init__(self) -> None:
        self.process: subprocess.Popen[bytes] | None = None
        self._done = False

    def ready(self) -> bool:
        """Starts it if need be, and never waits."""
        if not self._done and self.process is None:
            self.process = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__],
                stdin=subprocess.PIPE,
                env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)},
                start_new_session=True,  # Ctrl-C is for the server, which then stops this
            )
        elif self.process and (code := self.process.poll()) is not None:
            if code:
                logger.warning("Compiling the forecast apart failed with status %s.", code)
            self._done = True
            self.stop()
        return self._done

    def stop(self) -> None:
        process, self.process = self.process, None
        if process:
            process.kill()
            process.communicate()


def _exit_with_parent() -> None:
    # The pipe closes however the server ends, even if it is killed.
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)


if __name__ == "__main__":
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    route = Route(Tree((Subassembly("A", (Step("Step", 10),), None),)), ("A",))
    forecast(Line("line", route, workers=(Worker("w"),)), hours=1, runs=1, cv=0.3, seed=0)
