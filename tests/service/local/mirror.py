"""A Maven repository on loopback, which can be told to misbehave."""

import hashlib
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

from hyperfuse.local.pinned import Jar


class Mirror(ThreadingHTTPServer):
    request_queue_size = 32

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}/maven"
        self.files = {}
        self.requests = []
        self.faults = {}  # by path, what to do instead at the next requests: "cut", or an HTTP status
        self.midway = lambda path: None  # called when half of a file has been sent

    def publish(self, count):
        """Serve that many small files, and return their pins."""
        self.files = {f"org/example/part-{n}.jar": bytes([n]) * 50_000 for n in range(count)}
        return [Jar(path, hashlib.sha256(content).hexdigest()) for path, content in self.files.items()]


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        mirror, path = self.server, self.path.removeprefix("/maven/")
        mirror.requests.append(path)
        fault = mirror.faults[path].pop(0) if mirror.faults.get(path) else None
        if path not in mirror.files or isinstance(fault, int):
            self.send_error(fault or 404)
            return
        content = mirror.files[path]
        half = len(content) // 2
        self.send_response(200)
        self.send_header("Content-Length", str(len(content)))
        self.end_headers()
        with suppress(ConnectionError):
            self.wfile.write(content[:half])
            mirror.midway(path)
            if fault != "cut":
                self.wfile.write(content[half:])

    def log_message(self, *_):
        """Requests are kept in `Mirror.requests` instead."""


@contextmanager
def serving():
    with Mirror() as mirror:
        Thread(target=mirror.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield mirror
        finally:
            mirror.shutdown()
