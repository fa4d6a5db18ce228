"""The page never shows old results as current, whatever has stopped."""

import json
import os
import re
import signal
import socket
import threading
from contextlib import suppress
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from tests.service.web.page.controls import button, card, link, open_view
from tests.service.web.support import FAN, at, ok, refused, serving, upload

MERGE = (
    "CREATE (e:Hyperedge {hypergraph: 'fan', id: 3}) WITH e"
    " MATCH (v:Vertex {hypergraph: 'fan'}) WHERE v.id IN ['v', 'w', 'y'] CREATE (v)-[:MEMBER_OF]->(e)"
)
QUICKLY = ["--interval", "0.2"]


class Cable:
    """A relay to the real Neo4j, which a test can block as if that were frozen, or cut as if stopped."""

    def __init__(self, uri):
        self.upstream, self.listener = urlsplit(uri), socket.create_server(("127.0.0.1", 0))
        self.uri = f"bolt://127.0.0.1:{self.listener.getsockname()[1]}"
        self.flowing, self.is_cut, self.ends = threading.Event(), False, []
        self.flowing.set()
        threading.Thread(target=self._accept, daemon=True).start()

    def cut(self):
        self.is_cut = True
        while self.ends:
            with suppress(OSError), self.ends.pop() as end:
                end.shutdown(socket.SHUT_RDWR)

    def _accept(self):
        with suppress(OSError), self.listener:
            while near := self.listener.accept()[0]:
                far = socket.create_connection((self.upstream.hostname, self.upstream.port))
                self.ends += [near, far]
                if self.is_cut:
                    self.cut()
                for ends in (near, far), (far, near):
                    threading.Thread(target=self._pass_on, args=ends, daemon=True).start()

    def _pass_on(self, source, target):
        with suppress(OSError):
            target.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
            while data := source.recv(65536):
                self.flowing.wait()
                target.sendall(data)


@pytest.fixture
def cable(neo4j):
    yield (cable := Cable(neo4j.uri))
    cable.flowing.set()
    cable.listener.shutdown(socket.SHUT_RDWR)
    cable.cut()


def warning(page):
    return page.get_by_role("alert").filter(has_text="These results may be out of date.")


def expect_old(page, cause, **timeout):
    page.evaluate("scrollTo(0, 9999)")
    expect(warning(page)).to_contain_text(
        re.compile(f"({cause}).* right at .*\\d\\d:\\d\\d:\\d\\d"), **timeout
    )
    expect(warning(page)).to_be_in_viewport()
    expect(page.locator(".status .badge")).to_have_text("out of date")
    assert page.evaluate("scrollY") > 0


def expect_current(page):
    expect(page.locator(".status .badge")).to_have_text("current")
    expect(page.get_by_text("Live", exact=True)).to_be_visible()
    expect(warning(page)).to_be_hidden()


def test_a_frozen_or_stopped_neo4j_a_stopped_service_and_a_new_token(
    timed_page, store, neo4j, cable, tmp_path
):
    page = timed_page
    store.load("fan", FAN)
    page.set_viewport_size({"width": 1000, "height": 400})
    env = neo4j.env | {"NEO4J_URI": cable.uri, "HYPERFUSE_TOKEN": "first"}
    with serving(env, tmp_path, QUICKLY) as served, served.client() as api:
        page.goto(f"{served.url}#name=fan&token=first")
        expect_current(page)
        expect(page.get_by_text("Followed by polling, no edit waiting")).to_be_visible()

        cable.flowing.clear()
        assert refused(api.get(f"{served.url}readyz")) == (503, "unavailable")
        page.clock.fast_forward(8000)
        expect_old(page, "Neo4j unavailable|Service unreachable")
        cable.cut()
        cable.flowing.set()
        expect_old(page, "Neo4j unavailable")
        cable.is_cut = False
        expect_current(page)

    store.query(MERGE, write=True)
    expect_old(page, "Service unreachable")
    port = ["--port", str(urlsplit(served.url).port)]
    with serving(env | {"HYPERFUSE_TOKEN": "second"}, tmp_path, QUICKLY + port):
        page.clock.fast_forward(2000)
        page.get_by_label("Token").fill("second")
        page.keyboard.press("Enter")
        expect_current(page)
        assert "5 of 5" in card(page, "By edge size").inner_text()


def test_a_lag_counts_as_old_and_a_stream_is_resumed(timed_page, store, api):
    """The events are written here, since a real lag of a minute takes a minute."""
    page = timed_page
    store.load("fan", FAN)
    info, resumed_from = ok(api.get(at("fan"))) | {"followedBy": "journal", "lagSeconds": 60}, []

    def answer(route):
        resumed_from.append(route.request.headers.get("last-event-id"))
        body = f"id: 7\nevent: hypergraphs\ndata: {json.dumps([info])}\n\nevent: alive\ndata: {{}}\n\n"
        route.fulfill(body=body, content_type="text/event-stream")

    page.route("**/events?*", answer)
    page.set_viewport_size({"width": 1000, "height": 400})
    open_view(page, "fan")
    expect(page.get_by_text("Followed by the journal, 60 s behind")).to_be_visible()
    expect_old(page, "")
    with page.expect_response("**/events?*"):
        page.clock.fast_forward(2000)
    assert resumed_from[:2] == [None, "7"]


def test_a_seldom_schedule_is_never_called_current(page, store, neo4j, tmp_path):
    store.load("fan", FAN)
    with serving(neo4j.env, tmp_path) as served:
        page.goto(f"{served.url}#name=fan")
        expect(page.locator(".status")).to_contain_text(re.compile("as last checked.*may go unseen for"))


def test_a_proof_says_when_the_hypergraph_has_changed(page, store):
    store.load("fan", FAN)
    open_view(page, "fan", "proof", x="v", y="x")
    expect(card(page, "Proof").get_by_text("essential", exact=True)).to_have_count(3)
    expect(card(page, "Proof")).to_contain_text("2 hyperedges here are essential")
    store.remove_edges("fan", [1])
    button(page, "Prove again").click()
    expect(page.get_by_role("heading", name="v and x do not fuse")).to_be_visible()

    proof = store.explain("fan", "v", "x").to_dict()
    rows = card(page, "Proof").get_by_role("table").last.locator("tbody tr").all()
    assert len(rows) == len(proof["touched"]) > 0
    for row, edge in zip(rows, proof["touched"], strict=True):
        expect(link(row, str(edge["id"]))).to_be_visible()
        *values, total = (
            int(text.replace("−", "-")) for text in row.locator("small, td:last-child").all_text_contents()
        )
        assert len(values) == 3 and sum(values) == total == int(proof["total"])


@pytest.mark.soak
def test_a_real_freeze_shows_within_ten_seconds(page, own_server, tmp_path):
    status = own_server.start()
    page.set_viewport_size({"width": 1000, "height": 400})
    env = {"NEO4J_URI": status.uri, "NEO4J_PASSWORD": status.password}
    with serving(env, tmp_path, QUICKLY) as served, served.client() as api:
        ok(upload(api, "fan"), 201)
        page.goto(f"{served.url}#name=fan")
        for process, cause in (status.pid, "Neo4j unavailable"), (served.process.pid, "Service unreachable"):
            expect(card(page, "Finding")).to_be_visible()
            expect_current(page)
            os.kill(process, signal.SIGSTOP)
            try:
                expect_old(page, cause, timeout=10_000)
            finally:
                os.kill(process, signal.SIGCONT)
        expect_current(page)
