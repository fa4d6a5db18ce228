import json

import pytest

from hyperfuse_core.errors import InputError
from hyperfuse_core.export.write import to_bytes
from hyperfuse_core.formats.read import read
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


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("h.json", '[["a", 1], ["a", "a", 2.0]]'),
        ("h.txt", '[\n["a", 1],\n["a", "a", 2]\n]'),
        ("h.json", '{"hyperedges": [["a", 1], ["a", "a", 2]]}'),
        ("h.json", '{"nodes": ["a", 1, 2], "edges": [["a", 1], ["a", "a", 2]]}'),
        ("h.json", '["a", 1]\n["a", "a", 2]'),
        ("h.jsonl", '[["a", 1], ["a", "a", 2]]'),
        ("h.ndjson", '\n["a", 1]\r\n\r\n["a",\n "a", 2]\n'),
        ("h.jsonl", '{"members": ["a", 1]}\n{"members": ["a", "a", 2]}'),
    ],
)
def test_plain_lists_give_one_hypergraph(name, text):
    hypergraph = upload(text, name)
    assert (dict(hypergraph.edges()), assumed(hypergraph)) == ({0: ["a", 1], 1: ["a", "a", 2]}, "")


def test_a_mapping_names_its_hyperedges():
    for text in ('{"e": ["a", 1], "f": []}', '{"edges": {"e": ["a", 1], "f": []}}'):
        assert dict(upload(text).edges()) == {"e": ["a", 1], "f": []}
    assert list(upload('{"nodes": ["alone"], "edges": [["a"]]}').vertex_ids) == ["alone", "a"]
    assert dict(upload('{"e": ["017", null, "NA"]}', missing="null,NA", numbers=True).edges()) == {"e": [17]}


def test_objects_are_the_rows_of_a_table():
    rows = '[{"order": 7, "item": "tea"}, {"item": "jam", "order": 7, "more": {}}]'
    assert dict(upload(rows, edge_column="order", vertex_column="item").edges()) == {7: ["tea", "jam"]}
    lines = '{"id": "e", "of": ["a", "b"]}\n{"id": "f", "of": ["a"]}\n'
    assert "--members-column of and --id-column id" in assumed(upload(lines))
    assert dict(upload(lines, members_column="of", id_column="id").edges()) == {"e": ["a", "b"], "f": ["a"]}
    assert "--columns applies to JSON objects" in refusal('[["a"]]', columns="a")


def test_hypergraphx_keeps_directions_weights_and_isolated_nodes():
    document = [
        {"hypergraph_type": "DirectedHypergraph", "hypergraph_metadata": {"weighted": True}},
        {"type": "node", "idx": 9, "metadata": {"name": "salt"}},
        {"type": "edge", "interaction": [[1], [1, "x"]], "metadata": {"weight": 2, "time": 5}},
    ]
    found = content(upload(json.dumps(document), "h.json"))
    assert (found["members"], found["type"], found["metadata"]) == (
        {0: ["x", 1]},
        "directed",
        {"weighted": True},
    )
    assert (found["vertices"][9], found["edges"][0]) == (
        {"attrs": {"name": "salt"}},
        {"weight": 2, "attrs": {"time": 5}},
    )
    assert found["memberships"][0, 1] == [{"direction": "tail"}, {"direction": "head"}]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('["a", "b"]', "$[0] must be an array"),
        ('[["a"], ["b", null]]', "$[1][1] must be text or an integer, not null"),
        ('[["a", ["b"]]]', "$[0][1] must be text or an integer, not an array"),
        ('{"e": "abc"}', "$['e'] must be an array"),
        ('{"nodes": ["a"], "edges": ["b"]}', "$.incidences is missing"),
        ('["a"]\n\n["b", 1.5]\n', "Line 3: $[1] must be text or an integer"),
        ('["a"]\n["b"\n', "Line 2"),
        ('{"a": 1}\n["b"]\n', "Line 2 must be an object"),
        ('{"e": ["a"]}\n{"f": ["b"]}\n', "Each object has a key of its own"),
        ('[{"hypergraph_type": "Other"}]', "$[0].hypergraph_type must be one of"),
        ('[{"hypergraph_type": "Hypergraph"}, {"type": "edge"}]', "$[1].interaction must be an array"),
        ('[{"type": "node", "idx": 1}, {"type": "face"}]', "$[1].type must be node or edge"),
    ],
)
def test_other_json_is_refused_with_its_place(text, message):
    assert message in refusal(text, "h.json")


def test_spaces_around_an_id_stay_and_are_pointed_out():
    assert "' tea ' and 'tea' look alike" in assumed(upload('[[" tea ", "tea"]]'))
