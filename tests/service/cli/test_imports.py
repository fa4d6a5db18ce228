"""The commands that only ask Neo4j start without the libraries that compute, serve or draw."""

import os
import subprocess
import sys

from hyperfuse.watch.watcher import Watcher
from tests.service.processes import eventually
from tests.service.store.support import FAN, add_edge

HEAVY = {"numba", "llvmlite", "scipy", "flint", "fastapi", "uvicorn", "httpx", "openpyxl", "matplotlib"}
PROGRAM = """
import sys
from hyperfuse.cli.app import main

for line in sys.argv[1:]:
    sys.argv = ["hyperfuse", *line.split("|")]
    try:
        main()
    except SystemExit as ended:
        assert not ended.code, line
print(*sys.modules)
"""


def imported_by(neo4j, *commands):
    done = subprocess.run(
        [sys.executable, "-c", PROGRAM, *commands], env=os.environ | neo4j.env, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return set(done.stdout.splitlines()[-1].split())


def test_list_query_and_changes(store, neo4j):
    store.load("h", FAN)
    store.add_edges("h", [("u", "v", "x")])
    assert store.changes("h")
    queries = "query|RETURN 1", "query|RETURN 1|--csv", "query|overview|--param|hypergraph=h"
    modules = imported_by(neo4j, "list", "list|--json", *queries, "changes|h")
    assert "neo4j" in modules and not HEAVY & modules


def test_wait_while_a_service_does_the_work(store, neo4j, needs_triggers):
    store.load("h", FAN)
    with Watcher(store, journal=True):
        eventually(lambda: store.info("h").followed_by == "journal")
        add_edge(store, "new", "uvx")
        assert not HEAVY & imported_by(neo4j, "wait|h")
        assert store.info("h").edge_count == len(FAN) + 1
