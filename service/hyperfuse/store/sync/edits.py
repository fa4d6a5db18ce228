"""Bring what a service remembers up to date with the nodes that edits touched.

No edit is replayed. Each touched node is read as it is now, so it does no harm to name a node twice, too
late, or by an element id that has since been reused.
"""

from collections.abc import Sequence

import numpy as np

from hyperfuse.store.db.database import Database
from hyperfuse.store.db.model import FUSION_CLASS, HYPEREDGE, VERTEX, GraphSource, Kind
from hyperfuse.store.snapshot.memberships import Snapshot
from hyperfuse.store.snapshot.tables import ABSENT, Links, Picked, positions
from hyperfuse.store.snapshot.touched import MOST_TOUCHED, Touched, read_touched
from hyperfuse.store.sync.memory import UNPLACED, Memory
from hyperfuse_core.arrays import IntArray, Ragged
from hyperfuse_core.framing.layers import Sizes

_ROUNDS = 4  # of reading, each with the nodes that the last one showed to matter too


class ReadEverythingError(Exception):
    """The edits are too many, or have done something that only a full read can name or mend."""


def differing_nodes(memory: Memory, snapshot: Snapshot) -> set[str]:
    """Return the element ids of the nodes that differ between the memory and a whole hypergraph."""
    hypergraph, differing, found = snapshot.hypergraph, set(), {}
    for kind, ids in (VERTEX, hypergraph.vertex_ids), (HYPEREDGE, hypergraph.edge_ids):
        slots, refs = memory.slots[kind], snapshot.refs[kind]
        if refs == slots.refs and ids == slots.ids and len(refs) == len(slots.by_ref):
            found[kind] = np.arange(len(refs), dtype=np.int32)
            continue
        found[kind] = positions(refs, slots.by_ref)
        differing |= slots.by_ref.keys() - refs
        differing |= {
            ref
            for ref, id_, slot in zip(refs, ids, found[kind].tolist(), strict=True)
            if slot == ABSENT or slots.ids[slot] != id_
        }
    now = Ragged.from_offsets(hypergraph.offsets, hypergraph.members).mapped(found[VERTEX])
    known = np.flatnonzero(found[HYPEREDGE] != ABSENT)
    same_size = memory.members.sizes[found[HYPEREDGE][known]] == now.sizes[known]
    comparable = known[same_size]
    rows, before = now.take(comparable), memory.members.take(found[HYPEREDGE][comparable])
    changed = np.union1d(known[~same_size], comparable[rows.owners[rows.values != before.values]])
    return differing | set(Picked(snapshot.refs[HYPEREDGE], changed))


def apply_edits(
    database: Database, source: GraphSource, memory: Memory, refs: set[str], min_size: int, sizes: Sizes
) -> None:
    """Read these nodes into the memory, and mark as dirty every frame that they may have changed."""
    touched = _read_with_context(database, source, memory, refs)
    _check(memory, touched)
    links = {kind: _link_targets(memory, touched, kind) for kind in memory.slots}
    _apply_vertices(memory, touched, links[VERTEX])
    rows = _apply_hyperedges(memory, touched, links[HYPEREDGE])

    # A new hyperedge joins the frames that hold its members in its layer.
    framed = rows.take(np.flatnonzero(rows.sizes >= min_size))
    edges, vertices = _memberships_of(memory, framed.values)
    if sizes == "apart":
        layers = framed.sizes.take(framed.owners).astype(np.int64) << 32 | framed.values
        edges = edges[np.isin(memory.members.sizes.take(edges).astype(np.int64) << 32 | vertices, layers)]
    _mark(memory, memory.edge_frames[edges])


def _read_with_context(database: Database, source: GraphSource, memory: Memory, refs: set[str]) -> Touched:
    """Read these nodes, and also any unknown member, and the hyperedges of each vertex that came or went."""
    vertices, edges = memory.slots[VERTEX], memory.slots[HYPEREDGE]
    for _ in range(_ROUNDS):
        if len(refs) > MOST_TOUCHED:
            break
        touched = read_touched(database, source, refs, vertices.by_ref)
        present = dict(
            zip(touched.snapshot.refs[VERTEX], touched.snapshot.hypergraph.vertex_ids, strict=True)
        )
        needed = set()
        for ref, id_ in present.items():
            if ref not in vertices.by_ref or vertices.ids[vertices.by_ref[ref]] != id_:
                needed.update([ref, *touched.neighbours.get(ref, ())])
        gone = [vertices.by_ref[ref] for ref in refs if ref in vertices.by_ref and ref not in present]
        holding = np.unique(_memberships_of(memory, gone)[0]).tolist()
        needed.update(edges.refs[slot] for slot in holding if edges.by_ref.get(edges.refs[slot]) == slot)
        if needed <= refs:
            return touched
        refs = refs | needed
    raise ReadEverythingError


def _check(memory: Memory, touched: Touched) -> None:
    """Give up where an id is now repeated, or a node has left the hypergraph with relationships into it."""
    snapshot, hypergraph = touched.snapshot, touched.snapshot.hypergraph
    outsiders = touched.connected.difference(*snapshot.refs.values())
    for kind, ids in (VERTEX, hypergraph.vertex_ids), (HYPEREDGE, hypergraph.edge_ids):
        slots = memory.slots[kind]
        known = [ref for ref in touched.refs if ref in slots.by_ref]
        freed = {slots.ids[slots.by_ref[ref]] for ref in known}
        claimed = {id_ for id_, ref in zip(ids, snapshot.refs[kind], strict=True) if ref in touched.refs}
        repeated = (claimed - freed) & slots.used_ids
        if repeated or outsiders.intersection(known) or touched.links[kind].keys() - snapshot.refs[kind]:
            raise ReadEverythingError


