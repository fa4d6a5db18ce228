"""What a service remembers of one hypergraph: its memberships, and its frames as they are stored.

Edits are applied to the memberships as they are read, and wait there until their frames have been written.
Either `rules.py` decides them, or the frames that they touch are solved again as a region.
"""

from array import array
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise, repeat
from typing import Any, NamedTuple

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
from hyperfuse.store.snapshot.stored import Counts
from hyperfuse.store.snapshot.tables import ABSENT, Links, NodeTable, NodeTables, Picked, index_of
from hyperfuse.store.sync.plan.totals import Tally, tally_of
from hyperfuse.store.sync.region import Region
from hyperfuse.store.sync.update import Reframed, Update
from hyperfuse_core.arrays import BoolArray, Groups, IntArray, Ragged
from hyperfuse_core.framing.layers import Layer
from hyperfuse_core.framing.options import TOGETHER
from hyperfuse_core.framing.quotient import FramedLayer
from hyperfuse_core.hypergraph import Hypergraph
from hyperfuse_core.ids import Id

Slots = tuple[int, ...]  # ascending, with a repeat for each multiplicity

# Estimates in bytes, for ids of about ten characters.
_NODE_BYTES = {VERTEX: 400, HYPEREDGE: 400, FRAME: 400, FUSION_CLASS: 350, FRAME_EDGE: 300}
_MEMBERSHIP_BYTES = 16


class Nodes:
    """The nodes of one kind, each in a numbered slot, as a list for each thing that is known of them."""

    def __init__(self, kind: Kind) -> None:
        self.keys: list[Any] = []  # a vertex's or hyperedge's is its id
        self.links: list[Slots] = []  # the targets of the derived relationships that each holds
        self.frames = array("i")  # ABSENT for a vertex, and for a node that is gone or in no frame
        self.properties: dict[str, list[Any]] = {name: [] for name in kind.properties}
        self.free: list[int] = []
        # Only for vertices and hyperedges. The last two hold those that are not gone.
        self.refs: list[str] = []
        self.by_ref: dict[str, int] = {}
        self.used_ids: set[Id] = set()

    def extend(self, count: int) -> range:
        """Add empty slots, and return them."""
        for column in self.keys, *self.properties.values():
            column += repeat(None, count)
        self.links += repeat((), count)
        self.frames.extend(repeat(ABSENT, count))
        return range(len(self.keys) - count, len(self.keys))

    def replace(self, old: list[int], new: NodeTable, keys: Sequence[str]) -> list[int]:
        """Free the slots of some derived nodes, and put others into free slots. Return those, ascending."""
        _assign(self.links, old, repeat(()))
        _assign(self.frames, old, repeat(ABSENT))
        self.free += old
        self.free += self.extend(max(new.size - len(self.free), 0))
        slots = sorted(self.free.pop() for _ in range(new.size))
        _assign(self.keys, slots, keys)
        for name, values in new.properties.items():
            _assign(self.properties[name], slots, values)
        return slots

    def properties_of(self, slots: Iterable[int]) -> dict[str, list[Any]]:
        return {name: list(map(values.__getitem__, slots)) for name, values in self.properties.items()}


class Removed(NamedTuple):
    """A hyperedge that is gone, and that its stored frame still counts."""

    members: Slots
    frame: int
    links: Slots


