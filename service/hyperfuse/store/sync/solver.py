"""Frame a hypergraph's components, reusing the stored results that still hold."""

from collections.abc import Callable
from concurrent.futures import Executor
from contextlib import AbstractContextManager
from dataclasses import dataclass
from itertools import chain

from hyperfuse.store.db.model import FRAME
from hyperfuse.store.snapshot.tables import NodeTables
from hyperfuse.store.sync.plan.fingerprints import Fingerprints, id_hashes, stored_classes, stored_dimensions
from hyperfuse_core.arrays import IntArray
from hyperfuse_core.framing.fusion import UNSOLVED, fuse
from hyperfuse_core.framing.layers import layers
from hyperfuse_core.framing.options import Sizes
from hyperfuse_core.framing.quotient import FramedLayer
from hyperfuse_core.hypergraph import Hypergraph


@dataclass(frozen=True)
class Solver:
    """How components are solved. Without `reuse`, no stored result is trusted."""

    memory_budget: int
    executor: Callable[[], AbstractContextManager[Executor | None]]  # opened only when there is work
    reuse: bool = True


@dataclass(frozen=True)
class Solved:
    framed: list[FramedLayer]
    fingerprints: list[str]  # of all components, layer after layer
    class_fingerprints: list[IntArray]  # for each layer
    computed: int  # the components that were neither reused nor refused

    def keep_stored_refusals(self, stored: NodeTables) -> None:
        """Word each refusal as it is stored, if that same component was refused before.

        Another process may have another budget or version, and so other words for the same verdict.
        """
        frames, first = stored[FRAME].properties, 0
        said = {
            fingerprint: error
            for fingerprint, error in zip(frames["fingerprint"], frames["error"], strict=True)
            if error and type(error) is str and type(fingerprint) is str
        }
        for each in self.framed:
            for at, reason in each.fusion.failures.items():
                each.fusion.failures[at] = said.get(self.fingerprints[first + at], reason)
            first += each.layer.component_count


def solve_changed(
    hypergraph: Hypergraph, stored: NodeTables, min_size: int, sizes: Sizes, solver: Solver
) -> Solved:
    """Frame every component, solving only those whose fingerprint is not among the stored frames."""
    split, hashes = layers(hypergraph, min_size, sizes), id_hashes(hypergraph.vertex_ids)
    prints, classes = [Fingerprints(layer, hashes) for layer in split], stored_classes(stored, split)
    dimensions = stored_dimensions(stored) if solver.reuse else {}
    fusions = [each.recall(found, dimensions) for each, found in zip(prints, classes, strict=True)]
    if unsolved := sum(int((fusion.nullities == UNSOLVED).sum()) for fusion in fusions):
        with solver.executor() as executor:
            fuse(split, fusions, executor, solver.memory_budget)
    return Solved(
        framed=list(map(FramedLayer.of, split, fusions)),
        fingerprints=list(chain.from_iterable(map(Fingerprints.of_frames, prints, fusions))),
        class_fingerprints=list(map(Fingerprints.of_classes, prints, fusions)),
        computed=unsolved - sum(len(fusion.failures) for fusion in fusions),
    )
