"""Hypergraphx's JSON: an array of a header, the nodes and the edges."""

from typing import Any, Literal

from hyperfuse_core.formats.builder import Builder
from hyperfuse_core.formats.format import Format
from hyperfuse_core.formats.options import Options
from hyperfuse_core.formats.text.json_text import json_array, json_id, json_object, wrong
from hyperfuse_core.formats.text.source import Source
from hyperfuse_core.hypergraph import Hypergraph, Record
from hyperfuse_core.limits import check_storable

_TYPES = ("Hypergraph", "DirectedHypergraph", "MultiplexHypergraph", "TemporalHypergraph")
_DIRECTIONS: tuple[Literal["tail", "head"], ...] = ("tail", "head")


def read_hypergraphx(source: Source, options: Options) -> Hypergraph:
    """Read any of its four types. An edge's layer or time stays among its attributes."""
    builder, directed, edge = Builder(), False, 0
    metadata: dict[str, Any] = {}
    for at, entry in enumerate(json_array(source.json, "$")):
        path = f"$[{at}]"
        if json_object(entry, path).get("type") == "node":
            builder.add_vertex(json_id(entry.get("idx"), f"{path}.idx"), _record(entry, path))
        elif entry.get("type") == "edge":
            builder.add_edge(edge, _record(entry, path))
            _add_members(builder, edge, entry.get("interaction"), f"{path}.interaction", directed)
            edge += 1
        elif entry.keys() & {"hypergraph_type", "hypergraph_metadata"}:
            if entry.get("hypergraph_type", "Hypergraph") not in _TYPES:
                raise wrong(
                    f"{path}.hypergraph_type", f"one of {', '.join(_TYPES)}", entry["hypergraph_type"]
                )
            directed |= entry.get("hypergraph_type") == "DirectedHypergraph"
            metadata |= json_object(entry.get("hypergraph_metadata", {}), f"{path}.hypergraph_metadata")
        else:
            raise wrong(f"{path}.type", "node or edge", entry.get("type"))
    hypergraph = builder.build("Hypergraphx JSON", metadata, "directed" if directed else None, automatic=True)
    check_storable(hypergraph)
    return hypergraph


def _add_members(builder: Builder, edge: int, interaction: Any, path: str, directed: bool) -> None:
    sides = [(path, interaction, Record())]
    if directed:
        if len(json_array(interaction, path)) != 2:
            raise wrong(path, "the sources and the targets", len(interaction))
        sides = [
            (f"{path}[{at}]", interaction[at], Record(direction=way)) for at, way in enumerate(_DIRECTIONS)
        ]
    for side, members, record in sides:
        for at, vertex in enumerate(json_array(members, side)):
            builder.add_membership(edge, json_id(vertex, f"{side}[{at}]"), record)


def _record(entry: dict[str, Any], path: str) -> Record:
    attrs = json_object(entry.get("metadata") or {}, f"{path}.metadata")
    record = Record(weight=attrs.pop("weight")) if type(attrs.get("weight")) in (int, float) else Record()
    return {**record, "attrs": attrs} if attrs else record


def _resembles(source: Source) -> bool:
    first = source.json_if_any[0] if isinstance(source.json_if_any, list) else None
    if not isinstance(first, dict):
        return False
    entry = first.get("type") in ("node", "edge") and first.keys() & {"idx", "interaction"}
    return bool(entry or first.keys() & {"hypergraph_type", "hypergraph_metadata"})


FORMATS = [Format(name="hypergraphx", title="Hypergraphx JSON", read=read_hypergraphx, resembles=_resembles)]
