"""The differences that a load and an edit ask for, and the reasons to refuse them."""

import json
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, Literal

from hyperfuse.errors import ConflictError, NotFoundError
from hyperfuse.store.db import catalog
from hyperfuse.store.db.catalog import Header
from hyperfuse.store.db.database import PLANNED_ONCE, Database
from hyperfuse.store.db.model import HYPEREDGE, VERTEX
from hyperfuse.store.db.reports import Changed
from hyperfuse.store.load.contents import Contents, find_nodes, read_contents, read_part
from hyperfuse.store.load.difference import Difference, merging, replacing
from hyperfuse.store.snapshot.stored import read_values
from hyperfuse_core.errors import InputError
from hyperfuse_core.formats.doubts import kind_spelling_note, kinds_of
from hyperfuse_core.hypergraph import Hypergraph
from hyperfuse_core.ids import Id, meanings
from hyperfuse_core.messages import Message, option
from hyperfuse_cypher import statement

Mode = Literal["create", "append", "upsert", "replace"]

NO_QUERY = dict.fromkeys(("query", "querySettings", "queryError"))


def plan_load(
    database: Database, hypergraph: Hypergraph, mode: Mode, facts: Mapping[str, Any], header: Header
) -> Difference:
    """Return the difference that loads a hypergraph, and records `facts` on its node."""
    if mode == "upsert" and hypergraph.automatic_edge_ids:
        raise InputError(
            f"{option('upsert', True)} needs ids from the data, and these hyperedges are only numbered in"
            f" order. Name the column of their ids with {option('id_column')} or {option('edge_column')}."
        )
    if not header.exists:
        catalog.check_new_name(header.name)
        difference = _plan_whole(Contents(), hypergraph)
    elif mode == "create":
        raise ConflictError(
            f"A hypergraph {header.name!r} exists. Give {option('append', True)} to add to it, or"
            f" {option('replace', True)}."
        )
    elif mode == "replace":
        _refuse_attached(header)
        difference = _plan_whole(read_contents(database, header.name), hypergraph)
        if header.query and not facts.get("query"):
            difference.notes.append(Message(f"{header.name!r} no longer follows its query."))
    else:
        difference = _plan_merge(database, header, hypergraph, mode)
    if hypergraph.annotations.name_property:
        difference.facts["nameProperty"] = hypergraph.annotations.name_property
    difference.facts |= facts
    difference.unsettles = True
    return difference


def plan_addition(database: Database, hypergraph: Hypergraph, header: Header) -> Difference:
    """Return the difference that appends hyperedges to a hypergraph that exists."""
    return plan_load(database, hypergraph, "append", {}, catalog.must_exist(database, header))


def plan_removal(database: Database, given: Sequence[Id], header: Header) -> Difference:
    """Return the difference that deletes hyperedges, but not their vertices. Each of them must exist."""
    _refuse_edits(catalog.must_exist(database, header))
    found = find_nodes(database, header.name, HYPEREDGE, {id_ for each in given for id_ in meanings(each)})
    stored, ids = set(found["ids"]), set()
    for each in given:
        if not (meant := [id_ for id_ in meanings(each) if id_ in stored]):
            raise NotFoundError(f"{header.name!r} has no hyperedge {each!r}, so nothing was removed.")
        ids.add(meant[0])
    removed = {ref: id_ for id_, ref in zip(found["ids"], found["refs"], strict=True) if id_ in ids}
    return Difference(removed=removed, changed_edges=Changed(removed=len(removed)))


def _plan_whole(stored: Contents, hypergraph: Hypergraph) -> Difference:
    difference, notes = replacing(stored, hypergraph), hypergraph.annotations
    metadata = json.dumps(dict(notes.metadata)) if notes.metadata else None
    difference.facts = NO_QUERY | {"metadata": metadata, "networkType": notes.network_type}
    return difference


def _plan_merge(database: Database, header: Header, hypergraph: Hypergraph, mode: Mode) -> Difference:
    """Return the difference of an append or an upsert. It reads only the nodes that the data names."""
    _refuse_edits(header)
    name, numbered = header.name, hypergraph.automatic_edge_ids
    stored = read_part(database, name, hypergraph.vertex_ids, () if numbered else hypergraph.edge_ids)
    for repeated, others in Counter(id_ for _, id_ in stored.broken_vertices).most_common(1):
        if repeated not in stored.vertices:
            raise ConflictError(f"A vertex of {name!r} has the id {repeated!r}, so nothing was appended.")
        raise ConflictError(
            f"{others + 1} vertices of {name!r} have the id {repeated!r}, so nothing was appended."
        )
    if mode == "append":
        for taken in [*stored.edges, *(id_ for _, id_ in stored.broken_edges)][:1]:
            raise ConflictError(
                f"{name!r} already has a hyperedge {taken!r}, so nothing was appended. Give the new one"
                f" another id, or load with {option('upsert', True)} to put it in that one's place."
            )
    if numbered:
        hypergraph = replace(hypergraph, edge_ids=_next_numbers(database, name, hypergraph.edge_count))
    difference = merging(stored, hypergraph)
    if kinds := kinds_of(hypergraph) - {str(each.get("kind")) for each in stored.properties.values()}:
        values = read_values(database, header.source, VERTEX, "kind")["values"]
        difference.notes += filter(None, [kind_spelling_note((kind for [kind] in values), kinds)])
    return difference


def _next_numbers(database: Database, name: str, count: int) -> range:
    """Return ids for new hyperedges, which go on after the largest."""
    last = database.read(PLANNED_ONCE + statement("store/load/last_edge_id"), hypergraph=name)
    start = int(last[0]["id"]) + 1 if last else 0
    if start + count > 2**63:
        raise ConflictError(f"No integer is left after hyperedge {start - 1}: give the new hyperedges ids.")
    return range(start, start + count)


def _refuse_edits(header: Header) -> None:
    _refuse_attached(header)
    if header.query:
        raise ConflictError(
            f"{header.name!r} follows a query, which would undo any edit. Edit your graph in Cypher."
        )


def _refuse_attached(header: Header) -> None:
    if header.attached:
        raise ConflictError(
            f"{header.name!r} is attached to your graph, which hyperfuse never changes. Edit it in Cypher."
        )
