"""The commands that only ask Neo4j start without the libraries that compute, serve or draw."""

import os
import subprocess
import sys

from tests.service.store.support import FAN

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
