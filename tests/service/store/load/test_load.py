import json
from itertools import count

import pytest

import hyperfuse
from hyperfuse.errors import UnavailableError
from hyperfuse.store.db.lease import Lease
from hyperfuse_core import progress
from hyperfuse_core.formats.write import to_bytes
from tests.service.store.support import (
    FAN,
    add_edge,
    assert_current,
    assert_whole,
    cypher,
    everything,
    keys_of,
    labels,
    value,
)
from tests.shared import expected_rows, expected_totals, shared, totals

RANGE = [(at, at + 1, at + 2) for at in range(0, 16, 2)]


@pytest.mark.parametrize("row", expected_rows("cases"))
def test_cases_come_back_as_frame_gives_them(store, row):
    hypergraph = hyperfuse.read(shared(row["path"]))
    store.load("h", hypergraph)
    assert store.show("h") == hyperfuse.frames(hypergraph).to_dict()
    assert totals(store.show("h")) == expected_totals(row)


def test_the_graph_model(store):
    store.load("h", {"e": ["a", "a", "b"], "f": ["a", "a", "c"]})
    links = store.query(
        """MATCH (a)-[r]->(b) WHERE a.hypergraph = 'h' AND b.hypergraph = 'h'
        RETURN [labels(a)[0], type(r), r.count, labels(b)[0]] AS link, count(*) AS n"""
    )
    assert {tuple(row["link"]): row["n"] for row in links} == {
        ("Vertex", "MEMBER_OF", 2, "Hyperedge"): 2,
        ("Vertex", "MEMBER_OF", 1, "Hyperedge"): 2,
        ("Hypergraph", "HAS_FRAME", None, "Frame"): 1,
        ("Vertex", "FUSED_INTO", None, "FusionClass"): 3,
        ("FusionClass", "IN_FRAME", None, "Frame"): 2,
        ("Hyperedge", "MAPS_TO", None, "FrameEdge"): 2,
        ("FusionClass", "FRAME_MEMBER_OF", 2, "FrameEdge"): 1,
        ("FusionClass", "FRAME_MEMBER_OF", 1, "FrameEdge"): 1,
    }
    frame = value(store, "MATCH (f:Frame) RETURN f")
    assert {name: frame[name] for name in frame.keys() - {"key", "fingerprint"}} == {
        **{"hypergraph": "h", "edgeSize": 3, "vertexCount": 3, "edgeCount": 2, "classCount": 2},
        **{"frameEdgeCount": 1, "signalDimension": 3, "reduction": 0.5, "stable": False, "state": "current"},
    }


def test_pages_and_batches_of_any_size_give_the_same(store, tiny_batches):
    edges = {**dict(enumerate([*FAN, *RANGE])), "wide": list(range(30)), "empty": [], "1": ["1", 1, "é\n`"]}
    store.load("h", edges)
    assert store.show("h") == hyperfuse.frames(edges).to_dict()
    store.drop("h")
    assert everything(store) == ([], [])


def test_an_existing_name_needs_append_or_replace(store):
    store.load("h", FAN)
    add_edge(store, 0, "abc", name="only in Cypher")
    for name in "h", "only in Cypher":
        with pytest.raises(hyperfuse.ConflictError, match="append=True"):
            store.load(name, FAN)


def test_append_numbers_on_and_never_overwrites(store):
    store.load("h", {7: FAN[0], "named": FAN[1]})
    store.load("h", FAN[2:], append=True)
    assert list(store.read("h").edge_ids) == [7, 8, "named"]
    with pytest.raises(hyperfuse.ConflictError, match="already has a hyperedge 'named'"):
        store.load("h", {"new": ["p", "q", "r"], "named": ["a"]}, append=True)
    assert_current(store, FAN)


def test_append_adds_attributes_to_known_vertices(store, tmp_path):
    store.load("h", FAN)
    (file := tmp_path / "more.json").write_text(
        '{"nodes": [{"node": "u", "attrs": {"name": "Hub"}}], "incidences": [{"edge": "e", "node": "u"}]}'
    )
    store.load("h", hyperfuse.read(file), append=True)
    assert value(store, "MATCH (u:Vertex {name: 'Hub'}) RETURN COUNT { (u)-[:MEMBER_OF]->() }") == 4


def test_replace_keeps_the_keys_of_what_is_still_there(store):
    store.load("h", [*FAN, ("p", "q", "r")])
    keys, edge = keys_of(store, "v"), value(store, "MATCH (e:FrameEdge {weight: 3}) RETURN e.key")
    store.load("h", FAN, replace=True)
    assert (keys_of(store, "v"), value(store, "MATCH (e:FrameEdge) RETURN e.key")) == (keys, edge)
    assert store.show("h") == hyperfuse.frames(FAN).to_dict()


def test_a_vertex_that_a_user_writes_during_a_load_is_merged(store, driver, tiny_batches):
    def meddle(task, done, total):
        if task == "Loading":
            driver.execute_query("MERGE (:Vertex {hypergraph: 'h', id: 2, note: 'mine'})")

    with progress.listening(meddle):
        store.load("h", RANGE)
    assert_current(store, RANGE)
    assert value(store, "MATCH (v:Vertex {id: 2}) RETURN v.note") == "mine"


