"""The hyperedges around a vertex, a hyperedge or a class, found breadth first so that they hang together."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate, zip_longest
from typing import NamedTuple

from hyperfuse.store.views.browse import vertices
from hyperfuse.store.views.browse.edges import edges_by_id, frame_edges_of, members_of, subgraph_cypher
from hyperfuse.store.views.browse.frames import fusion_class
from hyperfuse.store.views.browse.items import Hyperedge, Neighbourhood, ReachedVertex
from hyperfuse.store.views.browse.reader import Reader, Window
from hyperfuse_core.ids import Id

MAX_DEPTH = 3
MOST_MEMBERSHIPS = 600  # more cannot be read in a drawing
_MOST_STARTS = 12  # the vertices that one step expands


class Reach(NamedTuple):
    """How far a neighbourhood goes. `offset` skips hyperedges of the start."""

    depth: int
    most_edges: int
    offset: int
    edge_size: int | None


def around_vertex(reader: Reader, id_: Id, reach: Reach) -> Neighbourhood:
    return _grown(reader, [id_], [], reach)


def around_edge(reader: Reader, id_: Id, reach: Reach) -> Neighbourhood:
    edges = edges_by_id(reader, [id_]).items
    return _grown(reader, members_of(edges), edges, reach)


def around_class(reader: Reader, key: str, reach: Reach) -> Neighbourhood:
    reach = reach._replace(edge_size=fusion_class(reader, key).edge_size)
    members = vertices.in_class(reader, Window(0, _MOST_STARTS), key)
    starts = [vertex.id for vertex in members.items]
    if members.total > _MOST_STARTS:
        # A few members of a large class would be islands. Going further from one of them meets others.
        starts, reach = starts[:1], reach._replace(depth=MAX_DEPTH)
    return _grown(reader, starts, [], reach)


def edges_at(reader: Reader, ids: Sequence[Id], window: Window, edge_size: int | None) -> list[Id]:
    """Return the ids of a window of each vertex's hyperedges, taking from the vertices in turns."""
    rows = reader.rows(reader.text_for_ids("edges_at", ids), ids=ids, edgeSize=edge_size, **window._asdict())
    turns = zip_longest(*(row["edges"] for row in rows))
    return list(dict.fromkeys(id_ for turn in turns for id_ in turn if id_ is not None))


def degrees(reader: Reader, ids: Sequence[Id], edge_size: int | None) -> dict[Id, int]:
    rows = reader.rows(reader.text_for_ids("degrees", ids), ids=ids, edgeSize=edge_size)
    return {row["id"]: row["degree"] for row in rows}


def _grown(reader: Reader, starts: list[Id], edges: list[Hyperedge], reach: Reach) -> Neighbourhood:
    expanded: set[Id] = set()
    for step in range(reach.depth):
        frontier = [id_ for id_ in (members_of(edges) if step else starts) if id_ not in expanded]
        frontier = frontier[:_MOST_STARTS]
        if not frontier or len(edges) >= reach.most_edges:
            break
        expanded.update(frontier)
        window = Window(0 if step else reach.offset, reach.most_edges)
        known = {edge.id for edge in edges}
        new = [id_ for id_ in edges_at(reader, frontier, window, reach.edge_size) if id_ not in known]
        edges = _within_budget([*edges, *edges_by_id(reader, new[: reach.most_edges - len(edges)]).items])
    return _with_vertices(reader, starts, edges, reach)


def _within_budget(edges: list[Hyperedge]) -> list[Hyperedge]:
    """Return the first hyperedges that have `MOST_MEMBERSHIPS` in all, and the first one in any case."""
    memberships = list(accumulate(len(set(edge.members)) for edge in edges))
    return edges[: max(bisect_right(memberships, MOST_MEMBERSHIPS), 1)]


def _with_vertices(reader: Reader, starts: list[Id], edges: list[Hyperedge], reach: Reach) -> Neighbourhood:
    ids = list(dict.fromkeys([*starts, *members_of(edges)]))
    frame_edges, degree = frame_edges_of(reader, edges), degrees(reader, ids, reach.edge_size)
    reached = vertices.in_layers(reader, ids, {each.edge_size for each in frame_edges}).items
    shown = {id_: reach.offset + sum(id_ in edge.members for edge in edges) for id_ in starts}
    return Neighbourhood(
        vertices=[ReachedVertex(**dict(each), degree=degree.get(each.id, 0)) for each in reached],
        edges=edges,
        frame_edges=frame_edges,
        more=any(degree.get(id_, 0) > count for id_, count in shown.items()),
        cypher=subgraph_cypher(reader, edges),
    )
