"""Starting, finding and stopping the managed local Neo4j."""

import logging
import os
import socket
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlencode

import platformdirs
import psutil
from pydantic import BaseModel, Field

from hyperfuse.address import Address
from hyperfuse.errors import DatabaseError, UnavailableError
from hyperfuse.local import config, process
from hyperfuse.local.config import LOOPBACK
from hyperfuse.local.home import USERNAME, Home, Launch
from hyperfuse.local.jars import JarCache
from hyperfuse.local.locks import exclusively
from hyperfuse_core.progress import report

DEFAULT_VERSION = "5.26.30"
START_SECONDS = 300
PORT_ATTEMPTS = 3

_STARTING = "Starting Neo4j"
_WAITING = "Waiting for another command to start or stop Neo4j"
_log = logging.getLogger("hyperfuse")


class Status(BaseModel, frozen=True):
    """Whether the server's process exists and, if it does, how to reach it."""

    running: bool
    pid: int | None = None
    uri: str | None = None
    username: str | None = None
    password: str | None = Field(default=None, repr=False)
    browser_url: str | None = Field(default=None, serialization_alias="browserUrl")
    import_folder: str | None = Field(default=None, serialization_alias="importFolder")


class _Running(NamedTuple):
    launch: Launch
    process: psutil.Process


