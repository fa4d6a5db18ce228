"""The files of one managed server, in a folder that only its user can enter."""

import os
import secrets
import shutil
from pathlib import Path

from pydantic import BaseModel, Field, ValidationError

from hyperfuse.errors import DatabaseError
from hyperfuse.local.console import Console


class Launch(BaseModel):
    """The latest launch. It is recorded before the process exists, so that no server goes unrecorded."""

    port: int = Field(gt=0, lt=65536)
    token: str = Field(default_factory=lambda: secrets.token_hex(8))  # also on the process's command line
    pid: int | None = Field(default=None, gt=0)
    ready: bool = False
    browser_port: int | None = Field(default=None, gt=0, lt=65536)


class Home:
    def __init__(self, root: Path) -> None:
        self.root = root
        self.lock = root / "lock"
        self.conf = root / "conf"
        self.data = root / "data"
        self.console = Console(root / "console.log")
        self._record = root / "run.json"
        self._password = root / "password"
        self._unfinished = root / "first-start-unfinished"

    def create(self) -> None:
        self.root.mkdir(mode=0o700, parents=True, exist_ok=True)
        self.root.chmod(0o700)
        self.conf.mkdir(exist_ok=True)

    def last_launch(self) -> Launch | None:
        try:
            return Launch.model_validate_json(self._record.read_bytes())
        except (FileNotFoundError, ValidationError):
            return None

    def record(self, launch: Launch) -> None:
        write_privately(self._record, launch.model_dump_json())

    def password(self) -> str | None:
        try:
            return self._password.read_text(encoding="utf-8", errors="replace").strip() or None
        except FileNotFoundError:
            return None

    def require_password(self) -> None:
        if not self.password():
            raise DatabaseError(
                f"The local Neo4j's password is missing from {self._password}. Put it back, or run "
                f"`hyperfuse db stop` and delete {self.root} to start again with an empty database."
            )

    def has_database(self) -> bool:
        """Whether a first start ever came to its end, even if nobody was left to see it."""
        return self.data.exists() and (not self._unfinished.exists() or self.console.says_started())

    def begin_first_start(self) -> str:
        """Clear away what an interrupted first start left, and return the password to set."""
        self.console.path.unlink(missing_ok=True)
        self._unfinished.touch()
        if self.data.exists():
            shutil.rmtree(self.data)
        # An earlier password stays, since the interrupted start may still be setting it.
        password = self.password() or secrets.token_hex(16)
        write_privately(self._password, password)
        return password

    def finish_first_start(self) -> None:
        self._unfinished.unlink(missing_ok=True)


def write_privately(path: Path, text: str) -> None:
    """Replace a file in one step with one that only this user can read. The caller holds the home's lock."""
    draft = path.with_name(f"{path.name}.new")
    with open(draft, "w", encoding="utf-8", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
        file.write(text)
        file.flush()
        os.fsync(file.fileno())
    draft.replace(path)
