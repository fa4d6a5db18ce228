"""First starts that go wrong, and other cases that each need a server of their own."""

import socket
import time

import psutil
import pytest
from neo4j.exceptions import ClientError

from hyperfuse.local import config, jars
from hyperfuse.local.pinned import pinned
from hyperfuse.local.server import free_port
from hyperfuse_core.progress import listening
from tests.service.local.support import ask, open_ports, port, printed_status, settings, starting

pytestmark = pytest.mark.soak


def interrupt_first_start(server):
    """Press Ctrl-C once Neo4j has begun to write its system database."""

    def listener(*_):
        if any((server.home / "neo4j" / "data" / "databases" / "system").glob("*")):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt), listening(listener):
        server.start()


def test_two_homes_fill_one_cache_from_a_mirror_at_once(tmp_path, server_at, mirror):
    usual = server_at(tmp_path / "usual")
    for part in "neo4j", "apoc":
        pins, source = pinned(part, usual.version), usual.cache / f"{part}-{usual.version}"
        jars.provide(pins, source, usual.mirror)
        mirror.files |= {jar.path: (source / jar.name).read_bytes() for jar in pins}
    servers = [server_at(tmp_path / name, cache=tmp_path / "a cache", mirror=mirror.url) for name in "ab"]
    with starting(servers[0]) as one, starting(servers[1]) as other:
        first, second = printed_status(one), printed_status(other)
    assert sorted(mirror.requests) == sorted(mirror.files)
    assert first.uri != second.uri
    assert first.password != second.password
    assert ask(first, "RETURN 1") == ask(second, "RETURN 1") == [(1,)]


def test_an_interrupted_first_start_is_taken_up_by_the_next(tmp_path, server_at, caplog):
    server = server_at(tmp_path)
    interrupt_first_start(server)
    assert caplog.messages == ["The local Neo4j goes on starting; stop it with `hyperfuse db stop`."]
    left = server.status()
    assert server.start() == left
    assert ask(left, "RETURN 1") == [(1,)]


def test_a_first_start_killed_halfway_begins_again(tmp_path, server_at):
    server = server_at(tmp_path)
    interrupt_first_start(server)
    psutil.Process(server.status().pid).kill()
    assert ask(server.start(), "RETURN 1") == [(1,)]


def test_a_first_start_that_finished_unwatched_keeps_its_data(tmp_path, server_at):
    server = server_at(tmp_path)
    interrupt_first_start(server)
    ask(server.status(), "CREATE (:Kept)")  # The driver retries until the server is up.
    server.stop()
    assert ask(server.start(), "MATCH (n:Kept) RETURN count(n)") == [(1,)]


def test_a_port_taken_at_the_last_moment_is_given_up(tmp_path, server_at, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as rival:
        offers = [rival.getsockname()[1], free_port()]
        monkeypatch.setattr("hyperfuse.local.server.free_port", lambda _: offers.pop(0))
        status = server_at(tmp_path).start()
    assert offers == []
    assert ask(status, "RETURN 1") == [(1,)]


def test_a_server_of_an_older_release_is_restarted_once_to_confine_load_csv(tmp_path, server_at, caplog):
    server, record = server_at(tmp_path), tmp_path / "neo4j" / "run.json"
    (outside := tmp_path / "outside.csv").write_text("private\n")
    load = f"LOAD CSV FROM '{outside.as_uri()}' AS row RETURN row[0]"
    with pytest.MonkeyPatch.context() as patch:
        patch.delitem(config._SETTINGS, "server.directories.import")
        older = server.start()
    record.write_text(record.read_text().replace(',"confined":true', ""))
    (tmp_path / "neo4j" / "import").rmdir()
    assert ask(older, f"CREATE (:Kept) WITH 1 AS one {load}") == [("private",)]

    status = server.start()
    assert f"so that LOAD CSV reads only the files in {status.import_folder}." in caplog.text
    assert (status.uri, server.start()) == (older.uri, status)
    assert ask(status, "MATCH (n:Kept) RETURN count(n)") == [(1,)]
    with pytest.raises(ClientError, match="Couldn't load"):
        ask(status, load)


def test_transaction_logs_are_pruned(own_server):
    status = own_server.status()
    ask(status, "CREATE (:Blob)")
    for round_ in range(40):  # some 200 MB of log
        ask(status, f"MATCH (n:Blob) SET n.numbers = [k IN range(1, 300000) | k + {round_}.5]")
    logs = own_server.home / "neo4j" / "data" / "transactions" / "neo4j"
    first = logs / "neostore.transaction.db.0"
    for _ in range(300):  # A checkpoint is due within a minute.
        if not first.exists():
            break
        time.sleep(1)
    own_server.stop()
    assert not first.exists()
    assert sum(file.stat().st_size for file in logs.iterdir()) < 100 * 2**20


def test_the_newer_version_runs_with_its_fleet_settings_off(tmp_path, server_at):
    status = server_at(tmp_path, version="2026.08.1", heap=None).start()
    assert ("2026.08.1",) in ask(status, "CALL dbms.components() YIELD versions RETURN versions[0]")
    off = {"dbms.fleet_manager.enabled": "false", "server.fleet_discovery.enabled": "false"}
    assert off.items() <= settings(status).items()
    assert open_ports(status) == [("127.0.0.1", port(status))]
