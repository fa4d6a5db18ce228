"""Size limits on ids, hyperedges and attributes. Reading and storing both check them before any write."""

import json
from array import array
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.hypergraph import Hypergraph
from hyperfuse_core.ids import Id

MAX_ID_BYTES = 4000  # Neo4j's index key holds about 8 kB, which an id shares with its hypergraph's name
MAX_MULTIPLICITY = 10_000
MAX_MEMBERSHIPS = 100_000_000  # with each counted as often as its multiplicity
MAX_JSON_DEPTH = 100
MAX_DECOMPRESSED_BYTES = 2**30
MAX_UNLISTED_VERTICES = 1_000_000  # vertices that a file's header declares and none of its lines mentions

_INT64 = range(-(2**63), 2**63)


def check_storable(hypergraph: Hypergraph, place: Callable[[int], str] | None = None) -> None:
    """Raise `InputError` if anything is past a limit. `place` says where the edge at an index was read.

    >>> check_storable(Hypergraph.from_edges({"monday": ["tea"] * 10_001}))
    Traceback (most recent call last):
    hyperfuse_core.errors.InputError: Hyperedge 'monday' holds 'tea' 10,001 times; the limit is 10,000.
    """
    place = place or (lambda edge: f"Hyperedge {brief(hypergraph.edge_ids[edge])}")
    check_membership_count(len(hypergraph.members))
    for _, fault in id_faults(hypergraph.edge_ids):
        raise InputError(f"A hyperedge has {fault}.")
    for vertex, fault in id_faults(hypergraph.vertex_ids):
        edges = np.searchsorted(hypergraph.offsets, np.flatnonzero(hypergraph.members == vertex), "right") - 1
        raise InputError(f"{place(int(edges[0])) if len(edges) else 'A vertex'} has {fault}.")
    _check_multiplicities(hypergraph, place)
    _check_annotations(hypergraph)


def check_membership_count(count: int) -> None:
    """Raise `InputError` if there are too many memberships."""
    if count > MAX_MEMBERSHIPS:
        raise InputError(f"There are {count:,} memberships or more; the limit is {MAX_MEMBERSHIPS:,}.")


def check_cell_count(count: int) -> None:
    """Raise `InputError` if a table has too many cells. Each may become a membership, so one limit serves."""
    if count > MAX_MEMBERSHIPS:
        raise InputError(f"The table has {count:,} cells or more; the limit is {MAX_MEMBERSHIPS:,}.")


def id_faults(ids: Sequence[Id]) -> Iterator[tuple[int, str]]:
    """Yield the index of each id that cannot be stored, and the reason."""
    if not isinstance(ids, range | array) and not _all_short_text(ids):
        yield from ((at, fault) for at, id_ in enumerate(ids) if (fault := id_fault(id_)))


def id_fault(id_: Id) -> str | None:
    """Return why an id cannot be stored, as a phrase to follow "has", or None if it can."""
    if isinstance(id_, int):
        return None if int(id_) in _INT64 else "an integer id that does not fit in 64 bits; make it text"
    try:
        size = len(id_.encode())
    except UnicodeEncodeError:
        return f"an id with a lone surrogate, which is not Unicode text: {brief(id_)}"
    if size > MAX_ID_BYTES:
        return f"an id of {size:,} bytes, {brief(id_)}; the limit is {MAX_ID_BYTES:,}"
    return None


def json_fault(value: Any) -> str | None:
    """Return why a value cannot be kept as JSON, or None if it can."""
    level = [value]
    for _ in range(MAX_JSON_DEPTH + 1):
        nests = {id(each): each for each in level if isinstance(each, dict | list | tuple)}.values()
        if not nests:
            break
        level = [item for each in nests for item in (each.values() if isinstance(each, dict) else each)]
    else:
        return f"it is nested deeper than the limit of {MAX_JSON_DEPTH} levels"
    try:
        json.dumps(value, allow_nan=False, ensure_ascii=False).encode()
    except UnicodeEncodeError:
        return "it holds a lone surrogate, which is not Unicode text"
    except (TypeError, ValueError) as error:
        return f"it is not JSON ({error})"
    return None


def _all_short_text(ids: Sequence[Any]) -> bool:
    """Check quickly that all ids are text and surely short enough. False means check them one by one."""
    try:
        "".join(ids).encode()
    except (TypeError, UnicodeEncodeError):
        return False
    return max(map(len, ids), default=0) <= MAX_ID_BYTES // 4


def _check_multiplicities(hypergraph: Hypergraph, place: Callable[[int], str]) -> None:
    offsets = hypergraph.offsets
    for edge in np.flatnonzero(np.diff(offsets) > MAX_MULTIPLICITY).tolist():
        members = hypergraph.members[offsets[edge] : offsets[edge + 1]]
        vertices, counts = np.unique(members, return_counts=True)
        if counts.max() > MAX_MULTIPLICITY:
            vertex = brief(hypergraph.vertex_ids[int(vertices[counts.argmax()])])
            raise InputError(
                f"{place(edge)} holds {vertex} {counts.max():,} times; the limit is {MAX_MULTIPLICITY:,}."
            )


def _check_annotations(hypergraph: Hypergraph) -> None:
    notes, vertex_ids, edge_ids = hypergraph.annotations, hypergraph.vertex_ids, hypergraph.edge_ids
    if fault := json_fault(dict(notes.metadata)):
        raise InputError(f"The metadata cannot be kept: {fault}.")
    parts: list[tuple[Any, Callable[[Any], str]]] = [
        (notes.vertices, lambda at: f"vertex {brief(vertex_ids[at])}"),
        (notes.edges, lambda at: f"hyperedge {brief(edge_ids[at])}"),
        (notes.memberships, lambda at: f"{brief(vertex_ids[at[1]])} in hyperedge {brief(edge_ids[at[0]])}"),
    ]
    for records, owner in parts:
        if json_fault(list(records.values())):  # all at once is quick; one by one finds the place
            for at, record in records.items():
                if fault := json_fault(record):
                    raise InputError(f"An attribute of {owner(at)} cannot be kept: {fault}.")
