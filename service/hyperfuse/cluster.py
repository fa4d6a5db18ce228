"""A Dask distributed cluster as an executor that never waits for ever."""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, InvalidStateError
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any, TypeVar

from hyperfuse.errors import UnavailableError
from hyperfuse_core.errors import InputError, require

Result = TypeVar("Result")

CONNECT_SECONDS = 5
WORKER_SECONDS = 15  # how long the scheduler may have no worker


@contextmanager
def dask_executor(address: str | None) -> Iterator[Executor | None]:
    """Yield an executor on the scheduler's workers, which need hyperfuse installed; None with no address.

    Raises `UnavailableError` if the scheduler cannot be reached. Work fails with the same error if the
    scheduler goes down, or has no workers.
    """
    if address is None:
        yield None
        return
    distributed = require("distributed", "dask")
    if "@" in address:
        raise InputError("A Dask scheduler's address takes no credentials. It looks like tcp://host:8786.")
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except OSError as error:
        raise UnavailableError(
            f"The Dask scheduler at {address} cannot be reached. Is it running?"
        ) from error
    except (TypeError, ValueError) as error:
        raise InputError(
            f"A Dask scheduler's address looks like tcp://host:8786, not {address!r}."
        ) from error
    try:
        with _ClusterExecutor(client, address) as executor:
            yield executor
    finally:
        with suppress(OSError):  # the scheduler is gone
            client.close(timeout=CONNECT_SECONDS)


class _ClusterExecutor(Executor):
    """Dask's own executor waits without limit for a worker. This one has a thread that gives up for it."""

    def __init__(self, client: Any, address: str) -> None:
        self._client, self._name = client, f"The Dask scheduler at {address}"
        self._executor: Executor = client.get_executor(pure=False)
        self._futures: list[Future[Any]] = []
        self._closed = threading.Event()
        threading.Thread(target=self._watch, name="hyperfuse-dask", daemon=True).start()

    def submit(self, fn: Callable[..., Result], /, *args: Any, **kwargs: Any) -> Future[Result]:
        future: Future[Result] = Future()
        self._futures.append(future)
        if self._client.status == "running":
            self._executor.submit(fn, *args, **kwargs).add_done_callback(partial(self._pass_on, future))
        else:
            self._fail(future, "went down")
        return future

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Stop watching. Closing the client cancels what is left."""
        self._closed.set()

    def _pass_on(self, future: Future[Result], finished: Future[Result]) -> None:
        with suppress(InvalidStateError):  # it was cancelled or given up
            if finished.cancelled():
                self._fail(future, "went down")
            elif error := finished.exception():
                future.set_exception(error)
            else:
                future.set_result(finished.result())

    def _watch(self) -> None:
        while not self._closed.wait(0.5):
            try:
                self._client.wait_for_workers(1, timeout=WORKER_SECONDS)
            except Exception:  # a client that has lost its scheduler raises errors of many types
                fault = "has no workers" if self._client.status == "running" else "went down"
                for future in list(self._futures):
                    self._fail(future, fault)

    def _fail(self, future: Future[Any], fault: str) -> None:
        with suppress(InvalidStateError):
            future.set_exception(UnavailableError(f"{self._name} {fault}."))
