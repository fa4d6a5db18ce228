"""Apply a difference, so that a frame says `current` only while it is whole."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from hyperfuse.store.db import catalog
from hyperfuse.store.db.lease import TRANSACTION_ROWS, Lease
from hyperfuse.store.db.model import DERIVED, FRAME, HOLDERS, GraphSource, Kind
from hyperfuse.store.snapshot.tables import Links
from hyperfuse.store.sync.plan.difference import Change, Difference, Properties
from hyperfuse_core import progress
from hyperfuse_core.hypergraph import Id

WriteBatch = tuple[Kind, str, Iterable[Any], int]  # the kind, the statement, its rows and how many they are

_UPDATING = {"state": "updating"}


def write_difference(
    lease: Lease, source: GraphSource, difference: Difference, refs: Mapping[Kind, Mapping[Id, str]]
) -> None:
    """Leaves its last transaction open, for the caller to record the run in."""
    steps = _steps(difference, refs, batched=False)
    if sum(count for *_, count in steps) > TRANSACTION_ROWS:
        catalog.record(lease, state="updating", pending="frames")
        steps = _steps(difference, refs, batched=True)
    done, total = 0, sum(count for *_, count in steps)
    for model_kind, name, rows, _ in steps:
        kind = source.kind(model_kind)
        for written in lease.write_rows(statement_for(kind, name), rows, key=kind.key):
            done += written
            progress.report("Writing frames", done, total)


def _steps(difference: Difference, refs: Mapping[Kind, Mapping[Id, str]], batched: bool) -> list[WriteBatch]:
    changes, frames = difference.changes, difference.changes[FRAME]
    created = {kind: changes[kind].created for kind in DERIVED}
    updated = {kind: changes[kind].updated for kind in DERIVED}
    steps = []
    if batched:
        # Any change to a component changes its frame's fingerprint, so no other frame is ever half written.
        steps.append(
            _nodes(FRAME, "update_nodes", dict.fromkeys([*frames.updated, *frames.deleted], _UPDATING))
        )
        created[FRAME] = {key: frame | _UPDATING for key, frame in frames.created.items()}
        updated[FRAME] = {
            key: frames.updated.get(key, {}) | {"state": difference.frame_states[key]}
            for key in [*frames.updated, *frames.created]
        }
    steps += [_nodes(kind, "create_nodes", created[kind]) for kind in DERIVED]
    for kind in HOLDERS:
        change = changes[kind]
        for name, links in ("delete_links", change.unlinked), ("create_links", change.linked):
            steps.append(
                (kind, name, _link_rows(kind, change, links, refs.get(kind, {})), len(links.holders))
            )
    for kind in reversed(DERIVED):
        steps.append(_nodes(kind, "delete_nodes", {key: {} for key in changes[kind].deleted}))
        steps.append(_nodes(kind, "update_nodes", updated[kind]))
    return steps


def _nodes(kind: Kind, name: str, nodes: Mapping[str, Properties]) -> WriteBatch:
    return (
        kind,
        name,
        ({"id": key, "properties": properties} for key, properties in nodes.items()),
        len(nodes),
    )


def _link_rows(kind: Kind, change: Change, links: Links, refs: Mapping[Id, str]) -> Iterator[dict[str, Any]]:
    for holder, target, count in zip(*(column.tolist() for column in links), strict=True):
        row = {"id": change.keys[holder], "target": change.target_keys[target]}
        if refs:
            row["ref"] = refs.get(row["id"], "")
        if kind.counted:
            row["count"] = count
        yield row


def statement_for(kind: Kind, name: str) -> str:
    """A frame's target is the Hypergraph node, which its name alone finds."""
    assert kind.target is not None
    label, key = kind.target.label, kind.target.key
    hint = "" if kind is FRAME else f"USING INDEX SEEK target:{label}(hypergraph, {key})"
    scope = "" if kind is FRAME else "hypergraph: $hypergraph, "
    return kind.statement(f"write/{name}", Target=label, targetScope=scope, targetHint=hint)
