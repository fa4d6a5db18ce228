"""The derived part of the graph as plain tables. What is stored and what is wanted have this one shape."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from hyperfuse.store.model import Kind
from hyperfuse_core.arrays import IntArray


class Links(NamedTuple):
    """Relationships, as positions in the holders' table and in the targets'."""

    holders: IntArray
    targets: IntArray
    counts: IntArray  # 1 where the type has no count

    def where(self, selection: Any) -> "Links":
        return Links(self.holders[selection], self.targets[selection], self.counts[selection])


@dataclass(frozen=True)
class Table:
    """One kind of node. Wanted nodes have no keys until they are matched with stored ones."""

    size: int
    links: Links
    properties: dict[str, list[Any]] = field(default_factory=dict)
    keys: Sequence[Any] = ()


Tables = dict[Kind, Table]
