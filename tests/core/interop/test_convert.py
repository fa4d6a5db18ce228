import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from hyperfuse_core.errors import InputError
from hyperfuse_core.formats.read import read
from hyperfuse_core.framing.frame_list import frames
from hyperfuse_core.interop.convert import as_hypergraph
from hyperfuse_core.limits import check_storable
from tests.core.formats.helpers import assumed, content, members

FAN = [[0, 1, 2], [0, 2, 3], [0, 3, 4]]
INCIDENCE = np.array([[vertex in edge for edge in FAN] for vertex in range(5)])


@pytest.mark.parametrize(
    "data",
    [
        FAN,
        dict(enumerate(FAN)),
        np.array(FAN),
        pd.DataFrame(FAN),
        pd.DataFrame(FAN, dtype=float),
        pd.DataFrame({"members": FAN}),
        pd.Series(FAN),
        sparse.csr_array(INCIDENCE),
        sparse.coo_matrix(INCIDENCE, dtype=float),
    ],
    ids=lambda data: type(data).__name__,
)
def test_every_form_gives_the_same_frame(data):
    assert frames(data)[0].classes == [[0], [1, 3], [2, 4]]


def test_a_dataframe_takes_the_table_options():
    orders = pd.DataFrame({"order": [7, 7, 8, 8], "item": pd.array(["tea", "NA", "tea", None], "string")})
    hypergraph = read(orders, edge_column="order", vertex_column="item")
    assert dict(hypergraph.edges()) == {7: ["tea", "NA"], 8: ["tea"]}
    assert "'item' has empty cells, the first at row 3" in assumed(hypergraph)
    assert members(read(orders, columns=["order=o", "item"]))[0] == ["o:7", "item:tea"]
    assert "--edge-column order" in assumed(as_hypergraph(orders))
    with pytest.raises(InputError, match="sheet does not apply"):
        read(orders, sheet="one")


def test_matrix_entries_are_multiplicities_and_empty_rows_and_columns_stay():
    matrix = sparse.coo_array(([1, 1, 1, 0], ([0, 0, 1, 2], [0, 0, 0, 1])), shape=(3, 2))
    hypergraph = as_hypergraph(matrix)
    assert (dict(hypergraph.edges()), hypergraph.vertex_count) == ({0: [0, 0, 1], 1: []}, 3)
    assert matrix.nnz == 4


@pytest.mark.parametrize("entry", [-1, 0.5, float("nan"), float("inf"), 10_001])
def test_an_entry_that_is_no_multiplicity_is_refused(entry):
    with pytest.raises(InputError, match="at row 1, column 0"):
        as_hypergraph(sparse.csr_array([[1, 1], [entry, 1]]))


def test_xgi_hypergraphs_keep_their_attributes():
    import xgi

    network = xgi.Hypergraph({"mon": ["tea", "jam"]}, name="trips")
    network.add_node("salt", mass=np.float64("nan"), aisles={3})
    network.set_edge_attributes({"mon": {"paid": np.True_}})
    hypergraph = as_hypergraph(network)
    check_storable(hypergraph)
    found = content(hypergraph)
    assert found["members"] == {"mon": ["jam", "tea"]}
    assert found["vertices"]["salt"] == {"attrs": {"mass": None, "aisles": [3]}}
    assert (found["edges"], found["metadata"]) == ({"mon": {"attrs": {"paid": True}}}, {"name": "trips"})


def test_xgi_directions_and_complexes():
    import xgi

    found = content(as_hypergraph(xgi.DiHypergraph([([1, 2], [2, 3])])))
    assert (found["members"], found["type"]) == ({0: [1, 2, 3]}, "directed")
    assert found["memberships"][0, 1] == [{"direction": "tail"}]
    assert found["memberships"][0, 2] == [{"direction": "tail"}, {"direction": "head"}]
    found = content(as_hypergraph(xgi.SimplicialComplex([[1, 2, 3]])))
    assert (sorted(found["members"].values()), found["type"]) == ([[1, 2], [1, 2, 3], [1, 3], [2, 3]], "asc")


@pytest.mark.filterwarnings("ignore")
def test_hypernetx_hypergraphs_keep_their_properties():
    import hypernetx

    network = hypernetx.Hypergraph(
        {"mon": {"tea": {"cups": 2}, "jam": {}}, "tue": {"tea": {}}},
        node_properties={"tea": {"colour": "green"}},
        edge_properties={"mon": {"weight": 2.5}},
        name="trips",
    )
    hypergraph = as_hypergraph(network)
    check_storable(hypergraph)
    found = content(hypergraph)
    assert found["members"] == {"mon": ["jam", "tea"], "tue": ["tea"]}
    assert found["vertices"] == {"tea": {"attrs": {"colour": "green"}}, "jam": None}
    assert found["edges"] == {"mon": {"weight": 2.5}, "tue": None}
    assert found["memberships"] == {("mon", "tea"): [{"attrs": {"cups": 2}}]}


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("trips.txt", r"hyperfuse\.read"),
        (17, "from the type int"),
        ([{"a": "tea", "b": "jam", "c": "bun"}, {"a": "ale", "b": "jam", "c": "bun"}], "rows of a table"),
        ({7: {"a": "tea", "b": "jam"}, 8: {"b": "jam", "a": "ale"}}, "rows of a table"),
    ],
)
def test_other_things_are_refused(data, message):
    with pytest.raises(InputError, match=message):
        as_hypergraph(data)


def test_mappings_with_different_keys_are_hyperedges_of_those_keys():
    weighted = {"mon": {"tea": 0.5, "jam": 1}, "tue": {"tea": 2}}
    assert dict(as_hypergraph(weighted).edges()) == {"mon": ["tea", "jam"], "tue": ["tea"]}


def test_a_one_hot_dataframe_takes_its_ids_from_its_index():
    table = pd.crosstab(pd.Series([7, 7, 7, 8]), pd.Series(["tea", "tea", "jam", "tea"]))
    assert dict(read(table, edges_in="rows").edges()) == {7: ["jam", "tea", "tea"], 8: ["tea"]}
    assert dict(read(table.T > 0, edges_in="columns").edges()) == {"7": ["jam", "tea"], "8": ["tea"]}
    with pytest.raises(InputError, match="edges_in='rows'"):
        as_hypergraph(table > 0)
