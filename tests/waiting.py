"""Waiting for something, or doing without it. This needs no Django, unlike `support`."""

import os
import time

import pytest


def unavailable(reason):
    """Skip, except in CI, where everything is meant to be there."""
    if os.environ.get("CI"):
        pytest.fail(f"{reason}; CI may not skip")
    pytest.skip(reason)


def eventually(check, seconds=20):
    """The first true value that `check` returns."""
    deadline = time.monotonic() + seconds
    while not (value := check()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return value
