import pytest

from bbfloor.people.models import User


@pytest.fixture
def admin_user(db):
    """Without a password, since hashing one takes longer than most of these tests."""
    return User.objects.create_superuser("admin")
