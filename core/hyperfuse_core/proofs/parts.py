"""The parts of a proof that two vertices fuse."""

from typing import NamedTuple

from hyperfuse_core.ids import Id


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
