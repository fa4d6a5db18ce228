"""What a service remembers of one hypergraph: its memberships, and its frames as they are stored.

Edits are applied to it as they are read, and mark the frames that they may change as dirty. A recompute then
takes the dirty frames as its region, and its result is put back in their place.
"""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from hyperfuse.store.db.model import (
    DERIVED,
    FRAME,
    FRAME_EDGE,
    FUSION_CLASS,
    HOLDERS,
    HYPEREDGE,
    HYPERGRAPH,
    VERTEX,
    Kind,
)
from hyperfuse.store.snapshot.tables import ABSENT, Links, NodeTable, NodeTables, Picked, index_of, select
from hyperfuse.store.sync.region import Region
from hyperfuse.store.sync.update import Update
from hyperfuse_core.arrays import BoolArray, IntArray, Ragged
from hyperfuse_core.hypergraph import Hypergraph
from hyperfuse_core.ids import Id

UNPLACED = -2  # in place of the frame of a hyperedge that no run has seen yet

# Estimates in bytes, for ids of about ten characters.
_NODE_BYTES, _DERIVED_NODE_BYTES, _FRAME_BYTES, _LINK_BYTES, _MEMBERSHIP_BYTES = 300, 100, 300, 20, 4


@dataclass
class Slots:
    """The vertices, or the hyperedges, each in a numbered slot. The slot of one that goes stays unused."""

    ids: list[Id]
    refs: list[str]
    by_ref: dict[str, int] = field(init=False)  # the slots in use
    used_ids: set[Id] = field(init=False)

    def __post_init__(self) -> None:
        self.by_ref, self.used_ids = index_of(self.refs), set(self.ids)

    def add(self, id_: Id, ref: str, slot: int | None = None) -> None:
        """Put a node into a new slot, or back into the one that it had."""
        if slot is None:
            slot = len(self.ids)
            self.ids.append(id_)
            self.refs.append(ref)
        self.ids[slot], self.by_ref[ref] = id_, slot
        self.used_ids.add(id_)

    def remove(self, ref: str) -> int:
        slot = self.by_ref.pop(ref)
        self.used_ids.remove(self.ids[slot])
        return slot


