"""The derivations of a layer: their dimension, each vertex's reach, and a basis."""

from collections import Counter
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np

from hyperfuse_core import progress
from hyperfuse_core.arrays import BoolArray, Groups, IntArray, Ragged
from hyperfuse_core.errors import TooLargeError
from hyperfuse_core.framing.fusion import fusion_of
from hyperfuse_core.framing.layers import Layer, one_layer
from hyperfuse_core.framing.options import DEFAULT_MIN_SIZE, check_memory_budget
from hyperfuse_core.hypergraph import ids_at
from hyperfuse_core.ids import Id
from hyperfuse_core.interop.convert import as_hypergraph
from hyperfuse_core.kernel import DEFAULT_MEMORY_BUDGET
from hyperfuse_core.kernel.modular import retried
from hyperfuse_core.kernel.row_space import RowSpace
from hyperfuse_core.kernel.sparse.plan import plan
from hyperfuse_core.kernel.tail.dense import Factorisation
from hyperfuse_core.paper.derivation_equations import check_steps, equations
from hyperfuse_core.paper.kernel_basis import KernelBasis
from hyperfuse_core.proofs.exact import ExactSteps
from hyperfuse_core.proofs.tail import ExactTail
from hyperfuse_core.wording import counted, listed

MOST_BASIS_VERTICES = 200

_PRIMES = 3  # A rank modulo a prime is never too high, so the greatest is kept.
_SPARE_DRAWS = 2  # beyond a rank, before it is believed
_MOST_SHOWN = 8  # reaches, and vertices with each

Matrix = dict[tuple[Id, Id], int]


def derivations(
    data: Any,
    *,
    edge_size: int | None = None,
    min_size: int = DEFAULT_MIN_SIZE,
    memory_budget: int = DEFAULT_MEMORY_BUDGET,
) -> "Derivations":
    """Find the derivations of one layer, taken as a symmetric array of 0s and 1s.

    Parameters
    ----------
    data : the hypergraph, in any form that `frames` takes.
    edge_size : the layer, if there are several.
    min_size : the least size of a layer, where `edge_size` is not given.
    memory_budget : as for `frames`.

    Returns
    -------
    Their space. Its reach and basis are worked out when first asked for.

    Raises
    ------
    InputError : there is no such layer, or there are several.
    TooLargeError : the layer is past the size limit in docs/paper.md, or would pass `memory_budget`.

    Examples
    --------
    >>> import hyperfuse
    >>> [derivations(hyperfuse.fan(segments)).dimension for segments in (1, 2, 3, 4)]
    [4, 16, 9, 27]
    """
    check_memory_budget(memory_budget)
    hypergraph = as_hypergraph(data)
    layer = one_layer(hypergraph, edge_size, min_size, "derivations")
    return Derivations(layer, ids_at(hypergraph.vertex_ids, layer.vertices), memory_budget)


