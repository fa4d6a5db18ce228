"""The Hypergraph Interchange Format, held to its schema."""

import json
from collections.abc import Iterator, Sequence
from typing import Any, cast

from hyperfuse_core import limits
from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.formats.builder import Builder, memberships
from hyperfuse_core.formats.files.plain_json import wrapping_key
from hyperfuse_core.formats.registry import reads
from hyperfuse_core.formats.text.json_text import json_array, json_id, json_object, wrong
from hyperfuse_core.formats.text.jsonable import jsonable
from hyperfuse_core.formats.text.source import Source
from hyperfuse_core.hypergraph import Hypergraph, Record
from hyperfuse_core.ids import Id

_TOP_KEYS = ("network-type", "metadata", "nodes", "edges", "incidences")
_NETWORK_TYPES = ("undirected", "directed", "asc")
_encode = json.JSONEncoder(allow_nan=False).encode
_ID_KEYS = {"nodes": ("node",), "edges": ("edge",), "incidences": ("edge", "node")}


def _resembles(source: Source) -> bool:
    """Return whether the text is a JSON object with HIF's keys, or with no key at all."""
    document = source.json_if_any
    if not isinstance(document, dict) or wrapping_key(document):
        return False
    has_keys = not document or bool(document.keys() & _TOP_KEYS)
    return "incidences" in document or (has_keys and "edge-dict" not in document)


@reads("hif", "HIF", ".hif", loose=True, resembles=_resembles)
def read_hif(source: Source) -> Hypergraph:
    """Read the document. What the schema forbids is refused with its JSON path."""
    document = source.json
    _check_keys(json_object(document, "$"), "$", ("incidences",), _TOP_KEYS)
    if document.get("network-type", "undirected") not in _NETWORK_TYPES:
        raise wrong("$.network-type", "undirected, directed or asc", document["network-type"])
    builder = Builder()
    for _, (vertex,), record in _entries(document, "nodes"):
        builder.add_vertex(vertex, record)
    for _, (edge,), record in _entries(document, "edges"):
        builder.add_edge(edge, record)
    for path, (edge, vertex), record in _entries(document, "incidences"):
        builder.add_membership(edge, vertex, record, take_multiplicity(record, path))
    if builder.conflict:
        source.assume(f"{builder.conflict} is given twice, in two ways. The later one was kept.")
    metadata = json_object(document.get("metadata", {}), "$.metadata")
    return builder.build("HIF", metadata, network_type=document.get("network-type"))


def take_multiplicity(record: Record, path: str) -> int | None:
    """Remove and return a membership's `attrs.multiplicity`, which the hypergraph itself then holds."""
    if "multiplicity" not in record.get("attrs", ()):
        return None
    value = record["attrs"].pop("multiplicity")
    if not record["attrs"]:
        del record["attrs"]
    if value is None:
        return None
    if type(value) not in (int, float) or not 1 <= value <= limits.MAX_MULTIPLICITY or value % 1:
        expected = f"a whole number from 1 to the limit of {limits.MAX_MULTIPLICITY:,}"
        raise wrong(f"{path}.attrs.multiplicity", expected, value)
    return int(value)


def hif_bytes(hypergraph: Hypergraph) -> bytes:
    """Return the hypergraph as HIF, an entry a line, in ASCII so that it opens on any platform."""
    notes, vertex_ids, edge_ids = hypergraph.annotations, hypergraph.vertex_ids, hypergraph.edge_ids
    parts = {
        "nodes": [{"node": id_, **notes.vertices.get(at, {})} for at, id_ in enumerate(vertex_ids)],
        "edges": [{"edge": id_, **notes.edges.get(at, {})} for at, id_ in enumerate(edge_ids)],
        "incidences": [
            {"edge": edge_ids[edge], "node": vertex_ids[vertex], **_with_multiplicity(record, multiplicity)}
            for edge, vertex, multiplicity in memberships(hypergraph)
            for record in notes.memberships.get((edge, vertex)) or [Record()]
        ],
    }
    fields = [f'"network-type": {_dump(notes.network_type)}'] if notes.network_type else []
    fields.append(f'"metadata": {_dump(dict(notes.metadata))}')
    for part, entries in parts.items():
        # HyperNetX reads each part as a table, and fails on an `attrs` that only some rows have.
        if "default_attrs" in notes.metadata or any("attrs" in entry for entry in entries):
            entries = [{**entry, "attrs": entry.get("attrs", {})} for entry in entries]
        fields.append(f'"{part}": [\n' + ",\n".join(map(_dump, entries)) + "\n]")
    return ("{\n" + ",\n".join(fields) + "\n}\n").encode()


def _entries(document: dict[str, Any], part: str) -> Iterator[tuple[str, list[Id], Record]]:
    """Yield the JSON path, the ids and the remaining fields of each entry."""
    id_keys = _ID_KEYS[part]
    allowed = (*id_keys, "weight", *(["direction"] if part == "incidences" else []), "attrs")
    for at, entry in enumerate(json_array(document.get(part, []), f"$.{part}")):
        path = f"$.{part}[{at}]"
        _check_keys(json_object(entry, path), path, id_keys, allowed)
        ids = [json_id(entry.pop(key), f"{path}.{key}") for key in id_keys]
        yield path, ids, _record(entry, path) if entry else Record()


def _record(entry: dict[str, Any], path: str) -> Record:
    if type(entry.get("weight", 0)) not in (int, float):
        raise wrong(f"{path}.weight", "a number", entry["weight"])
    if entry.get("direction", "head") not in ("head", "tail"):
        raise wrong(f"{path}.direction", "head or tail", entry["direction"])
    if not json_object(entry.get("attrs", {}), f"{path}.attrs"):
        entry.pop("attrs", None)
    return cast(Record, entry)


def _check_keys(entry: dict[str, Any], path: str, required: Sequence[str], allowed: Sequence[str]) -> None:
    for key in entry:
        if key not in allowed:
            name = brief(key)[1:-1]
            raise InputError(f"{path}.{name} is not part of HIF, which has only {', '.join(allowed)} there.")
    for key in required:
        if key not in entry:
            raise InputError(f"{path}.{key} is missing, and HIF requires it.")


def _with_multiplicity(record: Record, multiplicity: int) -> Record:
    if multiplicity == 1:
        return record
    return {**record, "attrs": {**record.get("attrs", {}), "multiplicity": multiplicity}}


def _dump(value: Any) -> str:
    try:
        return _encode(value)
    except (TypeError, ValueError):
        value = jsonable(value)
        if isinstance(value, dict) and value.keys() & {"node", "edge"} and value.get("weight", 0) is None:
            del value["weight"]  # the schema allows only a number there
        return _encode(value)
