"""Plan the least change from what is stored to what is wanted. A pure function: it needs no database."""

import secrets
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from hyperfuse.store.db.model import DERIVED, FRAME, FRAME_EDGE, FUSION_CLASS, HOLDERS, HYPERGRAPH, Kind
from hyperfuse.store.snapshot.tables import ABSENT, Links, NodeTable, NodeTables
from hyperfuse.store.sync.plan.match import match
from hyperfuse_core.arrays import IntArray

_KEY_PREFIXES = {FRAME: "f-", FUSION_CLASS: "c-", FRAME_EDGE: "e-"}

Properties = dict[str, Any]


@dataclass(frozen=True)
class Change:
    """To one kind of node. Links are positions in `keys`, which has the stored nodes and then the new."""

    keys: Sequence[Any]
    target_keys: Sequence[Any]
    unlinked: Links
    linked: Links
    created: dict[str, Properties] = field(default_factory=dict)
    updated: dict[str, Properties] = field(default_factory=dict)
    deleted: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Difference:
    changes: dict[Kind, Change]
    frame_states: dict[str, str]  # by key, the state that each frame ends in

    def counts(self) -> dict[str, int]:
        """The fields of a `Run` that count writes. A new node also has `hypergraph` and `key`."""
        changes = self.changes.values()
        counts = {
            "nodes_created": sum(len(change.created) for change in changes),
            "nodes_deleted": sum(len(change.deleted) for change in changes),
            "properties_set": len(self.changes[FRAME_EDGE].linked.counts)
            + sum(len(node) + 2 for change in changes for node in change.created.values())
            + sum(len(node) for change in changes for node in change.updated.values()),
            "relationships_created": sum(len(change.linked.holders) for change in changes),
            "relationships_deleted": sum(len(change.unlinked.holders) for change in changes),
        }
        return counts | {"writes": sum(counts.values())}


def plan_difference(name: str, stored: NodeTables, wanted: NodeTables) -> Difference:
    matched = match(stored, wanted)
    keys: dict[Kind | None, Sequence[Any]] = {HYPERGRAPH: [name]}
    places: dict[Kind | None, IntArray] = {HYPERGRAPH: np.zeros(1, np.int64)}
    changes = {}
    for kind in HOLDERS:
        old, new = stored[kind], wanted[kind]
        nodes: dict[str, Any] = {}
        if kind in DERIVED:
            nodes = _node_changes(kind, old, new, matched[kind])
            is_new = matched[kind] == ABSENT
            keys[kind] = [*old.keys, *nodes["created"]]
            places[kind] = np.where(is_new, old.size + np.cumsum(is_new) - 1, matched[kind])
        else:
            keys[kind], places[kind] = old.keys, np.arange(old.size)
        links = Links(
            places[kind][new.links.holders], places[kind.target][new.links.targets], new.links.counts
        )
        unlinked, linked = _link_changes(old.links, links, len(keys[kind.target]))
        changes[kind] = Change(keys[kind], keys[kind.target], unlinked, linked, **nodes)
    frame_keys = [keys[FRAME][at] for at in places[FRAME].tolist()]
    return Difference(changes, dict(zip(frame_keys, wanted[FRAME].properties["state"], strict=True)))


def _node_changes(kind: Kind, old: NodeTable, new: NodeTable, matched: IntArray) -> dict[str, Any]:
    created = {
        _new_key(kind): {
            name: values[at] for name, values in new.properties.items() if values[at] is not None
        }
        for at in np.flatnonzero(matched == ABSENT).tolist()
    }
    updated: dict[str, Properties] = {}
    sources = matched.tolist()
    for name, values in new.properties.items():
        before = old.properties[name]
        for source, value in zip(sources, values, strict=True):
            if source != ABSENT and (before[source] != value or type(before[source]) is not type(value)):
                updated.setdefault(old.keys[source], {})[name] = value
    deleted = [old.keys[at] for at in np.flatnonzero(~np.isin(np.arange(old.size), matched)).tolist()]
    return {"created": created, "updated": updated, "deleted": deleted}


def _link_changes(old: Links, new: Links, target_count: int) -> tuple[Links, Links]:
    """What to delete and what to create. A link with a wrong count, or with a twin, is made again."""
    old_pairs, new_pairs = (
        links.holders.astype(np.int64) * target_count + links.targets for links in (old, new)
    )
    distinct, first, copies = np.unique(old_pairs, return_index=True, return_counts=True)
    _, old_at, new_at = np.intersect1d(distinct, new_pairs, assume_unique=True, return_indices=True)
    right = (copies[old_at] == 1) & (old.counts[first[old_at]] == new.counts[new_at])
    stale, missing = np.ones(len(old_pairs), np.bool_), np.ones(len(new_pairs), np.bool_)
    stale[first[old_at[right]]] = missing[new_at[right]] = False
    return old.where(stale), new.where(missing)


def _new_key(kind: Kind) -> str:
    """Random, so that a key never comes back to mean something else."""
    return _KEY_PREFIXES[kind] + secrets.token_hex(8)
