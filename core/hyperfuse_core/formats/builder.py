"""A hypergraph put together from memberships in any order, and taken apart into them again."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from hyperfuse_core.arrays import IntArray, offsets_of
from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.formats.text.tokens import numbering
from hyperfuse_core.hypergraph import Annotations, Hypergraph, Reading, Record
from hyperfuse_core.ids import Id
from hyperfuse_core.limits import check_membership_count, check_storable


class Builder:
    """Collects vertices, hyperedges and memberships. Whatever is added twice is there once."""

    def __init__(self) -> None:
        self.conflict: str | None = None  # the first thing that was described twice, in two ways
        self._vertices, self._edges = numbering(), numbering()
        self._vertex_records: dict[int, Record] = {}
        self._edge_records: dict[int, Record] = {}
        self._multiplicities: dict[tuple[int, int], int] = {}
        self._membership_records: dict[tuple[int, int], dict[str, Record]] = {}

    def add_vertex(self, vertex: Id, record: Record) -> None:
        """Add a vertex, or more of what is known of it."""
        self._describe(self._vertex_records, self._vertices[vertex], record, f"The vertex {vertex!r}")

    def add_edge(self, edge: Id, record: Record) -> None:
        """Add a hyperedge, or more of what is known of it."""
        self._describe(self._edge_records, self._edges[edge], record, f"The hyperedge {edge!r}")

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

    def build(
        self,
        description: str,
        metadata: Mapping[str, Any],
        network_type: str | None = None,
        automatic: bool = False,
    ) -> Hypergraph:
        """Return the hypergraph. `automatic` says that the hyperedges' ids only count them, from 0."""
        pairs = np.array(list(self._multiplicities), np.int32).reshape(-1, 2)
        counts = np.array(list(self._multiplicities.values()), np.int64)
        offsets, members = grouped(pairs[:, 0], pairs[:, 1], len(self._edges), counts)
        return Hypergraph(
            vertex_ids=list(self._vertices),
            edge_ids=list(self._edges),
            offsets=offsets,
            members=members,
            automatic_edge_ids=automatic,
            annotations=Annotations(
                vertices=self._vertex_records,
                edges=self._edge_records,
                memberships={key: list(each.values()) for key, each in self._membership_records.items()},
                metadata=metadata,
                network_type=network_type,
            ),
            reading=Reading(description),
        )

    def _describe(self, records: dict[int, Record], at: int, record: Record, owner: str) -> None:
        """Keep a record, or lay it over an earlier one."""
        if not record or (known := records.setdefault(at, record)) is record:
            return
        weights = {each["weight"] for each in (known, record) if "weight" in each}
        old, new = known.get("attrs", {}), record.get("attrs", {})
        if len(weights) > 1 or any(old.get(key, value) != value for key, value in new.items()):
            self.conflict = self.conflict or owner
        old.update(new)
        known.update(record)
        if old:
            known["attrs"] = old


def from_sets(
    names: list[str],
    sets: list[list[str]],
    lines: list[int],
    records: dict[int, Record],
    description: str,
    assume: Callable[[str], None],
) -> Hypergraph:
    """Return the hypergraph of named sets, read from `lines`. The names are the ids, unless one repeats."""
    if not names:
        raise InputError("There is nothing to frame: every line is blank or a comment.")
    distinct = [list(dict.fromkeys(each)) for each in sets]
    if repeating := [at for at, each in enumerate(sets) if len(each) > len(distinct[at])]:
        assume(
            f"A member that a set lists twice counts once, as on line {lines[repeating[0]]}"
            f" ({len(repeating):,} in all)."
        )
    by_name = dict(zip(names, distinct, strict=True))
    if len(by_name) < len(names):
        again = next(at for at, name in enumerate(names) if by_name[name] is not distinct[at])
        assume(
            f"The name {brief(names[again])} on line {lines[again]} comes again, so the hyperedges were"
            " numbered, and keep their names as attributes."
        )
        attrs = [{**records.get(at, {}).get("attrs", {}), "name": name} for at, name in enumerate(names)]
        records = {at: Record(attrs=each) for at, each in enumerate(attrs)}
    hypergraph = replace(
        Hypergraph.from_edges(by_name if len(by_name) == len(names) else distinct),
        annotations=Annotations(edges=records),
        reading=Reading(description),
    )
    check_storable(hypergraph, lambda edge: f"Line {lines[edge]}")
    return hypergraph


def assembled(
    description: str,
    vertex_ids: Sequence[Id],
    incidence: tuple[IntArray, IntArray],
    *,
    edge_ids: Sequence[Id] | None = None,
    place: Callable[[int], str] | None = None,
    **annotations: Any,
) -> Hypergraph:
    """Return the hypergraph with these offsets and members. Without `edge_ids`, hyperedges count from 0.

    It refuses what is past a limit. `place` says where the hyperedge at an index was read.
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
    check_storable(hypergraph, place)
    return hypergraph


def grouped(
    edges: IntArray, vertices: IntArray, edge_count: int, multiplicities: IntArray | None = None
) -> tuple[IntArray, IntArray]:
    """Return the offsets and members of a hypergraph, from the edge and vertex of each membership."""
    if multiplicities is not None:
        check_membership_count(int(multiplicities.sum()))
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
