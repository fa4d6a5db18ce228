"""One real server, made by two first runs at once. Each test leaves it running and empty."""

import json
import os
import shutil
import signal
import socket
import stat
import sys
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import quote, urlsplit

import psutil
import pytest
from neo4j import GraphDatabase
from neo4j.exceptions import AuthError
from playwright.sync_api import expect

from hyperfuse.local.pinned import pinned
from hyperfuse.local.server import LocalServer, Status
from tests.service.local.support import ask, open_ports, port, printed_status, settings, starting
from tests.service.neo4j_server import BATCH, VERSION, Neo4j, borrowed, local_server
from tests.service.web.page.browser import launched_browser

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and permissions")


@pytest.fixture(scope="module")
def first_runs(tmp_path_factory):
    server = local_server(tmp_path_factory.mktemp("local") / "Zoë's data #1")
    try:
        with starting(server) as one, starting(server) as other:
            statuses = [printed_status(one), printed_status(other)]
            messages = [one.communicate()[1], other.communicate()[1]]
        yield SimpleNamespace(server=server, statuses=statuses, messages=messages)
    finally:
        server.stop()


@pytest.fixture
def server(first_runs):
    return first_runs.server


def test_two_first_runs_share_one_server_that_outlives_them(first_runs):
    one, other = first_runs.statuses
    assert one == other
    assert sorted(first_runs.messages) == [
        "",
        f"Started a local Neo4j at {one.uri}; stop it with `hyperfuse db stop`.\n",
    ]
    assert ask(first_runs.server.status(), "RETURN 1") == [(1,)]


def test_starting_again_is_silent_and_needs_no_jars(server, tmp_path, mirror, caplog):
    assert LocalServer(server.home, cache=tmp_path, mirror=mirror.url).start() == server.status()
    assert (mirror.requests, caplog.messages) == ([], [])


def test_only_bolt_listens_and_only_on_loopback(server):
    status = server.status()
    assert open_ports(status) == [("127.0.0.1", port(status))]


def test_telemetry_is_off_and_logs_are_bounded(server):
    wanted = {
        "dbms.usage_report.enabled": "false",
        "client.allow_telemetry": "false",
        "server.bolt.telemetry.enabled": "false",
        "db.tx_log.rotation.retention_policy": "keep_none",
    }
    assert wanted.items() <= settings(server.status()).items()


def test_wrong_passwords_are_refused_without_locking_out_the_right_one(server):
    status = server.status()
    for _ in range(4):
        with pytest.raises(AuthError):
            ask(status.model_copy(update={"password": "neo4j"}), "RETURN 1")
    assert ask(status, "RETURN 1") == [(1,)]


@posix_only
def test_the_password_is_in_one_private_file_and_nowhere_else(server):
    status = server.status()
    files = [file for file in server.home.rglob("*") if file.is_file()]
    [holder] = [file for file in files if status.password.encode() in file.read_bytes()]
    assert [stat.S_IMODE(each.stat().st_mode) for each in (holder, holder.parent)] == [0o600, 0o700]
    process = psutil.Process(status.pid)
    assert status.password not in repr([status, process.cmdline(), process.environ()])


def test_a_copy_of_the_home_does_not_own_the_server(server, tmp_path):
    (tmp_path / "neo4j").mkdir()
    shutil.copy(server.home / "neo4j" / "run.json", tmp_path / "neo4j")
    assert LocalServer(tmp_path).stop() is False
    assert server.status().running


def test_a_server_whose_launcher_died_before_recording_it_is_adopted(server):
    before = server.status()
    record = server.home / "neo4j" / "run.json"
    record.write_text(json.dumps(json.loads(record.read_text()) | {"pid": None, "ready": False}))
    assert server.start() == before


def test_a_borrowed_database_must_be_empty_and_is_left_empty(server, tmp_path):
    status = server.status()
    lent = Neo4j(status.uri, status.username, status.password, tmp_path)
    with borrowed(lent):
        ask(status, f"CREATE (hub) WITH hub UNWIND range(0, {BATCH}) AS n CREATE (hub)-[:TO]->()")
        with pytest.raises(pytest.exit.Exception, match="not empty"), borrowed(lent):
            pytest.fail("a database with data in it was accepted")
        assert ask(status, "MATCH (n) RETURN count(n)") == [(BATCH + 2,)]
    assert ask(status, "MATCH (n) RETURN count(n)") == [(0,)]


