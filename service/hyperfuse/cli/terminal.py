"""What a person sees while a command works: notices, warnings, and the progress of long work."""

import logging
import sys
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from hyperfuse_core import progress

_QUIET_SECONDS = 0.5  # work that ends sooner shows no bar
_LINE_SECONDS = 5  # between lines of progress, where there is no terminal to draw on


class _Display:
    """One line, for the task that reported last."""

    def __init__(self) -> None:
        self._bar: Any = None
        self._task = ""
        self._shown_at = time.monotonic()

    def report(self, task: str, done: int, total: int) -> None:
        terminal, waited = sys.stderr.isatty(), time.monotonic() - self._shown_at
        if total and done >= total:
            self.clear()
        elif terminal and waited > _QUIET_SECONDS:
            self._draw(task, done, total)
        elif waited > _LINE_SECONDS:
            self._shown_at = time.monotonic()
            print(f"{task}: {done / total:.0%}" if total else f"{task}...", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._bar is not None:
            self._bar.stop()
            self._bar = None

    def _draw(self, task: str, done: int, total: int) -> None:
        from rich.console import Console
        from rich.progress import Progress

        if self._bar is None or task != self._task:
            self.clear()
            self._task = task
            self._bar = Progress(console=Console(stderr=True), transient=True, redirect_stdout=False)
            self._bar.add_task(task, total=total or None)
            self._bar.start()
        self._bar.update(self._bar.task_ids[0], completed=done, total=total or None)


display = _Display()


class _Notices(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        display.clear()
        print(self.format(record), file=sys.stderr, flush=True)


@contextmanager
def narrated() -> Iterator[None]:
    logging.getLogger().addHandler(notices := _Notices(logging.WARNING))
    notices.addFilter(logging.Filter("hyperfuse"))
    try:
        with progress.listening(display.report), warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: logging.getLogger("hyperfuse").warning(
                "%s", message
            )
            yield
    finally:
        display.clear()
        logging.getLogger().removeHandler(notices)
