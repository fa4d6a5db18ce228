import yaml

from hyperfuse_cypher.library import queries
from tests.service.deploy.dashboard import (
    AWKWARD_NAME,
    DASHBOARD,
    DEPLOY,
    EDGES,
    ROOT,
    VARIABLE,
    interpolated,
    options,
    targets,
)


def read(path):
    return yaml.safe_load(path.read_text(encoding="utf-8"))


def test_every_panel_answers_for_the_chosen_hypergraph_whatever_its_name(store):
    store.load(AWKWARD_NAME, EDGES[:-1])
    store.add_edges(AWKWARD_NAME, EDGES[-1:])
    store.query("CREATE (:Hypergraph {name: 'a node of the user'})", write=True)
    store.load("other", [("p", "q", "r")])
    menu = options(store)
    assert list(menu) == [AWKWARD_NAME, "other"]
    answers = {
        title: store.query(interpolated(text, menu[AWKWARD_NAME])) for title, text in targets("cypherQuery")
    }

    assert answers.pop("Class sizes") == [{"size": "1", "classes": 6}, {"size": "4 to 7", "classes": 2}]
    for title, rows in answers.items():
        # The plugin takes each column's type from the first row.
        assert all(len({type(row[column]) for row in rows}) == 1 for column in rows.columns), title
        [panel] = (each for each in DASHBOARD["panels"] if each["title"] == title)
        [query] = (each for each in queries().values() if each.purpose == panel["description"])
        expected = store.query(query.name, {"hypergraph": AWKWARD_NAME})
        assert as_text(rows) == as_text(expected) != [], title


def as_text(rows):
    return sorted(["" if value is None else str(value) for value in row.values()] for row in rows)


def test_the_dashboard_uses_the_provisioned_data_sources():
    provisioned = read(DEPLOY / "grafana/provisioning/datasources/hyperfuse.yml")["datasources"]
    used = [each["datasource"] for each in [VARIABLE, *DASHBOARD["panels"]]]
    assert {(each["type"], each["uid"]) for each in used} == {
        (each["type"], each["uid"]) for each in provisioned
    }


def test_the_files_agree_with_docker_compose():
    services = read(ROOT / "docker-compose.yml")["services"]
    mounts = dict(
        each.split(":")[:2] for name in ("grafana", "prometheus") for each in services[name]["volumes"]
    )
    assert all((ROOT / source).is_dir() for source in mounts if source.startswith("./"))

    [provider] = read(DEPLOY / "grafana/provisioning/dashboards/hyperfuse.yml")["providers"]
    assert provider["options"]["path"] == mounts["./deploy/grafana/dashboards"]

    prometheus, neo4j = read(DEPLOY / "grafana/provisioning/datasources/hyperfuse.yml")["datasources"]
    environment = services["grafana"]["environment"]
    assert neo4j["type"] == environment["GF_PLUGINS_PREINSTALL"].partition("@")[0]
    assert neo4j["secureJsonData"]["password"].removeprefix("$") in environment

    [job] = read(DEPLOY / "prometheus/prometheus.yml")["scrape_configs"]
    assert (
        job["authorization"]["credentials_file"]
        == "/run/secrets/" + services["prometheus"]["secrets"][0]["source"]
    )
    for address in prometheus["url"], neo4j["jsonData"]["url"], *job["static_configs"][0]["targets"]:
        service, port = address.rpartition("/")[2].split(":")
        assert any(each.endswith(f":{port}") for each in services[service]["ports"]), address
