"""The graph model: its kinds of node, and how a statement is fitted to one of them."""

from dataclasses import dataclass, replace

from hyperfuse.store.db.reports import Attachment
from hyperfuse_cypher import quoted, statement


@dataclass(frozen=True)
class Kind:
    """A kind of node, and the one type of derived relationship that it holds.

    A relationship is held by the end that has few of them, so that reading by page stays bounded.
    """

    label: str
    key: str
    link: str = ""
    target: "Kind | None" = None
    link_points_here: bool = False
    properties: tuple[str, ...] = ()  # what the service keeps right; only derived nodes have any
    attached: bool = False

    @property
    def counted(self) -> bool:
        """Whether its relationships have a `count`."""
        return self.link == "FRAME_MEMBER_OF"

    def link_pattern(self, reverse: bool = False) -> str:
        """From the holder to the target, or the reverse."""
        return f"<-[link:{self.link}]-" if self.link_points_here != reverse else f"-[link:{self.link}]->"

    def statement(self, name: str, **slots: str) -> str:
        names = {"Label": quoted(self.label), "key": quoted(self.key)}
        parts = "store/parts/attached" if self.attached else "store/parts/owned"
        fitted = {
            **names,
            "scope": "" if self.attached else "{hypergraph: $hypergraph}",
            "page": statement(f"{parts}_page", **names),
            "find": statement(f"{parts}_find", **names),
            "link": self.link_pattern(),
            "targetKey": self.target.key if self.target else "",
        }
        return statement(f"store/{name}", **(fitted | slots))


HYPERGRAPH = Kind("Hypergraph", "name")
FRAME = Kind(
    "Frame",
    "key",
    "HAS_FRAME",
    HYPERGRAPH,
    link_points_here=True,
    properties=(
        *("edgeSize", "vertexCount", "edgeCount", "classCount", "frameEdgeCount", "signalDimension"),
        *("reduction", "stable", "state", "error", "firstVertex", "fingerprint"),
    ),
)
FUSION_CLASS = Kind("FusionClass", "key", "IN_FRAME", FRAME, properties=("edgeSize", "size"))
FRAME_EDGE = Kind(
    "FrameEdge",
    "key",
    "FRAME_MEMBER_OF",
    FUSION_CLASS,
    link_points_here=True,
    properties=("edgeSize", "weight"),
)
VERTEX = Kind("Vertex", "id", "FUSED_INTO", FUSION_CLASS)
HYPEREDGE = Kind("Hyperedge", "id", "MAPS_TO", FRAME_EDGE)

DERIVED = (FRAME, FUSION_CLASS, FRAME_EDGE)
HOLDERS = (*DERIVED, VERTEX, HYPEREDGE)  # each after its target

RUN_LABEL = "FrameRun"
LEASE_LABEL = "HyperfuseLease"
DISCARDED_LABEL = "HyperfuseDiscarded"
STAGED_LABELS = {VERTEX: "HyperfuseStagedVertex", HYPEREDGE: "HyperfuseStagedEdge"}


@dataclass(frozen=True)
class GraphSource:
    """Where a hypergraph's own data is: in Vertex and Hyperedge nodes, or in a user's graph."""

    name: str
    attachment: Attachment | None = None

    @property
    def attached(self) -> bool:
        return self.attachment is not None

    def kind(self, kind: Kind) -> Kind:
        """The model's kind, or what stands for it in an attached graph."""
        if (given := self.attachment) and kind is VERTEX:
            return replace(kind, label=given.vertex_label, key=given.vertex_key, attached=True)
        if given and kind is HYPEREDGE:
            return replace(kind, label=given.edge_label, key=given.edge_key, attached=True)
        return kind

    def membership_statement(self, name: str) -> str:
        """A statement on hyperedges that also has the slots Vertex, vertexKey and membership."""
        vertex, given = self.kind(VERTEX), self.attachment
        return self.kind(HYPEREDGE).statement(
            name,
            Vertex=quoted(vertex.label),
            vertexKey=quoted(vertex.key),
            membership=f"-[m:{quoted(given.relationship)}]-" if given else "-[m:MEMBER_OF]->",
        )
