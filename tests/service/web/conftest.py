from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread
from types import SimpleNamespace

import pytest

from tests.service.web.support import UNSCHEDULED, serving


@pytest.fixture(scope="package")
def served(neo4j, tmp_path_factory):
    """With no token. It touches the database only when it is asked to."""
    with serving(neo4j.env, tmp_path_factory.mktemp("served")) as served:
        yield served


@pytest.fixture(scope="package")
def wall(tmp_path_factory):
    """Another site on this machine: its `origin`, and the `folder` that it serves."""
    folder = tmp_path_factory.mktemp("wall")
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=folder)) as site:
        Thread(target=site.serve_forever, args=[0.2]).start()
        yield SimpleNamespace(origin=f"http://127.0.0.1:{site.server_port}", folder=folder)
        site.shutdown()


@pytest.fixture(scope="package")
def locked(neo4j, wall, tmp_path_factory):
    """With the token "sésame", the read token "peek" and bodies of 2,000 bytes, for `wall` to embed."""
    env = {"HYPERFUSE_TOKEN": "sésame", "HYPERFUSE_READ_TOKEN": "peek", "HYPERFUSE_MAX_UPLOAD": "2000"}
    env |= {"HYPERFUSE_FRAME_ANCESTORS": wall.origin}
    arguments = [*UNSCHEDULED, "--root-path", "/tools/frames"]
    with serving(neo4j.env | env, tmp_path_factory.mktemp("locked"), arguments) as served:
        yield served


@pytest.fixture
def api(served, store):
    with served.client() as client:
        yield client
