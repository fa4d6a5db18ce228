"""Frame a hypergraph's components, reusing the stored results that still hold."""

from collections.abc import Callable, Collection
from concurrent.futures import Executor
from contextlib import AbstractContextManager
from dataclasses import dataclass
from itertools import chain

import numpy as np

from hyperfuse.store.db.model import FRAME
from hyperfuse.store.snapshot.tables import ABSENT, NodeTables
from hyperfuse.store.sync.plan.fingerprints import (
    Fingerprints,
    id_hashes,
    leaders_of,
    stored_classes,
    stored_dimensions,
)
from hyperfuse_core.arrays import IntArray, compact
from hyperfuse_core.framing.fusion import UNSOLVED, Fusion, fuse
from hyperfuse_core.framing.layers import Layer, layers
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
    hypergraph: Hypergraph,
    stored: NodeTables,
    min_size: int,
    sizes: Sizes,
    solver: Solver,
    still_fused: Collection[int] = (),
) -> Solved:
    """Frame every component, solving only those whose fingerprint is not among the stored frames.

    The members of each stored class in `still_fused` are known to fuse, and are solved as one vertex.
    """
    split, hashes = layers(hypergraph, min_size, sizes), id_hashes(hypergraph.vertex_ids)
    prints, classes = [Fingerprints(layer, hashes) for layer in split], stored_classes(stored, split)
    dimensions = stored_dimensions(stored) if solver.reuse else {}
    fusions = [each.recall(found, dimensions) for each, found in zip(prints, classes, strict=True)]
    if unsolved := sum(int((fusion.nullities == UNSOLVED).sum()) for fusion in fusions):
        with solver.executor() as executor:
            if len(still_fused):
                known = [np.where(np.isin(each, np.asarray(still_fused)), each, ABSENT) for each in classes]
                for layer, fusion, each in zip(split, fusions, known, strict=True):
                    _fuse_classes(layer, fusion, leaders_of(layer, each), executor, solver.memory_budget)
            else:
                fuse(split, fusions, executor, solver.memory_budget)
    return Solved(
        framed=list(map(FramedLayer.of, split, fusions)),
        fingerprints=list(chain.from_iterable(map(Fingerprints.of_frames, prints, fusions))),
        class_fingerprints=list(map(Fingerprints.of_classes, prints, fusions)),
        computed=unsolved - sum(len(fusion.failures) for fusion in fusions),
    )


def _fuse_classes(
    layer: Layer, fusion: Fusion, leaders: IntArray, executor: Executor | None, memory_budget: int
) -> None:
    """Solve a layer with each vertex replaced by a leader that it is known to fuse with.

    That keeps the components and the kernel, so hyperedges that are added cost a solve of the frame.
    """
    unsolved = fusion.nullities == UNSOLVED
    firsts, image = compact(leaders, len(leaders))
    rows, _ = layer.distinct(image)
    components = layer.component_count, layer.vertex_component[firsts]
    quotient = Layer(layer.edge_size, np.arange(rows.row_count), firsts, rows, *components)
    found = Fusion(np.arange(len(firsts), dtype=np.int32), fusion.nullities, fusion.failures)
    fuse([quotient], [found], executor, memory_budget)
    solved = (unsolved & (fusion.nullities != UNSOLVED))[layer.vertex_component]
    fusion.leaders[solved] = firsts[found.leaders[image[solved]]]
