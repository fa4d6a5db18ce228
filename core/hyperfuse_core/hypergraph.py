"""The hypergraph: multiset edges over vertex indices, with users' ids kept apart."""

from array import array
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import cached_property
from itertools import chain, pairwise
from typing import Any, Literal, TypedDict

import numpy as np

from hyperfuse_core.arrays import IntArray, compact, offsets_of
from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.wording import counted

Id = str | int


def id_key(id_: Id) -> tuple[bool, Id]:
    """The one order of ids: integers by value, then text by code point."""
    return isinstance(id_, str), id_


class Record(TypedDict, total=False):
    """What HIF can say of a vertex, a hyperedge or a membership, besides its ids."""

    weight: float
    direction: Literal["head", "tail"]
    attrs: dict[str, Any]


@dataclass(frozen=True)
class Annotations:
    """Everything that travels with a hypergraph and does not affect its frames. Keys are indices."""

    vertices: Mapping[int, Record] = field(default_factory=dict)
    edges: Mapping[int, Record] = field(default_factory=dict)
    # By (edge, vertex). A vertex that is both head and tail of an edge is one membership with two records.
    memberships: Mapping[tuple[int, int], Sequence[Record]] = field(default_factory=dict)
    metadata: Mapping[str, Any] = field(default_factory=dict)
    network_type: str | None = None


@dataclass(frozen=True)
class Reading:
    """How a file was read, in a phrase, and a sentence for each thing that had to be assumed."""

    description: str
    assumptions: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Hypergraph:
    """Vertices, and hyperedges that are multisets of them. Make one with `from_edges` or `hyperfuse.read`.

    >>> trips = Hypergraph.from_edges({"monday": ["tea", "milk", "milk"]}, vertices=["jam"])
    >>> trips
    <Hypergraph: 3 vertices, 1 hyperedge>
    >>> dict(trips.edges())
    {'monday': ['tea', 'milk', 'milk']}
    """

    vertex_ids: Sequence[Id]
    edge_ids: Sequence[Id]
    # Edge e holds the vertex indices members[offsets[e]:offsets[e + 1]], each as often as its multiplicity.
    offsets: IntArray
    members: IntArray
    automatic_edge_ids: bool = False
    annotations: Annotations = field(default_factory=Annotations)
    reading: Reading | None = None

    @classmethod
    def from_edges(
        cls, edges: Iterable[Iterable[Id]] | Mapping[Any, Iterable[Id]], vertices: Iterable[Id] = ()
    ) -> "Hypergraph":
        """From lists of members, or a mapping of edge id to members. `vertices` may add isolated ones."""
        named = isinstance(edges, Mapping)
        edge_ids = [checked_id(id_) for id_ in edges] if named else None
        lists = [
            _checked_members(members, edge_ids[at] if edge_ids else at)
            for at, members in enumerate(edges.values() if isinstance(edges, Mapping) else edges)
        ]
        listed = list(vertices)
        flat = [*listed, *chain.from_iterable(lists)]
        if not set(map(type, flat)) <= {str, int}:
            flat = [checked_id(id_) for id_ in flat]
        index = {id_: at for at, id_ in enumerate(dict.fromkeys(flat))}
        return cls(
            vertex_ids=list(index),
            edge_ids=range(len(lists)) if edge_ids is None else edge_ids,
            offsets=offsets_of(np.fromiter(map(len, lists), np.int64, len(lists))),
            members=np.fromiter(map(index.__getitem__, flat), np.int32, len(flat))[len(listed) :],
            automatic_edge_ids=not named,
        )

    @property
    def vertex_count(self) -> int:
        return len(self.vertex_ids)

    @property
    def edge_count(self) -> int:
        return len(self.edge_ids)

    def edges(self) -> Iterator[tuple[Id, list[Id]]]:
        """Each hyperedge's id and members."""
        members = ids_at(self.vertex_ids, self.members)
        for id_, (start, stop) in zip(self.edge_ids, pairwise(self.offsets.tolist()), strict=True):
            yield id_, members[start:stop]

    def __repr__(self) -> str:
        return (
            f"<Hypergraph: {counted(self.vertex_count, 'vertex')}, {counted(self.edge_count, 'hyperedge')}>"
        )

    @cached_property
    def _vertex_index(self) -> dict[Id, int]:
        return {id_: at for at, id_ in enumerate(self.vertex_ids)}


