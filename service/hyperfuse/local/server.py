"""Starting, finding and stopping the managed local Neo4j."""

import logging
import os
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import platformdirs
import psutil
from pydantic import BaseModel, Field

from hyperfuse.errors import DatabaseError, UnavailableError
from hyperfuse.local import config, ports, process
from hyperfuse.local.browser import url as browser_url
from hyperfuse.local.home import Home, Launch
from hyperfuse.local.jars import JarCache
from hyperfuse.local.java import Java
from hyperfuse.local.locks import exclusively
from hyperfuse_core.progress import report

DEFAULT_VERSION = "5.26.30"
USERNAME = "neo4j"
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
        self.mirror = mirror
        self.heap = heap
        self.version = version
        self._files = Home(self.home / "neo4j")
        self._jars = JarCache(self.cache, version, mirror)

    def status(self) -> Status:
        """Return the server's status, without starting, downloading or creating anything."""
        with self._explaining_file_errors("look for"):
            found = self._find()
            return self._describe(*found) if found else Status(running=False)

    def start(self, *, browser: bool = False) -> Status:
        """Return once Bolt answers, after downloading and launching Neo4j if that is needed.

        With `browser`, it serves Neo4j Browser too. A server that runs without it is restarted.
        """
        with self._explaining_file_errors("start"):
            found = self._find_answering()
            if not found or (browser and not found[0].browser_port):
                self._files.create()
                with exclusively(self._files.lock, _WAITING):
                    found = self._resume() or self._launch(browser)
                    if browser and not found[0].browser_port:
                        self._jars.folder("browser")  # A failed download then leaves the server running.
                        _log.warning("Restarting the local Neo4j, so that it serves Neo4j Browser.")
                        process.end(found[1])
                        found = self._launch(browser)
            self._files.require_password()
            return self._describe(*found)

    def stop(self) -> bool:
        """Shut the server down and wait for that. Returns whether one was running."""
        with self._explaining_file_errors("stop"):
            if not self._files.last_launch():
                return False
            with exclusively(self._files.lock, _WAITING):
                if found := self._find():
                    process.end(found[1])
                return found is not None

    def _find(self) -> tuple[Launch, psutil.Process] | None:
        launch = self._files.last_launch()
        server = process.find(self._files, launch) if launch else None
        return (launch, server) if launch and server else None

    def _find_answering(self) -> tuple[Launch, psutil.Process] | None:
        found = self._find()
        return found if found and found[0].ready and ports.bolt_answers(found[0].port) else None

    def _resume(self) -> tuple[Launch, psutil.Process] | None:
        """Wait for a server that an earlier command launched. Returns None if there is none, or it exits."""
        found = self._find()
        return found if found and self._comes_up(*found) else None

    def _launch(self, with_browser: bool) -> tuple[Launch, psutil.Process]:
        heap_option = config.heap_option(self.heap)
        folders = [self._jars.folder("neo4j"), *([self._jars.folder("browser")] if with_browser else [])]
        apoc_folder = self._jars.apoc_folder()
        java = Java([*folders, apoc_folder] if apoc_folder else folders, self._files)
        last = self._files.last_launch()
        for _ in range(PORT_ATTEMPTS):  # A port that is free now can be taken before Neo4j binds it.
            launch = Launch(port=ports.free_port(last.port if last else None))
            if with_browser:
                launch.browser_port = ports.free_port(last.browser_port if last else None)
            config.write(self._files.conf, self.version, launch, apoc_folder)
            self._prepare(java, launch)
            launch.pid = java.launch(self._arguments(launch, heap_option))
            self._files.record(launch)
            with suppress(psutil.NoSuchProcess):
                if self._comes_up(launch, server := psutil.Process(launch.pid)):
                    return launch, server
            if not self._files.console.says_port_taken():
                break
        raise UnavailableError(self._files.console.explain("The local Neo4j did not start."))

    def _prepare(self, java: Java, launch: Launch) -> None:
        """Set the password if this is the first start, and record the launch."""
        report(_STARTING, 0, 0)
        if self._files.has_database():
            self._files.finish_first_start()
            self._files.require_password()
        else:
            java.set_initial_password(self._files.begin_first_start())
        self._files.record(launch)

    def _arguments(self, launch: Launch, heap_option: str) -> list[str]:
        return [
            heap_option,
            process.token_argument(launch),
            config.main_class(self.version),
            process.home_argument(self._files),
            f"--config-dir={self._files.conf}",
            "--console-mode",
        ]

    def _comes_up(self, launch: Launch, server: psutil.Process) -> bool:
        """Wait until the server answers or exits. The first command to see it answer says so."""
        try:
            answered = self._answers_before_exit(launch, server)
        except KeyboardInterrupt:
            _log.warning("The local Neo4j goes on starting; stop it with `hyperfuse db stop`.")
            raise
        if answered and not launch.ready:
            self._files.finish_first_start()
            self._files.record(launch.model_copy(update={"pid": server.pid, "ready": True}))
            report(_STARTING, 1, 1)
            _log.warning("Started a local Neo4j at %s; stop it with `hyperfuse db stop`.", _uri(launch))
        return answered

    def _answers_before_exit(self, launch: Launch, server: psutil.Process) -> bool:
        console = self._files.console
        deadline = time.monotonic() + START_SECONDS
        while process.is_alive(server):
            # Until the log says so, what answers on the port may be some other server.
            if (launch.ready or console.says_started()) and ports.bolt_answers(launch.port):
                return True
            if time.monotonic() > deadline:
                raise UnavailableError(
                    console.explain(
                        f"The local Neo4j, process {server.pid}, gave no answer in {START_SECONDS} s. "
                        "Try again if it is recovering, or end it with `hyperfuse db stop`."
                    )
                )
            report(_STARTING, 0, 0)
            time.sleep(0.1)
        return False

    def _describe(self, launch: Launch, server: psutil.Process) -> Status:
        return Status(
            running=True,
            pid=server.pid,
            uri=_uri(launch),
            username=USERNAME,
            password=self._files.password(),
            browser_url=browser_url(launch.browser_port, _uri(launch)) if launch.browser_port else None,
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


def _absolute(path: Path) -> Path:
    return Path(os.path.realpath(Path(path).expanduser()))


def _uri(launch: Launch) -> str:
    return f"bolt://{ports.LOOPBACK}:{launch.port}"
