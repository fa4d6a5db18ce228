"""The fence around the developer's own data, and the shared server."""

import os

from tests.service.conftest import fence


def test_the_fence_hides_the_developers_database_and_home(monkeypatch, tmp_path):
    private = {"NEO4J_URI", "NEO4J_PASSWORD", "HYPERFUSE_TOKEN"}
    for name in private:
        monkeypatch.setenv(name, "mine")
    fence(monkeypatch, tmp_path)
    assert private.isdisjoint(os.environ)
    assert os.environ["HYPERFUSE_HOME"] == str(tmp_path)


def test_the_shared_server_answers_and_stays_out_of_the_environment(neo4j, driver, isolated_home):
    assert driver.execute_query("RETURN 1").records[0].value() == 1
    assert neo4j.env["NEO4J_URI"] == neo4j.uri
    assert "NEO4J_URI" not in os.environ
    assert os.environ["HYPERFUSE_HOME"] == str(isolated_home)
