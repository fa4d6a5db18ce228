"""An update: all that must be written so that a region's stored frames are its solved ones."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from hyperfuse.store.db.catalog import Header
from hyperfuse.store.db.model import FRAME, FUSION_CLASS
from hyperfuse.store.db.reports import Run
from hyperfuse.store.snapshot.tables import NodeTables
from hyperfuse.store.sync.plan.changes import class_changes
from hyperfuse.store.sync.plan.difference import Difference, plan_difference
from hyperfuse.store.sync.plan.wanted import hypergraph_properties, wanted_tables
from hyperfuse.store.sync.region import Region
from hyperfuse.store.sync.solver import Solved
from hyperfuse_core.framing.layers import Sizes


@dataclass(frozen=True)
class Update:
    region: Region
    solved: Solved
    wanted: NodeTables
    difference: Difference
    properties: dict[str, Any]  # for the Hypergraph node

    def report(self, header: Header, started_at: datetime) -> Run:
        """Describe the update as a run, without its times."""
        counts = self.difference.counts()
        counts["relationships_deleted"] += self.region.strays
        states = [*self.region.other_frames["state"], *self.wanted[FRAME].properties["state"]]
        run = Run(
            name=header.name,
            started_at=started_at,
            state=self.properties["state"],
            error=self.properties["error"],
            frames_computed=self.solved.computed,
            frames_unchanged=states.count("current") - self.solved.computed,
            frames_failed=states.count("failed"),
            writes=sum(counts.values()),
        ).model_copy(update=counts)
        # With no frames before, or frames of another sort, every class would count as changed.
        info = header.info
        same_sort = (info.min_size, info.sizes) == (self.properties["minSize"], self.properties["sizes"])
        if run.writes and info.computed_at and same_sort:
            keys = self.difference.wanted_keys[FUSION_CLASS]
            run.changes, run.change_count = class_changes(
                self.region.stored, self.wanted, keys, self.region.deleted, started_at
            )
        return run


def plan_update(name: str, region: Region, solved: Solved, min_size: int, sizes: Sizes) -> Update:
    wanted = wanted_tables(region.hypergraph, solved.framed, solved.fingerprints)
    frames = {key: region.other_frames[key] + values for key, values in wanted[FRAME].properties.items()}
    properties = hypergraph_properties(region.vertex_count, region.edge_count, frames)
    difference = plan_difference(name, region.stored, wanted)
    return Update(region, solved, wanted, difference, properties | {"minSize": min_size, "sizes": sizes})
