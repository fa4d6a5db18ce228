"""Taking turns with other processes. The system frees a lock when its holder dies."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from hyperfuse_core.progress import report


@contextmanager
def exclusively(path: Path, waiting: str) -> Iterator[None]:
    """Hold the lock at `path`, reporting the task `waiting` for as long as another holds it."""
    from filelock import FileLock, Timeout

    lock = FileLock(path)
    waited = False
    while not lock.is_locked:
        try:
            lock.acquire(timeout=0.25)
        except Timeout:
            waited = True
            report(waiting, 0, 0)
    try:
        if waited:
            report(waiting, 1, 1)
        yield
    finally:
        lock.release()
