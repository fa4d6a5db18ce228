"""From settings to an open store."""

import logging
from contextlib import ExitStack
from functools import partial

import neo4j

from hyperfuse.cluster import dask_executor
from hyperfuse.settings import Settings, load_settings
from hyperfuse.store.db import schema
from hyperfuse.store.db.database import Database
from hyperfuse.store.engine import Engine
from hyperfuse.store.store import Store
from hyperfuse.store.sync.prepare import Solver
from hyperfuse_core.errors import InputError

# Its warnings repeat what our own errors say. They still reach any handler that the user has set up.
logging.getLogger("neo4j").addHandler(logging.NullHandler())


def connect(
    driver: neo4j.Driver | None = None, *, database: str | None = None, memory_budget: int | None = None
) -> Store:
    """Open a store on your own `driver`, or on NEO4J_URI, or else on the local Neo4j, started if need be.

    >>> with connect() as store:
    ...     store.query("RETURN 1 + 1 AS two")
    [{'two': 2}]
    """
    settings = load_settings(memory_budget=memory_budget)
    return open_store(settings.model_copy(update={"database": database or settings.database}), driver)


def open_store(settings: Settings, driver: neo4j.Driver | None = None, *, check: bool = True) -> Store:
    """Without `check`, Neo4j need not be up yet."""
    with ExitStack() as closing:
        address = "Neo4j"
        if driver is None:
            uri, auth = _credentials(settings)
            driver, address = closing.enter_context(_driver(uri, auth)), f"Neo4j at {uri}"
        database = Database(driver, settings.database, address)
        if check:
            schema.check_database(database)
        solver = Solver(settings.memory_budget, partial(dask_executor, settings.dask))
        return Store(Engine(database, solver), closing.pop_all())


def _credentials(settings: Settings) -> tuple[str, tuple[str, str] | None]:
    if settings.uri:
        return settings.uri, (
            settings.username,
            settings.password.get_secret_value(),
        ) if settings.password else None
    status = settings.local_server().start()
    assert status.uri and status.username and status.password
    return status.uri, (status.username, status.password)


def _driver(uri: str, auth: tuple[str, str] | None) -> neo4j.Driver:
    advice = "NEO4J_URI should look like bolt://localhost:7687 or neo4j+s://host."
    if not uri.lower().startswith(("bolt", "neo4j")):
        raise InputError(advice)
    try:
        return neo4j.GraphDatabase.driver(
            uri, auth=auth, connection_timeout=10, liveness_check_timeout=2, telemetry_disabled=True
        )
    except (neo4j.exceptions.ConfigurationError, ValueError) as error:
        raise InputError(f"{advice} {error}") from error
