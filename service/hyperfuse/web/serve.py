"""Run the watcher and the HTTP server, until a signal stops both."""

import logging
import signal
import socket
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from types import FrameType

import uvicorn
from neo4j.exceptions import AuthError

from hyperfuse.connection import open_store
from hyperfuse.errors import UnavailableError
from hyperfuse.settings import Settings
from hyperfuse.store.db import schema
from hyperfuse.store.store import Store, engine_of
from hyperfuse.watch.watcher import Watcher
from hyperfuse.web.application import create_app
from hyperfuse.web.listener import listen, url_of
from hyperfuse.web.middleware.access import BearerTokens
from hyperfuse.web.middleware.paths import parse_prefix
from hyperfuse.web.middleware.stopping import GRACE_SECONDS, Shutdown
from hyperfuse.web.webhooks import posting_webhooks
from hyperfuse_core.export.write import LeftOutWarning

PATIENCE_SECONDS = 5  # that a request waits for another writer

log = logging.getLogger("hyperfuse")


def serve(
    settings: Settings,
    *,
    host: str = "127.0.0.1",
    port: int = 8000,
    interval: float = 3.0,
    cron: str | None = None,
    root_path: str = "",
) -> None:
    """Keep frames current and answer HTTP. Returns after SIGTERM or Ctrl-C. Port 0 picks a free port."""
    prefix, tokens = parse_prefix(root_path), BearerTokens.of(settings)
    with (
        suppress(KeyboardInterrupt),
        _on_signal(signal.default_int_handler),
        listen(host, port, loopback_only=not tokens.required) as listener,
        open_store(settings, check=False) as store,
    ):
        engine_of(store).patience = PATIENCE_SECONDS
        journal = True if settings.journal is None and settings.uri is None else settings.journal
        watcher = Watcher(store, interval=interval, cron=cron, journal=journal, memory=settings.follow_memory)
        _check_database(store)
        _run(settings, store, watcher, listener, prefix)


class _Server(uvicorn.Server):
    """Tells running requests when a signal arrives, so that they can end."""

    def __init__(self, config: uvicorn.Config, shutdown: Shutdown) -> None:
        super().__init__(config)
        self._shutdown = shutdown

    def handle_exit(self, sig: int, frame: FrameType | None) -> None:
        self._shutdown.begin()
        super().handle_exit(sig, frame)


def _check_database(store: Store) -> None:
    """Raise for a wrong password or a newer format. A Neo4j that is only down gets a warning."""
    try:
        schema.check_database(engine_of(store).database)
    except UnavailableError as error:
        if isinstance(error.__cause__, AuthError):
            raise
        log.warning("%s Answering 503 until it is.", error)


def _run(settings: Settings, store: Store, watcher: Watcher, listener: socket.socket, prefix: str) -> None:
    # The docs and the page say what each format leaves out. The service's log is not the place.
    warnings.filterwarnings("ignore", category=LeftOutWarning)
    shutdown = Shutdown()
    config = uvicorn.Config(
        create_app(settings, store, watcher, shutdown, prefix),
        log_config=None,
        log_level="warning",
        access_log=False,
        server_header=False,
        ws="none",
        timeout_graceful_shutdown=GRACE_SECONDS + 3,
    )
    server = _Server(config, shutdown)
    # Uvicorn raises the signal again once it has shut down, which must not cut short the watcher's stop.
    with _on_signal(server.handle_exit), posting_webhooks(settings, engine_of(store)), watcher:
        log.info("Serving at %s", url_of(listener) + f"{prefix}/"[1:])
        server.run([listener])


@contextmanager
def _on_signal(handler: Callable[[int, FrameType | None], object]) -> Iterator[None]:
    in_main_thread = threading.current_thread() is threading.main_thread()
    numbers = (signal.SIGINT, signal.SIGTERM) if in_main_thread else ()
    earlier = {number: signal.signal(number, handler) for number in numbers}
    try:
        yield
    finally:
        for number, restored in earlier.items():
            signal.signal(number, restored)
