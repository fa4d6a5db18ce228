import importlib
import sys
from contextlib import closing

import pytest
from py2neo.ogm import Repository

from hyperfuse import HyperfuseError
from hyperfuse.ogm import Frame, FrameEdge, Hyperedge, Hypergraph, Vertex

FAN = {"e1": ("u", "v", "w"), "e2": ("u", "w", "x"), "e3": ("u", "x", "y")}


@pytest.fixture
def repository(neo4j, store):
    store.load("fan", FAN)
    store.load("other", {"e1": ("u", "v", "v")})
    store.query("CREATE (:FrameEdge {hypergraph: 'fan', key: 'mine'})", write=True)
    repository = Repository(neo4j.uri, auth=(neo4j.username, neo4j.password))
    with closing(repository.graph.service.connector):
        yield repository


def ids(nodes):
    return sorted(node.id for node in nodes)


def test_frames_are_read_through_py2neo(repository):
    hypergraph = repository.get(Hypergraph, "fan")
    [frame] = hypergraph.frames
    assert (hypergraph.state, frame.state, frame.stable) == ("current", "current", False)
    assert (frame.edge_size, frame.vertex_count, frame.edge_count, frame.reduction) == (3, 5, 3, 1 / 3)
    assert (frame.class_count, frame.frame_edge_count, frame.signal_dimension) == (3, 1, 4)
    assert (frame.rank, hypergraph.rank) == (3, 3)
    assert sorted(ids(each.vertices) for each in frame.classes) == [["u"], ["v", "x"], ["w", "y"]]

    [edge] = FrameEdge.within(repository, "fan")
    assert (edge.weight, ids(edge.hyperedges)) == (3, list(FAN))
    assert sorted(each.size for each in edge.classes) == [1, 2, 2]
    assert list(Hyperedge.find(repository, "fan", "e2").maps_to) == [edge]

    [hub] = Vertex.find(repository, "fan", "u").classes
    assert (list(hub.in_frame), list(hub.frame_edges)) == ([Frame.find(repository, "fan", frame.key)], [edge])


def test_an_id_means_something_only_within_its_hypergraph(repository, store):
    assert ids(Vertex.find(repository, "fan", "u").hyperedges) == list(FAN)
    assert Vertex.find(repository, "other", "y") is None
    twice, edge = Vertex.find(repository, "other", "v"), Hyperedge.find(repository, "other", "e1")
    assert edge.members.get(twice, "count") == 2

    added = Hyperedge("other", "e2")
    for name in "uvw":
        added.members.add(Vertex("other", name))
    repository.save(added)
    store.recompute("other")
    assert [frame["classes"] for frame in store.show("other")["frames"]] == [[["u"], ["v", "w"]]]
    assert store.verify("fan").ok


def test_a_missing_py2neo_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "py2neo", None)
    monkeypatch.delitem(sys.modules, "hyperfuse.ogm")
    with pytest.raises(HyperfuseError, match=r"\[py2neo\]"):
        importlib.import_module("hyperfuse.ogm")
