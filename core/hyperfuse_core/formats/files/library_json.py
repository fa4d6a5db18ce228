"""The JSON that XGI and Hypergraphx save."""

from collections.abc import Iterator
from typing import Any

from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.formats.builder import Builder, attributes
from hyperfuse_core.formats.registry import reads
from hyperfuse_core.formats.text.json_text import json_array, json_id, json_ids, json_object, wrong
from hyperfuse_core.formats.text.source import Source
from hyperfuse_core.hypergraph import Hypergraph, Record
from hyperfuse_core.ids import Id

_XGI_KEYS = ("hypergraph-data", "node-data", "edge-data", "edge-dict")
_HGX_HEADER_KEYS = ("hypergraph_type", "hypergraph_metadata")
_HGX_TYPES = ("Hypergraph", "DirectedHypergraph", "MultiplexHypergraph", "TemporalHypergraph")


def _resembles_xgi(source: Source) -> bool:
    document = source.json_if_any
    return isinstance(document, dict) and "incidences" not in document and bool(document.keys() & _XGI_KEYS)


@reads("xgi", "XGI JSON", resembles=_resembles_xgi)
def read_xgi(source: Source) -> Hypergraph:
    """Read an object whose `edge-dict` maps each hyperedge to its members, and the attributes beside it."""
    document, builder = json_object(source.json, "$"), Builder()
    if "edge-dict" not in document:
        raise InputError("$.edge-dict is missing, and XGI's JSON requires it.")

    def items(part: str) -> Iterator[tuple[str, Id, Any]]:
        for key, value in json_object(document.get(part, {}), f"$.{part}").items():
            path = f"$.{part}[{brief(key)}]"
            yield path, json_id(key, path), value

    for path, vertex, attrs in items("node-data"):
        builder.add_vertex(vertex, attributes(json_object(attrs, path)))
    for path, edge, members in items("edge-dict"):
        builder.add_edge(edge, Record())
        for vertex in json_ids(members, path):
            builder.add_membership(edge, vertex, Record())
    for path, edge, attrs in items("edge-data"):
        builder.add_edge(edge, attributes(json_object(attrs, path)))
    metadata = json_object(document.get("hypergraph-data", {}), "$.hypergraph-data")
    hypergraph, node_data = builder.build("XGI JSON", metadata), document.get("node-data", {})
    for twin in [id_ for id_ in hypergraph.vertex_ids if isinstance(id_, int) and str(id_) in node_data][:1]:
        source.assume(f'The member {twin} and the key "{twin}" of node-data were read as two vertices.')
    return hypergraph


def _resembles_hypergraphx(source: Source) -> bool:
    first = source.json[0] if isinstance(source.json_if_any, list) else None
    if not isinstance(first, dict):
        return False
    entry = first.get("type") in ("node", "edge") and first.keys() & {"idx", "interaction"}
    return bool(entry or first.keys() & _HGX_HEADER_KEYS)


@reads("hypergraphx", "Hypergraphx JSON", resembles=_resembles_hypergraphx)
def read_hypergraphx(source: Source) -> Hypergraph:
    """Read an array of a header, nodes and edges. An edge's layer or time stays among its attributes."""
    builder, network_type, edge, metadata = Builder(), None, 0, dict[str, Any]()
    for at, entry in enumerate(json_array(source.json, "$")):
        path = f"$[{at}]"
        if json_object(entry, path).get("type") == "node":
            builder.add_vertex(json_id(entry.get("idx"), f"{path}.idx"), _record(entry, path))
        elif entry.get("type") == "edge":
            builder.add_edge(edge, _record(entry, path))
            for vertex, record in _members(entry.get("interaction"), f"{path}.interaction", network_type):
                builder.add_membership(edge, vertex, record)
            edge += 1
        elif entry.keys() & _HGX_HEADER_KEYS:
            if (kind := entry.get("hypergraph_type", "Hypergraph")) not in _HGX_TYPES:
                raise wrong(f"{path}.hypergraph_type", f"one of {', '.join(_HGX_TYPES)}", kind)
            network_type = "directed" if kind == "DirectedHypergraph" else network_type
            metadata |= json_object(entry.get("hypergraph_metadata", {}), f"{path}.hypergraph_metadata")
        else:
            raise wrong(f"{path}.type", "node or edge", entry.get("type"))
    return builder.build("Hypergraphx JSON", metadata, network_type=network_type, edge_ids=None)


def _members(interaction: Any, path: str, network_type: str | None) -> list[tuple[Id, Record]]:
    if network_type != "directed":
        return [(vertex, Record()) for vertex in json_ids(interaction, path)]
    if len(json_array(interaction, path)) != 2:
        raise wrong(path, "the sources and the targets", len(interaction))
    sides = enumerate([Record(direction="tail"), Record(direction="head")])
    return [(vertex, record) for at, record in sides for vertex in json_ids(interaction[at], f"{path}[{at}]")]


def _record(entry: dict[str, Any], path: str) -> Record:
    attrs = json_object(entry.get("metadata") or {}, f"{path}.metadata")
    record = Record(weight=attrs.pop("weight")) if type(attrs.get("weight")) in (int, float) else Record()
    return record | attributes(attrs)
