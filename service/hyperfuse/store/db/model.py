"""The graph model: its kinds of node, which of them hyperfuse made, and the slots that statements use."""

import re
import secrets
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import lru_cache

from hyperfuse.store.db.reports import Attachment
from hyperfuse_core.ids import Id
from hyperfuse_cypher import Slot, quoted, statement

_KEY = "-[0-9a-f]{16}"
_UUID = "[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}"
# How Neo4j's text for a list, a boolean, a point, a duration, a float, a date or a time begins.
_CONVERTED_KEY = re.compile(r"\[|true$|false$|point\(|P[-T0-9]|NaN$|-?Infinity$|[-+]?[0-9]+[-.:]")


@dataclass(frozen=True)
class Kind:
    """A kind of node, and the one type of derived relationship that it holds.

    A relationship is held by the end that has few of them, so that reading by page stays bounded.
    """

    labels: tuple[str, ...]
    key: str | None  # None where a user's node is its own identity
    prefix: str = ""  # of the keys that hyperfuse generates, which mark the nodes that it made
    link: str = ""
    target: "Kind | None" = None
    link_points_here: bool = False
    properties: tuple[str, ...] = ()  # what the service keeps right; only derived nodes have any
    source: "GraphSource | None" = None  # set where the hypergraph departs from the plain model

    @property
    def label(self) -> str:
        """The labels as a message shows them."""
        return "|".join(self.labels)

    @property
    def attached(self) -> bool:
        return self.source is not None and self.source.attached

    @property
    def counted(self) -> bool:
        """Whether its relationships have a `count`."""
        return self.link == "FRAME_MEMBER_OF"

    def made(self, node: str) -> str:
        """Return the Cypher condition that hyperfuse made this node, which has this kind's label."""
        if self is not HYPERGRAPH:
            counters = f"{node}.framesUnchanged IS NOT NULL AND {node}.computeMillis IS NOT NULL"
            keyless = f"{node}.key IS NULL AND {counters}" if self is RUN else "false"  # as in format 1
            return f"coalesce({node}.key =~ '{self.prefix}{_KEY}', {keyless})"
        return (
            f"(coalesce({node}.revision =~ '{_UUID}' AND {node}.hypergraph = {node}.name"
            f" AND {node}.formatVersion IS NOT NULL, false)"
            f" OR EXISTS {{ ({node})-[:HAS_FRAME]->(madeFrame:Frame) WHERE {FRAME.made('madeFrame')} }})"
        )

    def holds(self, node: str) -> str:
        """Return the Cypher condition that a node is of this kind, in the hypergraph `$hypergraph`."""
        conditions = [f"{node}:{_either(self.labels)}"]
        if self is HYPERGRAPH:
            conditions += [f"{node}.name = $hypergraph", self.made(node)]
        elif not self.attached:
            conditions += [f"{node}.hypergraph = $hypergraph", *([self.made(node)] if self.prefix else [])]
        else:
            assert self.source is not None
            for ours in MADE:
                if ours.label in self.labels:
                    conditions.append(f"NOT ({node}:{ours.label} AND {ours.made(node)})")
            for ours in VERTEX, HYPEREDGE:
                if ours.label in self.labels and not self.source.includes_loaded:
                    loaded = f"coalesce({node}.hypergraph, false) IS :: STRING"
                    conditions.append(f"NOT ({node}:{ours.label} AND {loaded})")
        return f"({' AND '.join(conditions)})"

    def id_of(self, node: str) -> str:
        """Return the Cypher expression for a node's id. A user's key of any other type becomes text."""
        if self.key is None:
            return f"elementId({node})"
        key = f"{node}.{quoted(self.key)}"
        if not self.attached:
            return key
        items = f"reduce(keyText = '', keyItem IN {key} | keyText + ', ' + toString(keyItem))"
        return (
            f"CASE WHEN {key} IS :: STRING | INTEGER THEN {key}"
            f" ELSE coalesce(toStringOrNull({key}), '[' + substring({items}, 2) + ']') END"
        )

    def name_of(self, node: str) -> str:
        """Return the Cypher expression for what to show beside a node's id, or null."""
        if self.source and self.source.name_property and self.link == VERTEX.link:
            return f"toStringOrNull({node}.{quoted(self.source.name_property)})"
        return f"toStringOrNull(coalesce({node}.name, {node}.label, {node}.title))"

    def match_ids(self, node: str, ids: Iterable[Id]) -> str:
        """Return a Cypher clause that binds `node` to the nodes whose id is in `$ids`, which are `ids`."""
        if not self.attached:
            return (
                f"UNWIND $ids AS wanted MATCH ({node}:{self.label} {{hypergraph: $hypergraph, id: wanted}})"
                f" USING INDEX SEEK {node}:{self.label}(hypergraph, id)"
            )
        if self.key is None:
            return (
                f"UNWIND $ids AS wanted MATCH ({node}) WHERE elementId({node}) = wanted"
                f" AND coalesce({self.holds(node)}, false)"
            )
        # The first condition can use the user's index, but it would take the key 1.0 for the id 1.
        plain = not any(isinstance(id_, str) and _CONVERTED_KEY.match(id_) for id_ in ids)
        indexed = f"{node}.{quoted(self.key)} IN $ids AND " if plain else ""
        return f"MATCH ({node}) WHERE {self.holds(node)} AND {indexed}{self.id_of(node)} IN $ids"

    def link_pattern(self, reverse: bool = False) -> str:
        """Return the relationship pattern from the holder to the target, or the reverse."""
        return f"<-[link:{self.link}]-" if self.link_points_here != reverse else f"-[link:{self.link}]->"

    def statement(self, name: str, **slots: Slot) -> str:
        """Return the statement store/`name`, fitted to this kind."""
        return statement(f"store/{name}", **(_kind_slots(self) | slots))


