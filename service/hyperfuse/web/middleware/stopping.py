"""End long requests when the service is told to stop."""

import time
from asyncio import CancelledError
from dataclasses import dataclass

from starlette.types import ASGIApp, Message, Receive, Scope, Send

from hyperfuse.errors import UnavailableError
from hyperfuse.web.problems import problem
from hyperfuse_core import progress

GRACE_SECONDS = 5

_MESSAGE = "The service is stopping."


class Shutdown:
    """Whether the service has been told to stop, and how much longer requests may run."""

    def __init__(self) -> None:
        self._deadline: float | None = None

    @property
    def begun(self) -> bool:
        return self._deadline is not None

    def begin(self) -> None:
        self._deadline = self._deadline or time.monotonic() + GRACE_SECONDS

    def raise_if_overdue(self, *_: object) -> None:
        """As a progress listener, this ends long work at its next report, which releases its lease."""
        if self._deadline is not None and time.monotonic() > self._deadline:
            raise UnavailableError(_MESSAGE)


@dataclass(frozen=True)
class Stoppable:
    """Answers 503 to a request that outlasts the grace period.

    Work that reports progress is ended at its next report. The server cancels other work a little later.
    """

    app: ASGIApp
    shutdown: Shutdown

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        answered = False

        async def noting_send(message: Message) -> None:
            nonlocal answered
            answered = True
            await send(message)

        try:
            with progress.listening(self.shutdown.raise_if_overdue):
                await self.app(scope, receive, noting_send)
        except CancelledError:
            if answered or not self.shutdown.begun:
                raise
            await problem(503, _MESSAGE)(scope, receive, send)