def from_rows(rows: IntArray) -> Hypergraph:
    """From an m × ℓ integer array, a row an edge. The integers are the vertex ids."""
    if rows.size and rows.max() > np.iinfo(np.int64).max:
        raise InputError(f"The vertex id {rows.max()} does not fit in a signed 64-bit integer.")
    if rows.size and rows.min() >= 0:
        ids, members = compact(rows.ravel().astype(np.int64, copy=False), int(rows.max()) + 1)
    else:
        ids, members = np.unique(rows.ravel(), return_inverse=True)
    return Hypergraph(
        vertex_ids=array("q", ids.astype(np.int64, copy=False).tobytes()),
        edge_ids=range(len(rows)),
        offsets=np.arange(len(rows) + 1) * rows.shape[1],
        members=members.astype(np.int32, copy=False),
        automatic_edge_ids=True,
    )


def ids_at(ids: Sequence[Id], indices: IntArray) -> list[Id]:
    return list(map(ids.__getitem__, indices.tolist()))


def id_order(ids: Sequence[Id]) -> IntArray | None:
    """The indices of `ids` in the order of `id_key`, or None if they stand in that order already."""
    if isinstance(ids, array):
        values = np.asarray(ids)
        return None if (values[1:] > values[:-1]).all() else np.argsort(values)
    keys: Sequence[Any] = ids if len(set(map(type, ids))) == 1 else list(map(id_key, ids))
    return np.array(sorted(range(len(ids)), key=keys.__getitem__), np.int32)


def find_vertex(hypergraph: Hypergraph, vertex: Id) -> int:
    """A vertex's index. Typed text finds an integer id, and the reverse, unless the id exists as given."""
    index = hypergraph._vertex_index
    if vertex in index:
        return index[vertex]
    by_text = {str(id_): at for id_, at in index.items()}
    text = str(vertex)
    if text in by_text:
        return by_text[text]
    near = _near_matches(hypergraph, text, by_text)
    hint = f" Did you mean {', '.join(map(repr, near))}?" if near else ""
    raise InputError(f"There is no vertex {vertex!r}.{hint}")


def vertex_name(hypergraph: Hypergraph, vertex: int) -> str | None:
    """The name or label to show beside the id of the vertex at this index."""
    attrs = hypergraph.annotations.vertices.get(vertex, {}).get("attrs", {})
    name = attrs.get("name", attrs.get("label"))
    return None if name is None else str(name)


def _near_matches(hypergraph: Hypergraph, text: str, by_text: Mapping[str, int]) -> list[Id]:
    named = {name: at for at in hypergraph.annotations.vertices if (name := vertex_name(hypergraph, at))}
    spellings = {spelling.casefold(): at for spelling, at in chain(named.items(), by_text.items())}
    wanted = text.casefold()[:200]
    containing = sorted((spelling for spelling in spellings if wanted in spelling), key=len)
    near = containing[:3] or get_close_matches(wanted, spellings, n=3, cutoff=0.7)
    return list(dict.fromkeys(hypergraph.vertex_ids[spellings[spelling]] for spelling in near))


def _checked_members(members: Iterable[Id], edge: Id) -> Sequence[Id]:
    if type(members) in (list, tuple):
        return members  # type: ignore[return-value]
    if isinstance(members, str | bytes) or not isinstance(members, Iterable):
        raise InputError(f"Hyperedge {edge!r} must be a list of vertices, not {members!r}.")
    return list(members)


def checked_id(id_: object) -> Id:
    if isinstance(id_, str):
        return str(id_)
    if isinstance(id_, int | np.integer) and not isinstance(id_, bool):
        return int(id_)
    raise InputError(f"An id must be text or an integer, not {brief(id_)} ({type(id_).__name__}).")
