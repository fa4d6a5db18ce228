import pytest

from tests.service.web.support import DEADLINE, serving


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


@pytest.fixture
def page(chromium, served, store):
    """Fails its test on a script's error, a breach of the security policy or a request to another host."""
    faults = []
    with chromium.new_context(
        base_url=served.url, permissions=["clipboard-read", "clipboard-write"]
    ) as context:
        context.set_default_timeout(DEADLINE * 1000)
        page = context.new_page()
        page.on("pageerror", faults.append)
        page.on(
            "console", lambda message: "Failed to load resource" in message.text or faults.append(message)
        )
        page.on("request", lambda request: "://127.0.0.1:" in request.url or faults.append(request))
        yield page
    assert not faults
