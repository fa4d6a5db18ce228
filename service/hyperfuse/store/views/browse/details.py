"""One vertex or hyperedge, with its attributes, its classes and its neighbours."""

from typing import Any

from hyperfuse.errors import NotFoundError
from hyperfuse.store.db.model import HYPEREDGE, VERTEX, Kind
from hyperfuse.store.snapshot.attributes import NODE_PROPERTIES, to_records
from hyperfuse.store.views.browse import vertices
from hyperfuse.store.views.browse.edges import edges_by_id, frame_edges_of, members_of
from hyperfuse.store.views.browse.frames import classes_by_key
from hyperfuse.store.views.browse.items import HyperedgeDetail, Neighbour, VertexDetail
from hyperfuse.store.views.browse.neighbourhood import degrees, edges_at
from hyperfuse.store.views.browse.reader import Reader, Window
from hyperfuse.store.views.values import for_json
from hyperfuse_core.errors import brief
from hyperfuse_core.ids import Id

_SAMPLED_VERTICES = 1000


def vertex_detail(reader: Reader, id_: Id, limit: int) -> VertexDetail:
    """Return a vertex with up to `limit` of its hyperedges, and as many of its neighbours."""
    found = vertices.with_ids(reader, Window(0, 2), [id_]).items
    if not found:
        raise NotFoundError(f"{reader.source.name!r} has no vertex {brief(id_)}.")
    edges = edges_by_id(reader, edges_at(reader, [id_], Window(0, limit), None)).items
    classes = classes_by_key(reader, [each.key for each in found[0].classes])
    text = reader.text_for_ids("vertex_neighbours", [id_])
    return VertexDetail(
        id=id_,
        name=found[0].name,
        attributes=_attributes(reader, VERTEX, id_),
        classes=sorted(classes.items, key=lambda each: each.edge_size),
        edge_count=degrees(reader, [id_], None).get(id_, 0),
        edges=edges,
        names=vertices.names(reader, members_of(edges)),
        neighbours=list(map(Neighbour.model_validate, reader.rows(text, ids=[id_], limit=limit))),
        cypher=reader.cypher(text, ids=[id_], limit=limit),
        classes_cypher=classes.cypher,
    )


def edge_detail(reader: Reader, id_: Id, limit: int) -> HyperedgeDetail:
    """Return a hyperedge with its members, and up to `limit` of its neighbours."""
    edges = edges_by_id(reader, [id_]).items
    if not edges:
        raise NotFoundError(f"{reader.source.name!r} has no hyperedge {brief(id_)}.")
    frame_edges = frame_edges_of(reader, edges)
    text = reader.text_for_ids("edge_neighbours", [id_], HYPEREDGE, "n")
    members = vertices.in_layers(reader, members_of(edges), [each.edge_size for each in frame_edges])
    return HyperedgeDetail(
        **dict(edges[0]),
        attributes=_attributes(reader, HYPEREDGE, id_),
        vertices=members.items,
        vertices_cypher=members.cypher,
        weight=frame_edges[0].weight if frame_edges else None,
        neighbours=list(map(Neighbour.model_validate, reader.rows(text, ids=[id_], limit=limit))),
        cypher=reader.cypher(text, ids=[id_], limit=limit),
    )


def vertex_properties(reader: Reader) -> list[str]:
    """Return the names of the properties of the first vertices, but for those that hyperfuse keeps."""
    rows = reader.rows(reader.text("property_names"), sample=_SAMPLED_VERTICES)
    names = (row["name"] for row in rows)
    return [name for name in names if name not in _ours(reader) and not name.startswith("hyperfuse")]


def _attributes(reader: Reader, kind: Kind, id_: Id) -> dict[str, Any]:
    attributes: dict[str, Any] = {}
    for row in reader.rows(reader.text_for_ids("properties", [id_], kind), ids=[id_]):
        for record in to_records(row["properties"], _ours(reader)):
            fields: dict[str, Any] = dict(record)  # HIF's weight stands beside the attributes
            attributes = fields.pop("attrs", {}) | fields
    return {name: for_json(value) for name, value in attributes.items()}


def _ours(reader: Reader) -> tuple[str, ...]:
    return () if reader.source.attached else NODE_PROPERTIES
