"""A Dask distributed cluster as an executor."""

from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager

from hyperfuse_core.errors import HyperfuseError, require

_CONNECT_SECONDS = 10


@contextmanager
def dask_executor(address: str | None) -> Iterator[Executor | None]:
    """None without an address. The workers need hyperfuse installed."""
    if address is None:
        yield None
        return
    distributed = require("distributed", "dask")
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise HyperfuseError(f"The Dask scheduler at {address} cannot be reached: {error}") from error
    with client:
        yield client.get_executor(pure=False)
