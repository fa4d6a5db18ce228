"""The derived part of the graph as plain tables. What is stored and what is wanted have this one shape."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import repeat
from typing import Any, NamedTuple

import numpy as np

from hyperfuse.store.db.model import Kind
from hyperfuse_core.arrays import IntArray

ABSENT = -1  # in place of a position


class Links(NamedTuple):
    """Relationships, as positions in the holders' table and in the targets'."""

    holders: IntArray
    targets: IntArray
    counts: IntArray  # 1 where the type has no count

    def where(self, selection: Any) -> "Links":
        return Links(self.holders[selection], self.targets[selection], self.counts[selection])


@dataclass(frozen=True)
class NodeTable:
    """One kind of node. Wanted nodes have no keys until they are matched with stored ones."""

    size: int
    links: Links
    properties: dict[str, list[Any]] = field(default_factory=dict)
    keys: Sequence[Any] = ()


NodeTables = dict[Kind, NodeTable]


def index_of(ids: Sequence[Any]) -> dict[Any, int]:
    return dict(zip(ids, range(len(ids)), strict=True))


def positions(ids: Sequence[Any], index: Mapping[Any, int]) -> IntArray:
    return np.fromiter(map(index.get, ids, repeat(ABSENT)), np.int32, len(ids))
