"""The service under a path prefix, behind a reverse proxy on loopback."""

import re
import threading
from contextlib import contextmanager, suppress
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

import httpx
import pytest

from tests.service.web.support import DEADLINE, at, listening, ok, refused, serving, upload

PREFIX = "/tools/frames"
EMBEDDER = "https://grafana.example.com"


@contextmanager
def proxy(upstream, *, strips):
    """Yield the URL of a proxy that forwards what is under the prefix, with the upstream as Host."""

    class Forward(BaseHTTPRequestHandler):
        def forward(self):
            if not self.path.startswith(PREFIX):
                return self.send_error(502, "Outside the prefix")
            headers = {name: value for name, value in self.headers.items() if name.lower() != "host"}
            body = self.rfile.read(int(self.headers.get("content-length", 0)))
            connection = HTTPConnection(urlsplit(upstream).netloc, timeout=DEADLINE)
            connection.request(self.command, self.path.removeprefix(PREFIX * strips), body, headers)
            answer = connection.getresponse()
            self.send_response_only(answer.status)
            for name, value in answer.getheaders():
                if name.lower() != "transfer-encoding":
                    self.send_header(name, value)
            self.end_headers()
            with suppress(ConnectionError):
                while chunk := answer.read1():
                    self.wfile.write(chunk)
            return connection.close()

        do_GET = do_POST = do_DELETE = forward

    with ThreadingHTTPServer(("127.0.0.1", 0), Forward) as server:
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


@pytest.fixture(scope="module")
def prefixed(neo4j, tmp_path_factory):
    env = neo4j.env | {"HYPERFUSE_FRAME_ANCESTORS": EMBEDDER}
    arguments = ["--cron", "0 0 29 2 *", "--root-path", f"{PREFIX}/"]
    with serving(env, tmp_path_factory.mktemp("prefixed"), arguments) as served:
        yield served


@pytest.mark.parametrize("strips", [True, False])
def test_everything_works_under_the_prefix(prefixed, store, strips):
    with proxy(prefixed.url, strips=strips) as origin:
        root, browser = f"{origin}{PREFIX}/", {"Origin": origin, "Sec-Fetch-Site": "same-origin"}
        with httpx.Client(
            base_url=f"{root}api/v1/", headers=browser, timeout=DEADLINE, trust_env=False
        ) as api:
            for page in api.get(root), api.get(f"{root}docs"):
                assert page.headers["content-security-policy"].endswith(f"frame-ancestors {EMBEDDER}")
                links = re.findall(r'(?:src|href)="([^"#]+)"', page.text)
                assert {api.get(page.url.join(link)).status_code for link in links} == {200}
            assert {api.get(root + path).status_code for path in ("healthz", "readyz", "metrics")} == {200}
            assert ok(api.get(f"{root}openapi.json"))["servers"] == [{"url": PREFIX}]

            with listening(api) as events:
                created = upload(api, "a/b c")
                assert next(events)[1]["name"] == "a/b c"
            assert ok(api.get(created.url.join(created.headers["location"])))["name"] == "a/b c"
            assert ok(api.get(at("a/b c", "queries/are-fused?x=v&y=x")))[0]["fused"]
            assert refused(api.get("absent")) == (404, "not-found")
            assert api.delete(at("a/b c")).status_code == 204
            if not strips:
                assert api.get(f"{origin}{PREFIX}?embed", follow_redirects=True).url == f"{root}?embed"
