"""Webhooks, posted to a receiver on loopback and checked with the standard's own library."""

import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from standardwebhooks.webhooks import Webhook

import hyperfuse
from hyperfuse.settings import load_settings
from hyperfuse.store.store import engine_of
from hyperfuse.web import webhooks
from tests.service.store.support import cypher, labels
from tests.service.web.support import at, eventually, listening, ok, serving

SECRET = "whsec_c2lnbmVkIGJ5IHRoZSB0ZXN0cw=="
PAIR = [("a", "b", "c"), ("c", "d", "e")]


class Receiver(BaseHTTPRequestHandler):
    def do_POST(self):
        body = Webhook(SECRET).verify(self.rfile.read(int(self.headers["content-length"])), self.headers)
        self.server.attempts.append(self.headers["webhook-id"])
        self.server.answering.wait()
        if (status := self.server.status) == 204:
            self.server.taken.append(body)
        self.send_response(status)
        self.end_headers()

    def log_message(self, *arguments):
        pass


@pytest.fixture
def receiver():
    with ThreadingHTTPServer(("127.0.0.1", 0), Receiver) as server:
        server.attempts, server.taken, server.status, server.answering = [], [], 204, threading.Event()
        server.url = f"http://127.0.0.1:{server.server_port}/hook?key=private"
        server.answering.set()
        threading.Thread(target=server.serve_forever, args=[0.05]).start()
        yield server
        server.answering.set()
        server.shutdown()


@pytest.fixture
def posting(driver, receiver, monkeypatch):
    monkeypatch.setattr(webhooks, "POLL_SECONDS", 0.05)
    monkeypatch.setattr(webhooks, "backoff", lambda *arguments: 0.05)

    @contextmanager
    def start(url=receiver.url, secret=SECRET):
        settings = load_settings(webhook_url=url, webhook_secret=secret)
        with webhooks.posting_webhooks(settings, engine_of(hyperfuse.connect(driver))):
            yield

    return start


def join(store, vertex):
    """Make a run in which one vertex joins a class."""
    store.add_edges("h", [("a", "b", vertex)])


def joined(receiver):
    return [change["vertices"][0][0] for body in receiver.taken for change in body["data"]["changes"]]


def test_the_service_posts_what_the_event_has_and_a_slow_receiver_holds_up_no_frame(
    store, neo4j, receiver, tmp_path
):
    store.load("h", PAIR)
    cypher(store, "MATCH (v:Vertex {id: 'c'}) SET v.name = 'Crème'")
    receiver.answering.clear()
    env = neo4j.env | {"HYPERFUSE_WEBHOOK_URL": receiver.url, "HYPERFUSE_WEBHOOK_SECRET": SECRET}
    with serving(env, tmp_path) as served, served.client() as api, listening(api) as events:
        for members in ["a", "b", "d"], ["a", "b", "x"]:
            ok(api.post(at("h", "edges?wait=60"), json={"edges": [{"members": members}]}), 201)
        assert not receiver.taken
        receiver.answering.set()
        eventually(lambda: len(receiver.taken) == 2)
        assert [body["data"] for body in receiver.taken] == [next(events)[1], next(events)[1]]
    assert receiver.taken[0].keys() == {"type", "timestamp", "data"}
    assert receiver.taken[0]["type"] == "run.changed" and "private" not in served.log.read_text()


def test_runs_arrive_in_order_across_an_outage_a_restart_and_two_services(store, receiver, posting, caplog):
    store.load("h", PAIR)
    join(store, "before there was a webhook")
    receiver.status = 503
    with posting():
        join(store, 1)
        store.recompute("h")  # which changes no class
        join(store, 2)
        eventually(lambda: len(receiver.attempts) > 2)
    assert len(set(receiver.attempts)) == 1 and "answered 503" in caplog.text
    join(store, 3)
    cypher(store, "MATCH ()-[m:MEMBER_OF]->() SET m.count = 0")
    with pytest.raises(hyperfuse.HyperfuseError):
        store.recompute("h")
    store.drop("h")
    receiver.status = 204
    with posting(), posting():
        eventually(lambda: "HyperfuseMessage" not in labels(store))
    assert joined(receiver) == [1, 2, 3]
    assert [body["type"] for body in receiver.taken] == [*["run.changed"] * 3, "run.failed"]


def test_a_webhook_that_nobody_has_had_for_a_week_is_forgotten(store, receiver, posting):
    store.load("h", PAIR)
    with posting():
        pass
    join(store, 1)
    with posting(None, None):
        assert {"HyperfuseWebhook", "HyperfuseMessage"} <= labels(store)
    cypher(store, "MATCH (w:HyperfuseWebhook) SET w.expiresAt = datetime() - duration('PT1S')")
    with posting(None, None):
        left = labels(store) - {"HyperfuseService"}  # the other tests' service renews its node at any time
        assert not {label for label in left if label.startswith("Hyperfuse")}


@pytest.mark.parametrize("secret", ["whsec_", "my pass phrase!", "abcde"])
def test_a_secret_that_is_not_base64_is_refused(store, posting, secret):
    with (
        pytest.raises(hyperfuse.InputError, match="HYPERFUSE_WEBHOOK_SECRET must be"),
        posting(secret=secret),
    ):
        pass
