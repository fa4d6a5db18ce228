"""What `hyperfuse serve` costs over the bare driver, and how it holds up under load.

Each function takes the NEO4J_* variables of a database that holds FB15k-237 as the hypergraph `fb`.
"""

import json
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, closing
from http.client import HTTPConnection, HTTPException
from itertools import cycle
from statistics import median
from typing import Any
from urllib.parse import urlencode

import neo4j

from benchmarks.live_support import serving
from hyperfuse.store.db.database import Database
from hyperfuse.store.db.model import GraphSource
from hyperfuse.store.views.browse.reader import Reader

NAME = "fb"
CLIENTS = 50

_VERTICES = 1000
_REQUESTS_A_CLIENT = 40
_DEADLINE_SECONDS = 120


def lookup_ratio(env: dict[str, str]) -> float:
    """Return the median time of a vertex lookup over HTTP, over that of its statement run directly."""
    auth = env.get("NEO4J_USERNAME", "neo4j"), env["NEO4J_PASSWORD"]
    with (
        _serving(env) as port,
        _client(port) as client,
        neo4j.GraphDatabase.driver(env["NEO4J_URI"], auth=auth) as driver,
        driver.session(database=env.get("NEO4J_DATABASE"), notifications_min_severity="OFF") as session,
    ):
        reader = Reader(Database(driver), GraphSource(NAME))
        text = reader.text("vertices", match=reader.text("match_owned_ids"))

        def directly(id_: str) -> Any:
            return session.run(text, hypergraph=NAME, ids=[id_], search="", offset=0, limit=50).value()

        vertices, bare, served = _some_vertices(client), [], []
        for vertex in vertices * 3:  # in turns, so that any noise falls on both
            bare.append(_seconds(directly, vertex))
            served.append(_seconds(lambda id_: _look_up(client, id_), vertex))
    warm = len(vertices)
    return median(served[warm:]) / median(bare[warm:])


def concurrent_errors(env: dict[str, str]) -> int:
    """Count the reads that fail, are wrong or come late, of 2,000 made by 50 clients at once."""
    with _serving(env) as port:
        with _client(port) as client:
            routes = ["", "/frames", "/classes?limit=5", "/class-sizes", "/vertices?search=film&limit=5"]
            routes += [f"/vertices?{urlencode({'id': each['id']})}" for each in _some_vertices(client)[:15]]
            expected = {route: _ask(client, route) for route in routes}
        deadline = time.monotonic() + _DEADLINE_SECONDS

        def is_right(client: HTTPConnection, route: str) -> bool:
            try:
                return time.monotonic() < deadline and _ask(client, route) == expected[route]
            except (OSError, HTTPException):
                client.close()  # the next request opens it again
                return False

        def errors(first: int) -> int:
            mine = [routes[(first + step) % len(routes)] for step in range(_REQUESTS_A_CLIENT)]
            with _client(port) as client:
                return sum(not is_right(client, route) for route in mine)

        with ThreadPoolExecutor(CLIENTS) as pool:
            return sum(pool.map(errors, range(CLIENTS)))


def slowdown_during_recompute(env: dict[str, str]) -> float:
    """Return the mean time of a vertex lookup while the service recomputes `fb`, over that while it is idle.

    It is the mean, since a median would hide a few long stalls.
    """
    with (
        _serving(env) as port,
        _client(port) as client,
        _client(port) as other,
        ThreadPoolExecutor(1) as pool,
    ):
        vertices = _some_vertices(client)

        def look_up(vertex: dict[str, Any]) -> float:
            return _seconds(lambda id_: _look_up(client, id_), vertex)

        idle = [look_up(vertex) for vertex in vertices * 2][len(vertices) :]
        run, busy = pool.submit(_ask, other, "/recompute", "POST"), []
        for vertex in cycle(vertices):
            busy.append(look_up(vertex))
            if run.done():
                break
        if run.result()["state"] != "current":
            raise AssertionError(f"The recompute failed: {run.result()['error']}")
    return (sum(busy) / len(busy)) / (sum(idle) / len(idle))


def _some_vertices(client: HTTPConnection) -> list[dict[str, Any]]:
    vertices: list[dict[str, Any]] = _ask(client, f"/vertices?offset=5000&limit={_VERTICES}")["items"]
    if len(vertices) < _VERTICES or not all(vertex["classes"] for vertex in vertices):
        raise AssertionError(f"{NAME!r} is not FB15k-237 with its frames.")
    return vertices


def _look_up(client: HTTPConnection, id_: str) -> Any:
    return _ask(client, f"/vertices?{urlencode({'id': id_})}")["items"]


def _seconds(look_up: Callable[[str], Any], vertex: dict[str, Any]) -> float:
    started = time.perf_counter()
    found = look_up(vertex["id"])
    seconds = time.perf_counter() - started
    if found != [vertex]:
        raise AssertionError(f"Looking up {vertex} gave {found}.")
    return seconds


def _ask(client: HTTPConnection, route: str, method: str = "GET") -> Any:
    client.request(method, f"/api/v1/hypergraphs/{NAME}{route}")
    response = client.getresponse()
    body = response.read()
    if response.status != 200:
        raise HTTPException(f"{route} answered {response.status}: {body.decode()}")
    return json.loads(body)


def _client(port: int) -> closing[HTTPConnection]:
    return closing(HTTPConnection("127.0.0.1", port, timeout=_DEADLINE_SECONDS))


def _serving(env: dict[str, str]) -> AbstractContextManager[int]:
    """Run a service whose next scheduled check is on 29 February, so that it does only what it is asked."""
    return serving(env, "--cron", "0 0 29 2 *")
