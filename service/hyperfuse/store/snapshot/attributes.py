"""HIF's weights, directions and attributes as Neo4j properties, and back.

What Neo4j can hold becomes a property that Cypher can filter on. The rest, and anything named like one of
our own properties, is kept as JSON in `hyperfuseRecord`.
"""

import json
import math
from collections.abc import Sequence
from typing import Any, cast

from hyperfuse.store.db.catalog import Header
from hyperfuse.store.db.database import Database, Row
from hyperfuse.store.db.model import HYPEREDGE, VERTEX, GraphSource, Kind
from hyperfuse.store.snapshot.paging import WIDE_PAGE_ROWS, read_columns
from hyperfuse.store.snapshot.tables import index_of
from hyperfuse_core.hypergraph import Annotations, Hypergraph, Id, Record

NODE_PROPERTIES = ("id", "hypergraph")
MEMBERSHIP_PROPERTIES = ("count",)
_REST = "hyperfuseRecord"
_LONGEST_NAME = 200


def to_properties(records: Sequence[Record], ours: Sequence[str]) -> Row:
    """Only a membership can have more than one record."""
    if not records:
        return {}
    rest: Row = dict(records[0])
    attrs = rest.pop("attrs", {})
    properties = {name: value for name, value in attrs.items() if _is_free(name, ours) and _is_flat(value)}
    if fields := [name for name, value in rest.items() if name not in properties and _is_flat(value)]:
        properties |= {name: rest.pop(name) for name in fields}
        rest["fields"] = fields
    if others := {name: value for name, value in attrs.items() if name in fields or name not in properties}:
        rest["attrs"] = others
    if records[1:]:
        rest["more"] = records[1:]
    return properties | ({_REST: json.dumps(rest)} if rest else {})


def to_records(properties: Row, ours: Sequence[str]) -> list[Record]:
    """Properties that users have added since come back as attributes too."""
    attrs = {name: _plain(value) for name, value in properties.items() if _is_free(name, ours)}
    rest = _json_object(properties.get(_REST))
    rest |= {name: attrs.pop(name) for name in rest.pop("fields", ()) if name in attrs}
    more = rest.pop("more", [])
    if attrs := dict(sorted((attrs | rest.pop("attrs", {})).items())):
        rest["attrs"] = attrs
    return [cast(Record, rest), *more] if rest or more else []


def read_annotations(database: Database, header: Header, hypergraph: Hypergraph) -> Annotations:
    source = header.source
    vertex_at, edge_at = index_of(hypergraph.vertex_ids), index_of(hypergraph.edge_ids)
    text = source.membership_statement("read/membership_properties")
    found = read_columns(database, text, WIDE_PAGE_ROWS, hypergraph=source.name)
    memberships: dict[tuple[int, int], list[Record]] = {}
    for edge, detail in zip(found["ids"], found["details"], strict=True):
        if detail and edge in edge_at and detail[0] in vertex_at:
            records = to_records(detail[1], () if source.attached else MEMBERSHIP_PROPERTIES)
            memberships.setdefault((edge_at[edge], vertex_at[detail[0]]), []).extend(records)
    return Annotations(
        vertices=read_records(database, source, VERTEX, hypergraph.vertex_ids),
        edges=read_records(database, source, HYPEREDGE, hypergraph.edge_ids),
        memberships=memberships,
        metadata=_json_object(header.recorded.get("metadata")),
        network_type=header.recorded.get("networkType"),
    )


def read_records(
    database: Database, source: GraphSource, model_kind: Kind, ids: Sequence[Id]
) -> dict[int, Record]:
    kind, index = source.kind(model_kind), index_of(ids)
    found = read_columns(
        database, kind.statement("read/node_properties"), WIDE_PAGE_ROWS, hypergraph=source.name
    )
    ours = (kind.key,) if kind.attached else NODE_PROPERTIES
    return {
        index[id_]: record
        for id_, properties in zip(found["ids"], found["properties"], strict=True)
        if id_ in index and len(properties) > len(ours)
        for record in to_records(properties, ours)[:1]
    }


def _is_free(name: object, ours: Sequence[str]) -> bool:
    usable = isinstance(name, str) and 0 < len(name) <= _LONGEST_NAME and name.isprintable()
    return usable and name not in ours and not str(name).startswith("hyperfuse")


def _is_flat(value: Any) -> bool:
    if isinstance(value, list):
        return (
            len(set(map(type, value))) == 1 and not isinstance(value[0], list) and all(map(_is_flat, value))
        )
    if type(value) is int:
        return -(2**63) <= value < 2**63
    return type(value) in (str, bool) or (type(value) is float and math.isfinite(value))


def _plain(value: Any) -> Any:
    """Neo4j's dates, durations and points become text."""
    if type(value) is list:
        return list(map(_plain, value))
    return value if type(value) in (str, bool, int, float) else str(value)


def _json_object(text: Any) -> Row:
    """Empty where the property is absent, or someone has altered it beyond reading."""
    try:
        parsed = json.loads(text)
    except (TypeError, ValueError):
        return {}
    return parsed if isinstance(parsed, dict) else {}
