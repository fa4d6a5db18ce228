"""A real `hyperfuse serve` process, and what the tests say to it."""

import json
import os
import re
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote

import httpx

from hyperfuse import connect
from tests.service.neo4j_server import empty

FAN = [("u", "v", "w"), ("u", "w", "x"), ("u", "x", "y")]
FAN_TEXT = b"u v w\nu w x\nu x y\n"
COMMAND = [sys.executable, "-m", "hyperfuse", "serve"]
# With this schedule the watcher acts only when an edit nudges it, so a test decides when frames change.
UNSCHEDULED = ("--cron", "0 0 29 2 *")
DEADLINE = 90


@dataclass(frozen=True)
class Served:
    process: subprocess.Popen
    url: str
    log: Path

    def client(self, **options):
        return httpx.Client(base_url=f"{self.url}api/v1/", timeout=DEADLINE, trust_env=False, **options)


@contextmanager
def serving(env, folder, arguments=UNSCHEDULED):
    log = folder / "serve.log"
    with log.open("w") as file:
        process = subprocess.Popen([*COMMAND, "--port", "0", *arguments], env=os.environ | env, stderr=file)

    def address():
        assert process.poll() is None, log.read_text()
        return re.search(r"Serving at (http://[\w.:/]+/)", log.read_text())

    try:
        yield Served(process, eventually(address)[1], log)
    finally:
        process.terminate()
        try:
            process.wait(DEADLINE)
        finally:
            process.kill()
    assert "Traceback" not in log.read_text(), log.read_text()


def eventually(condition):
    """The first true value of `condition`. The deadline only keeps a failure from hanging."""
    deadline = time.monotonic() + DEADLINE
    while not (value := condition()):
        assert time.monotonic() < deadline, "It never happened."
        time.sleep(0.03)
    return value


def at(name, *below):
    return "/".join(["hypergraphs", quote(name, safe=""), *below])


def ok(response, status=200):
    assert response.status_code == status, response.text
    return response.json()


def refused(response):
    """The status and the word of an error, which always has the same keys."""
    assert response.json().keys() - {"options"} == {"error", "message"}, response.text
    return response.status_code, response.json()["error"]


@contextmanager
def listening(api, **parameters):
    """An iterator over the type and data of each server-sent event from now on."""

    def events(lines):
        deadline = time.monotonic() + DEADLINE
        for line in lines:
            assert time.monotonic() < deadline, "It never happened."
            if line.startswith("event: "):
                yield line.removeprefix("event: "), json.loads(next(lines).removeprefix("data: "))

    with api.stream("GET", "events", params=parameters) as response:
        assert response.headers["content-type"].startswith("text/event-stream")
        yield events(response.iter_lines())


def upload(api, name, content=FAN_TEXT, filename="edges.txt", **fields):
    return api.post("hypergraphs", data={"name": name, **fields}, files={"file": (filename, content)})


def settled(store, name):
    """The hypergraph's totals, once its frames are current and its writer has left."""
    eventually(lambda: store.info(name).state == "current")
    eventually(lambda: not store.query("MATCH (lease:HyperfuseLease) RETURN lease.hypergraph"))
    return store.info(name)


def store_with(driver, **hypergraphs):
    """The body of a `store` fixture of wide scope, for tests that only read."""
    empty(driver)
    with connect(driver) as store:
        for name, edges in hypergraphs.items():
            store.load(name, edges)
        yield store


def attach_films(store):
    """The fan again, as a user's own graph with names that need quoting."""
    store.query(
        "UNWIND $films AS film CREATE (f:Film {title: film[0]}) WITH f, film UNWIND film[1] AS name"
        " MERGE (p:`Per$son` {`full name`: name}) CREATE (f)-[:STARS]->(p)",
        {"films": [[f"film {number}", list(cast)] for number, cast in enumerate(FAN)]},
        write=True,
    )
    keys = {"vertex_key": "full name", "edge_key": "title"}
    store.attach("films", vertex_label="Per$son", relationship="STARS", edge_label="Film", **keys)
