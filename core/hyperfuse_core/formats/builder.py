"""A hypergraph put together from what a reader has found, and taken apart into memberships again."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from hyperfuse_core import limits
from hyperfuse_core.arrays import IntArray, numbering, offsets_of
from hyperfuse_core.errors import InputError
from hyperfuse_core.hypergraph import Annotations, Hypergraph, Reading, Record
from hyperfuse_core.ids import Id

Incidence = tuple[IntArray, IntArray]  # the offsets and the members of a `Hypergraph`
Records = dict[int, Record]


def assembled(
    description: str,
    vertex_ids: Sequence[Id],
    incidence: Incidence,
    *,
    edge_ids: Sequence[Id] | None = None,
    place: Callable[[int], str] | None = None,
    check_limits: bool = True,
    **annotations: Any,
) -> Hypergraph:
    """Return a hypergraph that was read. Without `edge_ids`, the hyperedges count from 0.

    `place` says where the hyperedge at an index was read, for refusing what is past a limit.
    """
    hypergraph = Hypergraph(
        vertex_ids=vertex_ids,
        edge_ids=range(len(incidence[0]) - 1) if edge_ids is None else edge_ids,
        offsets=incidence[0],
        members=incidence[1],
        automatic_edge_ids=edge_ids is None,
        annotations=Annotations(**annotations),
        reading=Reading(description),
    )
    if check_limits:
        limits.check_storable(hypergraph, place)
    return hypergraph


def grouped(
    edges: IntArray, vertices: IntArray, edge_count: int, multiplicities: IntArray | None = None
) -> Incidence:
    """Return the offsets and members of a hypergraph, from the edge and vertex of each membership."""
    if multiplicities is not None:
        limits.check_membership_count(int(multiplicities.sum()))
        edges, vertices = np.repeat(edges, multiplicities), np.repeat(vertices, multiplicities)
    members = vertices[np.argsort(edges, kind="stable")].astype(np.int32, copy=False)
    return offsets_of(np.bincount(edges, minlength=edge_count)), members


def memberships(hypergraph: Hypergraph) -> Iterator[tuple[int, int, int]]:
    """Yield the edge, vertex and multiplicity of each membership, in the order of the hypergraph."""
    edges = np.repeat(np.arange(hypergraph.edge_count), np.diff(hypergraph.offsets))
    keys = edges * hypergraph.vertex_count + hypergraph.members
    _, firsts, counts = np.unique(keys, return_index=True, return_counts=True)
    order = np.argsort(firsts)
    columns: Sequence[IntArray] = edges[firsts[order]], hypergraph.members[firsts[order]], counts[order]
    return zip(*(column.tolist() for column in columns), strict=True)


def numbered_ids(count: int, in_use: int, line: int, noun: str = "vertices", base: int = 1) -> list[str]:
    """Return the ids of `count` things that a header declares, in a file that has at most `in_use`."""
    if count > in_use + limits.MAX_UNLISTED_VERTICES:
        raise InputError(
            f"Line {line} declares {count:,} {noun}. The limit on those that no other line mentions is"
            f" {limits.MAX_UNLISTED_VERTICES:,}."
        )
    return list(map(str, range(base, base + count)))


def attributes(attrs: dict[str, Any]) -> Record:
    """Return the record that holds these attributes, if there are any."""
    return Record(attrs=attrs) if attrs else Record()


class Builder:
    """Collects vertices, hyperedges and memberships in any order. Whatever is added twice is there once."""

    def __init__(self) -> None:
        self.conflict: str | None = None  # the first thing that was described twice, in two ways
        self._vertices, self._edges = numbering(), numbering()
        self._vertex_records, self._edge_records = Records(), Records()
        self._multiplicities: dict[tuple[int, int], int] = {}
        self._membership_records: dict[tuple[int, int], dict[str, Record]] = {}

    def add_vertex(self, vertex: Id, record: Record) -> None:
        """Add a vertex, or more of what is known of it."""
        self._merge_record(self._vertex_records, self._vertices[vertex], record, f"The vertex {vertex!r}")

    def add_edge(self, edge: Id, record: Record) -> None:
        """Add a hyperedge, or more of what is known of it."""
        self._merge_record(self._edge_records, self._edges[edge], record, f"The hyperedge {edge!r}")

    def add_membership(self, edge: Id, vertex: Id, record: Record, multiplicity: int | None = None) -> None:
        """Add a membership, and its hyperedge and vertex if they are new."""
        key = self._edges[edge], self._vertices[vertex]
        known = self._multiplicities.setdefault(key, 1)
        if multiplicity is not None:
            if known not in (1, multiplicity):
                self.conflict = self.conflict or f"The multiplicity of {vertex!r} in {edge!r}"
            self._multiplicities[key] = multiplicity
        if record:
            self._membership_records.setdefault(key, {})[repr(record)] = record

    def build(self, description: str, metadata: Mapping[str, Any], **more: Any) -> Hypergraph:
        """Return the hypergraph. `more` are arguments of `assembled`."""
        pairs = np.array(list(self._multiplicities), np.int32).reshape(-1, 2)
        counts = np.array(list(self._multiplicities.values()), np.int64)
        return assembled(
            description,
            list(self._vertices),
            grouped(pairs[:, 0], pairs[:, 1], len(self._edges), counts),
            vertices=self._vertex_records,
            edges=self._edge_records,
            memberships={key: list(each.values()) for key, each in self._membership_records.items()},
            metadata=metadata,
            **{"edge_ids": list(self._edges), **more},
        )

    def _merge_record(self, records: Records, at: int, record: Record, owner: str) -> None:
        """Keep a record, or lay it over an earlier one."""
        if not record or (known := records.setdefault(at, record)) is record:
            return
        weights = {each["weight"] for each in (known, record) if "weight" in each}
        old, new = known.get("attrs", {}), record.get("attrs", {})
        if len(weights) > 1 or any(old.get(key, value) != value for key, value in new.items()):
            self.conflict = self.conflict or owner
        records[at] = {**known, **record, **attributes(old | new)}
