"""The parts of a proof: over numbered rows and unknowns, and in the user's own ids."""

from collections.abc import Sequence
from typing import NamedTuple

from hyperfuse_core.arrays import IntArray
from hyperfuse_core.ids import Id

Pair = tuple[int, int]


class Fold(NamedTuple):
    """Two rows that differ only in the two `vertices`, once the `given` pairs are known to fuse."""

    vertices: Pair
    edges: Pair
    given: list[Pair]

    def renumbered(self, vertices: IntArray, edges: IntArray) -> "Fold":
        first, *given = [(int(vertices[x]), int(vertices[y])) for x, y in (self.vertices, *self.given)]
        return Fold(first, (int(edges[self.edges[0]]), int(edges[self.edges[1]])), given)


class Weights(NamedTuple):
    """Weights by row, with which rows add up to `multiple` × the target; and the folds, if they suffice."""

    multiple: int
    weights: dict[int, int]
    folds: Sequence[Fold] = ()


class Shift(NamedTuple):
    """Values by unknown, 0 where absent, that add up to 0 over every row but not over the target."""

    values: dict[int, int]


class WeightedEdge(NamedTuple):
    """A hyperedge in a proof, with its weight in the sum.

    Attributes
    ----------
    id : the hyperedge's id.
    members : its vertices, each as often as the hyperedge holds it.
    weight : an integer other than 0.

    Examples
    --------
    >>> import hyperfuse
    >>> hyperfuse.explain([("u", "v", "w"), ("u", "w", "x")], "v", "x").edges[1]
    WeightedEdge(id=1, members=['u', 'w', 'x'], weight=-1)
    """

    id: Id
    members: list[Id]
    weight: int


class FoldStep(NamedTuple):
    """One fold in a proof: two hyperedges that differ in one vertex each, so that those two vertices fuse.

    Attributes
    ----------
    vertices : the two vertices that fuse.
    edges : the ids of the two hyperedges.
    members : the vertices of each hyperedge.
    given : other pairs in which the hyperedges differ. Earlier steps show that each of these fuses.

    Examples
    --------
    >>> import hyperfuse
    >>> (step,) = hyperfuse.explain([("u", "v", "w"), ("u", "w", "x")], "v", "x").steps
    >>> step.vertices, step.edges, step.given
    (('v', 'x'), (0, 1), [])
    """

    vertices: tuple[Id, Id]
    edges: tuple[Id, Id]
    members: tuple[list[Id], list[Id]]
    given: list[tuple[Id, Id]]
