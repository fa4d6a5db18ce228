"""Change a hypergraph's own data: load it, add to it, take from it."""

import json
import logging
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

from hyperfuse.errors import ConflictError, DatabaseError, InterferenceError, NotFoundError
from hyperfuse.store.db import catalog
from hyperfuse.store.db.catalog import Header, Pending
from hyperfuse.store.db.database import retried
from hyperfuse.store.db.lease import Lease
from hyperfuse.store.db.model import HYPEREDGE, VERTEX
from hyperfuse.store.load.clashes import refuse_clashes
from hyperfuse.store.load.publish import publish
from hyperfuse.store.load.purge import purge_discarded
from hyperfuse.store.load.recovery import recover
from hyperfuse.store.load.stage import Mode, appended_ids, find_existing, stage
from hyperfuse.store.snapshot.stored import read_values
from hyperfuse_core.formats.doubts import kind_spelling_note, kinds_of
from hyperfuse_core.hypergraph import Hypergraph
from hyperfuse_core.ids import Id, meanings
from hyperfuse_core.messages import option
from hyperfuse_cypher import statement

log = logging.getLogger("hyperfuse")


def ingest(lease: Lease, hypergraph: Hypergraph, mode: Mode, settings: Mapping[str, Any]) -> Sequence[Id]:
    """Store a hypergraph, all or nothing, and record `settings` on its node. Returns the hyperedges' ids."""
    header = catalog.look_up(lease.database, lease.name)
    if header.exists and mode == "create":
        raise ConflictError(
            f"A hypergraph {lease.name!r} exists. Give {option('append', True)} to add to it, or"
            f" {option('replace', True)}."
        )
    _refuse_attached(header)
    mode = mode if header.exists else "create"
    edge_ids = appended_ids(lease, hypergraph) if mode == "append" else hypergraph.edge_ids
    notes = hypergraph.annotations
    for kind, ids, records in (
        (VERTEX, hypergraph.vertex_ids, notes.vertices),
        (HYPEREDGE, edge_ids, notes.edges),
    ):
        refuse_clashes(lease, kind, ids, records, replacing=mode == "replace")
    note = None
    if mode == "append" and (added := kinds_of(hypergraph)):
        stored = read_values(lease.database, header.source, VERTEX, "kind")["values"]
        note = kind_spelling_note((kind for [kind] in stored), added)
    facts = _facts(hypergraph, mode) | dict(settings)
    retried(partial(_stage_and_publish, lease, header, hypergraph, edge_ids, mode, facts))
    if note:
        log.warning(note)
    return edge_ids


def remove_edges(lease: Lease, given: Sequence[Id]) -> None:
    """Delete hyperedges, but not their vertices. Nothing is deleted if one of them does not exist."""
    _refuse_attached(catalog.existing(lease.database, lease.name))
    candidates = list({id_ for each in given for id_ in meanings(each)})
    found = {row["id"] for row in find_existing(lease, HYPEREDGE, candidates)}
    ids = set()
    for each in given:
        if not (meant := [id_ for id_ in meanings(each) if id_ in found]):
            raise NotFoundError(f"{lease.name!r} has no hyperedge {each!r}, so nothing was removed.")
        ids.add(meant[0])

    def remove() -> None:
        lease.roll_back()
        catalog.record(lease, state="updating", pending="remove")
        for _ in lease.write_rows(statement("store/load/discard"), ids):
            pass
        purge_discarded(lease)
        catalog.record(lease, pending="frames")
        lease.commit()

    retried(remove)


def _stage_and_publish(
    lease: Lease,
    header: Header,
    hypergraph: Hypergraph,
    edge_ids: Sequence[Id],
    mode: Mode,
    facts: dict[str, Any],
) -> None:
    """Make one attempt at a load. A failure undoes it, unless its first pending step was committed."""
    step: Pending = "retire" if mode == "replace" else "promote"
    if lease.untidy:  # an earlier attempt could not tidy up
        recover(lease)
        if _has_counted(lease, header):
            return
    lease.untidy = True
    try:
        stage(lease, hypergraph, edge_ids, mode)
        catalog.record(lease, state="updating", error=None, pending=step, **facts)
        publish(lease, step)
        lease.commit()
        lease.untidy = False
    except BaseException as error:
        lease.roll_back()
        if isinstance(error, KeyboardInterrupt):
            log.warning("Tidying up. Press Ctrl-C again to leave that to the next command on %r.", lease.name)
        with suppress(DatabaseError):  # whoever holds the lease next does the same
            retried(partial(recover, lease))
            if isinstance(error, InterferenceError) and _has_counted(lease, header):
                return
        raise


def _has_counted(lease: Lease, before: Header) -> bool:
    return catalog.look_up(lease.database, lease.name).data_revision != before.data_revision


def _facts(hypergraph: Hypergraph, mode: Mode) -> dict[str, Any]:
    notes = hypergraph.annotations
    named = {"nameProperty": notes.name_property} if notes.name_property else {}
    if mode == "append":
        return named
    metadata = json.dumps(dict(notes.metadata)) if notes.metadata else None
    return named | {"metadata": metadata, "networkType": notes.network_type}


def _refuse_attached(header: Header) -> None:
    if header.attached:
        raise ConflictError(
            f"{header.name!r} is attached to your graph, which hyperfuse never changes. Edit it in Cypher."
        )
