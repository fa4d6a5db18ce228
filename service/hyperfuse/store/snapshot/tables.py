"""The derived part of the graph as plain tables. What is stored and what is wanted have this one shape."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import repeat
from typing import Any, NamedTuple

import numpy as np

from hyperfuse.store.db.model import Kind
from hyperfuse_core.arrays import IntArray, Ragged

ABSENT = -1  # in place of a position


class Links(NamedTuple):
    """Relationships, as positions in the holders' table and in the targets'."""

    holders: IntArray
    targets: IntArray
    counts: IntArray  # 1 where the type has no count

    def where(self, selection: Any) -> "Links":
        return Links(self.holders[selection], self.targets[selection], self.counts[selection])

    @classmethod
    def of(cls, holders: IntArray, targets: IntArray) -> "Links":
        """Return links of a type that has no count."""
        return cls(holders, targets, np.ones(len(holders), np.int32))

    @classmethod
    def counted(cls, holders: IntArray, sorted_rows: Ragged) -> "Links":
        """Return a link for each run of equal targets in a holder's row, with the length of the run."""
        targets, owners = sorted_rows.values, sorted_rows.owners
        starts = np.flatnonzero(np.diff(targets, prepend=ABSENT) | np.diff(owners, prepend=ABSENT))
        return cls(holders[owners[starts]], targets[starts], np.diff(starts, append=len(targets)))

    @classmethod
    def joined(cls, parts: Sequence["Links"]) -> "Links":
        if len(parts) == 1:
            return parts[0]
        empty = np.empty(0, np.int32)
        return cls(*(np.concatenate([empty, *(part[at] for part in parts)]) for at in range(3)))


@dataclass(frozen=True)
class NodeTable:
    """One kind of node. Wanted nodes have no keys until they are matched with stored ones."""

    size: int
    links: Links
    properties: dict[str, list[Any]] = field(default_factory=dict)
    keys: Sequence[Any] = ()

    def targets(self) -> IntArray:
        """Return the target of one link of each node, or ABSENT for a node that has none."""
        targets = np.full(self.size, ABSENT, np.int32)
        targets[self.links.holders] = self.links.targets
        return targets


NodeTables = dict[Kind, NodeTable]


class Picked(Sequence[Any]):
    """Some items of a long list, which are looked up only when they are asked for."""

    def __init__(self, items: Sequence[Any], chosen: IntArray) -> None:
        self._items, self._chosen = items, chosen

    def __len__(self) -> int:
        return len(self._chosen)

    def __getitem__(self, at: Any) -> Any:
        return self._items[self._chosen[at]]

    def __iter__(self) -> Iterator[Any]:
        return map(self._items.__getitem__, self._chosen.tolist())


def index_of(ids: Sequence[Any]) -> dict[Any, int]:
    return dict(zip(ids, range(len(ids)), strict=True))


def positions(ids: Sequence[Any], index: Mapping[Any, int]) -> IntArray:
    """Return where each id stands according to `index`, or ABSENT."""
    return np.fromiter(map(index.get, ids, repeat(ABSENT)), np.int32, len(ids))
