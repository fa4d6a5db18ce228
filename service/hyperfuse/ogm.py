"""py2neo models of the graph model, for code that already uses that client. Needs the py2neo extra.

An id or key is unique only within its hypergraph, so a node is known by the pair, and `find` takes both.
py2neo's `Repository.get` cannot look up a pair.
"""

from typing import Any, Self

from hyperfuse.store.db.model import DERIVED
from hyperfuse_core.errors import require

require("py2neo", "py2neo")

from py2neo.ogm import Model, Property, RelatedFrom, RelatedTo, Repository  # noqa: E402


class Hypergraph(Model):  # type: ignore[misc]
    """A hypergraph's own node."""

    __primarykey__ = "name"

    name = Property()
    state = Property()
    error = Property()
    computed_at = Property("computedAt")
    sizes = Property()
    rank = Property()

    frames = RelatedTo("Frame", "HAS_FRAME")


class _InHypergraph(Model):  # type: ignore[misc]
    __primarykey__ = ("hypergraph", "key")

    hypergraph = Property()

    @classmethod
    def within(cls, repository: Repository, hypergraph: str) -> Any:
        """Return the nodes of one hypergraph, as a `ModelMatch` that can be narrowed, ordered and counted."""
        # py2neo numbers its parameters anew in each `where`, so the next one would overwrite a keyword here.
        made = [kind.made("_") for kind in DERIVED if kind.label == cls.__primarylabel__]
        condition = " AND ".join(["_.hypergraph = $hypergraph", *made])
        return cls.match(repository).where((condition, {"hypergraph": hypergraph}))

    @classmethod
    def find(cls, repository: Repository, hypergraph: str, id_or_key: str | int) -> Self | None:
        """Return the node with this id or key, or None."""
        found: Self | None = (
            cls.within(repository, hypergraph).where(**{cls.__primarykey__[1]: id_or_key}).first()
        )
        return found


class Vertex(_InHypergraph):
    """A vertex of a loaded hypergraph."""

    __primarykey__ = ("hypergraph", "id")

    id = Property()

    hyperedges = RelatedTo("Hyperedge", "MEMBER_OF")
    classes = RelatedTo("FusionClass", "FUSED_INTO")  # one for each layer


class Hyperedge(_InHypergraph):
    """A hyperedge of a loaded hypergraph."""

    __primarykey__ = ("hypergraph", "id")

    id = Property()

    members = RelatedFrom("Vertex", "MEMBER_OF")
    maps_to = RelatedTo("FrameEdge", "MAPS_TO")


class Frame(_InHypergraph):
    """The frame of one component. Its classes and edges are whole only while its `state` is `current`."""

    key = Property()
    state = Property()
    error = Property()
    edge_size = Property("edgeSize")
    vertex_count = Property("vertexCount")
    edge_count = Property("edgeCount")
    class_count = Property("classCount")
    frame_edge_count = Property("frameEdgeCount")
    signal_dimension = Property("signalDimension")
    rank = Property()
    reduction = Property()
    stable = Property()

    classes = RelatedFrom("FusionClass", "IN_FRAME")


class FusionClass(_InHypergraph):
    """Vertices that fuse: one vertex of a frame."""

    key = Property()
    edge_size = Property("edgeSize")
    size = Property()

    in_frame = RelatedTo("Frame", "IN_FRAME")
    vertices = RelatedFrom("Vertex", "FUSED_INTO")
    frame_edges = RelatedTo("FrameEdge", "FRAME_MEMBER_OF")


class FrameEdge(_InHypergraph):
    """A hyperedge of a frame. `weight` is the number of hyperedges that map to it."""

    key = Property()
    edge_size = Property("edgeSize")
    weight = Property()

    classes = RelatedFrom("FusionClass", "FRAME_MEMBER_OF")
    hyperedges = RelatedFrom("Hyperedge", "MAPS_TO")
