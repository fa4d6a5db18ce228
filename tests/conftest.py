import os
import signal
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

# A run in the background starts with Ctrl-C ignored, which the processes under test would inherit.
signal.signal(signal.SIGINT, signal.default_int_handler)


# Left to itself, Java spends more on optimising Neo4j, and on growing its heap, than a short run gains.
SHORT_LIVED_JAVA = (
    "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=240m -XX:+UseSerialGC"
    " -XX:+UnlockDiagnosticVMOptions -XX:-BytecodeVerificationRemote -XX:+IgnoreUnrecognizedVMOptions"
    " -XX:InitialRAMPercentage=100 -XX:NewRatio=1 -XX:MetaspaceSize=512m -XX:+UseTransparentHugePages"
)
# The folders and files of tests/service that use the second Neo4j. They are about half of the work, and share
# many statements, each of which a server has to plan once.
SECOND_NEO4J = ("web", "deploy", "watch", "store/journal", "store/views")


def pytest_configure(config):
    config.addinivalue_line("markers", "changes_schema: creates or drops an index, and so is run last")
    if "not soak" in config.option.markexpr:  # the soak tests run Java as users do
        os.environ.setdefault("JAVA_TOOL_OPTIONS", SHORT_LIVED_JAVA)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Give the tests that need Neo4j to two workers, which start one each. Other tests go file by file."""
    borrowed = os.environ.get("HYPERFUSE_TEST_NEO4J_URI")
    second = [] if borrowed else [Path(__file__).parent / "service" / each for each in SECOND_NEO4J]
    for item in items:
        group = item.path.stem
        if "neo4j" in getattr(item, "fixturenames", ()):
            group = "neo4j-2" if any(map(item.path.is_relative_to, second)) else "neo4j-1"
        item.add_marker(pytest.mark.xdist_group(group))
    items.sort(key=changes_schema)


def changes_schema(item):
    """Such a test makes Neo4j forget every plan, which the tests after it would pay for."""
    return bool(item.get_closest_marker("changes_schema")) or "bare" in getattr(item, "fixturenames", ())
