import pytest

from bbfloor.lines.models import Reason


@pytest.fixture
def reasons(db):
    Reason.objects.all().delete()
    Reason.objects.create(kind="scrap", code="crack", text="Cracked", text_de="Gerissen")
    Reason.objects.create(kind="scrap", code="old", text="Retired", active=False)
    Reason.objects.create(kind="help", code="tool", text="Tool")
