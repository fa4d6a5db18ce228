"""An update: all that must be written so that the stored frames are the right ones."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any, NamedTuple

from hyperfuse.store.db.catalog import Header
from hyperfuse.store.db.model import FRAME, FUSION_CLASS, Kind
from hyperfuse.store.db.reports import Change, Run
from hyperfuse.store.snapshot.tables import NodeTables
from hyperfuse.store.sync.plan.changes import class_changes
from hyperfuse.store.sync.plan.difference import Difference, plan_difference
from hyperfuse.store.sync.plan.totals import Tally, hypergraph_properties, refusals, tally_of
from hyperfuse.store.sync.plan.wanted import wanted_tables
from hyperfuse.store.sync.region import Region
from hyperfuse.store.sync.solver import Solver, solve_changed
from hyperfuse_core.framing.options import Sizes
from hyperfuse_core.framing.quotient import FramedLayer


class Framing(NamedTuple):
    """The settings that decide which frames a hypergraph has."""

    min_size: int
    sizes: Sizes


class Reframed(NamedTuple):
    """A region, and the frames that it is to have."""

    region: Region
    framed: list[FramedLayer]
    wanted: NodeTables


@dataclass(frozen=True)
class Update:
    framing: Framing
    difference: Difference
    refs: Mapping[Kind, Sequence[str]]  # the element ids that go with the difference's keys
    tally: Tally  # of the whole hypergraph afterwards
    computed: int  # frames
    changes: Callable[[datetime], tuple[list[Change], int]]  # the largest changes to classes, and how many
    strays: int = 0
    reframed: Reframed | None = None  # None where nothing was solved

    def properties(self, header: Header) -> dict[str, Any]:
        """Return what the Hypergraph node should have. It stays failed while the query that it follows is."""
        found = hypergraph_properties(self.tally)
        if isinstance(error := header.recorded.get("queryError"), str):
            found |= {"state": "failed", "error": error}
        return found | {"minSize": self.framing.min_size, "sizes": self.framing.sizes}

    def report(self, header: Header, started_at: datetime) -> Run:
        """Describe the update as a run, without its times."""
        counts, properties, info = self.difference.counts(), self.properties(header), header.info
        counts["relationships_deleted"] += self.strays
        failed = len(refusals(self.tally))
        run = Run(
            name=header.name,
            started_at=started_at,
            state=properties["state"],
            error=properties["error"],
            frames_computed=self.computed,
            frames_unchanged=self.tally["frames"] - failed - self.computed,
            frames_failed=failed,
            writes=sum(counts.values()),
        ).model_copy(update=counts)
        # With no frames before, or frames of another sort, every class would count as changed.
        if run.writes and info.computed_at and (info.min_size, info.sizes) == self.framing:
            run.changes, run.change_count = self.changes(started_at)
        return run


def plan_update(name: str, region: Region, framing: Framing, solver: Solver, keep_refusals: bool) -> Update:
    """Solve a region, and plan its update. With `keep_refusals`, a stored refusal keeps its wording."""
    stored = region.stored
    solved = solve_changed(region.hypergraph, stored, *framing, solver)
    if keep_refusals:
        solved.keep_stored_refusals(stored)
    wanted = wanted_tables(region.hypergraph, solved.framed, solved.fingerprints, solved.class_fingerprints)
    difference = plan_difference(name, stored, wanted)
    return Update(
        framing,
        difference,
        region.refs,
        tally=region.rest + tally_of(wanted[FRAME].properties),
        computed=solved.computed,
        changes=lambda at: class_changes(
            stored, wanted, difference.wanted_keys[FUSION_CLASS], region.deleted, at
        ),
        strays=region.strays,
        reframed=Reframed(region, solved.framed, wanted),
    )