def _link_targets(memory: Memory, touched: Touched, kind: Kind) -> dict[str, list[int]]:
    """Return, by element id, the positions of the derived nodes that each touched node is linked to."""
    assert kind.target is not None
    keys, found = memory.derived[kind.target].keys, touched.links[kind]
    # Nearly all links are as remembered, and looking among those first saves indexing every key.
    slots, links = memory.slots[kind].by_ref, memory.links[kind]
    remembered = links.targets[_among(links.holders, [slots[ref] for ref in touched.refs if ref in slots])]
    index = {keys[at]: at for at in remembered.tolist()}
    if unknown := {key for each in found.values() for key in each} - index.keys():
        index |= {key: at for at, key in enumerate(keys) if key in unknown}
        if not unknown <= index.keys():
            raise ReadEverythingError
    return {ref: sorted(index[key] for key in each) for ref, each in found.items()}


def _apply_vertices(memory: Memory, touched: Touched, targets: dict[str, list[int]]) -> None:
    slots, links, snapshot = memory.slots[VERTEX], memory.links[VERTEX], touched.snapshot
    ids = dict(zip(snapshot.refs[VERTEX], snapshot.hypergraph.vertex_ids, strict=True))
    known = {ref: slots.by_ref[ref] for ref in touched.refs if ref in slots.by_ref}
    before: dict[int, list[int]] = {slot: [] for slot in known.values()}
    held = links.where(_among(links.holders, list(before)))
    for slot, target in sorted(zip(held.holders.tolist(), held.targets.tolist(), strict=True)):
        before[slot].append(target)
    changed = {
        ref: slot
        for ref, slot in known.items()
        if (slots.ids[slot], before[slot]) != (ids.get(ref), targets.get(ref, []))
    }
    for ref, slot in changed.items():
        if ids.get(ref) != slots.ids[slot] and ref not in targets:
            for target in before[slot]:
                memory.deleted[memory.derived[FUSION_CLASS].keys[target]].append(slots.ids[slot])
        slots.remove(ref)
    # A vertex that is still there keeps its slot, which the hyperedges that were not touched refer to.
    arrived = [ref for ref in touched.refs if ref in ids and ref not in slots.by_ref]
    for ref in arrived:
        slots.add(ids[ref], ref, changed.get(ref))
    _mark(memory, memory.edge_frames[_memberships_of(memory, list(changed.values()))[0]])
    _relink(memory, VERTEX, list(changed.values()), {ref: targets.get(ref, []) for ref in arrived})


def _apply_hyperedges(memory: Memory, touched: Touched, targets: dict[str, list[int]]) -> Ragged:
    """Move each touched hyperedge to a new slot, or out. Return the members of those that remain."""
    slots, snapshot, hypergraph = memory.slots[HYPEREDGE], touched.snapshot, touched.snapshot.hypergraph
    freed = [slots.remove(ref) for ref in touched.refs if ref in slots.by_ref]
    _mark(memory, memory.edge_frames[freed])
    memory.edge_frames[freed] = ABSENT
    for id_, ref in zip(hypergraph.edge_ids, snapshot.refs[HYPEREDGE], strict=True):
        slots.add(id_, ref)
    rows = Ragged.from_offsets(hypergraph.offsets, hypergraph.members)
    rows = rows.mapped(positions(snapshot.refs[VERTEX], memory.slots[VERTEX].by_ref))
    if rows.row_count:
        memory.members = Ragged.joined([memory.members, rows])
        memory.edge_frames = np.append(memory.edge_frames, np.full(rows.row_count, UNPLACED, np.int32))
    _relink(memory, HYPEREDGE, freed, targets)
    return rows


def _relink(memory: Memory, kind: Kind, slots: list[int], targets: dict[str, list[int]]) -> None:
    """Forget the links of these slots, add those that were read, and mark the frames of both as dirty."""
    assert kind.target is not None
    pairs = [(memory.slots[kind].by_ref[ref], target) for ref, each in targets.items() for target in each]
    if slots or pairs:
        links, read = memory.links[kind], Links.of(*np.array(pairs, np.int32).reshape(-1, 2).T)
        forgotten = _among(links.holders, slots)
        _mark(memory, memory.frames_of(kind.target)[np.append(links.targets[forgotten], read.targets)])
        memory.links[kind] = Links.joined([Links(*(np.delete(each, forgotten) for each in links)), read])


def _memberships_of(memory: Memory, vertices: Sequence[int] | IntArray) -> tuple[IntArray, IntArray]:
    """Return the hyperedge's slot and the vertex's, for each membership that these vertices have or had."""
    members = memory.members
    found = _among(members.values, vertices)
    edges = found // members.width if members.width else np.searchsorted(members.starts, found, "right") - 1
    return edges, members.values[found]


def _among(values: IntArray, wanted: Sequence[int] | IntArray) -> IntArray:
    """Return the positions of the values that are wanted. None may be negative."""
    if not len(wanted):
        return np.empty(0, np.int64)
    table = np.zeros(max(wanted) + 2, np.bool_)
    table[wanted] = True
    return np.flatnonzero(table.take(values, mode="clip"))


def _mark(memory: Memory, frames: IntArray) -> None:
    memory.dirty[frames[frames >= 0]] = True
