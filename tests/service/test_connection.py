"""Which Neo4j a command uses, and what it says when it cannot."""

import select
import socket
import socketserver
import ssl
import subprocess
import threading
import traceback
from contextlib import suppress
from importlib.metadata import version
from urllib.parse import urlsplit

import pytest

import hyperfuse


@pytest.fixture
def closed_port():
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        yield closed.getsockname()[1]


@pytest.fixture
def tls_port(neo4j, tmp_path):
    """The tests' Neo4j behind a proxy that requires TLS, with a self-signed certificate."""
    pem, target = tmp_path / "proxy.pem", urlsplit(neo4j.uri)
    request = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost"
    subprocess.run([*request.split(), "-keyout", pem, "-out", pem], check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(pem)

    def forward(plain, *_):
        with (
            suppress(OSError),
            context.wrap_socket(plain, server_side=True) as client,
            socket.create_connection((target.hostname, target.port)) as server,
        ):
            while data := (ready := select.select([client, server], [], [])[0][0]).recv(65536):
                (server if ready is client else client).sendall(data)

    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), forward) as proxy:
        threading.Thread(target=proxy.serve_forever, args=[0.05]).start()
        yield proxy.server_address[1]
        proxy.shutdown()


def test_a_server_that_is_down_a_wrong_password_and_a_bad_address(db_cli, monkeypatch, closed_port):
    for name, value, status, message in [
        ("NEO4J_PASSWORD", "wrong", 1, "refused the username or password"),
        ("NEO4J_URI", f"bolt+s://127.0.0.1:{closed_port}", 1, "cannot be reached"),
        ("NEO4J_URI", "http://127.0.0.1", 2, "NEO4J_URI should look like"),
    ]:
        monkeypatch.setenv(name, value)
        done = db_cli("list")
        assert (done.status, done.err.count("\n")) == (status, 1) and message in done.err


@pytest.mark.parametrize(
    "uri",
    [
        "bolt://neo4j:hunter2@127.0.0.1:{port}",
        "neo4j://neo4j:a@b/c#hunter2@127.0.0.1:{port}",
        "bolt://127.0.0.1:{port}?password=hunter2",
        "bolt://127.0.0.1:hunter2",
        "http://neo4j:hunter2@127.0.0.1:{port}",
    ],
)
def test_no_error_shows_a_password_from_the_uri(monkeypatch, closed_port, uri):
    monkeypatch.setenv("NEO4J_URI", uri.format(port=closed_port))
    with pytest.raises(hyperfuse.HyperfuseError) as raised:
        hyperfuse.connect()
    assert "hunter2" not in "".join(traceback.format_exception(raised.value))


def test_credentials_in_the_uri_sign_in(cli, store, neo4j, monkeypatch):
    monkeypatch.setenv("NEO4J_URL", neo4j.uri.replace("://", f"://{neo4j.username}:{neo4j.password}@"))
    done = cli("query", "--write", "RETURN 1")
    assert done.out == "1\n" and f"{neo4j.uri}." in done.err


def test_neo4j_is_told_which_program_is_connected(db_cli):
    agents = db_cli("query", "CALL dbms.listConnections() YIELD userAgent", "--json").json
    assert {"userAgent": f"hyperfuse/{version('hyperfuse')}"} in agents


@pytest.mark.parametrize("command", [["list"], ["serve", "--port", 0]])
@pytest.mark.parametrize("protocol", ["bolt", "neo4j"])
def test_tls_to_a_server_without_it(db_cli, neo4j, monkeypatch, protocol, command):
    monkeypatch.setenv("NEO4J_URI", f"{protocol}+s://{urlsplit(neo4j.uri).netloc}")
    done = db_cli(*command)
    assert done.status == 1 and "without TLS" in done.err and f"Use {protocol}:// in" in done.err


def test_a_server_that_requires_tls(db_cli, tls_port, monkeypatch):
    for scheme, message in ("bolt", "requires TLS"), ("bolt+s", "TLS certificate that cannot be verified"):
        monkeypatch.setenv("NEO4J_URI", f"{scheme}://127.0.0.1:{tls_port}")
        done = db_cli("list")
        assert done.status == 1 and message in done.err and "bolt+ssc://" in done.err
    monkeypatch.setenv("NEO4J_URI", f"bolt+ssc://127.0.0.1:{tls_port}")
    assert db_cli("list", "--json").json == []


def test_an_env_file_is_used_only_when_asked_for(cli, store, neo4j, tmp_path, monkeypatch, closed_port):
    monkeypatch.chdir(tmp_path)
    (tmp_path / ".env").write_text("".join(f"{name}={value}\n" for name, value in neo4j.env.items()))
    done = cli("--env-file", ".env", "query", "RETURN 1")
    assert (done.out, done.err) == ("1\n", "")

    monkeypatch.setenv("HYPERFUSE_HEAP", "none")  # stops the managed server before it starts
    assert (
        f"Neo4j at {neo4j.uri}, which is not being used. To use it, give hyperfuse --env-file .env"
        in cli("list").err
    )
    monkeypatch.setenv("NEO4J_URI", f"bolt://127.0.0.1:{closed_port}")
    assert "not being used. NEO4J_URI" in cli("--env-file", ".env", "list").err
