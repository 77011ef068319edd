from tests.advice.conftest import clock  # noqa: F401
