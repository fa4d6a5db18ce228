"""A database that a release wrote opens whole."""

from datetime import UTC, datetime
from pathlib import Path

import pytest

import hyperfuse
from hyperfuse.store.db.lease import Lease
from hyperfuse.store.db.schema import FORMAT_VERSION
from hyperfuse.store.store import engine_of
from tests.service.store.support import cypher, everything, indexes, value

FORMAT_1 = {
    "annotated": [[["a"], ["é"]], [[1, "1"], ["a"]]],
    "casts": [[["Ada"], ["Bo"], ["Cy", "Di"]]],
    "fan": [[["u"], ["v", "x"], ["w", "y"]], [["p"], ["q"], ["u"], ["v"]]],
}
FORMAT_2 = FORMAT_1 | {
    "crews": [[["Ada"], ["Bo"], ["Cy"]], [["Ada"], ["Bo"], ["Cy"], ["Di"]]],
    "mixed": [[["a"], ["b"], ["c"], ["d"], ["e", "f"]]],
}
FORMAT_3 = FORMAT_2 | {"followed": [[["Ada"], ["Cy", "Di"], ["crew"]]]}
KEYS = "MATCH (n:Frame|FusionClass|FrameEdge) WITH n ORDER BY n.key RETURN collect([n.key, n.mine])"


@pytest.fixture
def restore(store, driver):
    def run(version):
        *schema, data, _ = Path(__file__).with_name(f"format-{version}.cypher").read_text().split(";\n")
        engine_of(store).ready()
        todays = {each for each in indexes(store) if "LOOKUP" not in each}
        if {each.splitlines()[-1] for each in schema} != todays:  # a change makes Neo4j forget every plan
            engine_of(store).remove_schema()
            for statement in [*schema, "CALL db.awaitIndexes()"]:
                driver.execute_query(statement)
        driver.execute_query(data)

    return run


def assert_whole(store, classes):
    assert [(info.name, info.state) for info in store.hypergraphs()] == [
        (name, "current") for name in sorted(classes)
    ]
    for name, expected in classes.items():
        shown = store.show(name)
        assert [frame["classes"] for frame in shown["frames"]] == expected
        info = store.info(name)
        assert shown == hyperfuse.frames(store.read(name), min_size=info.min_size, sizes=info.sizes).to_dict()
        assert store.verify(name).differences == [] and store.runs(name)

    annotated = store.read("annotated")
    notes, ada = annotated.annotations, annotated.vertex_ids.index("a")
    assert notes.vertices == {ada: {"weight": 2, "attrs": {"name": "Ada", "id": "hers", "nested": {"x": 1}}}}
    assert (list(notes.memberships.values()), notes.metadata) == (
        [[{"direction": "head"}]],
        {"about": "made up"},
    )
    assert "alone" in annotated.vertex_ids


def assert_only_fingerprints(store, run):
    info = store.info(run.name)
    assert run.writes == run.properties_set == info.frame_count + info.class_count and not run.changes


def assert_in_todays_format(store, since):
    assert value(store, "MATCH (h:Hypergraph) RETURN collect(DISTINCT h.formatVersion)") == [FORMAT_VERSION]
    assert value(store, "MATCH (c:FusionClass) RETURN collect(DISTINCT [c.changedAt >= $at])", at=since) == [
        [True]
    ]
    for info in store.hypergraphs():
        sequences = [run.sequence for run in store.runs(info.name)]
        assert sequences == list(range(len(sequences), 0, -1))


