"""XGI's own JSON: `edge-dict` maps each hyperedge to its members."""

from collections.abc import Iterator
from typing import Any

from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.formats.builder import Builder
from hyperfuse_core.formats.format import Format
from hyperfuse_core.formats.options import Options
from hyperfuse_core.formats.text.json_text import json_array, json_id, json_object
from hyperfuse_core.formats.text.source import Source
from hyperfuse_core.hypergraph import Hypergraph, Record
from hyperfuse_core.ids import Id
from hyperfuse_core.limits import check_storable

_KEYS = ("hypergraph-data", "node-data", "edge-data", "edge-dict")


def read_xgi(source: Source, options: Options) -> Hypergraph:
    """Read the document, with the attributes of its vertices and hyperedges."""
    document = source.json
    if "edge-dict" not in json_object(document, "$"):
        raise InputError("$.edge-dict is missing, and XGI's JSON requires it.")
    builder = Builder()
    for path, vertex, attrs in _items(document, "node-data"):
        builder.add_vertex(vertex, _record(attrs, path))
    for path, edge, members in _items(document, "edge-dict"):
        builder.add_edge(edge, Record())
        for at, vertex in enumerate(json_array(members, path)):
            builder.add_membership(edge, json_id(vertex, f"{path}[{at}]"), Record())
    for path, edge, attrs in _items(document, "edge-data"):
        builder.add_edge(edge, _record(attrs, path))
    metadata = json_object(document.get("hypergraph-data", {}), "$.hypergraph-data")
    hypergraph = builder.build("XGI JSON", metadata)
    described = document.get("node-data", {})
    for twin in [id_ for id_ in hypergraph.vertex_ids if isinstance(id_, int) and str(id_) in described][:1]:
        source.assume(f'The member {twin} and the key "{twin}" of node-data were read as two vertices.')
    check_storable(hypergraph)
    return hypergraph


def _items(document: dict[str, Any], part: str) -> Iterator[tuple[str, Id, Any]]:
    for key, value in json_object(document.get(part, {}), f"$.{part}").items():
        path = f"$.{part}[{brief(key)}]"
        yield path, json_id(key, path), value


def _record(attrs: Any, path: str) -> Record:
    return Record(attrs=attrs) if json_object(attrs, path) else Record()


def _resembles(source: Source) -> bool:
    document = source.json_if_any
    return isinstance(document, dict) and "incidences" not in document and bool(document.keys() & _KEYS)


FORMATS = [Format(name="xgi", title="XGI JSON", read=read_xgi, resembles=_resembles)]
