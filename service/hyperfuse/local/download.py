"""Fetching jars in parallel. A file gets its real name only once its checksum is right."""

from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, metadata
from pathlib import Path
from threading import Event

import httpx

from hyperfuse.errors import DatabaseError, UnavailableError
from hyperfuse.local.pinned import Jar
from hyperfuse_core.progress import report

CONNECTIONS = 6
RETRY_PAUSES = (0.25, 1.0)
ADVICE = (
    "Try again, which keeps the jars already fetched; or set HYPERFUSE_MAVEN_MIRROR to a mirror of Maven "
    "Central, or NEO4J_URI to a Neo4j of your own."
)


def download(jars: list[Jar], folder: Path, mirror: str | None) -> None:
    """Fetch `jars` into `folder`, which the caller has locked."""
    repository, timeout = mirror or _maven_central(), httpx.Timeout(30, connect=10)
    try:
        client = httpx.Client(base_url=repository, follow_redirects=True, timeout=timeout)
    except (ImportError, ValueError, httpx.InvalidURL) as error:
        raise UnavailableError(f"Could not download Neo4j with these proxy settings: {error}") from error
    abandoned = Event()
    with client, ThreadPoolExecutor(CONNECTIONS) as pool:
        try:
            pending = {pool.submit(_fetch, client, jar, folder, abandoned) for jar in jars}
            while pending:
                report("Downloading Neo4j", len(jars) - len(pending), len(jars))
                finished, pending = wait(pending, timeout=0.25, return_when=FIRST_COMPLETED)
                for future in finished:
                    future.result()
        finally:
            abandoned.set()
            pool.shutdown(cancel_futures=True)
    report("Downloading Neo4j", len(jars), len(jars))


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


def _fetch(client: httpx.Client, jar: Jar, folder: Path, abandoned: Event) -> None:
    """Fetch one jar, and again after a fault that may pass."""
    address = f"{client.base_url.copy_with(userinfo=b'')}{jar.path}"
    partial = folder / f"{jar.name}.part"
    for pause in (*RETRY_PAUSES, None):
        try:
            with client.stream("GET", jar.path) as response, partial.open("wb") as file:
                for chunk in response.raise_for_status().iter_bytes():
                    if abandoned.is_set():
                        return
                    file.write(chunk)
            if not jar.matches(partial):
                raise DatabaseError(f"{address} does not have its pinned SHA-256 sum. {ADVICE}")
            partial.replace(folder / jar.name)
            return
        except httpx.HTTPError as error:
            cause, may_pass = str(error).rstrip(".") or type(error).__name__, True
            if isinstance(error, httpx.HTTPStatusError):
                cause = f"HTTP {response.status_code} {response.reason_phrase}"
                may_pass = response.is_server_error or response.status_code == httpx.codes.TOO_MANY_REQUESTS
            if not may_pass or pause is None or abandoned.wait(pause):
                raise UnavailableError(f"Could not download {address}: {cause}. {ADVICE}") from error
        finally:
            partial.unlink(missing_ok=True)
