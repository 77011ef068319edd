import pytest

from tests.backoffice.pages import Office


@pytest.fixture
def office(admin_client):
    return Office(admin_client)
