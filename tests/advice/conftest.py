import pytest
from django.utils import timezone

from bbfloor.advice import remembering
from tests.clock import Clock


@pytest.fixture
def clock(monkeypatch):
    remembering._shifts.cache_clear()  # kept by the time of the last edit, which tests repeat
    return Clock(monkeypatch, timezone.now().replace(tzinfo=None).isoformat())
