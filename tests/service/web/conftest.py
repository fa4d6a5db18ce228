import pytest

from tests.service.web.support import serving


@pytest.fixture(scope="session")
def served(neo4j, tmp_path_factory):
    """With no token. It touches the database only when it is asked to."""
    with serving(neo4j.env, tmp_path_factory.mktemp("served")) as served:
        yield served


@pytest.fixture(scope="session")
def locked(neo4j, tmp_path_factory):
    """With the token "sésame", the read token "peek", and a limit of 2,000 bytes on bodies."""
    env = {"HYPERFUSE_TOKEN": "sésame", "HYPERFUSE_READ_TOKEN": "peek", "HYPERFUSE_MAX_UPLOAD": "2000"}
    with serving(neo4j.env | env, tmp_path_factory.mktemp("locked")) as served:
        yield served


@pytest.fixture
def api(served, store):
    with served.client() as client:
        yield client
