"""Fetching jars in parallel. A file gets its real name only once its checksum is right."""

from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import dataclass, field
from importlib.metadata import PackageNotFoundError, metadata
from pathlib import Path
from threading import Event

import httpx

from hyperfuse.errors import DatabaseError, UnavailableError
from hyperfuse.local.pinned import Jar
from hyperfuse_core.errors import InputError
from hyperfuse_core.progress import report

CONNECTIONS = 6
RETRY_PAUSES = (0.25, 1.0)
ADVICE = (
    "Try again, which keeps the jars already fetched; or set HYPERFUSE_MAVEN_MIRROR to a mirror of Maven "
    "Central, or NEO4J_URI to a Neo4j of your own."
)


def download(jars: list[Jar], folder: Path, mirror: str | None) -> None:
    """Fetch `jars` into `folder`, which the caller has locked."""
    with _client(mirror) as client, ThreadPoolExecutor(CONNECTIONS) as pool:
        fetcher = _Fetcher(client, folder)
        try:
            pending = {pool.submit(fetcher.fetch, jar) for jar in jars}
            while pending:
                report("Downloading Neo4j", len(jars) - len(pending), len(jars))
                finished, pending = wait(pending, timeout=0.25, return_when=FIRST_COMPLETED)
                for future in finished:
                    future.result()
        finally:
            fetcher.abandoned.set()
            pool.shutdown(cancel_futures=True)
    report("Downloading Neo4j", len(jars), len(jars))


def _client(mirror: str | None) -> httpx.Client:
    repository = _repository(mirror)
    try:
        return httpx.Client(base_url=repository, follow_redirects=True, timeout=httpx.Timeout(30, connect=10))
    except (ImportError, ValueError, httpx.InvalidURL) as error:
        raise UnavailableError(f"Could not download Neo4j with these proxy settings: {error}") from error


def _repository(mirror: str | None) -> httpx.URL:
    if not mirror:
        return httpx.URL(_maven_central())
    # The value is left out of the message because it may hold a password.
    unusable = InputError("HYPERFUSE_MAVEN_MIRROR must be an http:// or https:// address.")
    try:
        url = httpx.URL(mirror)
    except httpx.InvalidURL:
        raise unusable from None
    if url.scheme not in ("http", "https") or not url.host:
        raise unusable
    return url


def _maven_central() -> str:
    """Return the address that scripts/build_metadata.py recorded when hyperfuse was installed."""
    with suppress(PackageNotFoundError):
        for entry in metadata("hyperfuse").get_all("Project-URL", []):
            label, _, address = entry.partition(", ")
            if label == "Neo4j jars":
                return str(address)
    raise UnavailableError(
        "This copy of hyperfuse does not know where to download Neo4j. Install it again with pip, or set "
        "HYPERFUSE_MAVEN_MIRROR."
    )


@dataclass
class _Fetcher:
    client: httpx.Client
    folder: Path
    abandoned: Event = field(default_factory=Event)

    def fetch(self, jar: Jar) -> None:
        partial = self.folder / f"{jar.name}.part"
        try:
            self._transfer_with_retries(jar, partial)
            if not jar.matches(partial):
                raise DatabaseError(
                    f"{self._address(jar)} does not have its pinned SHA-256 sum, and was discarded. {ADVICE}"
                )
            partial.replace(self.folder / jar.name)
        except httpx.HTTPError as error:
            raise UnavailableError(
                f"Could not download {self._address(jar)}: {_cause(error)}. {ADVICE}"
            ) from error
        finally:
            partial.unlink(missing_ok=True)

    def _transfer_with_retries(self, jar: Jar, target: Path) -> None:
        for pause in RETRY_PAUSES:
            try:
                return self._transfer(jar, target)
            except httpx.HTTPError as error:
                if not _may_pass(error) or self.abandoned.wait(pause):
                    raise
        return self._transfer(jar, target)

    def _transfer(self, jar: Jar, target: Path) -> None:
        with self.client.stream("GET", jar.path) as response, target.open("wb") as file:
            for chunk in response.raise_for_status().iter_bytes():
                if self.abandoned.is_set():
                    return
                file.write(chunk)

    def _address(self, jar: Jar) -> str:
        return f"{self.client.base_url.copy_with(userinfo=b'')}{jar.path}"


def _may_pass(error: httpx.HTTPError) -> bool:
    if isinstance(error, httpx.HTTPStatusError):
        return error.response.is_server_error or error.response.status_code == httpx.codes.TOO_MANY_REQUESTS
    return True


def _cause(error: httpx.HTTPError) -> str:
    if isinstance(error, httpx.HTTPStatusError):
        return f"HTTP {error.response.status_code} {error.response.reason_phrase}"
    return str(error).rstrip(".") or type(error).__name__
