"""Replacing a file so that nobody ever sees half of it."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from hyperfuse_core.errors import InputError


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Open a new file, which takes the place of `path` when the block ends well.

    A link is followed, and an existing file keeps its permissions.
    """
    try:
        special = path.exists() and not path.is_file()  # a pipe or a device, which a rename would destroy
        with path.open("wb") if special else _draft_of(Path(os.path.realpath(path))) as file:
            yield file
    except FileNotFoundError as error:
        raise InputError(f"Cannot write {path}: there is no folder {path.parent}.") from error
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from error


@contextmanager
def _draft_of(target: Path) -> Iterator[BinaryIO]:
    draft = target.with_name(f".hyperfuse-{secrets.token_hex(8)}.tmp")
    try:
        with draft.open("xb") as file:
            if target.exists():
                shutil.copymode(target, draft)
            yield file
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
