"""Running one of bbfloor's modules in a process of its own."""

import os
import subprocess
import sys
from typing import IO


def start(module: str, *arguments: str, errors: IO[bytes] | None = None) -> subprocess.Popen[bytes]:
    """It gets no pipe: on Windows, loading SciPy can hang while a thread reads from one."""
    return subprocess.Popen(
        [sys.executable, "-P", "-m", module, *arguments],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=errors,
        env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)},
        start_new_session=True,  # Ctrl-C is for the server, which then stops this
    )
