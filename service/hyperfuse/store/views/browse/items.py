"""What the paged reads return. These are also the HTTP API's JSON, so a key here is a promise."""

from typing import Generic, Literal, TypeVar

from pydantic import Field, StrictInt, StrictStr

from hyperfuse.store.db.reports import Result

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


class NamedVertex(Result):
    id: Id
    name: str | None = Field(description="Its `name` or `label` property.")


class ClassRef(Result):
    key: str
    frame: str
    edge_size: int
    size: int


class FusionClass(ClassRef):
    sample: list[NamedVertex] = Field(description="Its first few members.")


class Vertex(NamedVertex):
    classes: list[ClassRef] = Field(description="One for each layer in which it is framed.")


class Hyperedge(Result):
    id: Id
    members: list[Id] = Field(description="Each as often as its multiplicity.")
    frame_edge: str | None


class FrameEdge(Result):
    key: str
    weight: int
    classes: list[str] = Field(description="Keys, each as often as its multiplicity.")


class ComponentVertex(NamedVertex):
    class_key: str | None = Field(description="Null if it joined a hyperedge after the last recompute.")


class FramePart(FrameInfo):
    """A frame with its heaviest edges, and some of the hyperedges that map to those."""

    classes: list[FusionClass]
    frame_edges: list[FrameEdge]
    vertices: list[ComponentVertex]
    edges: list[Hyperedge]
    cypher: str


class ClassSize(Result):
    size: int
    count: int


class ClassSizes(Result):
    items: list[ClassSize]
    cypher: str