HYPERGRAPH = Kind(("Hypergraph",), "name")
RUN = Kind(("FrameRun",), "key", "r")
CHANGE = Kind(("FrameChange",), "key", "x")
FRAME = Kind(
    ("Frame",),
    "key",
    "f",
    "HAS_FRAME",
    HYPERGRAPH,
    link_points_here=True,
    properties=(
        *("edgeSize", "vertexCount", "edgeCount", "classCount", "frameEdgeCount", "signalDimension"),
        *("rank", "reduction", "stable", "state", "error", "firstVertex", "fingerprint"),
    ),
)
FUSION_CLASS = Kind(
    ("FusionClass",), "key", "c", "IN_FRAME", FRAME, properties=("edgeSize", "size", "fingerprint")
)
FRAME_EDGE = Kind(
    ("FrameEdge",),
    "key",
    "e",
    "FRAME_MEMBER_OF",
    FUSION_CLASS,
    link_points_here=True,
    properties=("edgeSize", "weight"),
)
VERTEX = Kind(("Vertex",), "id", link="FUSED_INTO", target=FUSION_CLASS)
HYPEREDGE = Kind(("Hyperedge",), "id", link="MAPS_TO", target=FRAME_EDGE)

DERIVED = (FRAME, FUSION_CLASS, FRAME_EDGE)
HOLDERS = (*DERIVED, VERTEX, HYPEREDGE)  # each after its target
HISTORY = (RUN, CHANGE)
MADE = (HYPERGRAPH, *HISTORY, *DERIVED)  # the kinds whose labels a user's own nodes may have too

LEASE_LABEL = "HyperfuseLease"
DISCARDED_LABEL = "HyperfuseDiscarded"
STAGED_LABELS = {VERTEX: "HyperfuseStagedVertex", HYPEREDGE: "HyperfuseStagedEdge"}


def new_key(kind: Kind) -> str:
    """Return the key for a new node. It is random, so that it never comes back to mean something else."""
    return f"{kind.prefix}-{secrets.token_hex(8)}"


