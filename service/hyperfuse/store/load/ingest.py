"""Changes to a hypergraph's own data: load it, add to it, take from it."""

import json
import logging
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import Any

from hyperfuse.errors import ConflictError, DatabaseError, InterferenceError, NotFoundError
from hyperfuse.store.db import catalog
from hyperfuse.store.db.catalog import Header, Pending
from hyperfuse.store.db.database import retried
from hyperfuse.store.db.lease import Lease
from hyperfuse.store.db.model import HYPEREDGE
from hyperfuse.store.load.publish import publish
from hyperfuse.store.load.recovery import recover
from hyperfuse.store.load.stage import Mode, appended_ids, find_existing, stage
from hyperfuse_core.hypergraph import Hypergraph, Id

log = logging.getLogger("hyperfuse")


def ingest(lease: Lease, hypergraph: Hypergraph, mode: Mode, min_size: int | None) -> Sequence[Id]:
    """All or nothing: a load counts once its first pending step is committed. Returns the hyperedges' ids."""
    header = catalog.look_up(lease.database, lease.name)
    if header.exists and mode == "create":
        raise ConflictError(f"A hypergraph {lease.name!r} exists. Use --append to add to it, or --replace.")
    _refuse_attached(header)
    mode = mode if header.exists else "create"
    step: Pending = "retire" if mode == "replace" else "promote"
    edge_ids = appended_ids(lease, hypergraph) if mode == "append" else hypergraph.edge_ids
    try:
        retried(partial(_stage_afresh, lease, hypergraph, edge_ids, mode))
        catalog.record(
            lease, state="updating", error=None, pending=step, **_facts(hypergraph, mode, min_size)
        )
        publish(lease, step)
        lease.commit()
    except BaseException as error:
        lease.roll_back()
        if isinstance(error, KeyboardInterrupt):
            log.warning("Tidying up. Press Ctrl-C again to leave that to the next command on %r.", lease.name)
        with suppress(DatabaseError):  # whoever holds the lease next does the same
            counted = catalog.look_up(lease.database, lease.name).revision != header.revision
            retried(partial(recover, lease))
            if counted and isinstance(error, InterferenceError):
                return edge_ids
        raise
    return edge_ids


def remove_edges(lease: Lease, ids: Sequence[Id]) -> None:
    """Their vertices stay."""
    _refuse_attached(catalog.existing(lease.database, lease.name))
    found = {row["id"] for row in find_existing(lease, HYPEREDGE, ids)}
    for id_ in ids:
        if id_ not in found:
            raise NotFoundError(f"{lease.name!r} has no hyperedge {id_!r}, so nothing was removed.")
    catalog.record(lease, state="updating", pending="frames")
    for _ in lease.write_rows(HYPEREDGE.statement("write/delete_nodes"), ({"id": id_} for id_ in found)):
        pass


def _stage_afresh(lease: Lease, hypergraph: Hypergraph, edge_ids: Sequence[Id], mode: Mode) -> None:
    try:
        stage(lease, hypergraph, edge_ids, mode)
    except InterferenceError:
        recover(lease)
        raise


def _facts(hypergraph: Hypergraph, mode: Mode, min_size: int | None) -> dict[str, Any]:
    facts: dict[str, Any] = {"minSize": min_size} if min_size else {}
    if mode != "append":
        metadata = hypergraph.annotations.metadata
        facts["metadata"] = json.dumps(dict(metadata)) if metadata else None
        facts["networkType"] = hypergraph.annotations.network_type
    return facts


def _refuse_attached(header: Header) -> None:
    if header.source.attached:
        raise ConflictError(
            f"{header.name!r} is attached to your graph, which hyperfuse never changes. Edit it in Cypher."
        )
