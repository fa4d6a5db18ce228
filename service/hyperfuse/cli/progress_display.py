"""The progress of long work, on standard error."""

import sys
import time
from typing import Any

_QUIET_SECONDS = 0.5  # work that ends sooner shows no bar
_LINE_SECONDS = 5  # between lines of progress, where there is no terminal to draw on


class _Display:
    """Shows the progress of the task that reported last: as a bar on a terminal, else as a line at times."""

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
