"""Follow edits on the frames alone, with no pass over their hyperedges, where no class can split.

Removing a hyperedge that is not `needed` changes only counts. So does adding one inside a frame, if it maps
to a frame edge that is there, or has the usual total under a random signal of the frame. If it brings
vertices that are new to the frame, the signal gives them their values, and so their classes. Any other is
added to the frames that it joins, and those are solved: classes that then fuse are merged.
"""

import secrets
from collections import Counter, defaultdict
from datetime import datetime
from math import gcd
from typing import NamedTuple

import numpy as np

from hyperfuse.store.db.model import FRAME, FRAME_EDGE, FUSION_CLASS, HYPEREDGE, VERTEX
from hyperfuse.store.db.reports import Change
from hyperfuse.store.snapshot.tables import ABSENT, Picked
from hyperfuse.store.sync.draft import Draft
from hyperfuse.store.sync.memory import Memory, Slots
from hyperfuse.store.sync.plan.changes import LISTED_VERTICES, Part, change_of, largest_changes
from hyperfuse.store.sync.plan.fingerprints import fingerprint_of, from_halves, halves, share
from hyperfuse.store.sync.plan.totals import tally_of
from hyperfuse.store.sync.update import Update
from hyperfuse_core.arrays import Ragged
from hyperfuse_core.errors import TooLargeError
from hyperfuse_core.findings import distinct_edges
from hyperfuse_core.framing.layers import Layer
from hyperfuse_core.framing.options import TOGETHER
from hyperfuse_core.ids import Id

# Hyperedges are added one by one until their solves have cost about what one of the components would.
_ROWS_PER_SOLVE, _FREE_ROWS = 100, 2000
_COUNTS = "vertexCount", "edgeCount", "classCount", "frameEdgeCount"


class _UndecidedError(Exception):
    """The components must be solved again."""


class _Signal(NamedTuple):
    """A random signal of one frame: its hyperedges all add up to `total`."""

    modulus: int
    total: int
    values: dict[int, int]  # by class
    classes: dict[int, int | None]  # by value


def plan_by_rules(name: str, memory: Memory, memory_budget: int) -> Update | None:
    """Return the update for the waiting edits, having `put` it into the memory; None if undecided."""
    if memory.broken:
        return None
    try:
        return _Rules(memory, memory_budget).update(name)
    except (_UndecidedError, TooLargeError):
        memory.roll_back()
        return None