@pytest.mark.changes_schema
def test_format_1_is_read_as_it_is_and_migrated_by_the_first_write(store, restore, monkeypatch):
    restore(1)
    started = datetime.now(UTC)
    cypher(store, "MATCH (n:Frame|FusionClass|FrameEdge) SET n.mine = n.key CREATE (:Note)-[:ABOUT]->(n)")
    keys, before = value(store, KEYS), (everything(store), indexes(store))
    assert_whole(store, FORMAT_1)
    assert (everything(store), indexes(store)) == before

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr("hyperfuse.store.db.lease.TRANSACTION_ROWS", 1)
        commit, commits = Lease.commit, iter([True, True, False])

        def interrupted(lease):
            if not next(commits):
                raise KeyboardInterrupt
            commit(lease)

        patch.setattr(Lease, "commit", interrupted)
        store.recompute("fan")
    assert value(store, "MATCH (f:Frame {hypergraph: 'fan'}) RETURN count(f.rank)") == 1

    for name in FORMAT_1:
        run = store.recompute(name)
        assert_only_fingerprints(store, run)
        assert store.info(name).rank == store.show(name)["rank"]
        run = store.recompute(name)
        assert (run.writes, run.frames_computed, len(store.runs(name))) == (0, 0, 3)
    assert_whole(store, FORMAT_1)
    assert value(store, KEYS) == keys and value(store, "RETURN COUNT { (:Note)-->() }") == len(keys)
    assert_in_todays_format(store, started)

    cypher(
        store, "CREATE (:Hypergraph {name: 'mine'}), (:Hypergraph {name: 'mine'})"
    )  # no longer constrained
    for name in FORMAT_1:
        store.drop(name)
    assert not store.query("MATCH (n) WHERE n.hypergraph IS NOT NULL RETURN n")


def test_an_attachment_of_format_1_keeps_its_meaning(store):
    """It counted both directions between nodes with one label, and took in loaded nodes."""
    store.load("loaded", {"e": ["a", "b"]}, recompute=False)
    cypher(
        store,
        """MATCH (v:Vertex) WITH v ORDER BY v.id WITH collect(v) AS v WITH v[0] AS a, v[1] AS b
        CREATE (a)-[:NEAR]->(b), (:Hypergraph {name: 'old', hypergraph: 'old', formatVersion: 1, minSize: 3,
          revision: randomUUID(), vertexLabel: 'Vertex', relationship: 'NEAR', edgeLabel: 'Vertex',
          vertexKey: 'id', edgeKey: 'id'})""",
    )
    for _ in "before the migration", "after it":
        assert dict(store.read("old").edges()) == {"a": ["b"], "b": ["a"]}
        store.recompute("old")


def test_format_2_is_read_as_it_is_and_migrated_by_the_first_write(store, restore):
    restore(2)
    started, keys, before = datetime.now(UTC), value(store, KEYS), (everything(store), indexes(store))
    assert_whole(store, FORMAT_2)
    assert (everything(store), indexes(store)) == before

    with engine_of(store).exclusively("fan"):  # migrated, and not yet recomputed
        assert value(store, "MATCH (c:FusionClass {hypergraph: 'fan'}) RETURN count(c.changedAt)") == 7
    assert store.verify("fan").ok
    for name in FORMAT_2:
        assert_only_fingerprints(store, store.recompute(name))
        run = store.recompute(name)
        assert (run.writes, run.frames_computed) == (0, 0)
    assert_whole(store, FORMAT_2)
    assert_in_todays_format(store, started)
    assert value(store, KEYS) == keys and set(before[1]) <= set(indexes(store))
    mixed, [change] = store.info("mixed"), store.changes("mixed")
    assert (mixed.sizes, mixed.name_property, change.kind, change.vertices) == (
        "together",
        "title",
        "joined",
        [["f"]],
    )


def test_format_3_needs_no_write_and_goes_on_following_its_query(store, restore):
    restore(3)
    assert_whole(store, FORMAT_3)
    assert [store.recompute(name).writes for name in FORMAT_3] == [0] * len(FORMAT_3)
    cypher(store, "MATCH (a:Actor {name: 'Di'}) SET a.name = 'Eve'")
    store.recompute("followed")
    assert store.show("followed")["frames"][0]["classes"] == [["Ada"], ["Cy", "Eve"], ["crew"]]
