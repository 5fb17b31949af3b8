import uuid

import pytest

import dss
from tests.conftest import POSTGRES
from tests.database.support import new_database, on_server


@pytest.fixture
def name():
    """For a database, and for a role that has no rights yet. NAME_owner is a second such role."""
    if not POSTGRES:
        pytest.skip("DSS_TEST_POSTGRES is not set")
    name = f"dss_test_{uuid.uuid4().hex}"
    on_server(POSTGRES, f"CREATE ROLE {name}; CREATE ROLE {name}_owner")
    yield name
    on_server(POSTGRES, f"DROP DATABASE IF EXISTS {name} WITH (FORCE)")
    on_server(POSTGRES, f"DROP ROLE {name}, {name}_owner")


@pytest.fixture
def bakery(name):
    """The URL of a database that has the bakery in `public`."""
    dss.create(url := new_database(name), "bakery")
    return url
