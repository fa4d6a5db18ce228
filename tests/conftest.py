import os
import signal

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

# A run in the background starts with Ctrl-C ignored, which the processes under test would inherit.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """`make test` has two workers, each with a Neo4j of its own. A borrowed Neo4j is left to one worker."""
    borrowed = os.environ.get("HYPERFUSE_TEST_NEO4J_URI")
    for item in items:
        shares_neo4j = borrowed and "neo4j" in getattr(item, "fixturenames", ())
        group = "neo4j" if shares_neo4j else f"{item.path.parent.name}-{item.path.stem}"
        item.add_marker(pytest.mark.xdist_group(group))
