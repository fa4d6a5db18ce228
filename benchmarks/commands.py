"""How long whole commands take."""

import json
import os
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from importlib.resources import files

import hyperfuse
from benchmarks.live_support import own_neo4j
from benchmarks.measure import Figure, both, side_by_side

# The paper's figure: a row for each of 50, 100, 150 and 200 vertices, at degrees 2.3 to 3.0.
_PAPER = [
    *(0.78, 0.73, 0.58, 0.63, 0.38, 0.19, 0.09, 0.03),
    *(0.91, 0.91, 0.88, 0.76, 0.60, 0.31, 0.02, 0.02),
    *(0.95, 0.94, 0.94, 0.87, 0.63, 0.21, 0.02, 0.02),
    *(0.96, 0.96, 0.96, 0.96, 0.77, 0.10, 0.04, 0.02),
]
_ONE_QUERY = """
import os, neo4j
auth = os.environ["NEO4J_USERNAME"], os.environ["NEO4J_PASSWORD"]
with neo4j.GraphDatabase.driver(os.environ["NEO4J_URI"], auth=auth) as driver:
    print(driver.execute_query("MATCH (h:Hypergraph) RETURN h.name").records)
"""


def figures() -> Iterator[Figure]:
    fan = str(files("hyperfuse") / "examples" / "fan.txt")
    assert "4 of 5 vertices fuse" in _run("frame", fan)
    points = json.loads(_run("experiment", "--json"))["points"]
    error = sum(abs(point["reduction"] - paper) for point, paper in zip(points, _PAPER, strict=True)) / len(
        _PAPER
    )
    commands = ["--help"], ["frame", fan], ["experiment"]
    helped, framed, experimented = side_by_side(*(partial(_run, *each) for each in commands), rounds=5)
    yield Figure("hyperfuse --help", "s", helped, most=0.3)
    yield Figure("hyperfuse frame, a small file", "s", framed, most=1.5)
    yield Figure("hyperfuse experiment", "s", experimented, most=15)
    yield Figure("hyperfuse experiment", "mean error from the paper", error, most=0.04)
    yield _listing()


def _listing() -> Figure:
    with own_neo4j() as bench:
        bench.store.load("listed", hyperfuse.fan(5))
        ours, bare = partial(_run, "list", **bench.env), partial(_python, "-c", _ONE_QUERY, **bench.env)
        assert "listed" in ours() and "listed" in bare()
        listed, queried = side_by_side(ours, bare, rounds=7)
    unit = "× a script with the driver and one query"
    return Figure("hyperfuse list", unit, listed / queried, most=2, detail=both(listed, queried))


def _run(*arguments: str, **variables: str) -> str:
    return _python("-m", "hyperfuse", *arguments, **variables)


def _python(*arguments: str, **variables: str) -> str:
    """Run Python with its bytecode cached, as it is after an install."""
    env = os.environ | {"PYTHONDONTWRITEBYTECODE": ""} | variables
    return subprocess.run(
        [sys.executable, *arguments], env=env, check=True, capture_output=True, text=True
    ).stdout
