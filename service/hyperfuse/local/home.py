"""The files of one managed server, in a folder that only its user can enter."""

import hashlib
import os
import re
import secrets
import shutil
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

from pydantic import BaseModel, Field, ValidationError

from hyperfuse.errors import DatabaseError

Result = TypeVar("Result")

USERNAME = "neo4j"
_STARTED = re.compile(r"INFO\s+Started\.$", re.MULTILINE)
_NOISE = re.compile(r"\s*$|\s+at |\s+\.\.\. \d+ more|\S+ \S+ INFO ")  # blanks, stack frames and routine news


class Launch(BaseModel):
    """The latest launch. It is recorded before the process exists, so that no server goes unrecorded."""

    port: int = Field(gt=0, lt=65536)
    token: str = Field(default_factory=lambda: secrets.token_hex(8))  # also on the process's command line
    pid: int | None = Field(default=None, gt=0)
    ready: bool = False
    browser_port: int | None = Field(default=None, gt=0, lt=65536)
    confined: bool = False  # whether LOAD CSV reads only the import folder; not so under older releases


class Home:
    def __init__(self, root: Path) -> None:
        self.root = root
        self.lock = root / "lock"
        self.conf = root / "conf"
        self.data = root / "data"
        self.imports = root / "import"
        self.log = root / "console.log"  # what the latest Java process printed
        self._record = root / "run.json"
        self._password = root / "password"
        self._unfinished = root / "first-start-unfinished"

    def create(self) -> None:
        self.root.mkdir(mode=0o700, parents=True, exist_ok=True)
        self.root.chmod(0o700)
        self.conf.mkdir(exist_ok=True)
        self.imports.mkdir(exist_ok=True)

    def last_launch(self) -> Launch | None:
        try:
            return Launch.model_validate_json(_read(self._record))
        except ValidationError:
            return None

    def record(self, launch: Launch) -> None:
        _write_privately(self._record, launch.model_dump_json())

    def password(self) -> str | None:
        return _read(self._password).strip() or None

    def require_password(self) -> None:
        if not self.password():
            raise DatabaseError(
                f"The local Neo4j's password is missing from {self._password}. Put it back, or run "
                f"`hyperfuse db stop` and delete {self.root} to start again with an empty database."
            )

    def prepare_database(self) -> None:
        """Before a first start, clear away what an interrupted one left, and set a new password."""
        if self.data.exists() and (not self._unfinished.exists() or self.log_says_started()):
            self.finish_first_start()  # it may have come to its end with nobody left to see it
            self.require_password()
            return
        self.log.unlink(missing_ok=True)
        self._unfinished.touch()
        if self.data.exists():
            shutil.rmtree(self.data)
        _write_privately(self._password, password := secrets.token_hex(16))
        (self.data / "dbms").mkdir(parents=True)
        _write_privately(self.data / "dbms" / "auth.ini", _initial_user(password))

    def finish_first_start(self) -> None:
        self._unfinished.unlink(missing_ok=True)

    def log_says_started(self) -> bool:
        return bool(_STARTED.search(_read(self.log)))

    def log_says_port_taken(self) -> bool:
        return "already in use" in _read(self.log)

    def with_log(self, failure: str) -> str:
        """Return the sentence `failure`, followed by the log's last lines that may say why."""
        lines = [line.strip()[:400] for line in _read(self.log).splitlines() if not _NOISE.match(line)]
        return "\n  ".join([f"{failure} Its log is {self.log}", *lines[-6:]])


def _initial_user(password: str) -> str:
    """Return the line that `neo4j-admin dbms set-initial-password` writes, without starting Java for it."""
    salt = secrets.token_bytes(32)
    digest = salt + password.encode()
    for _ in range(1024):
        digest = hashlib.sha256(digest).digest()
    return f"{USERNAME}:SHA-256,{digest.hex()},{salt.hex()},1024:\n"


def _read(path: Path) -> str:
    """Return a file's text, which is empty if there is no file."""
    try:
        return _retried(lambda: path.read_text(encoding="utf-8", errors="replace"))
    except FileNotFoundError:
        return ""


def _write_privately(path: Path, text: str) -> None:
    """Replace a file in one step with one that only this user can read. The caller holds the home's lock."""
    draft = path.with_name(f"{path.name}.new")
    with open(draft, "w", encoding="utf-8", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
        file.write(text)
        file.flush()
        os.fsync(file.fileno())
    _retried(lambda: draft.replace(path))


def _retried(action: Callable[[], Result]) -> Result:
    """Try for a second, since Windows refuses to replace a file and to read it at the same moment."""
    for _ in range(50):
        with suppress(PermissionError):
            return action()
        time.sleep(0.02)
    return action()
