"""The only module that runs statements through the driver: sessions, retries, and its errors reworded."""

import random
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TypeVar

import neo4j
from neo4j import exceptions

from hyperfuse.errors import DatabaseError, ForbiddenError, InterferenceError, UnavailableError
from hyperfuse_cypher import statement

Row = dict[str, Any]
Result = TypeVar("Result")

# For statements that have one good plan, and hints where they need them. Every load changes the statistics,
# and planning again would take longer than a small run does.
PLANNED_ONCE = "CYPHER replan=skip\n"

_ATTEMPTS = 6
_OTHER_MEMBERS = 2  # that a read tries, when the cluster member that it was sent to has gone
_SMALLEST_SHARE = 1 / 256
_SMALL_BATCH_SECONDS = 600

# The last words of Neo4j's status codes.
_TOO_BIG = (
    "TransactionTimedOut",
    "TransactionTimedOutClientConfiguration",
    "OutOfMemoryError",
    "MemoryLimit",
)
_CLASH = ("ConstraintValidationFailed", "AlreadyExists")  # passing only if the other writer was racing us
_ABORTED = ("EntityNotFound", "LockAcquisitionTimeout", "LockClientStopped", "Terminated", "NotALeader")


class Database:
    """One Neo4j database. `address` is how messages refer to it."""

    def __init__(self, driver: neo4j.Driver, name: str | None = None, address: str = "Neo4j") -> None:
        self._driver, self._name, self.address = driver, name, address
        self._share, self._shrunk_at = 1.0, 0.0

    def session(self, *, write: bool, warnings: bool = False) -> neo4j.Session:
        """Open a session. It sees all that earlier ones of this process wrote or saw, also on a cluster."""
        return self._driver.session(
            database=self._name,
            default_access_mode=neo4j.WRITE_ACCESS if write else neo4j.READ_ACCESS,
            bookmark_manager=self._driver.execute_query_bookmark_manager,
            notifications_min_severity="WARNING" if warnings else "OFF",
        )

    def read(self, text: str, /, **parameters: Any) -> list[Row]:
        """Run one statement that may only read, in a transaction of its own, and again if Neo4j aborts it."""
        return retried(lambda: self._read(text, parameters, batch=False))

    def read_unless_too_big(self, text: str, /, **parameters: Any) -> list[Row] | None:
        """Like `read`, but return None if the transaction passes the server's timeout or its memory limit."""

        def attempt() -> list[Row] | None:
            try:
                return self._read(text, parameters, batch=False)
            except InterferenceError as error:
                if _has_code(error.__cause__, _TOO_BIG):
                    return None
                raise

        return retried(attempt)

    def read_batch(self, text: str, /, **parameters: Any) -> list[Row]:
        """Run a read whose size came from `batch_size`, once. The caller retries it, with the size anew."""
        return self._read(text, parameters, batch=True)

    def _read(self, text: str, parameters: Row, batch: bool) -> list[Row]:
        def attempt() -> list[Row]:
            with self.session(write=False) as session:
                return list(map(dict, session.run(text, parameters)))

        with self.explained(batch=batch):
            for _ in range(_OTHER_MEMBERS):
                with suppress(exceptions.SessionExpired):
                    return attempt()
            return attempt()

    def write(self, text: str, metadata: Row | None = None, /, **parameters: Any) -> list[Row]:
        """Run one statement in a transaction of its own, and again if Neo4j aborts it.

        The transaction's metadata tells the journal's trigger that hyperfuse wrote it. Changes to a
        hypergraph go through its lease instead.
        """
        query = neo4j.Query(text, {"hyperfuse": True, **(metadata or {})})

        def attempt() -> list[Row]:
            with self.explained(), self.session(write=True) as session:
                return list(map(dict, session.run(query, parameters)))

        return retried(attempt)

    def batch_size(self, usual: int) -> int:
        """Return the rows for one transaction, which are fewer than usual after one has proved too big."""
        return max(round(usual * self._share), min(usual, 10))

    def restore_batch_size(self) -> None:
        """Go back to the usual size if no transaction has been too big for a while."""
        if time.monotonic() - self._shrunk_at > _SMALL_BATCH_SECONDS:
            self._share = 1

    def change_token(self, *, from_leader: bool = False) -> frozenset[str]:
        """Return a value that is equal between two calls only if nobody wrote in between.

        Later reads see every write that it stands for. On a cluster only the leader's stands for all so far.
        """
        with self.explained(), self.session(write=from_leader) as session:
            session.run(statement("store/catalog/ping")).consume()
            return session.last_bookmarks().raw_values

    @contextmanager
    def explained(self, *, batch: bool = False) -> Iterator[None]:
        """Turn the driver's errors into ours. If a `batch` proves too big, the next ones are smaller."""
        try:
            yield
        except exceptions.AuthError as error:
            raise UnavailableError(
                f"{self.address} refused the username or password. Check NEO4J_USERNAME and NEO4J_PASSWORD."
            ) from error
        except exceptions.DatabaseUnavailable as error:
            raise UnavailableError(
                f"{self.address} runs, but its database is unavailable. Its logs/debug.log says why."
            ) from error
        except (exceptions.ServiceUnavailable, exceptions.SessionExpired) as error:
            raise UnavailableError(
                f"{self.address} cannot be reached. Is it running, at that address?"
            ) from error
        except exceptions.Neo4jError as error:
            if batch and _has_code(error, _TOO_BIG):
                self._share, self._shrunk_at = max(self._share / 4, _SMALLEST_SHARE), time.monotonic()
            raise _error_type(error)(f"{self.address} reported: {error.message}") from error
        except exceptions.DriverError as error:
            raise UnavailableError(f"The connection to {self.address} failed: {error}") from error


def backoff(failures: int, first: float = 1, longest: float = 15) -> float:
    """Return the seconds to wait after so many failures in a row. Jitter keeps rivals from meeting again."""
    return min(first * 2.0 ** min(failures - 1, 30), longest) * random.uniform(0.5, 1)


def retried(work: Callable[[], Result]) -> Result:
    """Do the work, and start it again if Neo4j aborts it. It must read afresh what it depends on."""
    for attempt in range(_ATTEMPTS - 1):
        try:
            return work()
        except InterferenceError:
            time.sleep(backoff(attempt + 1, first=0.05))
    try:
        return work()
    except InterferenceError as error:
        if _has_code(error.__cause__, _CLASH):
            raise DatabaseError(*error.args) from error
        raise


def _error_type(error: exceptions.Neo4jError) -> type[DatabaseError]:
    if _has_code(error, ("Security.Forbidden",)):
        return ForbiddenError
    if _has_code(error, ("ReadOnlyDatabase", "ReadOnlyAccessAttempt")):
        return UnavailableError
    passing = isinstance(error, exceptions.TransientError) or _has_code(error, _TOO_BIG + _CLASH + _ABORTED)
    return InterferenceError if passing else DatabaseError


def _has_code(error: BaseException | None, endings: tuple[str, ...]) -> bool:
    return isinstance(error, exceptions.Neo4jError) and (error.code or "").endswith(endings)