class LocalServer:
    """The Neo4j that belongs to one home folder. Its state is all on disk, so any process can take it up."""

    def __init__(
        self,
        home: Path | None = None,
        *,
        cache: Path | None = None,
        mirror: str | None = None,
        heap: str | None = None,
        version: str = DEFAULT_VERSION,
    ) -> None:
        self.home = _absolute(home or platformdirs.user_data_path("hyperfuse", appauthor=False))
        self.cache = _absolute(cache or platformdirs.user_cache_path("hyperfuse", appauthor=False))
        self.mirror, self.heap, self.version = mirror, heap, version
        self._files = Home(self.home / "neo4j")
        self._jars = JarCache(self.cache, version, mirror)

    def status(self) -> Status:
        """Return the server's status, without starting, downloading or creating anything."""
        with self._explaining_file_errors("look for"):
            return self._status(found) if (found := self._find()) else Status(running=False)

    def start(self, *, browser: bool = False) -> Status:
        """Return once Bolt answers, after downloading and launching Neo4j if that is needed.

        With `browser`, it serves Neo4j Browser too. A server that runs without it is restarted, and so is
        one that an older release left able to read all the user's files.
        """
        with self._explaining_file_errors("start"):
            found = self._find()
            serving = found and found.launch.ready and _answers(found)
            if not (found and serving) or self._restart_reason(found.launch, browser):
                self._files.create()
                with exclusively(self._files.lock, _WAITING):
                    found = self._resume_or_launch(browser)
            self._files.require_password()
            return self._status(found)

    def stop(self) -> bool:
        """Shut the server down and wait for that. Returns whether one was running."""
        with self._explaining_file_errors("stop"):
            if not self._files.last_launch():
                return False
            with exclusively(self._files.lock, _WAITING):
                if found := self._find():
                    process.end(found.process)
                return found is not None

    def _find(self) -> _Running | None:
        launch = self._files.last_launch()
        server = process.find(self._files, launch) if launch else None
        return _Running(launch, server) if launch and server else None

    def _restart_reason(self, launch: Launch, browser: bool) -> str | None:
        """Return what a restart would bring about, or None if none is needed."""
        if browser and not launch.browser_port:
            return "it serves Neo4j Browser"
        return None if launch.confined else f"LOAD CSV reads only the files in {self._files.imports}"

    def _resume_or_launch(self, browser: bool) -> _Running:
        found = self._find()
        if found and not self._comes_up(found):  # An earlier command may have left it starting.
            found = None
        if found and not (reason := self._restart_reason(found.launch, browser)):
            return found
        # A bad setting or a failed download comes before the restart, and so leaves the server running.
        browser = browser or bool(found and found.launch.browser_port)
        heap_option = config.heap_option(self.heap)
        folders = [self._jars.folder("neo4j"), *([self._jars.folder("browser")] if browser else [])]
        if apoc_folder := self._jars.apoc_folder():
            folders.append(apoc_folder)
        if found:
            self._files.require_password()
            _log.warning("Restarting the local Neo4j, so that %s.", reason)
            process.end(found.process)
        last = self._files.last_launch()
        for _ in range(PORT_ATTEMPTS):  # A port that is free now can be taken before Neo4j binds it.
            launch = Launch(port=free_port(last.port if last else None), confined=True)
            if browser:
                launch.browser_port = free_port(last.browser_port if last else None)
            config.write(self._files.conf, self.version, launch, apoc_folder)
            self._files.prepare_database()
            self._files.record(launch)
            main_class = config.main_class(self.version)
            launch.pid = process.spawn(self._files, launch, folders, heap_option, main_class)
            self._files.record(launch)
            with suppress(psutil.NoSuchProcess):
                if self._comes_up(found := _Running(launch, psutil.Process(launch.pid))):
                    return found
            if not self._files.log_says_port_taken():
                break
        raise UnavailableError(self._files.with_log("The local Neo4j did not start."))

    def _comes_up(self, found: _Running) -> bool:
        """Wait until the server answers or exits. The first command to see it answer says so."""
        launch, server = found
        deadline = time.monotonic() + START_SECONDS
        try:
            # Until the log says so, what answers on the port may be some other server.
            while not ((launch.ready or self._files.log_says_started()) and _answers(found)):
                if not process.is_alive(server):
                    return False
                if time.monotonic() > deadline:
                    failure = f"The local Neo4j, process {server.pid}, gave no answer in {START_SECONDS} s."
                    advice = "Try again if it is recovering, or end it with `hyperfuse db stop`."
                    raise UnavailableError(self._files.with_log(f"{failure} {advice}"))
                report(_STARTING, 0, 0)
                time.sleep(0.1)
        except KeyboardInterrupt:
            _log.warning("The local Neo4j goes on starting; stop it with `hyperfuse db stop`.")
            raise
        if not launch.ready:
            self._files.finish_first_start()
            self._files.record(launch.model_copy(update={"pid": server.pid, "ready": True}))
            report(_STARTING, 1, 1)
            _log.warning("Started a local Neo4j at %s; stop it with `hyperfuse db stop`.", _uri(launch))
        return True

    def _status(self, found: _Running) -> Status:
        uri, http_port = _uri(found.launch), found.launch.browser_port
        browser_url = f"http://{LOOPBACK}:{http_port}/browser/?{urlencode({'dbms': uri})}"
        return Status(
            running=True,
            pid=found.process.pid,
            uri=uri,
            username=USERNAME,
            password=self._files.password(),
            browser_url=browser_url if http_port else None,
            import_folder=str(self._files.imports) if found.launch.confined else None,
        )

    @contextmanager
    def _explaining_file_errors(self, action: str) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise DatabaseError(
                f"Could not {action} the local Neo4j: {error}. It keeps its data in {self.home} "
                f"(HYPERFUSE_HOME) and its jars in {self.cache} (HYPERFUSE_CACHE)."
            ) from error


def free_port(preferred: int | None = None) -> int:
    """Return the preferred port if it is free, or else any free one."""
    for _ in range(20 if preferred else 0):  # A server that was just killed holds its port a moment longer.
        with suppress(OSError), socket.create_server((LOOPBACK, preferred)) as listener:
            return int(listener.getsockname()[1])
        time.sleep(0.1)
    with socket.create_server((LOOPBACK, 0)) as listener:
        return int(listener.getsockname()[1])


def _answers(found: _Running) -> bool:
    return Address.parse(_uri(found.launch)).answers()


def _absolute(path: Path) -> Path:
    return Path(os.path.realpath(Path(path).expanduser()))


def _uri(launch: Launch) -> str:
    return f"bolt://{LOOPBACK}:{launch.port}"
