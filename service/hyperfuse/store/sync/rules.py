"""Follow edits with no solve, where it is certain that no two classes merge and none splits.

Removing a hyperedge that is not `needed` changes only counts. So does adding one inside a frame, if it maps
to a frame edge that is there, or adds up to the usual total under a random signal of the frame. If it brings
vertices that are new to the frame, the signal gives them their values, and so their classes.
"""

import secrets
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import datetime
from math import gcd
from typing import Any

import numpy as np

from hyperfuse.store.db.model import (
    DERIVED,
    FRAME,
    FRAME_EDGE,
    FUSION_CLASS,
    HOLDERS,
    HYPEREDGE,
    VERTEX,
    Kind,
    new_key,
)
from hyperfuse.store.db.reports import Change
from hyperfuse.store.snapshot.tables import ABSENT, Links
from hyperfuse.store.sync.memory import Memory, Removed, Slots
from hyperfuse.store.sync.plan.changes import joins
from hyperfuse.store.sync.plan.difference import Difference, Properties, Writes
from hyperfuse.store.sync.plan.fingerprints import fingerprint_of, share, shifted
from hyperfuse.store.sync.plan.totals import distinct_edge_count, tally_of
from hyperfuse.store.sync.update import Update
from hyperfuse_core.arrays import Ragged
from hyperfuse_core.errors import TooLargeError
from hyperfuse_core.framing.layers import Layer
from hyperfuse_core.ids import Id


class _UndecidedError(Exception):
    """Only a solve can tell what an edit does."""


@dataclass
class _Signal:
    """A random signal of one frame: its hyperedges all add up to `total`."""

    modulus: int
    total: int
    values: dict[int, int]  # by class
    classes: dict[int, int | None]  # by value


@dataclass
class _FrameEdits:
    """What the edits do to one frame."""

    counts: Counter[str] = field(default_factory=Counter)  # what is added to its properties
    hyperedges: Counter[Slots] = field(default_factory=Counter)  # how many came, less how many went
    classes: int = 0  # what is added to the second half of its fingerprint


def plan_by_rules(memory: Memory, memory_budget: int) -> Update | None:
    """Return the update for the waiting edits, having `put` it into the memory; None if it takes a solve."""
    if memory.broken:
        return None
    draft = _Draft(memory, memory_budget)
    try:
        for edge in memory.added:  # first, so that a frame edge which is emptied and filled again stays
            draft.add(edge)
    except (_UndecidedError, TooLargeError):
        memory.roll_back()
        return None
    for removed in memory.removed:
        draft.remove(removed)
    return draft.update()


