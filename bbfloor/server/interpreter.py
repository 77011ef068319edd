"""Keeping Python itself from holding up taps. All of a server's threads share one interpreter."""

import gc
import sys
import time
from functools import cache

SLOW_SECONDS = 0.08


@cache
def tune() -> None:
    # A long calculation holds the interpreter for a whole interval each time that a tap needs it.
    sys.setswitchinterval(0.0002)
    # A full collection stops every thread while it walks all that is not frozen.
    gc.freeze()
    gc.set_threshold(2000, 10, 20)
    began = 0.0

    def freeze_if_slow(phase: str, _: dict[str, int]) -> None:
        """As after reading a very large line, which has no cycles and is freed all the same."""
        nonlocal began
        if phase == "start":
            began = time.thread_time()
        elif time.thread_time() - began > SLOW_SECONDS:
            gc.freeze()

    gc.callbacks.append(freeze_if_slow)
