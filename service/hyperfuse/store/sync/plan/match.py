"""Decide which stored node each wanted node continues. In a merge or split the largest keeps the key."""

from collections import defaultdict

import numpy as np

from hyperfuse.store.db.model import FRAME, FRAME_EDGE, FUSION_CLASS, HYPEREDGE, VERTEX, Kind
from hyperfuse.store.snapshot.tables import ABSENT, Links, NodeTable, NodeTables, index_of, positions
from hyperfuse_core.arrays import IntArray
from hyperfuse_core.framing.options import TOGETHER


def match(stored: NodeTables, wanted: NodeTables) -> dict[Kind, IntArray]:
    """Return, for each wanted node of each derived kind, a stored node's position, or ABSENT if it is new."""
    old_links, new_links = same_vertex_and_layer(stored, wanted)
    old_classes = stored[VERTEX].links.targets[old_links]
    new_classes = wanted[VERTEX].links.targets[new_links]
    classes = _by_overlap(old_classes, new_classes, wanted[FUSION_CLASS].properties["size"])

    old_frames = stored[FUSION_CLASS].targets()[old_classes]
    new_frames = wanted[FUSION_CLASS].targets()[new_classes]
    frames = _by_overlap(old_frames, new_frames, wanted[FRAME].properties["vertexCount"])
    # A refused frame has no classes to be known by.
    before = _refused(stored[FRAME])
    for name, at in _refused(wanted[FRAME]).items():
        if name in before and before[name] not in frames:
            frames[at] = before[name]

    mapped = wanted[HYPEREDGE].links
    old_edges = stored[HYPEREDGE].targets().take(mapped.holders)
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


def same_vertex_and_layer(stored: NodeTables, wanted: NodeTables) -> tuple[IntArray, IntArray]:
    """Pair the stored and the wanted FUSED_INTO links of one vertex and edge size. Return their positions.

    Where one side has all sizes together, a vertex's link there is paired with each of its other links.
    """
    old_sizes, new_sizes = (
        [size if type(size) is int else None for size in tables[FUSION_CLASS].properties["edgeSize"]]
        for tables in (stored, wanted)
    )
    layers = index_of(list(set(new_sizes)))
    if TOGETHER in layers:
        return _same_vertex(stored[VERTEX].links, wanted[VERTEX])
    if set(old_sizes) == {TOGETHER}:
        return _same_vertex(wanted[VERTEX].links, stored[VERTEX])[::-1]

    def places(links: Links, sizes: list[int | None]) -> IntArray:
        return links.holders.astype(np.int64) * (len(layers) + 1) + positions(sizes, layers)[links.targets]

    _, old, new = np.intersect1d(
        places(stored[VERTEX].links, old_sizes), places(wanted[VERTEX].links, new_sizes), return_indices=True
    )
    return old, new


def _same_vertex(links: Links, together: NodeTable) -> tuple[IntArray, IntArray]:
    """Pair each link with the one link that its vertex has in `together`. Return their positions."""
    only_link = np.full(together.size, ABSENT)
    only_link[together.links.holders] = np.arange(len(together.links.holders))
    paired = np.flatnonzero(only_link[links.holders] != ABSENT)
    return paired, only_link[links.holders[paired]]


def _by_overlap(old: IntArray, new: IntArray, new_sizes: list[int]) -> IntArray:
    """Pair nodes greedily: first those that share most members, and among those the largest new one."""
    count = len(new_sizes)
    pairs, overlaps = np.unique(old.astype(np.int64) * count + new, return_counts=True)
    olds, news = np.divmod(pairs[pairs >= 0], max(count, 1))
    overlaps = overlaps[pairs >= 0]
    matched = np.full(count, ABSENT)
    # Nearly all nodes share members with one node only, which shares with no other.
    uncontested = (np.bincount(olds)[olds] == 1) & (np.bincount(news)[news] == 1)
    matched[news[uncontested]] = olds[uncontested]
    olds, news, overlaps = olds[~uncontested], news[~uncontested], overlaps[~uncontested]
    order = np.lexsort(([-new_sizes[at] for at in news.tolist()], -overlaps))
    taken = set()
    for stored_at, wanted_at in zip(olds[order].tolist(), news[order].tolist(), strict=True):
        if matched[wanted_at] == ABSENT and stored_at not in taken:
            matched[wanted_at] = stored_at
            taken.add(stored_at)
    return matched


def _refused(frames: NodeTable) -> dict[str, int]:
    """Return the positions of the refused frames, by their edge size and first vertex."""
    named = zip(frames.properties["edgeSize"], frames.properties["firstVertex"], strict=True)
    return {repr((size, first)): at for at, (size, first) in enumerate(named) if first is not None}


def _members(links: Links) -> dict[int, frozenset[tuple[int, int]]]:
    members = defaultdict(set)
    for holder, target, count in zip(*(column.tolist() for column in links), strict=True):
        members[holder].add((target, count))
    return {holder: frozenset(pairs) for holder, pairs in members.items()}