class _Draft:
    """Changes the remembered frames, and notes how each node was before."""

    def __init__(self, memory: Memory, memory_budget: int) -> None:
        self._memory, self._nodes, self._memory_budget = memory, memory.nodes, memory_budget
        self._before: dict[Kind, dict[int, tuple[Properties | None, Slots]]] = {kind: {} for kind in HOLDERS}
        self._edits: dict[int, _FrameEdits] = defaultdict(_FrameEdits)
        self._joined: dict[int, list[Id]] = defaultdict(list)  # by class

    def add(self, edge: int) -> None:
        memory, members = self._memory, self._memory.members[edge]
        if memory.layer_of(members) is None:
            self._change(HYPEREDGE, edge, links=())
            return
        frames = memory.frames_joined_by(members)
        if len(frames) != 1 or (frame := frames.pop()) in memory.refused:
            raise _UndecidedError
        classes = {vertex: self._class_of(vertex, frame) for vertex in members}
        if ABSENT in classes.values() or memory.frame_edges.get(_image(members, classes)) is None:
            self._balance(edge, frame, classes)
        image = _image(members, classes)
        if (frame_edge := memory.frame_edges.get(image)) is None:
            frame_edge = self._create(FRAME_EDGE, frame, image, weight=0)
            memory.put(memory.frame_edges, image, frame_edge)
            self._edits[frame].counts["frameEdgeCount"] += 1
        self._change(HYPEREDGE, edge, links=(frame_edge,))
        memory.put(self._nodes[HYPEREDGE].frames, edge, frame)
        self._count(members, frame, frame_edge, 1)

    def remove(self, removed: Removed) -> None:
        members, frame, [frame_edge] = removed
        if not self._count(members, frame, frame_edge, -1):
            self._memory.put(self._memory.frame_edges, self._nodes[FRAME_EDGE].links[frame_edge], None)
            self._memory.put(self._nodes[FRAME_EDGE].frames, frame_edge, ABSENT)
            self._change(FRAME_EDGE, frame_edge, links=())
            self._edits[frame].counts["frameEdgeCount"] -= 1

    def update(self) -> Update:
        frames, tally = self._nodes[FRAME], self._memory.tally
        tally -= tally_of(frames.properties_of(self._edits))
        for frame, edits in self._edits.items():
            self._change(FRAME, frame, **self._frame_properties(frame, edits))
        tally += tally_of(frames.properties_of(self._edits))
        states = {frames.keys[frame]: "current" for frame in self._edits}
        difference = Difference({kind: self._writes(kind) for kind in HOLDERS}, {}, states)
        refs = {kind: self._nodes[kind].refs for kind in (VERTEX, HYPEREDGE)}
        return Update(self._memory.framing, difference, refs, tally, len(self._edits), self._changes)

    def _balance(self, edge: int, frame: int, classes: dict[int, int]) -> None:
        """Give a hyperedge's new vertices the classes that make it add up, or check that it does."""
        signal, members = self._signal(frame), Counter(self._memory.members[edge])
        new = [vertex for vertex in members if classes[vertex] == ABSENT]
        values = {vertex: signal.values[classes[vertex]] for vertex in members.keys() - new}
        values |= {vertex: secrets.randbelow(signal.modulus) for vertex in new[1:]}
        missing = (
            signal.total - sum(members[each] * value for each, value in values.items())
        ) % signal.modulus
        if gcd(members[new[0]], signal.modulus) > 1 if new else missing:
            raise _UndecidedError
        if new:
            values[new[0]] = missing * pow(members[new[0]], -1, signal.modulus) % signal.modulus
            classes |= {vertex: self._join(vertex, frame, signal, values[vertex]) for vertex in new}
            self._memory.put(self._memory.needed, edge, True)
            self._edits[frame].counts.update(vertexCount=len(new), rank=1, signalDimension=len(new) - 1)

    def _join(self, vertex: int, frame: int, signal: _Signal, value: int) -> int:
        """Put a vertex into the class that has its value, which may be a new one."""
        edits, id_ = self._edits[frame], self._nodes[VERTEX].keys[vertex]
        if (class_ := signal.classes.get(value)) is None:
            class_ = self._create(FUSION_CLASS, frame, (frame,), size=0, fingerprint=0)
            self._memory.put(signal.classes, value, class_)
            signal.values[class_] = value
            edits.counts["classCount"] += 1
        before = self._properties(FUSION_CLASS, class_)
        fingerprint = fingerprint_of([id_], before["fingerprint"])
        edits.classes += share([fingerprint]) - (share([before["fingerprint"]]) if before["size"] else 0)
        self._change(FUSION_CLASS, class_, size=before["size"] + 1, fingerprint=fingerprint)
        self._change(VERTEX, vertex, links=tuple(sorted([*self._nodes[VERTEX].links[vertex], class_])))
        self._joined[class_].append(id_)
        return class_

    def _signal(self, frame: int) -> _Signal:
        """Return the frame's signal. The first call since it was solved takes a solve of the frame alone."""
        from hyperfuse_core.kernel.row_space import RowSpace

        if (signal := self._memory.signals.get(frame)) is None:
            edges = self._nodes[FRAME_EDGE].in_frames([frame], len(self._nodes[FRAME].keys))
            rows = Ragged.from_lists([self._nodes[FRAME_EDGE].links[edge] for edge in edges.tolist()])
            classes, rows = rows.compacted(len(self._nodes[FUSION_CLASS].keys))
            layer = Layer.of(self._nodes[FRAME].properties["edgeSize"][frame], edges, classes, rows)
            equations, unknowns = layer.equations
            vector, modulus = RowSpace(equations, len(unknowns), self._memory_budget).kernel_vector()
            values = dict(zip(classes.tolist(), vector, strict=False))
            total = sum(vector[at] for at in rows.row(0).tolist())
            signal = _Signal(modulus, total, values, {value: class_ for class_, value in values.items()})
            self._memory.put(self._memory.signals, frame, signal)
        return signal

    def _class_of(self, vertex: int, frame: int) -> int:
        frames = self._nodes[FUSION_CLASS].frames
        return next((each for each in self._nodes[VERTEX].links[vertex] if frames[each] == frame), ABSENT)

    def _count(self, members: Slots, frame: int, frame_edge: int, sign: int) -> int:
        """Count a hyperedge in or out, and return the weight that its frame edge has then."""
        self._edits[frame].hyperedges[members] += sign
        self._edits[frame].counts["edgeCount"] += sign
        weight: int = self._nodes[FRAME_EDGE].properties["weight"][frame_edge] + sign
        self._change(FRAME_EDGE, frame_edge, weight=weight)
        return weight

    def _frame_properties(self, frame: int, edits: _FrameEdits) -> Properties:
        before, ids, copies = self._properties(FRAME, frame), self._nodes[VERTEX].keys, self._memory.copies
        distinct, edges = distinct_edge_count(before["frameEdgeCount"], before["reduction"]), 0
        for members, gain in edits.hyperedges.items():
            distinct += (copies[members] > 0) - (copies[members] > gain)
            edges += gain * share([fingerprint_of(ids[vertex] for vertex in members)])
        after = before | {name: before[name] + gain for name, gain in edits.counts.items()}
        return after | {
            "reduction": after["frameEdgeCount"] / distinct,
            "stable": after["classCount"] == after["vertexCount"],
            "fingerprint": shifted(
                before["fingerprint"], edges, edits.classes + edits.counts["signalDimension"]
            ),
        }

    def _changes(self, at: datetime) -> tuple[list[Change], int]:
        classes = self._nodes[FUSION_CLASS]
        sizes, layers = classes.properties["size"], classes.properties["edgeSize"]
        joined = self._joined.items()
        return joins([(classes.keys[each], layers[each], ids) for each, ids in joined if sizes[each] > 1], at)

    def _properties(self, kind: Kind, slot: int) -> Properties:
        return {name: values[slot] for name, values in self._nodes[kind].properties.items()}

    def _create(self, kind: Kind, frame: int, links: Slots, **properties: Any) -> int:
        nodes = self._nodes[kind]
        [slot] = nodes.extend(1)
        nodes.keys[slot], self._before[kind][slot] = new_key(kind), (None, ())
        self._memory.put(nodes.frames, slot, frame)
        self._change(
            kind, slot, links, edgeSize=self._nodes[FRAME].properties["edgeSize"][frame], **properties
        )
        return slot

    def _change(self, kind: Kind, slot: int, links: Slots | None = None, **properties: Any) -> None:
        nodes = self._nodes[kind]
        if slot not in self._before[kind]:
            self._before[kind][slot] = self._properties(kind, slot), nodes.links[slot]
        if links is not None:
            self._memory.put(nodes.links, slot, links)
        for name, value in properties.items():
            self._memory.put(nodes.properties[name], slot, value)

    def _writes(self, kind: Kind) -> Writes:
        nodes, unlinked, linked = self._nodes[kind], [], []
        created, updated, deleted = {}, {}, []
        for slot, (before, links) in self._before[kind].items():
            old, new, now = Counter(links), Counter(nodes.links[slot]), self._properties(kind, slot)
            unlinked += [(slot, target, count) for target, count in (old - new).items()]
            linked += [(slot, target, count) for target, count in (new - old).items()]
            if before is None:
                created[nodes.keys[slot]] = now
            elif kind in DERIVED and nodes.frames[slot] == ABSENT:
                deleted.append(nodes.keys[slot])
            elif changed := {name: value for name, value in now.items() if value != before[name]}:
                updated[nodes.keys[slot]] = changed
        gone, made = (Links(*np.array(each, np.int64).reshape(-1, 3).T) for each in (unlinked, linked))
        target_keys = self._nodes[kind.target].keys if kind.target in self._nodes else ()
        return Writes(nodes.keys, target_keys, gone, made, created, updated, deleted)


def _image(members: Slots, classes: dict[int, int]) -> Slots:
    return tuple(sorted(map(classes.__getitem__, members)))
