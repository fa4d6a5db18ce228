"""Bring what a service remembers up to date with the nodes that edits touched.

No edit is replayed. Each touched node is read as it is now, so it does no harm to name a node twice, too
late, or by an element id that has since been reused.
"""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from hyperfuse.store.db.database import PLANNED_ONCE, Database, Row
from hyperfuse.store.db.model import FUSION_CLASS, HYPEREDGE, VERTEX, GraphSource, Kind
from hyperfuse.store.snapshot.memberships import Snapshot
from hyperfuse.store.snapshot.tables import ABSENT
from hyperfuse.store.sync.check import MOST_TOUCHED
from hyperfuse.store.sync.memory import Memory, Nodes, Removed, Slots, as_slots
from hyperfuse_core.ids import Id
from hyperfuse_core.limits import MAX_MEMBERSHIPS, MAX_MULTIPLICITY

_ROUNDS = 4  # of reading, each with the nodes that the last one showed to matter too
_COLUMNS = {VERTEX: ("vertex", "classes"), HYPEREDGE: ("hyperedge", "frameEdges")}  # of sync/touched


class ReadEverythingError(Exception):
    """The edits are too many, or have done something that only a full read can name or mend."""


class Found(NamedTuple):
    """A touched vertex or hyperedge, as it is now."""

    id: Id
    links: Slots
    members: list[str]  # element ids, with a repeat for each multiplicity


Edits = dict[Kind, dict[str, Found | None]]  # by element id; None for a node that is gone


def differing_nodes(memory: Memory, snapshot: Snapshot) -> set[str]:
    """Return the element ids of the nodes that differ between the memory and a whole hypergraph."""
    hypergraph, refs, differing = snapshot.hypergraph, snapshot.refs, set()
    for kind, ids in (VERTEX, hypergraph.vertex_ids), (HYPEREDGE, hypergraph.edge_ids):
        nodes = memory.nodes[kind]
        remembered = {(ref, nodes.keys[slot]) for ref, slot in nodes.by_ref.items()}
        differing |= {ref for ref, _ in remembered.symmetric_difference(zip(refs[kind], ids, strict=True))}
    vertices, edges = memory.nodes[VERTEX].by_ref, memory.nodes[HYPEREDGE].by_ref
    slots = (vertices.get(ref, ABSENT) for ref in refs[VERTEX])
    rows = as_slots(hypergraph.offsets, hypergraph.members, slots)
    for ref, row in zip(refs[HYPEREDGE], rows, strict=True):
        if ref in edges and (before := memory.members[edges[ref]]) != row and list(before) != sorted(row):
            differing.add(ref)
    return differing


def read_edits(database: Database, source: GraphSource, memory: Memory, refs: set[str]) -> Edits:
    """Read these nodes, and also any unknown member, and the hyperedges of each vertex that came or went."""
    vertices, text = memory.nodes[VERTEX].by_ref, PLANNED_ONCE + source.statement("sync/touched")
    for _ in range(_ROUNDS):
        if len(refs) > MOST_TOUCHED:
            break
        nodes = [[ref, ref in vertices] for ref in refs]
        found = database.read(text, hypergraph=source.name, nodes=nodes, most=MOST_TOUCHED)
        rows = {row["ref"]: row for row in found}
        present = {ref for ref, row in rows.items() if row["vertex"] is not None}
        needed = _holding(memory, {vertices[ref] for ref in refs - present if ref in vertices}, refs)
        needed.update(*(rows[ref]["neighbours"] for ref in present))
        needed.update(ref for row in found for ref, _ in row["members"] if ref not in vertices)
        if needed <= refs:
            return {kind: _found(source, memory, kind, refs, rows) for kind in _COLUMNS}
        refs = refs | needed
    raise ReadEverythingError


def apply_edits(memory: Memory, edits: Edits) -> None:
    """Put the nodes into the memory. A hyperedge whose members or links changed is removed and added."""
    vertices, edges = memory.nodes[VERTEX], memory.nodes[HYPEREDGE]
    for kind, touched in edits.items():
        nodes = memory.nodes[kind]
        nodes.used_ids -= {nodes.keys[nodes.by_ref[ref]] for ref in touched if ref in nodes.by_ref}
        nodes.used_ids |= {found.id for found in touched.values() if found}
    for ref, found in edits[VERTEX].items():
        if ref not in vertices.by_ref:
            _add_slot(vertices, ref)
            memory.degrees.append(0)
        _change_vertex(memory, ref, found)
    for ref, found in edits[HYPEREDGE].items():
        members = tuple(sorted(vertices.by_ref[each] for each in found.members)) if found else ()
        if (slot := edges.by_ref.get(ref)) is not None:
            if found and (found.links, members) == (edges.links[slot], memory.members[slot]):
                edges.keys[slot] = found.id
                continue
            _remove_hyperedge(memory, edges.by_ref.pop(ref))
        if found:
            slot = _add_slot(edges, ref)
            edges.keys[slot], edges.links[slot] = found.id, found.links
            memory.added[slot] = None
            memory.members.append(members)
            memory.needed.append(False)
            memory.images.append(ABSENT)
            _count_members(memory, members, 1)


