"""The one door to the driver: sessions, retries, and its errors in users' words."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from copy import copy
from typing import Any, TypeVar

import neo4j
from neo4j import exceptions

from hyperfuse.errors import DatabaseError, InterferenceError, UnavailableError
from hyperfuse_cypher import statement

Row = dict[str, Any]
Result = TypeVar("Result")

# For statements that have one good plan, and hints where they need them. Every load changes the statistics,
# and planning again would take longer than a small run does.
PLANNED_ONCE = "CYPHER replan=skip\n"

_ATTEMPTS = 5
_INTERFERENCE = (
    "DeadlockDetected",
    "EntityNotFound",
    "Outdated",
    "ConstraintValidationFailed",
    "AlreadyExists",
)


class Database:
    def __init__(self, driver: neo4j.Driver, name: str | None = None, address: str = "Neo4j") -> None:
        self._driver, self._name, self._address = driver, name, address
        self._transaction: neo4j.Transaction | None = None

    def session(self, *, write: bool, chained: bool = True) -> neo4j.Session:
        """A chained session sees all earlier writes of this process, also on a cluster."""
        return self._driver.session(
            database=self._name,
            default_access_mode=neo4j.WRITE_ACCESS if write else neo4j.READ_ACCESS,
            bookmark_manager=self._driver.execute_query_bookmark_manager if chained else None,
            notifications_min_severity="OFF",
        )

    def read(self, text: str, /, **parameters: Any) -> list[Row]:
        if self._transaction is not None:
            return list(map(dict, self._transaction.run(text, parameters)))
        with self.explained(), self.session(write=False) as session:
            return list(map(dict, session.run(text, parameters)))

    def write(self, text: str, /, **parameters: Any) -> list[Row]:
        """One statement that the server commits by itself. Changes to a hypergraph go through its lease."""
        with self.explained(), self.session(write=True) as session:
            return list(map(dict, session.run(text, parameters)))

    @contextmanager
    def in_one_transaction(self) -> Iterator["Database"]:
        """A reader whose element ids all agree, as Neo4j promises only within a transaction."""
        with (
            self.explained(),
            self.session(write=False) as session,
            session.begin_transaction() as transaction,
        ):
            reader = copy(self)
            reader._transaction = transaction
            yield reader

    def change_token(self) -> frozenset[str]:
        """Equal between two calls only if nobody wrote in between. It may be compared, and nothing else."""
        with self.explained(), self.session(write=False, chained=False) as session:
            session.run(statement("store/catalog/ping")).consume()
            return session.last_bookmarks().raw_values

    @contextmanager
    def explained(self) -> Iterator[None]:
        try:
            yield
        except exceptions.AuthError as error:
            raise UnavailableError(
                f"{self._address} refused the username or password. Check NEO4J_USERNAME and NEO4J_PASSWORD."
            ) from error
        except exceptions.DatabaseUnavailable as error:
            raise UnavailableError(
                f"{self._address} runs, but its database is unavailable. Its logs/debug.log says why."
            ) from error
        except (exceptions.ServiceUnavailable, exceptions.SessionExpired) as error:
            raise UnavailableError(
                f"{self._address} cannot be reached. Is it running, at that address?"
            ) from error
        except exceptions.Neo4jError as error:
            kind = InterferenceError if (error.code or "").endswith(_INTERFERENCE) else DatabaseError
            raise kind(f"{self._address} reported: {error.message}") from error
        except exceptions.DriverError as error:
            raise UnavailableError(f"The connection to {self._address} failed: {error}") from error


def retried(work: Callable[[], Result]) -> Result:
    """Start again when another client got in the way. The work must read afresh what it depends on."""
    for attempt in range(_ATTEMPTS - 1):
        try:
            return work()
        except InterferenceError:
            time.sleep(0.05 * 2**attempt)
    return work()
