import pytest

from tests.support.site import client_for


@pytest.fixture
async def client(app):
    async with client_for(app) as opened:
        yield opened