class _Rules:
    def __init__(self, memory: Memory, memory_budget: int) -> None:
        self._memory, self._nodes, self._draft = memory, memory.nodes, Draft(memory)
        self._memory_budget, self._rows_solved = memory_budget, 0
        self._sums: dict[int, Counter[str]] = {}  # by frame
        self._uncounted = Counter(memory.members[edge] for edge in memory.added)  # less those removed
        self._uncounted.subtract(each.members for each in memory.removed)
        self._joined: dict[int, list[Id]] = defaultdict(list)  # by class, the vertices that had none
        self._parts: dict[int, list[Part]] = {}  # by class, of those that changed
        # By class, its new members. They are `put` only at the end, as the memory keeps each value replaced.
        self._gained: dict[int, list[int]] = defaultdict(list)

    def update(self, name: str) -> Update:
        memory, nodes, tally = self._memory, self._nodes, self._memory.tally
        for members, _, [frame_edge] in memory.removed:
            self._count(members, frame_edge, -1)
        for edge in memory.added:
            self._add(edge)
        for _, _, [frame_edge] in memory.removed:  # last, so that one which is filled again keeps its key
            if nodes[FRAME_EDGE].links[frame_edge] and not nodes[FRAME_EDGE].properties["weight"][frame_edge]:
                self._delete_frame_edge(frame_edge)
        for class_ in self._gained:
            memory.put(memory.class_members, class_, self._members_of(class_))

        stored = [frame for frame in self._sums if self._draft.before(FRAME, frame)]
        tally -= tally_of(nodes[FRAME].properties_of(stored))
        frames = [frame for frame in self._sums if nodes[FRAME].frames[frame] != ABSENT]
        for frame in frames:
            self._set_properties(frame)
        tally += tally_of(nodes[FRAME].properties_of(frames))
        refs = {kind: nodes[kind].refs for kind in (VERTEX, HYPEREDGE)}
        return Update(memory.framing, self._draft.difference(name), refs, tally, len(frames), self._changes)

    def _add(self, edge: int) -> None:
        memory, members = self._memory, self._memory.members[edge]
        if (layer := memory.layer_of(members)) is None:
            self._draft.change(HYPEREDGE, edge, links=())
            return
        frames = memory.frames_joined_by(members)
        if not frames.isdisjoint(memory.refused):
            raise _UndecidedError
        frame = self._one_frame(frames, layer)
        if memory.frame_edges.get(self._image(members, frame)) is None:
            sums = self._sums_of(frame)
            rank = sums["vertexCount"] - sums["nullity"]
            values = self._values_by_signal(members, frame)
            for vertex, value in (self._solve(members, frame) if values is None else values).items():
                self._join(vertex, frame, value)
            memory.put(memory.needed, edge, len(frames) != 1 or sums["vertexCount"] - sums["nullity"] > rank)
        if (frame_edge := memory.frame_edges.get(image := self._image(members, frame))) is None:
            frame_edge = self._draft.create(FRAME_EDGE, frame, image, edgeSize=layer, weight=0)
            memory.put(memory.frame_edges, image, frame_edge)
            self._sums_of(frame)["frameEdgeCount"] += 1
        memory.put(self._nodes[HYPEREDGE].frames, edge, frame)
        self._map(edge, frame_edge)
        self._count(members, frame_edge, 1)

    def _one_frame(self, frames: set[int], layer: int) -> int:
        """Return the frame that some frames become. The largest lives on; with none, one is made."""
        if not frames:
            frame = self._draft.create(FRAME, None, (0,), edgeSize=layer, state="current")
            self._sums[frame] = Counter()
            return frame
        kept = max(frames, key=lambda frame: self._draft.before(FRAME, frame).get("vertexCount", 0))
        for frame in frames - {kept}:
            self._sums_of(kept).update(self._sums_of(frame))
            for kind in FUSION_CLASS, FRAME_EDGE, HYPEREDGE:
                for slot in self._memory.in_frames(kind, [frame]).tolist():
                    self._memory.put(self._nodes[kind].frames, slot, kept)
                    if kind is FUSION_CLASS:
                        self._draft.change(kind, slot, links=(kept,))
            self._draft.delete(FRAME, frame)
            for each in frame, kept:
                self._memory.put(self._memory.signals, each, None)
        return kept

    def _values_by_signal(self, members: Slots, frame: int) -> dict[int, int] | None:
        """Return values for a hyperedge's new vertices that give it the usual total, if any do."""
        if (signal := self._memory.signals.get(frame)) is None:
            return None
        classes = {vertex: self._class_of(vertex, frame) for vertex in members}
        new = [vertex for vertex, class_ in classes.items() if class_ == ABSENT]
        values = {vertex: secrets.randbelow(signal.modulus) for vertex in new[1:]}
        given = (
            values.get(each, 0) if classes[each] == ABSENT else signal.values[classes[each]]
            for each in members
        )
        missing = (signal.total - sum(given)) % signal.modulus
        if not new:
            return None if missing else {}
        if gcd(count := members.count(new[0]), signal.modulus) > 1:
            return None
        self._sums_of(frame)["nullity"] += len(new) - 1
        return values | {new[0]: missing * pow(count, -1, signal.modulus) % signal.modulus}

    def _solve(self, members: Slots, frame: int) -> dict[int, int]:
        """Solve a frame with one more hyperedge. Keep the signal, and return the new vertices' values."""
        from hyperfuse_core.kernel.row_space import RowSpace

        if self._rows_solved > _FREE_ROWS + self._sums_of(frame)["edgeCount"] // 4:
            raise _UndecidedError
        # The columns are the classes' slots, and past those the new vertices'.
        edges, first_new = self._memory.in_frames(FRAME_EDGE, [frame]), len(self._nodes[FUSION_CLASS].keys)
        row = [first_new + each if (at := self._class_of(each, frame)) == ABSENT else at for each in members]
        rows = Ragged.from_lists([*Picked(self._nodes[FRAME_EDGE].links, edges), sorted(row)])
        columns, rows = rows.compacted(first_new + len(self._nodes[VERTEX].keys))
        edge_size = self._nodes[FRAME].properties["edgeSize"][frame]
        equations, unknowns = Layer.of(edge_size, np.arange(rows.row_count), columns, rows).equations
        space = RowSpace(equations, len(unknowns), self._memory_budget)
        vector, modulus = space.kernel_vector()
        self._rows_solved += rows.row_count + _ROWS_PER_SOLVE
        self._sums_of(frame)["nullity"] = len(unknowns) - space.rank

        signal = _Signal(modulus, sum(Picked(vector, rows.row(0))), {}, {})
        fused: dict[int, list[int]] = defaultdict(list)
        for class_, value in zip(columns[columns < first_new].tolist(), vector, strict=False):
            signal.values[class_] = value
            fused[value].append(class_)
        moved: dict[int, int] = {}
        for value, classes in fused.items():
            kept = signal.classes[value] = self._merge_classes(classes, frame) if classes[1:] else classes[0]
            moved |= {each: kept for each in classes if each != kept}
        if moved:
            self._merge_frame_edges(edges.tolist(), moved)
        self._memory.put(self._memory.signals, frame, signal)
        return {int(columns[at]) - first_new: vector[at] for at in np.flatnonzero(columns >= first_new)}

    def _merge_classes(self, classes: list[int], frame: int) -> int:
        """Merge classes into the one that was largest, and return that."""
        kept = max(classes, key=lambda class_: self._draft.before(FUSION_CLASS, class_).get("size", 0))
        others = [class_ for class_ in classes if class_ != kept]
        self._parts[kept] = [part for class_ in (kept, *others) for part in self._parts_of(class_)]
        fingerprints = self._nodes[FUSION_CLASS].properties["fingerprint"]
        for class_ in others:
            self._joined[kept] += self._joined.pop(class_, [])
            self._move(self._members_of(class_), class_, kept)
            self._draft.delete(FUSION_CLASS, class_)
            self._sums_of(frame).subtract({"classCount": 1, "classes": share(fingerprints[class_])})
        return kept

    def _merge_frame_edges(self, frame_edges: list[int], moved: dict[int, int]) -> None:
        """Replace the classes that were merged. Of frame edges that become equal, the heaviest stays."""
        memory, links = self._memory, self._nodes[FRAME_EDGE].links
        weights = self._nodes[FRAME_EDGE].properties["weight"]
        by_image: dict[Slots, list[int]] = defaultdict(list)
        into: dict[int, int] = {}  # for each frame edge that goes, the one that stays
        for each in frame_edges:
            if not moved.keys().isdisjoint(links[each]):
                by_image[tuple(sorted(moved.get(class_, class_) for class_ in links[each]))].append(each)
        for image, group in by_image.items():
            if (there := memory.frame_edges.get(image)) is not None:
                group.append(there)
            kept, weight = max(group, key=weights.__getitem__), sum(map(weights.__getitem__, group))
            for each in set(group) - {kept}:
                into[each] = kept
                self._delete_frame_edge(each)
            memory.put(memory.frame_edges, links[kept], None)
            memory.put(memory.frame_edges, image, kept)
            self._draft.change(FRAME_EDGE, kept, links=image, weight=weight)
        for edge in np.flatnonzero(np.isin(memory.images, list(into))).tolist() if into else ():
            self._map(edge, into[memory.images[edge]])

    def _join(self, vertex: int, frame: int, value: int) -> None:
        """Put a vertex that is new to a frame into the class with its value, which may be new too."""
        signal, layer = self._memory.signals[frame], self._nodes[FRAME].properties["edgeSize"][frame]
        if (class_ := signal.classes.get(value)) is None:
            class_ = self._draft.create(FUSION_CLASS, frame, (frame,), edgeSize=layer, size=0, fingerprint=0)
            self._memory.put(signal.classes, value, class_)
            signal.values[class_] = value
            self._sums_of(frame).update(classCount=1, classes=share(0))
        self._parts[class_] = self._parts_of(class_)
        self._joined[class_].append(self._nodes[VERTEX].keys[vertex])
        self._sums_of(frame)["vertexCount"] += 1
        self._move((vertex,), ABSENT, class_)

    def _move(self, vertices: Slots, old: int, new: int) -> None:
        """Move vertices from one class, or from none, to another."""
        nodes, before = self._nodes[VERTEX], self._draft.now(FUSION_CLASS, new)
        for vertex in vertices:
            self._draft.change(VERTEX, vertex, links=tuple(sorted({*nodes.links[vertex], new} - {old})))
        self._gained[new] += vertices
        fingerprint = fingerprint_of(map(nodes.keys.__getitem__, vertices), before["fingerprint"])
        self._draft.change(FUSION_CLASS, new, size=before["size"] + len(vertices), fingerprint=fingerprint)
        sums = self._sums_of(self._nodes[FUSION_CLASS].frames[new])
        sums["classes"] += share(fingerprint) - share(before["fingerprint"])

    def _map(self, edge: int, frame_edge: int) -> None:
        self._draft.change(HYPEREDGE, edge, links=(frame_edge,))
        self._memory.put(self._memory.images, edge, frame_edge)

    def _count(self, members: Slots, frame_edge: int, sign: int) -> None:
        """Count a hyperedge into its frame edge and its frame, or out of them."""
        nodes, copies = self._nodes[FRAME_EDGE], self._memory.copies[members] - self._uncounted[members]
        self._uncounted[members] -= sign
        self._draft.change(FRAME_EDGE, frame_edge, weight=nodes.properties["weight"][frame_edge] + sign)
        self._sums_of(nodes.frames[frame_edge]).update(
            edgeCount=sign,
            distinct=(copies + sign > 0) - (copies > 0),
            edges=sign * share(fingerprint_of(map(self._nodes[VERTEX].keys.__getitem__, members))),
        )

    def _delete_frame_edge(self, frame_edge: int) -> None:
        self._sums_of(self._nodes[FRAME_EDGE].frames[frame_edge])["frameEdgeCount"] -= 1
        self._memory.put(self._memory.frame_edges, self._nodes[FRAME_EDGE].links[frame_edge], None)
        self._draft.delete(FRAME_EDGE, frame_edge)

    def _class_of(self, vertex: int, frame: int) -> int:
        frames = self._nodes[FUSION_CLASS].frames
        return next((each for each in self._nodes[VERTEX].links[vertex] if frames[each] == frame), ABSENT)

    def _members_of(self, class_: int) -> Slots:
        return self._memory.class_members.get(class_, ()) + tuple(self._gained.get(class_, ()))

    def _image(self, members: Slots, frame: int) -> Slots:
        return tuple(sorted(self._class_of(vertex, frame) for vertex in members))

    def _sums_of(self, frame: int) -> Counter[str]:
        """Return the sums that a frame's properties follow from. They start as those of the stored frame."""
        if frame not in self._sums:
            stored = self._draft.now(FRAME, frame)
            sums = self._sums[frame] = Counter({name: stored[name] for name in _COUNTS})
            sums["nullity"] = stored["signalDimension"] - max(stored["edgeSize"] - 1, 0)
            sums["distinct"] = distinct_edges(stored["frameEdgeCount"], stored["reduction"])
            edges, classes = halves(stored["fingerprint"])
            sums.update(edges=edges - stored["edgeSize"], classes=classes - sums["nullity"])
        return self._sums[frame]

    def _set_properties(self, frame: int) -> None:
        sums, edge_size = self._sums[frame], self._nodes[FRAME].properties["edgeSize"][frame]
        properties = {name: sums[name] for name in _COUNTS} | {
            "signalDimension": sums["nullity"] + max(edge_size - 1, 0),
            "rank": sums["vertexCount"] + (edge_size == TOGETHER) - sums["nullity"],
            "reduction": sums["frameEdgeCount"] / sums["distinct"],
            "stable": sums["classCount"] == sums["vertexCount"],
            "fingerprint": from_halves(sums["edges"] + edge_size, sums["classes"] + sums["nullity"]),
        }
        self._draft.change(FRAME, frame, None, **properties)

    def _parts_of(self, class_: int) -> list[Part]:
        """Return the stored classes that a class is made of: itself, unless it is new or took others in."""
        if class_ in self._parts:
            return self._parts[class_]
        members, ids = self._memory.class_members.get(class_), self._nodes[VERTEX].keys
        key = self._nodes[FUSION_CLASS].keys[class_]
        return [Part(key, len(members), [ids[each] for each in members[:LISTED_VERTICES]])] if members else []

    def _changes(self, at: datetime) -> tuple[list[Change], int]:
        classes, changes = self._nodes[FUSION_CLASS], []
        for class_, parts in self._parts.items():
            key, joined = classes.keys[class_], self._joined[class_]
            edge_size = classes.properties["edgeSize"][class_]
            if classes.frames[class_] != ABSENT and len(parts) > 1:
                changes.append(change_of("merged", at, edge_size, key, parts))
            if joined and classes.properties["size"][class_] > 1:
                changes.append(change_of("joined", at, edge_size, key, [Part(key, len(joined), joined)]))
        return largest_changes(changes), len(changes)
