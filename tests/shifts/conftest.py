from tests.clock import clock  # noqa: F401
