"""What the paged reads return. These are also the HTTP API's JSON, so no key may go."""

from typing import Any, Generic, Literal, Self, TypeVar

from pydantic import Field, StrictInt, StrictStr, computed_field, model_validator

from hyperfuse.store.db.reports import Result
from hyperfuse_core.findings import distinct_edges

Id = StrictStr | StrictInt
Item = TypeVar("Item", bound=Result)


class Page(Result, Generic[Item]):
    items: list[Item]
    total: int = Field(description="How many items there are on all pages.")
    offset: int
    limit: int


class Found(Page[Item], Generic[Item]):
    cypher: str = Field(description="The statement that read the items, with its values written in.")


class FrameInfo(Result):
    """A component that was too large to frame is `failed`, and has an `error` in place of its results."""

    key: str
    state: Literal["current", "failed"]
    error: str | None = None
    edge_size: int
    vertex_count: int
    edge_count: int
    class_count: int | None = None
    frame_edge_count: int | None = None
    signal_dimension: int | None = None
    reduction: float | None = None
    stable: bool | None = None
    rank: int | None = None

    @computed_field(description="Its hyperedges, without repeats.")  # type: ignore[prop-decorator]
    @property
    def distinct_edge_count(self) -> int:
        return distinct_edges(self.frame_edge_count or 0, self.reduction or 0)

    @model_validator(mode="after")
    def _rank_in_format_1(self) -> Self:
        if self.rank is None and self.signal_dimension is not None:
            self.rank = self.vertex_count - self.signal_dimension + self.edge_size - 1
        return self


class NamedNode(Result):
    """A vertex or a hyperedge."""

    id: Id
    name: str | None = Field(
        description="Its `nameProperty`, or else its `name`, `label` or `title` property."
    )


class ClassRef(Result):
    key: str
    frame: str
    edge_size: int
    size: int


class FusionClass(ClassRef):
    sample: list[NamedNode] = Field(description="Its first few members.")


class Vertex(NamedNode):
    classes: list[ClassRef] = Field(description="One for each layer in which it is framed.")


class Hyperedge(NamedNode):
    members: list[Id] = Field(description="Each as often as its multiplicity.")
    frame_edge: str | None


class FrameEdge(Result):
    key: str
    edge_size: int
    weight: int
    classes: list[str] = Field(description="Keys, each as often as its multiplicity.")


class ComponentVertex(NamedNode):
    class_key: str | None = Field(description="Null if it joined a hyperedge after the last recompute.")


class FramePart(FrameInfo):
    """A frame with its heaviest edges, and some of the hyperedges that map to those."""

    classes: list[FusionClass]
    frame_edges: list[FrameEdge]
    vertices: list[ComponentVertex]
    edges: list[Hyperedge]
    cypher: str = Field(description="The statement that read `frameEdges`.")
    edges_cypher: str


class ClassSize(Result):
    size: int
    count: int


class ClassSizes(Result):
    items: list[ClassSize]
    cypher: str


class Neighbour(NamedNode):
    shared: int = Field(description="How many hyperedges two vertices share, or vertices two hyperedges.")


class VertexDetail(NamedNode):
    attributes: dict[str, Any]
    classes: list[FusionClass] = Field(description="One for each layer in which it is framed.")
    edge_count: int
    edges: list[Hyperedge] = Field(description="The first few.")
    names: list[NamedNode] = Field(description="The members of those hyperedges that have a name.")
    neighbours: list[Neighbour] = Field(description="The vertices that share the most hyperedges with it.")
    cypher: str = Field(description="The statement that read `neighbours`.")
    classes_cypher: str


class HyperedgeDetail(Hyperedge):
    attributes: dict[str, Any]
    vertices: list[Vertex] = Field(description="Each with its class in this hyperedge's layer.")
    weight: int | None = Field(description="How many hyperedges map to its frame edge.")
    neighbours: list[Neighbour] = Field(description="The hyperedges that share the most vertices with it.")
    cypher: str = Field(description="The statement that read `neighbours`.")
    vertices_cypher: str


class ReachedVertex(Vertex):
    degree: int = Field(description="How many hyperedges it is in; at the edge size, if there is one.")


class Neighbourhood(Result):
    """Hyperedges around a start, with their vertices and their frame edges."""

    vertices: list[ReachedVertex] = Field(description="Each with its classes in the layers of `edges`.")
    edges: list[Hyperedge]
    frame_edges: list[FrameEdge]
    more: bool = Field(description="Whether the start is in more hyperedges than these and those skipped.")
    cypher: str