@dataclass(frozen=True)
class GraphSource:
    """Where a hypergraph's own data is: in Vertex and Hyperedge nodes, or in a user's graph."""

    name: str
    attachment: Attachment | None = field(default=None, hash=False)
    name_property: str | None = None
    # An attachment made in format 1 also takes in the Vertex and Hyperedge nodes of stored hypergraphs.
    includes_loaded: bool = False

    @property
    def attached(self) -> bool:
        return self.attachment is not None

    @property
    def types(self) -> tuple[str, ...]:
        """The types of relationship that are memberships."""
        return listed(self.attachment.relationship) if self.attachment else ("MEMBER_OF",)

    @property
    def direction(self) -> str:
        return self.attachment.direction if self.attachment else "vertex-to-edge"

    @property
    def distinct(self) -> bool:
        """Whether parallel relationships are one membership."""
        return self.attachment is not None and self.attachment.distinct

    def membership(self, variable: str = "") -> str:
        """Return the relationship pattern from a vertex to a hyperedge that it is in."""
        link = f"-[{variable}:{_either(self.types)}]-"
        return {"vertex-to-edge": f"{link}>", "edge-to-vertex": f"<{link}"}.get(self.direction, link)

    def kind(self, kind: Kind) -> Kind:
        """Return the model's kind, or what stands for it in this hypergraph."""
        if (given := self.attachment) and kind is VERTEX:
            return replace(kind, labels=listed(given.vertex_label), key=given.vertex_key, source=self)
        if given and kind is HYPEREDGE:
            return replace(kind, labels=listed(given.edge_label), key=given.edge_key, source=self)
        return replace(kind, source=self) if kind is VERTEX and self.name_property else kind

    @property
    def slots(self) -> dict[str, Slot]:
        """The slots that say what this hypergraph's nodes are, and which derived nodes hyperfuse made."""
        return _source_slots(self)

    def statement(self, name: str, **slots: Slot) -> str:
        """Return the statement store/`name`, fitted to this hypergraph's hyperedges and their members."""
        return self.kind(HYPEREDGE).statement(name, **(self.slots | slots))


def listed(names: str | Iterable[str]) -> tuple[str, ...]:
    """Return one name, or several, as a tuple with no repeats."""
    return (names,) if isinstance(names, str) else tuple(dict.fromkeys(names))


def _either(names: Iterable[str]) -> str:
    return "|".join(map(quoted, names))


@lru_cache(maxsize=256)
def _source_slots(source: GraphSource) -> dict[str, Slot]:
    vertex, edge = source.kind(VERTEX), source.kind(HYPEREDGE)
    return {
        **{"Vertex": _either(vertex.labels), "isVertex": vertex.holds},
        **{"vertexId": vertex.id_of, "vertexName": vertex.name_of},
        **{"Hyperedge": _either(edge.labels), "isHyperedge": edge.holds},
        **{"edgeId": edge.id_of, "edgeName": edge.name_of},
        "membership": source.membership("m"),
        "count": lambda link: "1" if source.attached else f"coalesce({link}.count, 1)",
        **{f"our{kind.label}": kind.made for kind in MADE},
    }


@lru_cache(maxsize=256)
def _kind_slots(kind: Kind) -> dict[str, Slot]:
    source = kind.source or GraphSource("")
    own: dict[str, Slot] = {
        "memberships": f"(n){source.membership()}()"
        if kind.link == VERTEX.link
        else f"(){source.membership()}(n)",
        **{"Label": _either(kind.labels), "is": kind.holds, "id": kind.id_of, "name": kind.name_of},
        "key": quoted(kind.key or "id"),
        "link": kind.link_pattern(),
        "targetKey": (kind.target and kind.target.key) or "",
    }
    slots = _source_slots(source) | own
    page, find = ("given_page", "attached_find") if kind.attached else ("owned_page", "owned_find")
    return slots | {
        "page": statement(f"store/parts/{page}", **slots),
        "find": statement(f"store/parts/{find}", **slots),
    }
