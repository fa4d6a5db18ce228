"""What becomes of long requests when the service is told to stop."""

import time
from asyncio import CancelledError
from collections.abc import Callable
from dataclasses import dataclass

from starlette.types import ASGIApp, Message, Receive, Scope, Send

from hyperfuse.errors import UnavailableError
from hyperfuse.web.problems import problem
from hyperfuse_core import progress

GRACE_SECONDS = 5

_MESSAGE = "The service is stopping."


@dataclass
class Stoppable:
    """After the grace, work ends at its next report of progress, and so gives up its lease.

    Work that reports nothing is cancelled by the server a little later. Either way the answer is 503.
    """

    app: ASGIApp
    is_stopping: Callable[[], bool]
    _deadline: float | None = None

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        answered = False

        async def noting_send(message: Message) -> None:
            nonlocal answered
            answered = True
            await send(message)

        try:
            with progress.listening(self._stop_if_due):
                await self.app(scope, receive, noting_send)
        except CancelledError:
            if answered or not self.is_stopping():
                raise
            await problem(503, _MESSAGE)(scope, receive, send)

    def _stop_if_due(self, task: str, done: int, total: int) -> None:
        if self.is_stopping():
            self._deadline = self._deadline or time.monotonic() + GRACE_SECONDS
            if time.monotonic() > self._deadline:
                raise UnavailableError(_MESSAGE)
