"""Open a store: on a given driver, on the Neo4j that the settings name, or on the managed one."""

import logging
from contextlib import ExitStack, suppress
from functools import partial
from importlib.metadata import version
from pathlib import Path

import neo4j

from hyperfuse.address import ADVICE, Address
from hyperfuse.cluster import dask_executor
from hyperfuse.errors import UnavailableError
from hyperfuse.settings import Settings, load_settings, read_env_file
from hyperfuse.store.db import schema
from hyperfuse.store.db.database import Database
from hyperfuse.store.engine import Engine
from hyperfuse.store.store import Store
from hyperfuse.store.sync.solver import Solver
from hyperfuse_core.errors import InputError
from hyperfuse_core.messages import Message, option

log = logging.getLogger("hyperfuse")

# The driver's warnings repeat what our own errors say. They still reach any handler that the user has set up.
logging.getLogger("neo4j").addHandler(logging.NullHandler())


def connect(
    driver: neo4j.Driver | None = None,
    *,
    database: str | None = None,
    memory_budget: int | None = None,
    env_file: str | Path | None = None,
) -> Store:
    """Open a store of hypergraphs in a Neo4j database.

    With no driver, it connects to `NEO4J_URI` (or `NEO4J_URL`) as `NEO4J_USERNAME` with `NEO4J_PASSWORD`.
    With no URI either, it uses the managed local Neo4j, which it downloads and starts if need be.

    Parameters
    ----------
    driver : a driver of your own, which closing the store leaves open.
    database : the database's name. By default `NEO4J_DATABASE`, or else the server's default.
    memory_budget : the most bytes for solving one component. By default `HYPERFUSE_MEMORY_BUDGET`, or 2 GB.
    env_file : a `.env` file, or Aura's credentials file, for the settings that the environment lacks.

    Returns
    -------
    The store. Close it, or use it in a `with` block.

    Raises
    ------
    InputError : a setting is malformed, or the env file cannot be read.
    UnavailableError : Neo4j cannot be reached, refuses the credentials, or differs in its use of TLS.
    DatabaseError : the database was written by a newer hyperfuse.

    Examples
    --------
    >>> import hyperfuse
    >>> with hyperfuse.connect() as store:
    ...     store.query("RETURN 1 + 1 AS two")
    [{'two': 2}]
    """
    settings = load_settings(env_file=env_file, database=database or None, memory_budget=memory_budget)
    return open_store(settings, driver)


def open_store(settings: Settings, driver: neo4j.Driver | None = None, *, check: bool = True) -> Store:
    """Open a store with these settings. Without `check`, Neo4j need not be up yet."""
    with ExitStack() as closing:
        address = None
        if driver is None:
            _note_unused_env_file(settings)
            address, auth = _address_and_auth(settings)
            driver = closing.enter_context(_driver(address, auth))
        database = Database(driver, settings.database, f"Neo4j at {address}" if address else "Neo4j")
        log.info("Using %s.", database.address)
        if check:
            try:
                schema.check_database(database)
            except UnavailableError:
                _refuse_tls_mismatch(address)
                raise
        else:
            _refuse_tls_mismatch(address)
        solver = Solver(settings.memory_budget, partial(dask_executor, settings.dask))
        return Store(Engine(database, solver), closing.pop_all())


def _address_and_auth(settings: Settings) -> tuple[Address, tuple[str, str] | None]:
    if not settings.uri:
        status = settings.local_server().start()
        assert status.uri and status.username and status.password
        return Address.parse(status.uri), (status.username, status.password)
    address = Address.parse(settings.uri)
    password = address.password or (settings.password.get_secret_value() if settings.password else None)
    return address, (address.username or settings.username, password) if password else None


def _driver(address: Address, auth: tuple[str, str] | None) -> neo4j.Driver:
    uri = f"{address}{address.rest}"
    try:
        return neo4j.GraphDatabase.driver(
            uri,
            auth=auth,
            user_agent=f"hyperfuse/{version('hyperfuse')}",
            connection_timeout=10,
            liveness_check_timeout=2,
            telemetry_disabled=True,
        )
    except (neo4j.exceptions.ConfigurationError, ValueError):
        # The driver's message repeats the URI, whose end may hold a password.
        raise InputError(f"{ADVICE} The driver cannot use what follows the host and port.") from None


def _refuse_tls_mismatch(address: Address | None) -> None:
    if address and (mismatch := address.tls_mismatch()):
        raise UnavailableError(mismatch)


def _note_unused_env_file(settings: Settings) -> None:
    """Warn if a `.env` here, or the env file that was given, names another Neo4j than the one in use."""
    path = settings.env_file or Path(".env")
    with suppress(InputError):  # a .env that nobody asked for may hold anything
        if not (path.is_file() and (uri := read_env_file(path).get("NEO4J_URI"))):
            return
        named = str(Address.parse(uri))
        if settings.uri and named == str(Address.parse(settings.uri)):
            return
        remedy = (
            "NEO4J_URI or NEO4J_URL in the environment takes its place."
            if settings.uri
            else f"To use it, give {option('env_file', str(path))}."
        )
        log.warning(Message(f"Note: {path} names the Neo4j at {named}, which is not being used. {remedy}"))
