"""The hypergraph: multiset edges over vertex indices, with users' ids kept apart."""

from array import array
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import cached_property
from itertools import chain
from typing import Any, Literal, TypedDict

import numpy as np

from hyperfuse_core import arrays
from hyperfuse_core.arrays import IntArray, compact, looked_up, numbered, numbering, offsets_of, split_at
from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.ids import Id, checked_id, id_key, id_list, is_list, labelled, meanings
from hyperfuse_core.wording import counted, listed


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
    name_property: str | None = None  # the vertex attribute to show as a name, if not the usual one


@dataclass(frozen=True)
class Reading:
    """How a file was read, in a phrase, and a sentence for each thing that had to be assumed."""

    description: str
    assumptions: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Hypergraph:
    """Vertices, and hyperedges that are multisets of them. Make one with `from_edges` or `hyperfuse.read`.

    Attributes
    ----------
    vertex_ids, edge_ids : the ids, which are text or integers.
    annotations : the attributes, weights and directions, none of which affects the frames.
    reading : how the file was read, if the hypergraph came from one.

    Examples
    --------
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
        """Make a hypergraph from its hyperedges' members.

        Parameters
        ----------
        edges : a list of members for each hyperedge, or a mapping from hyperedge id to members. A member
            that is repeated counts that many times.
        vertices : further vertices, which need be in no hyperedge.

        Returns
        -------
        The hypergraph. Hyperedges that were given no ids are numbered from 0.

        Raises
        ------
        InputError : an id is neither text nor an integer, or text stands where a list is due.

        Examples
        --------
        >>> Hypergraph.from_edges([("u", "v", "w"), ("u", "w", "x")])
        <Hypergraph: 4 vertices, 2 hyperedges>
        """
        if not is_list(edges):
            raise InputError(f"The hyperedges must be a list of lists of vertices, not {brief(edges)}.")
        edge_ids = [checked_id(id_) for id_ in edges] if isinstance(edges, Mapping) else None
        lists: list[Any] = list(edges.values() if isinstance(edges, Mapping) else edges)
        if not set(map(type, lists)) <= {list, tuple}:
            _refuse_records(lists)
            lists = list(map(_checked_members, lists, edge_ids or range(len(lists))))
        extra = id_list(vertices, "The vertices")
        if (found := arrays.numbered_texts([extra, *lists])) is None:
            flat = list(chain(extra, chain.from_iterable(lists)))
            codes = numbered(id_list(flat, "The members"), index := numbering())
            found = list(index), codes
        return cls(
            vertex_ids=found[0],
            edge_ids=range(len(lists)) if edge_ids is None else edge_ids,
            offsets=offsets_of(np.fromiter(map(len, lists), np.int64, len(lists))),
            members=found[1][len(extra) :],
            automatic_edge_ids=edge_ids is None,
        )

    @property
    def vertex_count(self) -> int:
        """The number of vertices, including those in no hyperedge."""
        return len(self.vertex_ids)

    @property
    def edge_count(self) -> int:
        """The number of hyperedges, including duplicates."""
        return len(self.edge_ids)

    def edges(self) -> Iterator[tuple[Id, list[Id]]]:
        """Iterate over the hyperedges.

        Returns
        -------
        Each hyperedge's id, with the ids of its members.

        Examples
        --------
        >>> list(Hypergraph.from_edges([("u", "v", "w")]).edges())
        [(0, ['u', 'v', 'w'])]
        """
        members = ids_at(self.vertex_ids, self.members)
        yield from zip(self.edge_ids, split_at(members, self.offsets), strict=True)

    def __repr__(self) -> str:
        counts = counted(self.vertex_count, "vertex"), counted(self.edge_count, "hyperedge")
        return f"<Hypergraph: {', '.join(counts)}>"

    @cached_property
    def _vertex_index(self) -> dict[Id, int]:
        return {id_: at for at, id_ in enumerate(self.vertex_ids)}

    @cached_property
    def _vertices_by_name(self) -> dict[str, list[int]]:
        by_name: dict[str, list[int]] = {}
        for at in self.annotations.vertices:
            if (name := vertex_name(self, at)) is not None:
                by_name.setdefault(name, []).append(at)
        return by_name


def from_rows(rows: IntArray) -> Hypergraph:
    """Make a hypergraph from an m × ℓ array of integer vertex ids, with a row for each hyperedge."""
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
    """Return the ids at these indices."""
    if isinstance(ids, array):
        found: list[Id] = np.asarray(ids).take(indices).tolist()
        return found
    return list(looked_up(indices.tolist(), ids))


def id_order(ids: Sequence[Id]) -> IntArray | None:
    """Return the indices that sort the ids by `id_key`, or None where they are known to be sorted."""
    if isinstance(ids, array):
        values = np.asarray(ids)
        return None if (values[1:] > values[:-1]).all() else np.argsort(values)
    if (order := arrays.text_order(ids)) is not None:
        return order
    keys: Sequence[Any] = ids if len(set(map(type, ids))) == 1 else list(map(id_key, ids))
    return np.array(sorted(range(len(ids)), key=keys.__getitem__), np.int32)


def find_vertex(hypergraph: Hypergraph, vertex: Id) -> int:
    """Return the index of the vertex with this id, or else of the only one with this name.

    Raises `InputError`, with suggestions, if there is no such vertex or if several have the name.
    """
    vertex = checked_id(vertex)
    for id_ in meanings(vertex):
        if id_ in hypergraph._vertex_index:
            return hypergraph._vertex_index[id_]
    named = hypergraph._vertices_by_name.get(str(vertex), [])
    if len(named) == 1:
        return named[0]
    if named:
        ids = listed([brief(hypergraph.vertex_ids[at]) for at in named], 5)
        raise InputError(f"{len(named):,} vertices are named {brief(vertex)}. Give one of their ids: {ids}.")
    suggestions = []
    for at in _near_matches(hypergraph, str(vertex)):
        id_, name = hypergraph.vertex_ids[at], vertex_name(hypergraph, at)
        suggestions.append(labelled(id_, name) if name else repr(id_))
    hint = f" Did you mean {', '.join(suggestions)}?" if suggestions else ""
    raise InputError(f"There is no vertex {vertex!r}.{hint}")


def vertex_name(hypergraph: Hypergraph, vertex: int) -> str | None:
    """Return the name to show beside the id of the vertex at this index, if it has one."""
    return name_in(hypergraph.annotations.vertices.get(vertex, {}), hypergraph.annotations.name_property)


def name_in(record: Record, attribute: str | None = None) -> str | None:
    """Return a record's chosen attribute as text; by default its "name", "label" or "title"."""
    attrs = record.get("attrs", {})
    name = attrs.get(attribute) if attribute else attrs.get("name", attrs.get("label", attrs.get("title")))
    return None if name is None else str(name)


