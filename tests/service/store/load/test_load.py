import io
import json
from contextlib import suppress
from itertools import count

import pytest

import hyperfuse
from hyperfuse.errors import BusyError, UnavailableError
from hyperfuse.store.db.lease import Lease
from hyperfuse.store.store import engine_of
from hyperfuse_core import progress
from hyperfuse_core.export.write import to_bytes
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
        **{
            "frameEdgeCount": 1,
            "signalDimension": 3,
            "rank": 2,
            "reduction": 0.5,
            "stable": False,
            "state": "current",
        },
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


def with_record(**record):
    hif = {"nodes": [{"node": "u", **record}], "incidences": []}
    return hyperfuse.read(io.BytesIO(json.dumps(hif).encode()))


def test_append_keeps_the_attributes_that_it_does_not_name(store):
    store.load("h", with_record(weight=2, attrs={"a": {"x": 1}, "flat": 1, "deep": [[1]], "id": "hers"}))
    cypher(store, "MATCH (v:Vertex) SET v.born = date('2020-01-02')")
    store.load(
        "h", with_record(attrs={"b": {"y": 2}, "flat": {"z": 3}, "deep": 4, "weight": "w"}), append=True
    )
    attrs = {"a": {"x": 1}, "b": {"y": 2}, "flat": {"z": 3}, "deep": 4, "id": "hers", "weight": "w"}
    assert store.read("h").annotations.vertices == {0: {"weight": 2, "attrs": attrs | {"born": "2020-01-02"}}}
    found = value(store, "MATCH (v:Vertex) RETURN [v.born IS :: DATE, v.flat, v.deep, v.weight]")
    assert found == [True, '{"z": 3}', 4, "w"]


def test_a_kind_that_is_spelled_in_another_way_gets_a_note(store, tmp_path, caplog):
    (file := tmp_path / "doses.csv").write_text("Drug,Dose,Site\na,1,x\n")
    store.load("h", hyperfuse.read(file, columns="Drug,Dose,Site"))
    store.load("h", hyperfuse.read(file, columns="Drug,Dose,Site"), append=True)
    assert not caplog.text
    store.load("h", hyperfuse.read(file, columns="drug,Dose,Site"), append=True)
    assert "'Drug'" in caplog.text and "'drug'" in caplog.text


def test_text_is_never_a_list_of_ids(store):
    store.load("h", {"1": FAN[0], "2": FAN[1], "12": FAN[2], 7: FAN[2]})
    for ids in "12", b"12", 7, [True], [1.0]:
        with pytest.raises(hyperfuse.InputError, match=r"list of ids|An id must be"):
            store.remove_edges("h", ids)
    for data in "12", ["12"]:
        with pytest.raises(hyperfuse.InputError):
            store.add_edges("h", data)
    store.remove_edges("h", ["12", "7"])
    assert list(store.read("h").edge_ids) == ["1", "2"]


def test_sizes_and_the_name_property_are_remembered(store, caplog):
    edges = [*FAN, ("u", "v", "p", "q"), ("u", "v", "p", "z")]
    store.load("h", edges[:-1], sizes="together", name_property="title")
    assert "No vertex of 'h' has the property 'title'" in caplog.text
    store.load("h", edges[-1:], append=True)
    cypher(store, "MATCH (v:Vertex) SET v.title = toUpper(v.id), v.name = 'same'")
    info, together = store.info("h"), hyperfuse.frames(edges, sizes="together")
    assert (info.sizes, info.name_property, info.rank) == ("together", "title", together.rank)
    assert store.show("h") == store.frames("h").to_dict() == together.to_dict()
    proof = store.explain("h", "Q", "Z")
    assert (proof.fused, proof.edge_size, proof.names["q"]) == (True, 0, "Q")

    assert store.recompute("h", sizes="apart", name_property="", dry_run=True).writes
    assert store.info("h") == info
    store.recompute("h", sizes="apart", name_property="")
    assert store.show("h") == hyperfuse.frames(edges).to_dict()
    assert engine_of(store).vertex_names("h", ["q"]) == {"q": "same"}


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
    commit, old, new = Lease.commit, {"a": "pqr"}, {"b": "qrs", "c": "qrt"}
    old, new = ({id_: list(members) for id_, members in edges.items()} for edges in (old, new))
    outcomes = []
    for last in count():
        store.load("h", old, replace=True)
        commits, counted = count(), store.query("MATCH (h:Hypergraph) RETURN h.dataRevision")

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
        # A load counts from the commit that records it, whatever happens to the ones after.
        expected = old if store.query("MATCH (h:Hypergraph) RETURN h.dataRevision") == counted else new
        with suppress(BusyError):  # a reader is told to wait, but never sees a mixture
            assert dict(store.read("h").edges()) == expected
        store.recompute("h")
        found = store.read("h")
        assert dict(found.edges()) == expected and set(found.vertex_ids) == set().union(*expected.values())
        assert_current(store, expected)
        assert not any(label.startswith("Hyperfuse") for label in labels(store))
        outcomes.append(expected is new)
    assert outcomes == sorted(outcomes) and outcomes.count(False) > 0 and outcomes.count(True) > 2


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
