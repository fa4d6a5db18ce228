"""The derived part of the graph as plain tables. What is stored and what is wanted have this one shape."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import repeat
from typing import Any, NamedTuple

import numpy as np

from hyperfuse.store.db.model import HOLDERS, HYPERGRAPH, Kind
from hyperfuse_core.arrays import IntArray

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
    def joined(cls, parts: Sequence["Links"]) -> "Links":
        if len(parts) == 1:
            return parts[0]
        return cls(
            *(np.concatenate([np.empty(0, np.int32), *(part[at] for part in parts)]) for at in range(3))
        )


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


def select(tables: NodeTables, chosen: Mapping[Kind, IntArray]) -> NodeTables:
    """Return the chosen nodes of each kind, renumbered, with the links whose two ends are both chosen."""
    selected: NodeTables = {}
    numbers: dict[Kind | None, IntArray] = {HYPERGRAPH: np.zeros(1, np.int32)}
    for kind in HOLDERS:
        table, rows = tables[kind], chosen[kind]
        numbers[kind] = np.full(table.size, ABSENT, np.int32)
        numbers[kind][rows] = np.arange(len(rows), dtype=np.int32)
        links = table.links._replace(targets=numbers[kind.target].take(table.links.targets))
        links = _present(links, links.targets)
        links = links._replace(holders=numbers[kind].take(links.holders))
        properties = {name: list(Picked(values, rows)) for name, values in table.properties.items()}
        selected[kind] = NodeTable(
            len(rows), _present(links, links.holders), properties, Picked(table.keys, rows)
        )
    return selected


def _present(links: Links, ends: IntArray) -> Links:
    present = ends != ABSENT
    return links if present.all() else links.where(np.flatnonzero(present))


def index_of(ids: Sequence[Any]) -> dict[Any, int]:
    return dict(zip(ids, range(len(ids)), strict=True))


def positions(ids: Sequence[Any], index: Mapping[Any, int]) -> IntArray:
    """Return where each id stands according to `index`, or ABSENT."""
    return np.fromiter(map(index.get, ids, repeat(ABSENT)), np.int32, len(ids))
