"""What the database benchmarks share: a Neo4j of their own, a real service, and another client's edits."""

import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import httpx
from neo4j import Driver, GraphDatabase

import hyperfuse
from benchmarks.measure import side_by_side
from hyperfuse.settings import load_settings

_DEADLINE_SECONDS = 300
_READ = """MATCH (v:Vertex)-[m:MEMBER_OF]->(e:Hyperedge {hypergraph: $name})
RETURN collect(e.id), collect(v.id), collect(m.count)"""
ADD_EDGE = """CREATE (e:Hyperedge {hypergraph: $name, id: $id}) WITH e UNWIND $members AS id
MERGE (v:Vertex {hypergraph: $name, id: id}) CREATE (v)-[:MEMBER_OF]->(e)"""


@dataclass(frozen=True)
class Bench:
    driver: Driver
    store: hyperfuse.Store
    env: dict[str, str]  # points a subprocess at this Neo4j
    pid: int  # Neo4j's

    def run(self, text: str, /, **parameters: Any) -> list[Any]:
        return self.driver.execute_query(text, parameters).records

    def read(self, name: str) -> Callable[[], object]:
        """Return "a read": the one query that collects a hypergraph's memberships as columns."""
        return partial(self.run, _READ, name=name)

    def read_seconds(self, name: str) -> float:
        return side_by_side(self.read(name), rounds=3)[0]


@contextmanager
def own_neo4j() -> Iterator[Bench]:
    with tempfile.TemporaryDirectory() as home:
        server = load_settings(home=Path(home), heap="2g").local_server()
        try:
            status = server.start()
            assert status.uri and status.username and status.password and status.pid
            env = {
                "NEO4J_URI": status.uri,
                "NEO4J_USERNAME": status.username,
                "NEO4J_PASSWORD": status.password,
            }
            with GraphDatabase.driver(status.uri, auth=(status.username, status.password)) as driver:
                yield Bench(driver, hyperfuse.connect(driver), env, status.pid)
        finally:
            server.stop()


@contextmanager
def serving(env: dict[str, str], *options: str) -> Iterator[int]:
    """Run `hyperfuse serve` in a process of its own, and yield its port."""
    command = [sys.executable, "-m", "hyperfuse", "serve", "--port", "0", *options]
    with tempfile.TemporaryDirectory() as scratch, (log := Path(scratch, "log")).open("w") as file:
        process = subprocess.Popen(command, env=os.environ | env | {"HYPERFUSE_TOKEN": ""}, stderr=file)

        def port() -> re.Match[str] | None:
            assert process.poll() is None, f"The service did not start: {log.read_text()}"
            return re.search(r"Serving at http://127\.0\.0\.1:(\d+)/", log.read_text())

        try:
            yield int(wait_for(port)[1])
        finally:
            process.terminate()
            process.wait()


@contextmanager
def following(bench: Bench) -> Iterator[httpx.Client]:
    """Run a service with the settings that it has on the managed server, from when it has read everything."""
    with (
        serving(bench.env | {"HYPERFUSE_JOURNAL": "true"}) as port,
        httpx.Client(base_url=f"http://127.0.0.1:{port}", timeout=_DEADLINE_SECONDS, trust_env=False) as api,
    ):
        wait_for(lambda: bench.store.journal_status().active)
        bench.store.wait(timeout=_DEADLINE_SECONDS)
        yield api
    time.sleep(1)  # for APOC to notice that the trigger is gone


def wait_for(condition: Callable[[], Any], every: float = 0.05) -> Any:
    deadline = time.monotonic() + _DEADLINE_SECONDS
    while not (result := condition()):
        assert time.monotonic() < deadline, "The service did not catch up."
        time.sleep(every)
    return result
