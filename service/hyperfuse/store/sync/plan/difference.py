"""Plan the least change from what is stored to what is wanted."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from hyperfuse.store.db.model import DERIVED, FRAME, FRAME_EDGE, HOLDERS, HYPERGRAPH, Kind, new_key
from hyperfuse.store.snapshot.tables import ABSENT, Links, NodeTable, NodeTables, Picked
from hyperfuse.store.sync.plan.match import match
from hyperfuse_core.arrays import IntArray

Properties = dict[str, Any]


@dataclass(frozen=True)
class Writes:
    """What to write for one kind of node. Links are positions in `keys`: the stored nodes, then the new."""

    keys: Sequence[Any]
    target_keys: Sequence[Any]
    unlinked: Links
    linked: Links
    created: dict[str, Properties] = field(default_factory=dict)
    updated: dict[str, Properties] = field(default_factory=dict)
    deleted: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Difference:
    writes: dict[Kind, Writes]
    wanted_keys: dict[Kind, Sequence[str]]  # the key that each wanted derived node keeps or gets
    frame_states: dict[str, str]  # by key, the state that each frame ends in

    @property
    def row_count(self) -> int:
        """How many nodes and links are written."""
        kinds = self.writes.values()
        nodes = sum(len(kind.created) + len(kind.updated) + len(kind.deleted) for kind in kinds)
        return nodes + sum(len(kind.linked.holders) + len(kind.unlinked.holders) for kind in kinds)

    def counts(self) -> dict[str, int]:
        """Return the fields of a `Run` that count writes. A new node also gets `hypergraph` and `key`."""
        kinds = self.writes.values()
        return {
            "nodes_created": sum(len(kind.created) for kind in kinds),
            "nodes_deleted": sum(len(kind.deleted) for kind in kinds),
            "properties_set": len(self.writes[FRAME_EDGE].linked.counts)
            + sum(len(node) + 2 for kind in kinds for node in kind.created.values())
            + sum(len(node) for kind in kinds for node in kind.updated.values()),
            "relationships_created": sum(len(kind.linked.holders) for kind in kinds),
            "relationships_deleted": sum(len(kind.unlinked.holders) for kind in kinds),
        }


def plan_difference(name: str, stored: NodeTables, wanted: NodeTables) -> Difference:
    matched = match(stored, wanted)
    keys: dict[Kind | None, Sequence[Any]] = {HYPERGRAPH: [name]}
    places: dict[Kind | None, IntArray] = {HYPERGRAPH: np.zeros(1, np.int64)}  # of wanted nodes, in `keys`
    writes = {}
    for kind in HOLDERS:
        old, new = stored[kind], wanted[kind]
        nodes: dict[str, Any] = {}
        links = new.links._replace(targets=places[kind.target].take(new.links.targets))
        keys[kind] = old.keys
        if kind in DERIVED:
            nodes = _node_changes(kind, old, new, matched[kind])
            is_new = matched[kind] == ABSENT
            keys[kind] = [*old.keys, *nodes["created"]]
            places[kind] = np.where(is_new, old.size + np.cumsum(is_new) - 1, matched[kind])
            links = links._replace(holders=places[kind].take(links.holders))
        unlinked, linked = _link_changes(old.links, links, len(keys[kind]), len(keys[kind.target]))
        writes[kind] = Writes(keys[kind], keys[kind.target], unlinked, linked, **nodes)
    wanted_keys: dict[Kind, Sequence[str]] = {kind: Picked(keys[kind], places[kind]) for kind in DERIVED}
    states = dict(zip(wanted_keys[FRAME], wanted[FRAME].properties["state"], strict=True))
    return Difference(writes, wanted_keys, states)


def _node_changes(kind: Kind, old: NodeTable, new: NodeTable, matched: IntArray) -> dict[str, Any]:
    created = {
        new_key(kind): {name: values[at] for name, values in new.properties.items() if values[at] is not None}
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


def _link_changes(old: Links, new: Links, holder_count: int, target_count: int) -> tuple[Links, Links]:
    """Return the links to delete and to create. One with a wrong count, or with a twin, is made again."""
    old, new = _without_settled(old, new, holder_count)
    old_pairs, new_pairs = (
        links.holders.astype(np.int64) * target_count + links.targets for links in (old, new)
    )
    distinct, first, copies = np.unique(old_pairs, return_index=True, return_counts=True)
    _, old_at, new_at = np.intersect1d(distinct, new_pairs, assume_unique=True, return_indices=True)
    right = (copies[old_at] == 1) & (old.counts[first[old_at]] == new.counts[new_at])
    stale, missing = np.ones(len(old_pairs), np.bool_), np.ones(len(new_pairs), np.bool_)
    stale[first[old_at[right]]] = missing[new_at[right]] = False
    return old.where(stale), new.where(missing)


def _without_settled(old: Links, new: Links, holder_count: int) -> tuple[Links, Links]:
    """Leave out the nodes whose only stored link is wanted as it is. It spares sorting them."""
    only_target = np.full(holder_count, ABSENT, np.int32)
    only_target[old.holders] = np.where(old.counts == 1, old.targets, ABSENT)
    only_target[np.bincount(old.holders, minlength=holder_count) > 1] = ABSENT
    missing = np.flatnonzero((only_target.take(new.holders) != new.targets) | (new.counts != 1))
    settled = np.zeros(holder_count, np.bool_)
    settled[np.delete(new.holders, missing)] = True
    return old.where(np.flatnonzero(~settled.take(old.holders))), new.where(missing)