class Memory:
    def __init__(self, update: Update) -> None:
        """Remember the result of an update whose region was the whole hypergraph."""
        hypergraph, refs = update.region.hypergraph, update.region.refs
        self.slots = {
            VERTEX: Slots(list(hypergraph.vertex_ids), list(refs[VERTEX])),
            HYPEREDGE: Slots(list(hypergraph.edge_ids), list(refs[HYPEREDGE])),
        }
        self.members = Ragged.from_offsets(
            hypergraph.offsets, hypergraph.members
        )  # vertex slots, by edge slot
        self.edge_frames: IntArray = np.full(
            hypergraph.edge_count, UNPLACED, np.int32
        )  # ABSENT if it has none
        self.links = {kind: Links.joined([]) for kind in self.slots}  # from slots to derived nodes
        self.derived: NodeTables = {
            kind: NodeTable(0, Links.joined([]), {name: [] for name in kind.properties}) for kind in DERIVED
        }
        self.dirty: BoolArray = np.zeros(0, np.bool_)  # by frame
        self.deleted: dict[str, list[Id]] = defaultdict(list)  # by class key, since the last run
        self._region = {kind: np.arange(table.size) for kind, table in self.tables.items()}
        self.replace_region(update)

    @property
    def tables(self) -> NodeTables:
        return self.derived | {
            kind: NodeTable(len(slots.ids), self.links[kind], keys=slots.ids)
            for kind, slots in self.slots.items()
        }

    @property
    def size(self) -> int:
        return estimated_size(self.tables, len(self.members.values))

    def frames_of(self, kind: Kind) -> IntArray:
        """Return the frame of each class, or of each frame edge."""
        class_frames = self.derived[FUSION_CLASS].targets()
        return class_frames if kind is FUSION_CLASS else class_frames.take(self.derived[FRAME_EDGE].targets())

    def region(self) -> Region:
        """Return the dirty frames with their hyperedges, and the hyperedges that have no frame yet."""
        chosen = {kind: np.flatnonzero(self.dirty.take(self.frames_of(kind))) for kind in DERIVED[1:]}
        chosen[FRAME] = np.flatnonzero(self.dirty)
        # UNPLACED and ABSENT, being -2 and -1, index the two appended values.
        chosen[HYPEREDGE] = np.flatnonzero(np.append(self.dirty, [True, False]).take(self.edge_frames))
        members, fused = self.members.take(chosen[HYPEREDGE]), self.links[VERTEX]
        included = np.zeros(len(self.slots[VERTEX].ids), np.bool_)
        included[members.values] = True
        included[fused.holders[self.dirty.take(self.frames_of(FUSION_CLASS)).take(fused.targets)]] = True
        chosen[VERTEX] = np.flatnonzero(included)
        if not included.all():
            members = members.mapped(np.cumsum(included, dtype=np.int32) - 1)

        self._region, stored = chosen, select(self.tables, chosen)
        others = np.flatnonzero(~self.dirty)
        return Region(
            hypergraph=Hypergraph(
                vertex_ids=list(stored[VERTEX].keys),
                edge_ids=stored[HYPEREDGE].keys,
                offsets=members.offsets,
                members=members.values,
            ),
            refs={kind: Picked(slots.refs, chosen[kind]) for kind, slots in self.slots.items()},
            stored=stored,
            vertex_count=len(self.slots[VERTEX].by_ref),
            edge_count=len(self.slots[HYPEREDGE].by_ref),
            other_frames={
                name: list(Picked(values, others)) for name, values in self.derived[FRAME].properties.items()
            },
            deleted=dict(self.deleted),
        )

    def replace_region(self, update: Update) -> None:
        """Put the frames that an update has written in the place of the last region."""
        tables, region = self.tables, self._region
        if not any(map(len, region.values())):
            return
        others = {kind: np.arange(table.size) for kind, table in tables.items()}
        others |= {kind: np.delete(others[kind], region[kind]) for kind in DERIVED}
        kept = select(tables, others)
        # Where each wanted node goes: a derived one after those that are kept, and any other to its slot.
        places: dict[Kind | None, IntArray] = {HYPERGRAPH: np.zeros(1, np.int32)}
        for kind in HOLDERS:
            old, new = kept[kind], update.wanted[kind]
            size = old.size + new.size
            places[kind] = (np.arange(old.size, size) if kind in DERIVED else region[kind]).astype(np.int32)
            holders, targets, counts = new.links
            added = Links(
                places[kind].take(holders), places[kind.target].take(targets), counts.astype(np.int32)
            )
            links = Links.joined([old.links, added])
            if kind in DERIVED:
                properties = {name: old.properties[name] + values for name, values in new.properties.items()}
                keys = [*old.keys, *update.difference.wanted_keys[kind]]
                self.derived[kind] = NodeTable(size, links, properties, keys)
            else:
                self.links[kind] = links

        renumbered = np.append(np.cumsum(~self.dirty) - 1, [ABSENT, ABSENT]).astype(np.int32)
        self.edge_frames, first = renumbered.take(self.edge_frames), kept[FRAME].size
        self.edge_frames[region[HYPEREDGE]] = ABSENT
        for each in update.solved.framed:
            self.edge_frames[region[HYPEREDGE][each.layer.edges]] = first + each.layer.edge_component
            first += each.layer.component_count
        self.dirty = np.zeros(first, np.bool_)
        self.deleted.clear()


def estimated_size(tables: NodeTables, membership_count: int) -> int:
    """Return about how many bytes it takes to remember a hypergraph with these tables."""
    return (
        sum(
            table.size * (_DERIVED_NODE_BYTES if kind in DERIVED else _NODE_BYTES)
            for kind, table in tables.items()
        )
        + tables[FRAME].size * _FRAME_BYTES
        + sum(len(table.links.holders) for table in tables.values()) * _LINK_BYTES
        + membership_count * _MEMBERSHIP_BYTES
    )