class Derivations:
    """A layer's derivations, as `derivations` returns them. Each is ℓ matrices, one for each place.

    Attributes
    ----------
    edge_size : the size ℓ of the layer's hyperedges.
    dimension : the dimension of the space.
    signal_dimension : that of its diagonal derivations, which are the layer's U-signals.

    Examples
    --------
    >>> import hyperfuse
    >>> space = derivations(hyperfuse.mountain_range(3))
    >>> space.dimension, space.signal_dimension
    (10, 6)
    """

    def __init__(self, layer: Layer, ids: list[Id], memory_budget: int) -> None:
        self._ids, self._budget = ids, memory_budget
        self._equations = equations(layer)
        self.edge_size = layer.edge_size
        self._unknown_count = self.edge_size * len(self._equations.entries)
        rank = RowSpace(self._equations.rows, self._unknown_count, memory_budget).rank
        self.dimension = self._unknown_count - rank
        nullities = fusion_of(layer, memory_budget).nullities
        self.signal_dimension = int((nullities + layer.constant_signals).sum())

    @cached_property
    def reach(self) -> dict[Id, int]:
        """For each vertex, the dimension that its column of the first matrix spans over all derivations."""
        count, rng = len(self._ids), np.random.default_rng()
        # If w adds up to 0 over every link, any matrix u wᵀ is a derivation: a vertex of w has full reach.
        singles = Ragged.of(np.arange(count)[:, None])
        reach = count * ~RowSpace(self._equations.links, count, self._budget).contains_rows(singles)
        steps = ExactSteps(plan(self._equations.rows, self._unknown_count), self._budget)
        wanted = reach < count
        for _ in range(_PRIMES):
            reach = np.maximum(reach, retried(lambda: self._ranks(ExactTail(steps, rng), wanted)))
        return dict(zip(self._ids, reach.tolist(), strict=True))

    @cached_property
    def basis(self) -> list[list[Matrix]]:
        """An exact basis, for up to 200 vertices. A matrix is a dict of its nonzero entries, by (x, v)."""
        if len(self._ids) > MOST_BASIS_VERTICES:
            raise TooLargeError(
                f"A basis of derivations is for up to {MOST_BASIS_VERTICES} vertices, not {len(self._ids):,}."
            )
        entries = [(self._ids[x], self._ids[v]) for x, v in self._equations.entries.tolist()]
        basis = []
        for vector in KernelBasis(self._equations.rows, self._unknown_count, self._budget).vectors():
            matrices = [Matrix() for _ in range(self.edge_size)]
            for unknown, value in vector.items():
                entry, place = divmod(unknown, self.edge_size)
                matrices[place][entries[entry]] = value
            basis.append(matrices)
        return basis

    def to_dict(self) -> dict[str, Any]:
        """Return the space as `hyperfuse derivations --json` prints it.

        Returns
        -------
        `edgeSize`, `dimension`, `signalDimension`, and under `reach` each `vertex` with its `reach`.

        Examples
        --------
        >>> derivations([("u", "v", "w")]).to_dict()["reach"][0]
        {'vertex': 'u', 'reach': 1}
        """
        return {
            "edgeSize": self.edge_size,
            "dimension": self.dimension,
            "signalDimension": self.signal_dimension,
            "reach": [{"vertex": vertex, "reach": reach} for vertex, reach in self.reach.items()],
        }

    def __str__(self) -> str:
        counts = sorted(Counter(self.reach.values()).items(), reverse=True)
        lines = [
            f"The derivations at edge size {self.edge_size} have dimension {self.dimension:,}."
            f" The signals among them have dimension {self.signal_dimension:,}."
        ]
        for reach, count in counts[:_MOST_SHOWN]:
            vertices = [repr(vertex) for vertex, own in self.reach.items() if own == reach]
            lines.append(f"   reach {reach:,}, {counted(count, 'vertex')}: {listed(vertices, _MOST_SHOWN)}")
        if len(counts) > _MOST_SHOWN:
            lines.append("   … and lower ones, all in the JSON form")
        return "\n".join(lines)

    def __repr__(self) -> str:
        return f"<Derivations: dimension {self.dimension:,} at edge size {self.edge_size}>"

    def _ranks(self, tail: ExactTail, wanted: BoolArray) -> IntArray:
        """Return the wanted vertices' reach modulo the tail's prime, from ever more random derivations."""
        columns, draws = self._equations.entries[:, 1], tail.random_residues(self.dimension)
        ranks, pending, prime = np.zeros(len(wanted), np.int64), wanted.copy(), tail.prime
        entries, drawn = np.arange(len(columns)), np.empty((len(columns), 0))
        # Invariant: `drawn` has a row for each of `entries`, which are the nonzero ones of pending columns.
        while pending.any():
            wanted_draws = 2 * (drawn.shape[1] + _SPARE_DRAWS)
            more = (each[entries * self.edge_size] for each in islice(draws, wanted_draws - drawn.shape[1]))
            drawn = np.column_stack([drawn, *more])
            kept = pending[columns[entries]] & drawn.any(axis=1)
            entries, drawn = entries[kept], drawn[kept]
            of_column = Groups(columns[entries], len(wanted))
            heights = np.diff(of_column.offsets)
            check_steps((heights**2).sum(), f"The dimension is {self.dimension:,}, but finding the reach")
            ranks[pending] = heights[pending]
            with progress.listening(lambda task, done, total: None):
                for column in np.flatnonzero(heights > 1).tolist():
                    block = drawn[of_column[column]]
                    ranks[column] = Factorisation(block - prime * (2 * block > prime), prime).rank
            pending &= (ranks > wanted_draws - _SPARE_DRAWS) & (ranks < heights)
        return ranks
