"""Say what an update does to fusion classes: which merge or split, and which vertices join or leave one."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import NamedTuple

import numpy as np

from hyperfuse.store.db.model import FUSION_CLASS, VERTEX
from hyperfuse.store.db.reports import Change, ChangeKind
from hyperfuse.store.snapshot.tables import ABSENT, NodeTables
from hyperfuse.store.sync.plan.match import same_vertex_and_layer
from hyperfuse_core.arrays import Groups, IntArray
from hyperfuse_core.ids import Id, id_key

LISTED_CHANGES = 20
LISTED_PARTS = 10
LISTED_VERTICES = 5


class Part(NamedTuple):
    """The vertices that a change moved together."""

    key: str  # of their class
    size: int
    ids: list[Id]  # of some of them


class _Side(NamedTuple):
    """The classes before the update, or after it."""

    keys: Sequence[str]
    edge_sizes: list[int]
    sizes: IntArray
    vertices: IntArray  # of each FUSED_INTO link
    classes: IntArray  # of each link
    other_classes: IntArray  # of each link, that vertex's class on the other side, or ABSENT

    def moved(self) -> tuple[IntArray, IntArray]:
        """Count each class's vertices that are outside its largest part, and those with no other class."""
        both, bound = self.other_classes != ABSENT, int(self.other_classes.max(initial=0)) + 1
        pairs, part_sizes = np.unique(
            self.classes[both].astype(np.int64) * bound + self.other_classes[both], return_counts=True
        )
        largest = np.zeros(len(self.sizes), np.int64)
        np.maximum.at(largest, pairs // bound, part_sizes)
        on_both_sides = np.bincount(self.classes[both], minlength=len(self.sizes))
        # A vertex that comes or goes with a class of its own is no news.
        return on_both_sides - largest, np.where(self.sizes > 1, self.sizes - on_both_sides, 0)


def class_changes(
    stored: NodeTables,
    wanted: NodeTables,
    wanted_keys: Sequence[str],
    deleted: Mapping[str, list[Id]],
    at: datetime,
) -> tuple[list[Change], int]:
    """Return the changes that move most vertices, and how many changes there are.

    `deleted` names, by class key, the vertices that no longer exist, as far as they are known.
    """
    old_links, new_links = same_vertex_and_layer(stored, wanted)
    old = _side(stored, stored[FUSION_CLASS].keys, old_links, wanted[VERTEX].links.targets[new_links])
    new = _side(wanted, wanted_keys, new_links, stored[VERTEX].links.targets[old_links])
    (merged, joined), (split, left) = new.moved(), old.moved()
    kinds: dict[ChangeKind, IntArray] = {"merged": merged, "split": split, "joined": joined, "left": left}
    largest = [
        (int(moved[class_]), kind, class_)
        for kind, moved in kinds.items()
        for class_ in _largest(moved, LISTED_CHANGES)
    ]
    largest.sort(key=lambda change: -change[0])

    changes, ids = [], stored[VERTEX].keys
    for count, kind, class_ in largest[:LISTED_CHANGES]:
        side, other = (new, old) if kind in ("merged", "joined") else (old, new)
        inside = side.classes == class_
        vertices, others, key = side.vertices[inside], side.other_classes[inside], side.keys[class_]
        by_other = Groups(others + 1, 1)  # group 0 is those with no class on the other side
        parts = [
            Part(other.keys[each], len(group), [ids[v] for v in vertices[group[:LISTED_VERTICES]]])
            for each in np.unique(others[others != ABSENT]).tolist()
            for group in [by_other[each + 1]]
        ]
        if kind in ("joined", "left"):
            named = [ids[v] for v in vertices[by_other[0][:LISTED_VERTICES]]]
            parts = [Part(key, count, named + deleted.get(key, []) if kind == "left" else named)]
        changes.append(change_of(kind, at, side.edge_sizes[class_], key, parts))
    return changes, sum(int((moved > 0).sum()) for moved in kinds.values())


def change_of(kind: ChangeKind, at: datetime, edge_size: int, key: str, parts: list[Part]) -> Change:
    """Describe a change to the class with this key. Its own part comes first, and then the largest."""
    shown = sorted(parts, key=lambda part: (part.key != key, -part.size))[:LISTED_PARTS]
    return Change(
        kind=kind,
        at=at,
        edge_size=edge_size,
        keys=[part.key for part in shown],
        sizes=[part.size for part in shown],
        vertices=[sorted(part.ids[:LISTED_VERTICES], key=id_key) for part in shown],
        part_count=len(parts),
    )


def largest_changes(changes: list[Change]) -> list[Change]:
    """Return the changes that move most vertices, as far as their listed parts tell."""

    def moved(change: Change) -> int:
        return sum(change.sizes) - (max(change.sizes) if change.part_count > 1 else 0)

    return sorted(changes, key=moved, reverse=True)[:LISTED_CHANGES]


def _side(tables: NodeTables, keys: Sequence[str], paired: IntArray, other_classes: IntArray) -> _Side:
    links, properties = tables[VERTEX].links, tables[FUSION_CLASS].properties
    others = np.full(len(links.holders), ABSENT)
    others[paired] = other_classes
    edge_sizes, sizes = (
        [value if type(value) is int else 0 for value in properties[name]] for name in ("edgeSize", "size")
    )
    return _Side(keys, edge_sizes, np.array(sizes, np.int64), links.holders, links.targets, others)


def _largest(counts: IntArray, limit: int) -> list[int]:
    """Return the positions of the largest counts above 0."""
    positive = np.flatnonzero(counts > 0)
    largest: list[int] = positive[np.argsort(-counts[positive], kind="stable")[:limit]].tolist()
    return largest
