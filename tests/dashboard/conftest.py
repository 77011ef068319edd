import pytest

from tests.clock import Clock


@pytest.fixture
def clock(monkeypatch, settings):
    settings.TIME_ZONE = "UTC"
    return Clock(monkeypatch, "2024-03-04T06:00")
