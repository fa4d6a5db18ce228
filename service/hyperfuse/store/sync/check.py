"""What a reconciliation is asked to look at."""

from dataclasses import dataclass, field
from enum import IntEnum

MOST_TOUCHED = 20_000  # nodes; past that the whole hypergraph is read


class Depth(IntEnum):
    """How much a check reads."""

    TOUCHED = 0  # the nodes that the journal named
    MEMBERSHIPS = 1  # all vertices and hyperedges, to find those that differ from the memory
    EVERYTHING = 2  # the stored frames too


@dataclass
class Check:
    """The reasons to look at a hypergraph that have gathered since it was last looked at."""

    depth: Depth = Depth.TOUCHED
    refs: set[str] = field(default_factory=set)  # touched nodes that are in this hypergraph now
    other_refs: set[str] = field(default_factory=set)  # touched nodes that are not, but may have been
    edited_at: float | None = None  # by `time.monotonic`, when the oldest of the edits was committed

    def add(self, other: "Check") -> None:
        self.depth = max(self.depth, other.depth)
        self.refs |= other.refs
        self.other_refs |= other.other_refs
        self.edited_at = min(filter(None, [self.edited_at, other.edited_at]), default=None)
        if len(self.refs) + len(self.other_refs) > 10 * MOST_TOUCHED:
            self.depth, self.refs, self.other_refs = max(self.depth, Depth.MEMBERSHIPS), set(), set()
