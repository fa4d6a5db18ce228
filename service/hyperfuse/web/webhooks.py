"""Post each run that changed classes or failed to the webhook: at least once, in order, and signed."""

import json
import logging
import re
import threading
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime

import httpx
from standardwebhooks.webhooks import Webhook

from hyperfuse.errors import DatabaseError
from hyperfuse.settings import Settings
from hyperfuse.store.db.database import backoff
from hyperfuse.store.engine import Engine
from hyperfuse.store.sync import outbox
from hyperfuse.store.views.activity import named_run
from hyperfuse_core.errors import InputError

POLL_SECONDS = 1  # the longest that another process's run waits to be posted
TIMEOUT_SECONDS = 10
_LONGEST_PAUSE = 30

log = logging.getLogger("hyperfuse")
logging.getLogger("httpx").setLevel(logging.WARNING)  # it logs each address, which may hold a secret


class _RefusedError(Exception):
    """The receiver did not take a message."""


@contextmanager
def posting_webhooks(settings: Settings, engine: Engine) -> Iterator[None]:
    """Post runs meanwhile, if the settings have a webhook. The thread is a daemon, as a receiver may hang."""
    if not (settings.webhook_url and settings.webhook_secret):
        with suppress(DatabaseError):
            outbox.expire(engine.database)
        yield
        return
    sender = _Sender(engine, settings.webhook_url, _signer(settings.webhook_secret.get_secret_value()))
    with suppress(DatabaseError):  # before any run of this service; the thread tries again
        outbox.waiting(engine.database)
    (thread := threading.Thread(target=sender.run, name="hyperfuse-webhook", daemon=True)).start()
    try:
        yield
    finally:
        sender.stop()
        thread.join(2)
        with suppress(DatabaseError):
            sender.claim(0)


class _Sender:
    def __init__(self, engine: Engine, url: str, signer: Webhook) -> None:
        self._id, self._database, self._url, self._signer = uuid.uuid4().hex, engine.database, url, signer
        self._stopping, self._wake = threading.Event(), threading.Event()
        engine.run_listeners.append(lambda run: self._wake.set() if outbox.is_posted(run) else None)

    def claim(self, seconds: int) -> bool:
        """Try to be the only service that posts, for this long. 0 lets another take over at once."""
        return outbox.claim(self._database, self._id, seconds)

    def stop(self) -> None:
        self._stopping.set()
        self._wake.set()

    def run(self) -> None:
        failures = 0
        with httpx.Client(timeout=TIMEOUT_SECONDS) as client:
            while not self._stopping.is_set():
                self._wake.clear()
                try:
                    for message in outbox.waiting(self._database):
                        if self._stopping.is_set() or not self.claim(TIMEOUT_SECONDS + 5):
                            break
                        self._post(client, message)
                        outbox.remove(self._database, message.ref)
                        failures = 0
                        self._wake.set()  # more may wait
                except Exception as error:
                    failures += 1
                    pause = backoff(failures, 1, _LONGEST_PAUSE)
                    is_bug = not isinstance(error, _RefusedError | DatabaseError)
                    warning = "The webhook is behind, and is tried again in %.1f s. %s"
                    log.warning(warning, pause, error, exc_info=is_bug)
                    self._stopping.wait(pause)
                else:
                    self._wake.wait(POLL_SECONDS)

    def _post(self, client: httpx.Client, message: outbox.Message) -> None:
        kind = "run.failed" if message.run.state == "failed" else "run.changed"
        data = named_run(self._database, message.run).to_dict()
        body = json.dumps({"type": kind, "timestamp": message.at.isoformat(), "data": data})
        now = datetime.now(UTC)
        headers = {
            "content-type": "application/json",
            "webhook-id": message.id,
            "webhook-timestamp": str(int(now.timestamp())),
            "webhook-signature": self._signer.sign(message.id, now, body),
        }
        try:
            with client.stream("POST", self._url, content=body, headers=headers) as response:
                if not response.is_success:
                    raise _RefusedError(f"Its receiver answered {response.status_code}.")
        except httpx.HTTPError as error:  # whose text may repeat the address
            raise _RefusedError(f"Its receiver did not answer: {type(error).__name__}.") from None


def _signer(secret: str) -> Webhook:
    """The library would skip characters that are not base64, and sign with a key that the receiver lacks."""
    key = secret.removeprefix("whsec_").rstrip("=")
    if not re.fullmatch("[A-Za-z0-9+/]{2,}", key) or len(key) % 4 == 1:
        raise InputError(
            "HYPERFUSE_WEBHOOK_SECRET must be whsec_ and then base64, as from `openssl rand -base64 32`."
        )
    return Webhook(key + "=" * (-len(key) % 4))