def _near_matches(hypergraph: Hypergraph, text: str) -> list[int]:
    """Return the indices of up to three vertices whose id or name contains the text, or resembles it."""
    spellings = {name.casefold(): named[0] for name, named in hypergraph._vertices_by_name.items()}
    spellings |= {str(id_).casefold(): at for at, id_ in enumerate(hypergraph.vertex_ids)}
    wanted = text.casefold()[:200]
    containing = sorted((spelling for spelling in spellings if wanted in spelling), key=len)
    near = containing[:3] or get_close_matches(wanted, spellings, n=3, cutoff=0.7)
    return list(dict.fromkeys(spellings[spelling] for spelling in near))


def _refuse_records(edges: list[Any]) -> None:
    """Refuse the rows of a table, as dictionaries. Their keys would be taken for the members of each."""
    if edges[1:] and all(isinstance(each, Mapping) and each.keys() == edges[0].keys() for each in edges):
        raise InputError(
            f"Every hyperedge is a mapping with the keys {brief(list(edges[0]))}, like the rows of a table."
            " Pass them as a DataFrame, or give a list of members for each."
        )


def _checked_members(members: Iterable[Id], edge: Id) -> Sequence[Id]:
    if not is_list(members):
        raise InputError(f"Hyperedge {edge!r} must be a list of vertices, not {members!r}.")
    return list(members)
