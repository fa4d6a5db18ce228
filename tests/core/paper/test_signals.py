import json
from fractions import Fraction
from itertools import permutations

import flint
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hyperfuse
from hyperfuse import Hypergraph, InputError, TooLargeError, signals
from hyperfuse_core.kernel.modular import Field
from tests.oracle import level_sets, literal_signals, uniform_edges
from tests.shared import shared

FAN = [("u", "v", "w"), ("u", "w", "x"), ("u", "x", "y")]


@st.composite
def edges_and_maps(draw):
    """A hypergraph, connected or not, and combinations of some rows: so every rank, and zero columns."""
    edges = draw(uniform_edges(vertices=7, most=6))
    size = len(edges[0])
    entries = st.sampled_from([1, -1, 2, Fraction(1, 2), -3, 0])
    rows = draw(st.lists(st.lists(entries, min_size=size, max_size=size), min_size=1, max_size=size))
    multiples = [[factor * entry for entry in rows[0]] for factor in draw(st.lists(entries, max_size=1))]
    return edges, multiples + rows


def literally_a_signal(edges, matrix, function):
    zero = [0] * len(matrix[0])
    return not any(
        sum(row[at] * function.get(vertex, zero)[at] for at, vertex in enumerate(ordering))
        for edge in edges
        for ordering in permutations(edge)
        for row in matrix
    )


def assert_matches_the_definition(edges, matrix):
    space, literal = signals(edges, matrix, min_size=2), literal_signals(edges, matrix)
    vertices, zero = sorted({vertex for edge in edges for vertex in edge}), (0,) * len(edges[0])
    assert space.dimension == len(literal) == len(space.basis)
    for signal in [*space.basis, *space.constants, space.generating_signal]:
        assert literally_a_signal(edges, matrix, signal)
    flat = [[number for vertex in vertices for number in each.get(vertex, zero)] for each in space.basis]
    assert flint.fmpz_mat(flat).rank() == len(literal)
    assert space.classes == level_sets(vertices, literal) == level_sets(vertices, [space.generating_signal])
    assert space.frame.vertex_count == len(space.classes)
    assert all(map(space.is_signal, literal))


@settings(max_examples=60)
@given(edges_and_maps())
def test_any_map_matches_the_literal_definition(case):
    assert_matches_the_definition(*case)


@pytest.mark.parametrize("size", [2, 3, 4])
def test_every_rank_with_and_without_a_zero_column(size):
    rng = np.random.default_rng(size)
    for rank in range(size + 1):
        for last in (1, 0):
            matrix = np.vander(np.arange(1, size + 1), rank).T * ([1] * (size - 1) + [last])
            edges = [*rng.integers(5, size=(3, size)).tolist(), [7] * (size - 1) + [8]]
            assert_matches_the_definition(edges, matrix.tolist() or [[0] * size])


@settings(max_examples=50)
@given(edges_and_maps(), st.randoms())
def test_a_changed_signal_is_judged_as_the_definition_does(case, rng):
    edges, matrix = case
    space = signals(edges, matrix, min_size=2)
    function = dict(space.generating_signal)
    change = [rng.choice([0, 1, -1, Fraction(1, 3)]) for _ in edges[0]]
    for vertex in rng.sample(sorted(function), rng.randint(1, len(function))):
        function[vertex] = [old + new for old, new in zip(function[vertex], change, strict=True)]
    assert space.is_signal(function) == literally_a_signal(edges, matrix, function)


def test_a_basis_through_a_dense_tail():
    hypergraph = hyperfuse.read(shared("data/meshes/spot_quadrangulated.obj"))
    space = signals(hypergraph)
    assert len(space.basis) == space.dimension == 112
    assert space.is_signal(space.basis[-1]) and space.is_signal(space.generating_signal)
    basis = [dict.fromkeys(hypergraph.vertex_ids) | signal for signal in space.basis]
    assert level_sets(hypergraph.vertex_ids, basis) == hyperfuse.frames(hypergraph)[0].classes


@pytest.mark.parametrize(("name", "dimension"), [("doubling", 3), ("twin-doubling", 153), ("torsion-61", 2)])
def test_huge_numbers_stay_exact(name, dimension):
    space = signals(hyperfuse.read(shared(f"cases/{name}.txt")))
    assert len(space.basis) == dimension and space.is_signal(space.generating_signal)
    assert len(set(space.generating_signal.values())) == len(space.classes)


def test_edges_of_size_fifty():
    edges = [range(50), range(1, 51), range(40, 90)]
    space = signals(edges, [list(range(1, 51))])
    assert len(space.basis) == space.dimension == 90 - 3 + 49
    assert [0, 50] in space.classes
    assert signals(edges).is_signal(space.embed(space.generating_signal))
    assert signals(edges, "C").basis == [dict.fromkeys(range(90), (1,) * 50)]