def _holding(memory: Memory, vertices: set[int], refs: set[str]) -> set[str]:
    """Return the hyperedges that held these vertices, unless all are among `refs`, as they usually are."""
    edges, members = memory.nodes[HYPEREDGE].by_ref, memory.members
    held = Counter(vertex for ref in refs if vertices and ref in edges for vertex in members[edges[ref]])
    if all(held[vertex] == memory.degrees[vertex] for vertex in vertices):
        return set()
    return {ref for ref, slot in edges.items() if not vertices.isdisjoint(members[slot])}


def _found(
    source: GraphSource, memory: Memory, kind: Kind, refs: set[str], rows: dict[str, Row]
) -> dict[str, Found | None]:
    """Return what became of one kind of node, unless that is an error or leaves stray links behind."""
    assert kind.target is not None
    nodes, target_keys = memory.nodes[kind], memory.nodes[kind.target].keys
    id_column, link_column = _COLUMNS[kind]
    touched: dict[str, Found | None] = {ref: None for ref in refs if ref in nodes.by_ref}
    freed, claimed = {nodes.keys[nodes.by_ref[ref]] for ref in touched}, set()
    vertices = {ref: ref in rows and rows[ref]["vertex"] is not None for ref in refs}
    for ref, row in rows.items():
        id_, keys = row[id_column], row[link_column]
        if id_ is None:
            _require(not keys and not (ref in touched and row["connected"]))
            continue
        _require(type(id_) in (int, str))
        _require(id_ not in claimed and (id_ in freed or id_ not in nodes.used_ids))
        claimed.add(id_)
        # A node may have lost links, as one does that is deleted and made again. Only damage adds any.
        remembered = nodes.links[nodes.by_ref[ref]] if ref in touched else ()
        links = tuple(target for target in remembered if target_keys[target] in keys)
        _require(len(links) == len(keys))
        touched[ref] = Found(id_, links, _members(source, memory, row, vertices) if kind is HYPEREDGE else [])
    return touched


def _members(source: GraphSource, memory: Memory, edge: Row, vertices: Mapping[str, bool]) -> list[str]:
    """`vertices` tells which of the nodes that were read are vertices. Any other member is a known one."""
    members: list[str] = []
    for ref, count in edge["members"]:
        if vertices.get(ref, True):
            _require(type(count) is int and 1 <= count <= MAX_MULTIPLICITY)
            members += [ref] * count
            _require(memory.membership_count + len(members) <= MAX_MEMBERSHIPS)
        else:
            _require(source.attached)  # or it is a Vertex of another hypergraph
    return list(set(members)) if source.distinct else members


def _require(condition: bool) -> None:
    if not condition:
        raise ReadEverythingError


def _add_slot(nodes: Nodes, ref: str) -> int:
    [nodes.by_ref[ref]] = nodes.extend(1)
    nodes.refs.append(ref)
    return nodes.by_ref[ref]


def _change_vertex(memory: Memory, ref: str, found: Found | None) -> None:
    """A vertex that is still there keeps its slot, which the hyperedges that were not touched refer to."""
    vertices = memory.nodes[VERTEX]
    slot = vertices.by_ref[ref] if found else vertices.by_ref.pop(ref)
    before = vertices.keys[slot]
    id_ = found.id if found else None
    links = found.links if found else ()
    if (id_, links) != (before, vertices.links[slot]):
        memory.broken.update(memory.frames_at(slot))
        if id_ != before and not links:
            for class_ in vertices.links[slot]:
                memory.deleted[memory.nodes[FUSION_CLASS].keys[class_]].append(before)
        vertices.keys[slot], vertices.links[slot] = before if id_ is None else id_, links


def _remove_hyperedge(memory: Memory, slot: int) -> None:
    edges, members = memory.nodes[HYPEREDGE], memory.members[slot]
    if (frame := edges.frames[slot]) != ABSENT:
        memory.removed.append(Removed(members, frame, edges.links[slot]))
        if memory.needed[slot]:
            memory.broken.add(frame)
    memory.added.pop(slot, None)
    edges.frames[slot], edges.links[slot], memory.images[slot] = ABSENT, (), ABSENT
    _count_members(memory, members, -1)


def _count_members(memory: Memory, members: Slots, sign: int) -> None:
    memory.copies[members] += sign
    memory.membership_count += sign * len(members)
    for vertex in members:
        memory.degrees[vertex] += sign
