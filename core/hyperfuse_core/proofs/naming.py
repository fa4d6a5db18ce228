"""Between ids and the names that people read and type."""

from collections.abc import Container, Iterable

from hyperfuse_core.errors import InputError
from hyperfuse_core.hypergraph import Hypergraph, find_vertex, name_in, vertex_name
from hyperfuse_core.ids import Id


def find_member(hypergraph: Hypergraph, member: Id) -> int | InputError:
    """Return a vertex's index, or for a new vertex the error that says so. An ambiguous name still raises."""
    try:
        return find_vertex(hypergraph, member)
    except InputError as error:
        if any(vertex_name(hypergraph, at) == str(member) for at in hypergraph.annotations.vertices):
            raise
        return error


def vertex_names(hypergraph: Hypergraph, ids: Iterable[Id]) -> dict[Id, str]:
    """Return the name of each of these vertices that has one, in their order."""
    named = {hypergraph.vertex_ids[at]: at for at in hypergraph.annotations.vertices}
    names = ((id_, vertex_name(hypergraph, named[id_])) for id_ in dict.fromkeys(ids) if id_ in named)
    return {id_: name for id_, name in names if name}


def edge_names(hypergraph: Hypergraph, ids: Container[Id]) -> dict[Id, str]:
    """Return the name, label or title of each of these hyperedges that has one."""
    names = (
        (hypergraph.edge_ids[at], name_in(record)) for at, record in hypergraph.annotations.edges.items()
    )
    return {id_: name for id_, name in names if name is not None and id_ in ids}


def has_twin_ids(hypergraph: Hypergraph) -> bool:
    """Whether an integer id and a text id are spelled alike, as 1 and "1" are."""
    ids = hypergraph.vertex_ids
    return len(set(map(type, ids))) > 1 and len(set(map(str, ids))) < len(ids)
