"""Read a hypergraph's vertices or its hyperedges: all of them, each with an id of its own."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from hyperfuse.errors import BadDataError
from hyperfuse.store.db.database import Database
from hyperfuse.store.db.model import VERTEX, GraphSource, Kind
from hyperfuse.store.snapshot.paging import Columns, list_refs, read_given, read_nodes
from hyperfuse_core.arrays import IntArray
from hyperfuse_core.errors import brief
from hyperfuse_core.hypergraph import id_order
from hyperfuse_core.ids import Id
from hyperfuse_core.messages import option
from hyperfuse_cypher import statement


class Nodes(NamedTuple):
    """Parallel columns, in the order of the ids."""

    ids: list[Id]
    refs: list[str]  # element ids
    degrees: IntArray  # relationships of the memberships' type and direction, wherever they lead


def read_ids(database: Database, source: GraphSource, kind: Kind) -> Nodes:
    """Read all nodes of a kind. A bad id is a `BadDataError`."""
    found = _read_all(database, source, kind)
    ids = found["ids"]
    if not set(map(type, ids)) <= {int, str}:
        odd = next(at for at, id_ in enumerate(ids) if type(id_) not in (int, str))
        raise _bad_id(database, source, kind, found["refs"][odd])
    if len(set(ids)) < len(ids):
        [(repeated, count)] = Counter(ids).most_common(1)
        fitted = source.kind(kind)
        raise BadDataError(
            f"{count} {fitted.label} nodes have {brief(repeated)} as their {fitted.key}, which must tell them"
            f" apart.{_advice(source, kind)}"
        )
    order = id_order(ids)
    order = np.arange(len(ids)) if order is None else order
    places = order.tolist()
    return Nodes(
        list(map(ids.__getitem__, places)),
        list(map(found["refs"].__getitem__, places)),
        np.array(found["degrees"], np.int64)[order],
    )


def _read_all(database: Database, source: GraphSource, kind: Kind) -> Columns:
    """Read all nodes by page. Unless the server's count confirms them, go by its list of nodes.

    Pages fall short where a node has no usable id, and may differ either way after an edit made meanwhile.
    """
    found = read_nodes(database, source, kind, "read/ids")
    counted = database.read_unless_too_big(source.kind(kind).statement("read/count"), hypergraph=source.name)
    read = set(found["refs"])
    if counted and counted[0]["count"] == len(read) == len(found["refs"]):
        return found
    all_refs = list_refs(database, source, kind)
    text, missed = source.kind(kind).statement("read/given_ids"), [ref for ref in all_refs if ref not in read]
    for name, values in read_given(database, text, missed, hypergraph=source.name).items():
        found[name] += values
    latest = {ref: at for at, ref in enumerate(found["refs"])}
    kept = [latest[ref] for ref in all_refs if ref in latest]
    return {name: [found[name][at] for at in kept] for name in ("ids", "refs", "degrees")}


def _bad_id(database: Database, source: GraphSource, kind: Kind, ref: str) -> BadDataError:
    fitted, rows = source.kind(kind), database.read(statement("store/read/properties"), ref=ref)
    properties = rows[0]["properties"] if rows else {}
    value = properties.get(fitted.key)
    fault = f"no {fitted.key}" if value is None else f"the {fitted.key} {brief(value)}"
    return BadDataError(
        f"The {fitted.label} node with elementId {ref!r} and properties"
        f" {str(dict(sorted(properties.items())))[:200]} has {fault}"
        + (f".{_advice(source, kind)}" if source.attached else ": it needs text or an integer.")
    )


def _advice(source: GraphSource, kind: Kind) -> str:
    key = option("vertex_key" if kind is VERTEX else "edge_key")
    return f" Mend that, or attach with no {key}: each node is then its own identity." * source.attached
