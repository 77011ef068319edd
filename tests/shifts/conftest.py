import pytest

from tests.clock import Clock


@pytest.fixture
def clock(monkeypatch):
    """A Monday morning."""
    return Clock(monkeypatch, "2026-01-05T05:00")
