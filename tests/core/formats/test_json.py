import json

import pytest

from hyperfuse_core.errors import InputError
from hyperfuse_core.formats.read import read
from hyperfuse_core.formats.write import to_bytes
from tests.core.formats.helpers import assumed, content, refusal, upload
from tests.shared import shared

FAULTS = {
    "bad_edge_field": "$.edges[0].test",
    "bad_edge_without_id": "$.edges[0].edge",
    "bad_incidence_field": "$.incidences[0].test",
    "bad_network_type": "$.network-type",
    "bad_node_field": "$.nodes[0].test",
    "bad_node_float": "$.nodes[0].node",
    "bad_node_without_id": "$.nodes[0].node",
    "bad_top_level_field": "$.test",
    "empty": "$.incidences",
    "extra_fields_with_direction": "$.incidences[0].extra_field",
    "invalid_direction_value": "$.incidences[0].direction",
    "metadata_as_list": "$.metadata",
    "missing_required_field_incidence": "$.incidences[0].node",
    "missing_required_fields_with_direction": "$.incidences[0].edge",
    "single_incidence_with_direction_not_in_enum": "$.incidences[0].direction",
    "single_incidence_with_weight_as_string": "$.incidences[0].weight",
}


def hif(*incidences, **others):
    return json.dumps({"incidences": incidences, **others})


def test_every_compliant_file_is_read_and_survives_a_round_trip():
    paths = sorted(shared("data/hif/HIF-compliant").glob("*.json"))
    assert len(paths) == 15
    for path in paths:
        hypergraph, document = read(path), json.loads(path.read_text())
        entries = [*document["incidences"], *document.get("nodes", []), *document.get("edges", [])]
        assert set(hypergraph.vertex_ids) == {entry["node"] for entry in entries if "node" in entry}
        assert set(hypergraph.edge_ids) == {entry["edge"] for entry in entries if "edge" in entry}
        assert content(upload(to_bytes(hypergraph, "hif"))) == content(hypergraph), path.name


def test_every_non_compliant_file_is_refused_with_its_path():
    paths = sorted(shared("data/hif/HIF-non-compliant").glob("*.json"))
    assert [path.stem for path in paths] == sorted(FAULTS)
    for path in paths:
        with pytest.raises(InputError) as caught:
            read(path)
        assert f"{path.name}: {FAULTS[path.stem]} " in str(caught.value)


def test_ids_keep_their_type_and_a_vertex_may_share_one_with_an_edge():
    text = hif({"edge": 1, "node": 1}, {"edge": 1.0, "node": "1"}, {"edge": "1", "node": 1})
    assert dict(upload(text).edges()) == {1: [1, "1"], "1": [1]}


def test_a_vertex_listed_twice_is_one_membership_and_multiplicity_is_an_attribute():
    hypergraph = upload(
        hif(
            {"edge": "e", "node": "a", "direction": "head"},
            {"edge": "e", "node": "a", "direction": "tail"},
            {"edge": "e", "node": "b", "weight": 2, "attrs": {"multiplicity": 3, "role": "x"}},
        )
    )
    assert dict(hypergraph.edges()) == {"e": ["a", "b", "b", "b"]}
    assert content(hypergraph)["memberships"] == {
        ("e", "a"): [{"direction": "head"}, {"direction": "tail"}],
        ("e", "b"): [{"weight": 2, "attrs": {"role": "x"}}],
    }
    assert content(upload(to_bytes(hypergraph, "hif"))) == content(hypergraph)


def test_two_descriptions_are_merged_and_a_conflict_is_said():
    nodes = [{"node": "a", "weight": 1, "attrs": {"x": 1, "y": 1}}, {"node": "a", "attrs": {"y": 2}}]
    hypergraph = upload(hif(nodes=nodes))
    assert content(hypergraph)["vertices"] == {"a": {"weight": 1, "attrs": {"x": 1, "y": 2}}}
    assert "The vertex 'a' is given twice" in assumed(hypergraph)


def test_a_bare_nan_becomes_null():
    hypergraph = upload(hif(nodes=[{"node": 1, "attrs": {"mass": float("nan")}}]))
    assert content(hypergraph)["vertices"] == {1: {"attrs": {"mass": None}}}
    assert "NaN" in assumed(hypergraph)


def test_xgi_json_keeps_attributes_isolated_vertices_and_empty_edges():
    document = {
        "hypergraph-data": {"name": "trips"},
        "node-data": {"salt": {"aisle": 3}},
        "edge-data": {"mon": {"paid": True}},
        "edge-dict": {"mon": ["tea", "jam", "tea"], "tue": []},
    }
    found = content(upload(json.dumps(document), "trips.json"))
    assert found["members"] == {"mon": ["jam", "tea"], "tue": []}
    assert found["vertices"] == {"salt": {"attrs": {"aisle": 3}}, "tea": None, "jam": None}
    assert (found["edges"]["mon"], found["metadata"]) == ({"attrs": {"paid": True}}, {"name": "trips"})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"incidences": [\n{"edge": 1,\n', "Line 2"),
        (hif({"edge": True, "node": 1}), "$.incidences[0].edge must be text or an integer, not true"),
        (hif({"edge": 1, "node": 1, "attrs": {"multiplicity": 1.5}}), "$.incidences[0].attrs.multiplicity"),
        ('{"edge-dict": {"e": ["a"], "e": ["b"]}}', "the key 'e' twice"),
        ('{"edge-dict": {"e": "abc"}}', "$.edge-dict['e'] must be an array"),
        ('{"edge-dict": {"e": [null]}}', "$.edge-dict['e'][0] must be text or an integer"),
        ('{"node-data": {}}', "$.edge-dict is missing"),
    ],
)
def test_refusals_name_their_place(text, message):
    assert message in refusal(text, "h.json")
