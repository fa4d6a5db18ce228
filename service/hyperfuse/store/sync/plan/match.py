"""Which stored node each wanted node carries on: when parts merge or split, the largest keeps the key."""

from collections import defaultdict

import numpy as np

from hyperfuse.store.db.model import FRAME, FRAME_EDGE, FUSION_CLASS, HYPEREDGE, VERTEX, Kind
from hyperfuse.store.snapshot.tables import ABSENT, Links, NodeTable, NodeTables, index_of, positions
from hyperfuse_core.arrays import IntArray


def match(stored: NodeTables, wanted: NodeTables) -> dict[Kind, IntArray]:
    """For each derived kind and each wanted node, a stored node's position, or ABSENT for a new node."""
    old_classes, new_classes = _same_vertex_and_layer(stored, wanted)
    classes = _by_overlap(old_classes, new_classes, wanted[FUSION_CLASS].properties["size"])

    old_frames, new_frames = _target_of(stored[FUSION_CLASS]), _target_of(wanted[FUSION_CLASS])
    frames = _by_overlap(
        old_frames[old_classes], new_frames[new_classes], wanted[FRAME].properties["vertexCount"]
    )
    # A refused frame has no classes to be known by.
    prints = [str(fingerprint) for fingerprint in stored[FRAME].properties["fingerprint"]]
    _fill_gaps(frames, positions(wanted[FRAME].properties["fingerprint"], index_of(prints)))

    mapped = wanted[HYPEREDGE].links
    old_edges = _target_of(stored[HYPEREDGE])[mapped.holders]
    frame_edges = _by_overlap(old_edges, mapped.targets, wanted[FRAME_EDGE].properties["weight"])
    # After a replace no hyperedge is the same node as before, but a frame edge may have the same classes.
    if stored[FRAME_EDGE].size and (frame_edges == ABSENT).any():
        links = wanted[FRAME_EDGE].links
        links = links._replace(targets=classes[links.targets]).where(frame_edges[links.holders] == ABSENT)
        idle = ~np.isin(stored[FRAME_EDGE].links.holders, frame_edges)
        index = {members: at for at, members in _members(stored[FRAME_EDGE].links.where(idle)).items()}
        for at, members in _members(links).items():
            frame_edges[at] = index.pop(members, ABSENT)
    return {FRAME: frames, FUSION_CLASS: classes, FRAME_EDGE: frame_edges}


def _same_vertex_and_layer(stored: NodeTables, wanted: NodeTables) -> tuple[IntArray, IntArray]:
    """The stored and the wanted class of each vertex that has both at one edge size."""
    sizes = index_of(list(set(wanted[FUSION_CLASS].properties["edgeSize"])))

    def places(tables: NodeTables) -> IntArray:
        given = [size if type(size) is int else 0 for size in tables[FUSION_CLASS].properties["edgeSize"]]
        links = tables[VERTEX].links
        return links.holders.astype(np.int64) * (len(sizes) + 1) + positions(given, sizes)[links.targets]

    _, old, new = np.intersect1d(places(stored), places(wanted), return_indices=True)
    return stored[VERTEX].links.targets[old], wanted[VERTEX].links.targets[new]


def _by_overlap(old: IntArray, new: IntArray, new_sizes: list[int]) -> IntArray:
    """Pair off greedily, by how often `old` and `new` stand side by side, then by the new one's size."""
    count, present = len(new_sizes), old != ABSENT
    pairs, overlaps = np.unique(old[present].astype(np.int64) * count + new[present], return_counts=True)
    olds, news = np.divmod(pairs, max(count, 1))
    order = np.lexsort((-np.array(new_sizes, np.int64)[news], -overlaps))
    matched, taken = [ABSENT] * count, set()
    for stored_at, wanted_at in zip(olds[order].tolist(), news[order].tolist(), strict=True):
        if matched[wanted_at] == ABSENT and stored_at not in taken:
            matched[wanted_at] = stored_at
            taken.add(stored_at)
    return np.array(matched, np.int64)


def _fill_gaps(matched: IntArray, candidates: IntArray) -> None:
    free = (matched == ABSENT) & ~np.isin(candidates, matched)
    matched[free] = candidates[free]


def _target_of(table: NodeTable) -> IntArray:
    targets = np.full(table.size, ABSENT)
    targets[table.links.holders] = table.links.targets
    return targets


def _members(links: Links) -> dict[int, frozenset[tuple[int, int]]]:
    members = defaultdict(set)
    for holder, target, count in zip(*(column.tolist() for column in links), strict=True):
        members[holder].add((target, count))
    return {holder: frozenset(pairs) for holder, pairs in members.items()}