class Memory:
    def __init__(self, whole: Update) -> None:
        """Remember the result of an update whose region was the whole hypergraph."""
        assert whole.reframed
        hypergraph, self.framing = whole.reframed.region.hypergraph, whole.framing
        self.nodes = {kind: Nodes(kind) for kind in HOLDERS}
        for kind, ids in (VERTEX, hypergraph.vertex_ids), (HYPEREDGE, hypergraph.edge_ids):
            nodes = self.nodes[kind]
            nodes.extend(len(ids))
            nodes.keys, nodes.refs = list(ids), list(whole.refs[kind])
            nodes.by_ref, nodes.used_ids = index_of(nodes.refs), set(ids)
        members = Ragged.from_offsets(hypergraph.offsets, hypergraph.members).sorted()
        self.members = as_slots(hypergraph.offsets, members.values, range(hypergraph.vertex_count))
        self.copies = Counter(self.members)  # how many hyperedges have these members
        self.degrees = np.bincount(hypergraph.members, minlength=hypergraph.vertex_count).tolist()
        self.membership_count = len(hypergraph.members)
        # The needed hyperedges of a frame span its rows and connect it. The others can go with no solve.
        self.needed = array("b", bytes(hypergraph.edge_count))
        self.images = array("i", [ABSENT]) * hypergraph.edge_count  # each hyperedge's frame edge
        self.class_members: dict[int, Slots] = {}
        self.frame_edges: dict[Slots, int | None] = {}  # by their classes
        self.refused: dict[int, set[int]] = {}  # the vertices of each refused frame, which has no classes
        self.signals: dict[int, Any] = {}  # by frame, what the rules keep of it until it is solved again

        # The edits since the frames were last written.
        self.added: dict[int, None] = {}  # hyperedges, in order
        self.removed: list[Removed] = []
        self.broken: set[int] = set()  # the frames whose classes may have split
        self.deleted: dict[str, list[Id]] = defaultdict(list)  # vertices, by the key of their class

        self._undo: list[tuple[Any, Any, Any]] = []
        self._region = {kind: np.arange(len(nodes.keys)) for kind, nodes in self.nodes.items()}
        self.commit(whole)

    @property
    def size(self) -> int:
        counts = {kind: len(nodes.keys) for kind, nodes in self.nodes.items()}
        return estimated_size(counts, self.membership_count)

    @property
    def tally(self) -> Tally:
        """The sums over the stored frames, with today's numbers of vertices and hyperedges."""
        tally = self._tally.copy()
        tally["vertices"] = len(self.nodes[VERTEX].by_ref)
        tally["hyperedges"] = len(self.nodes[HYPEREDGE].by_ref)
        return tally

    def stored_counts(self) -> Counts:
        """Return how many derived nodes of each kind there should be, and how many links to them."""
        counts = {kind: int((np.array(self.nodes[kind].frames) != ABSENT).sum()) for kind in DERIVED}
        return counts, sum(sum(map(len, map(set, self.nodes[kind].links))) for kind in HOLDERS[1:])

    def layer_of(self, members: Slots) -> int | None:
        """Return the edge size of a hyperedge's frame, or None if it is too small to have one."""
        if len(members) < self.framing.min_size:
            return None
        return TOGETHER if self.framing.sizes == "together" else len(members)

    def in_frames(self, kind: Kind, frames: Iterable[int]) -> IntArray:
        """Return the slots of the nodes of a kind that are in these frames."""
        wanted = np.zeros(len(self.nodes[FRAME].keys) + 1, np.bool_)  # ABSENT, being -1, indexes the last
        wanted[list(frames)] = True
        return np.flatnonzero(wanted.take(self.nodes[kind].frames))

    def frames_at(self, vertex: int) -> Iterator[int]:
        """Yield the stored frames that hold a vertex."""
        yield from map(self.nodes[FUSION_CLASS].frames.__getitem__, self.nodes[VERTEX].links[vertex])
        yield from (frame for frame, vertices in self.refused.items() if vertex in vertices)

    def frames_joined_by(self, members: Slots) -> set[int]:
        """Return the stored frames that hold a member of a hyperedge, in its layer."""
        layer, layers = self.layer_of(members), self.nodes[FRAME].properties["edgeSize"]
        return {frame for vertex in members for frame in self.frames_at(vertex) if layers[frame] == layer}

    def put(self, column: Any, at: Any, value: Any) -> None:
        """Set an item of a list, or of a dictionary in which None means absent, until `roll_back`."""
        self._undo.append((column, at, column.get(at) if isinstance(column, dict) else column[at]))
        column[at] = value

    def roll_back(self) -> None:
        """Undo what was `put` for an update that was not written. The edits still wait."""
        while self._undo:
            column, at, value = self._undo.pop()
            column[at] = value

    def region(self) -> Region:
        """Return the frames that the waiting edits touch, with their hyperedges and the added ones."""
        nodes, frames = self.nodes, self.broken.union(each.frame for each in self.removed)
        frames.update(*(self.frames_joined_by(self.members[edge]) for edge in self.added))
        chosen = {kind: self.in_frames(kind, frames) for kind in (*DERIVED, HYPEREDGE)}
        chosen[HYPEREDGE] = np.append(chosen[HYPEREDGE], np.fromiter(self.added, np.int64))
        rows = [*Picked(self.members, chosen[HYPEREDGE]), *(each.members for each in self.removed)]
        chosen[VERTEX], members = Ragged.from_lists(rows).compacted(len(nodes[VERTEX].keys))
        members = members.between(0, len(chosen[HYPEREDGE]))
        self._region, stored = chosen, self._tables(chosen)
        return Region(
            hypergraph=Hypergraph(
                vertex_ids=list(stored[VERTEX].keys),
                edge_ids=stored[HYPEREDGE].keys,
                offsets=members.offsets,
                members=members.values,
            ),
            refs={kind: Picked(nodes[kind].refs, chosen[kind]) for kind in (VERTEX, HYPEREDGE)},
            stored=stored,
            rest=self.tally - tally_of(stored[FRAME].properties),
            deleted=dict(self.deleted),
        )

    def commit(self, update: Update) -> None:
        """Take it that the update for the waiting edits has been written."""
        if update.reframed:
            self._replace_region(update.reframed, update.difference.wanted_keys)
        self._tally: Tally = update.tally
        for waiting in self.added, self.removed, self.broken, self.deleted, self._undo:
            waiting.clear()

    def _tables(self, chosen: dict[Kind, IntArray]) -> NodeTables:
        """Return the chosen nodes of each kind, renumbered, with the links whose two ends are both chosen."""
        tables: NodeTables = {}
        for kind in HOLDERS:
            nodes, slots = self.nodes[kind], chosen[kind]
            links = Links.counted(np.arange(len(slots)), Ragged.from_lists(list(Picked(nodes.links, slots))))
            if kind.target in chosen:
                numbers = np.full(len(self.nodes[kind.target].keys), ABSENT, np.int32)
                numbers[chosen[kind.target]] = np.arange(len(chosen[kind.target]))
                targets = numbers.take(links.targets)
                links = links._replace(targets=targets).where(targets != ABSENT)
            properties = nodes.properties_of(slots.tolist())
            tables[kind] = NodeTable(len(slots), links, properties, Picked(nodes.keys, slots))
        return tables

    def _replace_region(self, reframed: Reframed, keys: Mapping[Kind, Sequence[str]]) -> None:
        """Put the frames that an update has written in the place of those of the last region."""
        wanted, old = reframed.wanted, {kind: slots.tolist() for kind, slots in self._region.items()}
        for frame in old[FRAME]:
            self.refused.pop(frame, None)
            self.signals.pop(frame, None)
        for row in Picked(self.nodes[FRAME_EDGE].links, self._region[FRAME_EDGE]):
            del self.frame_edges[row]

        slots: dict[Kind | None, list[int]] = {HYPERGRAPH: [0]}
        for kind in HOLDERS:
            nodes, links = self.nodes[kind], _rows(wanted[kind].links, wanted[kind].size, slots[kind.target])
            slots[kind] = nodes.replace(old[kind], wanted[kind], keys[kind]) if kind in DERIVED else old[kind]
            if kind is FRAME:
                _assign(nodes.frames, slots[kind], slots[kind])
            elif kind.target and kind in DERIVED:  # a node is in the frame of the nodes that it links to
                frames = self.nodes[kind.target].frames
                _assign(nodes.frames, slots[kind], (frames[each[0]] for each in links))
            if kind is FRAME_EDGE:
                self.frame_edges.update(zip(links, slots[kind], strict=True))
            elif kind is VERTEX:  # it keeps its classes in the frames outside the region
                replaced = set(old[FUSION_CLASS])
                for at, held in enumerate(Picked(nodes.links, self._region[kind])):
                    if others := [each for each in held if each not in replaced]:
                        links[at] = tuple(sorted([*links[at], *others]))
            _assign(nodes.links, slots[kind], links)
        vertices, classes, counts = wanted[VERTEX].links
        members = _rows(Links(classes, vertices, counts), wanted[FUSION_CLASS].size, old[VERTEX])
        self.class_members.update(zip(slots[FUSION_CLASS], members, strict=True))
        images = np.array([*slots[FRAME_EDGE], ABSENT]).take(wanted[HYPEREDGE].targets())
        np.asarray(self.images)[self._region[HYPEREDGE]] = images
        self._place_hyperedges(reframed.framed, np.array(slots[FRAME], np.int32))

    def _place_hyperedges(self, framed: list[FramedLayer], frames: IntArray) -> None:
        """Note the frame of each of the region's hyperedges, and whether it is needed there."""
        for each in framed:
            layer, edges = each.layer, self._region[HYPEREDGE][each.layer.edges]
            own, frames = np.split(frames, [layer.component_count])
            np.asarray(self.nodes[HYPEREDGE].frames)[edges] = own[layer.edge_component]
            refused = np.isin(layer.edge_component, list(each.fusion.failures))
            np.asarray(self.needed)[edges] = _spanning_and_connecting(layer) | refused
            for at in each.fusion.failures:
                vertices = self._region[VERTEX][layer.vertices[layer.vertex_component == at]]
                self.refused[int(own[at])] = set(vertices.tolist())