@pytest.mark.parametrize("options", [{}, {"append": True}, {"replace": True}], ids=str)
def test_ctrl_c_while_loading_leaves_everything_as_it_was(store, tiny_batches, options):
    store.load("h" if options else "other", RANGE[:2])
    before = everything(store)

    def interrupt(task, done, total):
        if task == "Loading" and done > 4:
            raise KeyboardInterrupt

    with progress.listening(interrupt), pytest.raises(KeyboardInterrupt):
        store.load("h", RANGE, **options)
    assert everything(store) == before


def test_a_replace_cut_off_at_any_commit_ends_as_the_old_or_the_new(store, tiny_batches, monkeypatch):
    outcomes, commit, new = set(), Lease.commit, RANGE[:4]
    for last in count(0, 2):
        store.load("h", FAN, replace=True)
        commits = count()

        def cut_off(lease, commits=commits, last=last):
            if next(commits) >= last:
                raise UnavailableError("cut off")
            commit(lease)

        with monkeypatch.context() as patch:
            patch.setattr(Lease, "commit", cut_off)
            try:
                store.load("h", new, replace=True)
                break
            except UnavailableError:
                assert_whole(store)
        store.recompute("h")
        outcomes.add(replaced := store.info("h").edge_count == len(new))
        assert_current(store, new if replaced else FAN)
        assert not any(label.startswith("Hyperfuse") for label in labels(store))
    assert outcomes == {True, False}


def test_every_compliant_hif_file_survives_a_load(store):
    files = [*sorted(shared("data/hif/HIF-compliant").iterdir()), shared("data/hif/e-coli.json")]
    for file in files:
        hypergraph = hyperfuse.read(file)
        store.load(file.name, hypergraph, recompute=False)
        assert canonical(store.read(file.name)) == canonical(hypergraph), file.name


def test_attributes_can_be_filtered_on_and_never_overwrite_ours(store, tmp_path):
    (file := tmp_path / "odd.json").write_text(
        """{"nodes": [{"node": "a", "weight": 2, "attrs": {"id": 9, "hypergraph": "x", "weight": "heavy",
            "colour": "red", "tags": ["p", "q"], "mixed": [1, "p"], "none": null, "": 1, "hyperfuseFor": "h",
            "huge": 100000000000000000000, "deep": {"er": []}}}],
        "incidences": [{"edge": "a", "node": "a", "direction": "head",
            "attrs": {"count": 0, "multiplicity": 3}}]}"""
    )
    hypergraph = hyperfuse.read(file)
    store.load("h", hypergraph)
    found = """MATCH (v:Vertex {colour: 'red'})-[m {direction: 'head'}]->()
    RETURN [v.id, v.hypergraph, v.tags, m.count]"""
    assert value(store, found) == ["a", "h", ["p", "q"], 3]
    assert canonical(store.read("h")) == canonical(hypergraph)


def test_adding_and_removing_edges(store):
    with pytest.raises(hyperfuse.NotFoundError):
        store.add_edges("h", FAN)
    store.load("h", FAN[:1])
    assert store.add_edges("h", FAN[1:]) == [1, 2]
    with pytest.raises(hyperfuse.NotFoundError, match="no hyperedge 9"):
        store.remove_edges("h", [0, 9])
    store.remove_edges("h", [2])
    assert_current(store, FAN[:2])


def test_dropping_only_the_frames_keeps_the_data(store):
    store.load("h", FAN)
    store.drop("h", frames_only=True)
    assert labels(store) == {"Vertex", "Hyperedge", "Hypergraph", "FrameRun"}
    assert (store.show("h")["frames"], store.info("h").state) == ([], "updating")
    store.recompute("h")
    assert_current(store, FAN)


def test_the_last_drop_can_take_the_schema_along(store):
    store.load("h", FAN)
    store.load("other", FAN)
    with pytest.raises(hyperfuse.ConflictError, match="still needed by 'other'"):
        store.drop("h", schema=True)
    store.drop("other")
    store.drop("h", schema=True)
    assert store.hypergraphs() == [] and not store.query("SHOW INDEXES WHERE name STARTS WITH 'hyperfuse'")
    store.load("h", FAN)
    assert_current(store, FAN)


@pytest.mark.parametrize("name", ["", "x" * 201, "new\nline"])
def test_a_bad_name_is_refused(store, name):
    with pytest.raises(hyperfuse.InputError, match="printable characters"):
        store.load(name, FAN)


def test_a_newer_format_is_refused_by_name(store, driver):
    store.load("h", FAN)
    cypher(store, "MATCH (h:Hypergraph) SET h.formatVersion = 99")
    for attempt in lambda: hyperfuse.connect(driver), lambda: store.recompute("h"):
        with pytest.raises(hyperfuse.DatabaseError, match="format version 99"):
            attempt()


def canonical(hypergraph):
    hif = json.loads(to_bytes(hypergraph, "hif"))
    return {
        key: sorted(json.dumps(each, sort_keys=True) for each in part) if isinstance(part, list) else part
        for key, part in hif.items()
    }
