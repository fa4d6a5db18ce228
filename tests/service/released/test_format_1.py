"""A database that a release wrote opens whole."""

from pathlib import Path

import pytest

from hyperfuse.store.store import engine_of
from tests.service.store.support import value


@pytest.fixture
def released(store, driver):
    engine_of(store).remove_schema()
    for statement in Path(__file__).with_name("format-1.cypher").read_text().split(";\n")[:-1]:
        driver.execute_query(statement)
    driver.execute_query("CALL db.awaitIndexes()")
    return store


def test_it_is_whole_and_recomputes_with_no_writes(released):
    classes = {
        "annotated": [[["a"], ["é"]], [[1, "1"], ["a"]]],
        "casts": [[["Ada"], ["Bo"], ["Cy", "Di"]]],
        "fan": [[["u"], ["v", "x"], ["w", "y"]], [["p"], ["q"], ["u"], ["v"]]],
    }
    keys = "MATCH (n) WHERE n.key IS NOT NULL WITH n ORDER BY n.key RETURN collect(n.key)"
    before = value(released, keys)
    assert [(info.name, info.state) for info in released.hypergraphs()] == [
        (name, "current") for name in classes
    ]
    for name, expected in classes.items():
        assert [frame["classes"] for frame in released.show(name)["frames"]] == expected
        assert released.verify(name).ok and len(released.runs(name)) == 1
        run = released.recompute(name)
        assert (run.writes, run.frames_computed) == (0, 0)
    assert value(released, keys) == before

    annotated = released.read("annotated")
    notes, ada = annotated.annotations, annotated.vertex_ids.index("a")
    assert notes.vertices == {ada: {"weight": 2, "attrs": {"name": "Ada", "id": "hers", "nested": {"x": 1}}}}
    assert (list(notes.memberships.values()), notes.metadata) == (
        [[{"direction": "head"}]],
        {"about": "made up"},
    )
    assert "alone" in annotated.vertex_ids