def estimated_size(node_counts: dict[Kind, int], membership_count: int) -> int:
    """Return about how many bytes it takes to remember a hypergraph with its frames."""
    nodes = sum(count * _NODE_BYTES[kind] for kind, count in node_counts.items())
    return nodes + membership_count * _MEMBERSHIP_BYTES


def as_slots(offsets: IntArray, positions: IntArray, slots: Iterable[int]) -> list[Slots]:
    """Return rows of positions among `slots` as tuples of those. The tuples share their integers."""
    values = tuple(np.fromiter(slots, object).take(positions))
    return [values[start:stop] for start, stop in pairwise(offsets.tolist())]


def _rows(links: Links, holder_count: int, target_slots: Sequence[int]) -> list[Slots]:
    """Return the targets of each holder's links."""
    holders, targets = links.holders.repeat(links.counts), links.targets.repeat(links.counts)
    if np.bincount(holders).max(initial=0) > 1:
        by_holder = Groups(holders, holder_count)
        return as_slots(by_holder.offsets, targets.take(by_holder.order), target_slots)
    # Holders with the same one link share a tuple, and ABSENT picks the empty one.
    return list(Picked([*zip(target_slots), ()], NodeTable(holder_count, links).targets()))


def _assign(column: Any, slots: Iterable[int], values: Iterable[Any]) -> None:
    for slot, value in zip(slots, values, strict=False):
        column[slot] = value


def _spanning_and_connecting(layer: Layer) -> BoolArray:
    """Mark hyperedges that, without the others, give a layer the same rank and the same components."""
    from hyperfuse_core.kernel.components import components
    from hyperfuse_core.kernel.sparse.plan import spanning_rows

    rows, owners = layer.equations
    marked, members = spanning_rows(rows, len(owners)), layer.members
    _, part = components(members.take(np.flatnonzero(marked)), len(layer.vertices))
    marked[members.owners[part.take(members.values) != part.take(members.firsts).take(members.owners)]] = True
    return marked
