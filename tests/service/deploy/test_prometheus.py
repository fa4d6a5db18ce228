"""The real `hyperfuse serve`, scraped by a real Prometheus with the configuration in deploy/."""

import os
import secrets
import shutil
import socket
import subprocess
import sysconfig
import time
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import httpx
import pytest
import yaml

from hyperfuse import connect
from tests.service.deploy.dashboard import AWKWARD_NAME, DEPLOY, EDGES, interpolated, options, targets
from tests.service.neo4j_server import empty

pytestmark = pytest.mark.prometheus

TOKEN = secrets.token_hex(16)
AT_REST = [(title, expression) for title, expression in targets("expr") if title != "Delay"]


@dataclass
class Stack:
    service: httpx.Client
    prometheus: httpx.Client
    configuration: Path
    menu: dict[str, str]

    def evaluate(self, expression):
        answer = self.prometheus.post("/api/v1/query", data={"query": expression}).json()
        assert answer["status"] == "success", answer
        return [float(series["value"][1]) for series in answer["data"]["result"]]


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def client(port):
    return httpx.Client(base_url=f"http://127.0.0.1:{port}", trust_env=False, timeout=30)


@contextmanager
def running(*command, env=None):
    with subprocess.Popen(command, env=env) as process:
        try:
            yield process
        finally:
            process.terminate()
            with suppress(subprocess.TimeoutExpired):
                process.wait(30)
            process.kill()


def wait_until(condition, process=None):
    deadline = time.monotonic() + 120
    while time.monotonic() < deadline:
        with suppress(httpx.TransportError):
            if condition():
                return
        assert process is None or process.poll() is None, f"{process.args[0]} has exited"
        time.sleep(0.2)
    pytest.fail("gave up waiting")


def configured(folder, port):
    """The shipped configuration, with another target and token file, and no waiting."""
    shutil.copytree(DEPLOY / "prometheus", folder, dirs_exist_ok=True)
    (folder / "token").write_text(TOKEN)
    path = folder / "prometheus.yml"
    configuration = yaml.safe_load(path.read_text())
    configuration["global"] = {"scrape_interval": "2s", "evaluation_interval": "1s"}
    [job] = configuration["scrape_configs"]
    job["authorization"]["credentials_file"] = str(folder / "token")
    job["static_configs"] = [{"targets": [f"127.0.0.1:{port}"]}]
    path.write_text(yaml.safe_dump(configuration))
    return path


@pytest.fixture(scope="module")
def stack(neo4j, driver, tmp_path_factory):
    empty(driver)
    with connect(driver) as store:
        store.load(AWKWARD_NAME, EDGES)
        store.load("broken", [("p", "q", "r")])
        store.query(
            "MATCH (:Vertex {hypergraph: 'broken'})-[m:MEMBER_OF]->() SET m.count = 'many'", write=True
        )
        menu = options(store)
    folder, hyperfuse = (
        tmp_path_factory.mktemp("prometheus"),
        Path(sysconfig.get_path("scripts"), "hyperfuse"),
    )
    with ExitStack() as held:
        port, env = (
            free_port(),
            os.environ | neo4j.env | {"HYPERFUSE_TOKEN": TOKEN, "HYPERFUSE_JOURNAL": "true"},
        )
        process = held.enter_context(
            running(hyperfuse, "serve", "--host", "127.0.0.1", "--port", str(port), env=env)
        )
        service, configuration = held.enter_context(client(port)), configured(folder, port)
        wait_until(lambda: service.get("/readyz").is_success, process)

        port = free_port()
        flags = {"config.file": configuration, "storage.tsdb.path": folder / "data"}
        flags |= {"web.listen-address": f"127.0.0.1:{port}", "log.level": "warn"}
        process = held.enter_context(
            running("prometheus", *(f"--{name}={value}" for name, value in flags.items()))
        )
        stack = Stack(service, held.enter_context(client(port)), configuration, menu)
        wait_until(lambda: stack.prometheus.get("/-/ready").is_success, process)
        wait_until(lambda: stack.evaluate("min(count_over_time(hyperfuse_runs_total[1m])) >= 2"))
        yield stack


def promtool(*arguments, **options):
    result = subprocess.run(["promtool", *arguments], capture_output=True, encoding="utf-8", **options)
    return result.returncode, result.stdout + result.stderr


def test_the_alerts_pass_their_unit_tests():
    status, output = promtool("test", "rules", DEPLOY / "prometheus/alerts.test.yml")
    assert status == 0, output


def test_the_configuration_is_valid(stack):
    """The shipped file names a secret that only its container has, so the copy gets the full check."""
    for arguments in ["--syntax-only", DEPLOY / "prometheus/prometheus.yml"], [stack.configuration]:
        status, output = promtool("check", "config", *arguments)
        assert status == 0, output
    assert "5 rules found" in output


def test_the_metrics_need_the_token_and_follow_the_conventions(stack):
    assert stack.service.get("/metrics").status_code == 401
    answer = stack.service.get("/metrics", headers={"Authorization": f"Bearer {TOKEN}"})
    assert "hyperfuse_neo4j_up 1" in answer.text
    assert promtool("check", "metrics", input=answer.text) == (0, "")


@pytest.mark.parametrize(("title", "expression"), AT_REST, ids=[title for title, _ in AT_REST])
def test_every_panel_has_an_answer(stack, title, expression):
    values = stack.evaluate(interpolated(expression, stack.menu[AWKWARD_NAME]))
    assert values and all(value >= 0 for value in values)
    if known := {"Neo4j": [1], "State": [0], "Frames": [3], "Fusion classes": [8], "Reduction": [3 / 9]}.get(
        title
    ):
        assert values == known


def test_only_the_broken_hypergraph_sets_off_an_alert(stack):
    wait_until(lambda: stack.evaluate('ALERTS{alertname="HyperfuseFramesFailed"}'))
    alerts = stack.prometheus.get("/api/v1/alerts").json()["data"]["alerts"]
    assert [each["labels"]["hypergraph"] for each in alerts] == ["broken"]


def test_an_edit_shows_in_the_delay_and_the_changes(stack, driver):
    def values(wanted):
        texts = [
            interpolated(text, stack.menu[AWKWARD_NAME]) for title, text in targets("expr") if title == wanted
        ]
        return [value for text in texts for value in stack.evaluate(text)]

    wait_until(lambda: values("Followed by") == [2])
    driver.execute_query("MATCH (e:Hyperedge {hypergraph: $name, id: 0}) DETACH DELETE e", name=AWKWARD_NAME)
    wait_until(lambda: [value > 0 for value in values("Delay") + values("Changes a minute")] == [True] * 3)
