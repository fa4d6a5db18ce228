"""What can be checked of the container files with no Docker engine."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from hyperfuse.local.server import DEFAULT_VERSION

ROOT = Path(__file__).resolve().parents[2]
COMPOSE = yaml.safe_load((ROOT / "docker-compose.yml").read_text())
SERVICES = COMPOSE["services"]
DOCKERFILE = (ROOT / "Dockerfile").read_text()


def test_the_file_fits_the_compose_schema():
    command = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "vendor.compose-spec"]
    result = subprocess.run([*command, ROOT / "docker-compose.yml"], capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr


@pytest.mark.parametrize("name", SERVICES)
def test_ports_are_published_on_loopback_only(name):
    assert "network_mode" not in SERVICES[name]
    assert {port.split(":")[0] for port in SERVICES[name]["ports"]} == {"127.0.0.1"}


def test_no_password_has_a_default():
    sources = {
        (name, variable): re.sub(r":\?[^}]+", ":?", value)
        for name, service in SERVICES.items()
        for variable, value in service.get("environment", {}).items()
        if re.search("PASSWORD|TOKEN|AUTH", variable)
    }
    assert sources == {
        ("neo4j", "NEO4J_AUTH"): "neo4j/${NEO4J_PASSWORD:?}",
        ("hyperfuse", "NEO4J_PASSWORD"): "${NEO4J_PASSWORD:?}",
        ("hyperfuse", "HYPERFUSE_TOKEN"): "${HYPERFUSE_TOKEN:?}",
        ("grafana", "NEO4J_PASSWORD"): "${NEO4J_PASSWORD:?}",
        ("grafana", "GF_SECURITY_ADMIN_PASSWORD"): "${GRAFANA_PASSWORD:-}",
    }
    assert not re.search("PASSWORD|TOKEN", DOCKERFILE)


@pytest.mark.skipif(sys.platform == "win32", reason="needs a POSIX shell")
@pytest.mark.parametrize(("password", "starts"), [("", False), ("a secret", True)])
def test_grafana_starts_only_with_a_password(password, starts):
    command = [
        each.replace("$$", "$").replace("/run.sh", "true") for each in SERVICES["grafana"]["entrypoint"]
    ]
    environment = os.environ | {"GF_SECURITY_ADMIN_PASSWORD": password}
    result = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert (result.returncode == 0) == starts
    assert ("set GRAFANA_PASSWORD" in result.stderr) != starts


def test_the_service_does_not_run_as_root():
    last_stage = DOCKERFILE.rpartition("\nFROM ")[2]
    [user] = re.findall(r"^USER (.+)", last_stage, re.MULTILINE)
    assert int(user) > 0
    assert "user" not in SERVICES["hyperfuse"]


def test_the_service_waits_for_neo4j_and_checks_its_own_health():
    service = SERVICES["hyperfuse"]
    [image_command] = re.findall(r"^CMD (.+)", DOCKERFILE, re.MULTILINE)
    assert service["command"] == json.loads(image_command)
    assert service["depends_on"] == {"neo4j": {"condition": "service_healthy"}}
    assert "cypher-shell" in SERVICES["neo4j"]["healthcheck"]["test"][-1]
    assert f":{service['command'][-1]}/healthz" in service["healthcheck"]["test"][-1]


def test_neo4j_is_the_pinned_version_with_its_data_in_a_volume():
    assert SERVICES["neo4j"]["image"] == f"neo4j:{DEFAULT_VERSION}-community"
    assert "neo4j-data:/data" in SERVICES["neo4j"]["volumes"]
    assert "neo4j-data" in COMPOSE["volumes"]


def test_neo4j_loads_only_the_triggers_of_apoc_and_the_service_uses_the_journal():
    neo4j = SERVICES["neo4j"]["environment"]
    assert json.loads(neo4j["NEO4J_PLUGINS"]) == ["apoc"]
    assert neo4j["NEO4J_dbms_security_procedures_allowlist"] == "apoc.trigger.*"
    assert (
        neo4j["NEO4J_apoc_trigger_enabled"]
        == SERVICES["hyperfuse"]["environment"]["HYPERFUSE_JOURNAL"]
        == "true"
    )


def test_dashboards_are_optional_and_prometheus_gets_the_token_as_a_secret():
    profiles = {name: service["profiles"] for name, service in SERVICES.items() if "profiles" in service}
    assert profiles == {"prometheus": ["dashboards"], "grafana": ["dashboards"]}
    nobody = {"uid": "65534", "gid": "65534", "mode": 0o444}
    assert SERVICES["prometheus"]["secrets"] == [{"source": "hyperfuse_token", **nobody}]
    assert COMPOSE["secrets"] == {"hyperfuse_token": {"environment": "HYPERFUSE_TOKEN"}}


def test_grafanas_plugin_is_pinned_and_grafana_starts_without_it():
    [(variable, plugin)] = [
        each for each in SERVICES["grafana"]["environment"].items() if "PLUGINS" in each[0]
    ]
    assert variable == "GF_PLUGINS_PREINSTALL"
    assert re.fullmatch(r"kniepdennis-neo4j-datasource@\d+\.\d+\.\d+", plugin)


def test_the_build_context_is_just_what_the_dockerfile_copies():
    copies = re.findall(r"^COPY (?!--from)(.+) \S+$", DOCKERFILE, re.MULTILINE)
    sources = set(" ".join(copies).split())
    rules = (ROOT / ".dockerignore").read_text().splitlines()
    assert "*" in rules
    assert sources == {rule[1:] for rule in rules if rule.startswith("!")}
    assert all((ROOT / source).exists() for source in sources)
