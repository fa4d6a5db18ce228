import subprocess
import sys

import pytest

from tests.service.local.mirror import serving
from tests.service.neo4j_server import local_server


@pytest.fixture
def mirror():
    with serving() as mirror:
        yield mirror


@pytest.fixture
def server_at():
    """Makes servers as `local_server` does, and stops them after the test."""
    servers = []

    def make(home, **options):
        servers.append(local_server(home, **options))
        return servers[-1]

    yield make
    for server in servers:
        server.stop()


@pytest.fixture
def bystander():
    """A process that has nothing to do with Neo4j."""
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as process:
        yield process
        process.kill()
