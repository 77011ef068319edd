import os
from pathlib import Path

import pytest


def unavailable(reason):
    """Skip, except in CI, where everything is meant to be there."""
    if os.environ.get("CI"):
        pytest.fail(f"{reason}; CI may not skip")
    pytest.skip(reason)


@pytest.fixture(scope="session")
def public_data():
    """The folder of other people's public data, which is never committed."""
    if not (folder := os.environ.get("BBFLOOR_TEST_DATA")):
        pytest.skip("BBFLOOR_TEST_DATA does not name a folder of public data")
    return Path(folder)