def test_load_csv_reads_only_the_import_folder_and_the_commands_name_it(server, cli, monkeypatch):
    monkeypatch.setenv("HYPERFUSE_HOME", str(server.home))
    folder = Path(cli("db", "status", "--json").json["importFolder"])
    assert str(folder) in cli("db", "status").out
    (folder / "inside.csv").write_text("tea\n")
    (outside := folder.with_name("outside.csv")).write_text("private\n")
    load = "query", "LOAD CSV FROM $url AS row RETURN row[0]", "--param"
    assert cli(*load, "url=file:///inside.csv").out == "tea\n"
    for url in "file:///../outside.csv", outside.as_uri():
        done = cli(*load, f"url={url}")
        assert done.status != 0 and "private" not in done.out + done.err
    assert done.err.endswith(f"{folder}\n")


def test_only_the_triggers_of_apoc_are_loaded(server):
    names = [name for (name,) in ask(server.status(), "SHOW PROCEDURES YIELD name") if "apoc" in name]
    assert ("apoc.trigger.install" in names) == bool(pinned("apoc", server.version))
    assert all(name.startswith("apoc.trigger.") for name in names)


@pytest.mark.soak
@pytest.mark.skipif(not pinned("browser", VERSION), reason="Neo4j Browser is not pinned for this version")
def test_neo4j_browser_draws_nodes_by_id_and_asks_no_other_host(server):
    before = server.status()
    ask(before, "CREATE (:Vertex {hypergraph: 'h', id: 'tea'})-[:FUSED_INTO]->(:FusionClass {size: 2})")
    status = server.start(browser=True)
    assert (before.browser_url, status.uri) == (None, before.uri)
    assert server.start(browser=True) == server.start() == status
    assert [host for host, _ in open_ports(status)] == ["127.0.0.1"] * 2
    address = f"{status.browser_url}&cmd=edit&arg={quote('MATCH path = (:Vertex)-->() RETURN path')}"
    assert status.password not in address

    outside = []
    with launched_browser() as browser, browser.new_context() as context:
        context.set_default_timeout(120_000)
        context.route(
            lambda url: urlsplit(url).hostname != "127.0.0.1",
            lambda route: (outside.append(route.request.url), route.abort()),
        )
        page = context.new_page()
        page.goto(address)
        page.get_by_test_id("username").fill(status.username)
        page.get_by_test_id("password").fill(status.password)
        page.get_by_test_id("connect").click()
        page.get_by_text("node.FusionClass").last.wait_for()  # the style is in place
        page.get_by_test_id("editor-Run").click()
        expect(page.locator("g.node")).to_have_text(["tea", "class of 2"], timeout=120_000)
    assert outside == []
    ask(status, "MATCH (n) DETACH DELETE n")


@posix_only
@pytest.mark.soak
def test_a_killed_server_returns_on_its_port_and_ctrl_c_does_not_reach_it(server):
    before = server.status().model_copy(update={"browser_url": None})
    with GraphDatabase.driver(before.uri, auth=(before.username, before.password)) as client:
        client.execute_query("CREATE (:Kept)")
        psutil.Process(before.pid).kill()
        with starting(server) as command:
            after = printed_status(command)
            assert os.getsid(after.pid) != os.getsid(command.pid)
            os.killpg(command.pid, signal.SIGINT)
            assert "KeyboardInterrupt" in command.stderr.read()
        assert after.pid != before.pid
        assert after == server.status() == before.model_copy(update={"pid": after.pid})
        assert client.execute_query("MATCH (n:Kept) DELETE n").summary.counters.nodes_deleted == 1


@pytest.mark.soak
def test_a_stopped_server_takes_another_port_if_its_own_is_taken(server):
    before = server.status()
    process = psutil.Process(before.pid)
    assert server.stop() is True
    process.wait(30)
    assert "Stopped." in (server.home / "neo4j" / "console.log").read_text()
    assert (server.status(), server.stop()) == (Status(running=False), False)
    with socket.create_server(("127.0.0.1", port(before))):
        after = server.start()
    assert after.uri != before.uri
    assert ask(after, "RETURN 1") == [(1,)]