def test_a_vertex_in_no_edge_is_free():
    space = signals(Hypergraph.from_edges(FAN, vertices=["alone"]), "C")
    assert (space.dimension, len(space.basis)) == (4, 4)
    assert space.classes == [["alone"], ["u", "v", "w", "x", "y"]]
    assert space.is_signal({"alone": (1, 2, 3)})
    assert len(set(space.generating_signal.values())) == 2


def test_at_edge_size_two_the_centroid_has_rank_one():
    space = signals([(1, 2), (2, 3)], "C", edge_size=2)
    assert (space.dimension, space.classes) == (2, [[1, 3], [2]])


def test_mixed_sizes_need_a_choice():
    mixed = [*FAN, ("u", "v", "a", "b")]
    with pytest.raises(InputError, match=r"edge_size among 3, 4"):
        signals(mixed)
    with pytest.raises(InputError, match="no layer of edge size 5"):
        signals(mixed, edge_size=5)
    with pytest.raises(InputError, match="no hyperedge of size 3 or more"):
        signals([("a", "b")])
    assert signals(mixed, edge_size=3).to_dict() == signals(FAN).to_dict()


@pytest.mark.parametrize(
    "map_",
    ["1,-2,1;0,1/2,1", " 1 -2 1 ; 0 .5 1;", [[1, -2, 1], [0, 0.5, "1"]], np.array([[1, -2, 1], [0, 0.5, 1]])],
)
def test_ways_to_write_a_matrix(map_):
    assert signals(FAN, map_).to_dict()["map"] == [["1", "-2", "1"], ["0", "1/2", "1"]]


@pytest.mark.parametrize(
    ("map_", "message"),
    [
        ("1,1", "needs 3 columns, as the hyperedges have size 3, but its row 1 has 2"),
        ("1,1,1;1,2,3,4", "row 2 has 4"),
        ("1,x,1", "Row 1, column 2 of the map is 'x'"),
        ("1,1,1/0", "Row 1, column 3"),
        ("1,1,1e999999999", "Row 1, column 3"),
        ([[1, 1, float("nan")]], "Row 1, column 3"),
        *((bad, "must be U, C, or a matrix") for bad in ("V", "", [], [1, 1, 1], None)),
    ],
)
def test_a_bad_map_is_named(map_, message):
    with pytest.raises(InputError, match=message):
        signals(FAN, map_)


def test_bad_functions_are_named():
    with pytest.raises(InputError, match="'u' needs 3 numbers"):
        signals(FAN).is_signal({"u": 1})
    with pytest.raises(InputError, match="no vertex 'q'"):
        signals(FAN).is_signal({"q": (0, 0, 0)})
    with pytest.raises(InputError, match="not a C-signal"):
        signals(FAN, "C").embed({"u": (1, 1, 1)})
    with pytest.raises(InputError, match="Column 2 of the map is zero"):
        signals(FAN, "1,0,1").embed({})


def test_a_vertex_given_twice_is_refused():
    with pytest.raises(InputError, match="gives the vertex 1 twice"):
        signals([(1, 2, 3)]).is_signal({1: (5, 0, 0), "1": (0, 0, 0)})


def test_a_prime_that_loses_rank_adds_nothing_to_the_basis(monkeypatch):
    edges = [("zero",) * 3, ("d18", "x0", "zero")]  # (2^19 − 1) × (x0 − zero) = 0
    for at in range(18):
        edges += [(f"x{at}", f"x{at}", f"d{at}"), (f"d{at}", f"x{at + 1}", "zero")]
    space, fields = signals([*edges, ("x18", "x18", "d18")]), [Field.of(8191), Field.of(2**19 - 1)]
    assert space.dimension == 2
    monkeypatch.setattr(Field, "random", lambda bits, rng: fields.pop())
    assert len(space.basis) == 2 and not fields


def test_json_and_text():
    space = signals([(1, "1", "a")])
    report = json.loads(json.dumps(space.to_dict()))
    assert (report["dimension"], report["constantDimension"], len(report["basis"])) == (4, 2, 4)
    assert [entry["vertex"] for entry in report["generatingSignal"]] == [1, "1", "a"]
    assert report["basis"][0][0] == {"vertex": 1, "values": ["1", "-1", "0"]}
    assert "dimension 4" in str(space)


def test_too_large_a_basis_is_refused_and_the_dimension_is_not(monkeypatch):
    space = signals([(at, at, at + 1) for at in range(100)])
    monkeypatch.setattr("hyperfuse_core.proofs.exact.MOST_BITS", 500)
    with pytest.raises(TooLargeError, match="500 bits"):
        _ = space.basis
    assert space.dimension == 3
    monkeypatch.undo()
    wide = signals([range(400)])
    assert (wide.to_dict()["dimension"], wide.to_dict()["basis"]) == (798, None)
    assert "too large to write out" in wide.to_dict()["error"]
