"""Quotients, folding, stability and gluing."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from itertools import count
from typing import Any

import numpy as np

from hyperfuse_core.arrays import split_at
from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.framing.frame import FrameEdge, of_classes
from hyperfuse_core.framing.frame_list import Frames, frames
from hyperfuse_core.framing.fusion import Fusion
from hyperfuse_core.framing.layers import Layer, layers
from hyperfuse_core.framing.options import DEFAULT_MIN_SIZE, DEFAULT_SIZES, Sizes
from hyperfuse_core.framing.quotient import FramedLayer
from hyperfuse_core.hypergraph import Hypergraph, find_vertex
from hyperfuse_core.ids import Id, id_key, id_list, is_list
from hyperfuse_core.interop.convert import as_hypergraph
from hyperfuse_core.kernel.sparse.fold import fold as fold_rows


def quotient(data: Any, partition: Iterable[Iterable[Id]]) -> Hypergraph:
    """Shrink each class of a partition to one vertex.

    Parameters
    ----------
    data : the hypergraph, in any form that `frames` takes.
    partition : the classes, each a list of vertices. A vertex that no class lists stands alone.

    Returns
    -------
    The quotient. Each class has the least of its ids, and lists them all in the attribute `members`.
    Hyperedges that become equal are one, whose weight counts them.

    Raises
    ------
    InputError : a class is not a list, or a vertex is unknown or in two classes.

    Examples
    --------
    >>> fan = [("u", "v", "w"), ("u", "w", "x"), ("u", "x", "y")]
    >>> [members for _, members in quotient(fan, [["v", "y"], ["w", "x"]]).edges()]
    [['u', 'v', 'w'], ['u', 'w', 'w']]
    """
    hypergraph = as_hypergraph(data)
    classes = _classes(hypergraph, partition)
    class_of = {id_: at for at, members in enumerate(classes) for id_ in members}
    images = np.array([class_of[id_] for id_ in hypergraph.vertex_ids], np.int32)[hypergraph.members].tolist()
    weights = Counter(tuple(sorted(image)) for image in split_at(images, hypergraph.offsets))
    return of_classes(classes, [FrameEdge(*each) for each in sorted(weights.items())])


def fold(
    data: Any, *, min_size: int = DEFAULT_MIN_SIZE, sizes: Sizes = DEFAULT_SIZES
) -> list[list[list[Id]]]:
    """Find the classes that folding alone gives, without linear algebra.

    Two hyperedges that differ in one vertex fold those two vertices together. This repeats until none do.

    Parameters
    ----------
    data : the hypergraph, in any form that `frames` takes.
    min_size, sizes : as for `frames`.

    Returns
    -------
    The classes of each component: `fold(data)[i]` splits `frames(data)[i].classes` further, or equals it.

    Raises
    ------
    InputError : the data or an option is not valid.

    Examples
    --------
    >>> import hyperfuse
    >>> no_fold = ["u y x".split(), "v y z".split(), "u v w".split(), "w x z".split()]
    >>> fold(no_fold)[0]
    [['u'], ['v'], ['w'], ['x'], ['y'], ['z']]
    >>> hyperfuse.frames(no_fold)[0].classes
    [['u', 'z'], ['v', 'x'], ['w', 'y']]
    """
    hypergraph = as_hypergraph(data)
    folded = [FramedLayer.of(layer, _folding(layer)) for layer in layers(hypergraph, min_size, sizes)]
    return [each.classes for each in Frames(hypergraph, folded, sizes)]


def is_stable(data: Any, *, min_size: int = DEFAULT_MIN_SIZE, sizes: Sizes = DEFAULT_SIZES) -> bool:
    """Test whether no two vertices fuse.

    Parameters
    ----------
    data : the hypergraph, in any form that `frames` takes.
    min_size, sizes : as for `frames`.

    Returns
    -------
    True if each component of each layer is its own frame.

    Raises
    ------
    InputError : the data or an option is not valid.
    TooLargeError : a component is too large to frame, and all the others are stable.

    Examples
    --------
    >>> import hyperfuse
    >>> is_stable(hyperfuse.mountain_range(4)), is_stable(hyperfuse.fan(4))
    (True, False)
    """
    # A refused component raises an error only if no other settles the question.
    found = frames(data, min_size=min_size, sizes=sizes)
    return all(frame.stable for frame in sorted(found, key=lambda each: bool(each.error)))


def glue(data: Any, at: Id | Iterable[Id], new: Iterable[Id]) -> Hypergraph:
    """Add one hyperedge that is made of old vertices and new ones.

    A stable hypergraph stays stable if there are two different new vertices, or more.

    Parameters
    ----------
    data : the hypergraph, in any form that `frames` takes.
    at : an old vertex, or a list of them.
    new : a list of ids for the new vertices.

    Returns
    -------
    A copy with the hyperedge, whose id is the first unused integer from the number of hyperedges on.

    Raises
    ------
    InputError : `at` is empty or unknown, or `new` is not a list of unused ids.

    Examples
    --------
    >>> peaks = glue([("a", "b", "c")], "c", ["d", "e"])
    >>> dict(peaks.edges()), is_stable(peaks)
    ({0: ['a', 'b', 'c'], 1: ['c', 'd', 'e']}, True)
    """
    hypergraph = as_hypergraph(data)
    old: Any = at if is_list(at) else [at]
    members = [find_vertex(hypergraph, vertex) for vertex in old]
    if not members:
        raise InputError("Name at least one vertex to glue the hyperedge at.")
    added = Hypergraph.from_edges([id_list(new, "The new vertices")])
    if taken := set(added.vertex_ids).intersection(hypergraph.vertex_ids):
        raise InputError(f"The vertex {min(taken, key=id_key)!r} is not new: the hypergraph has it already.")
    members += (added.members + hypergraph.vertex_count).tolist()
    used = set(hypergraph.edge_ids)
    edge_id = next(id_ for id_ in count(len(used)) if id_ not in used)
    return replace(
        hypergraph,
        vertex_ids=[*hypergraph.vertex_ids, *added.vertex_ids],
        edge_ids=[*hypergraph.edge_ids, edge_id],
        offsets=np.append(hypergraph.offsets, hypergraph.offsets[-1] + len(members)),
        members=np.append(hypergraph.members, np.array(members, np.int32)),
        reading=None,
    )


def _classes(hypergraph: Hypergraph, partition: Iterable[Iterable[Id]]) -> list[list[Id]]:
    """Complete the partition with classes of one vertex, and order it as a frame orders its classes."""
    if not is_list(partition):
        raise InputError(f"A partition is a list of classes, not {brief(partition)}.")
    owner: dict[int, int] = {}
    for at, members in enumerate(partition):
        for member in id_list(members, f"Class {at} of the partition"):
            if (first := owner.setdefault(find_vertex(hypergraph, member), at)) != at:
                raise InputError(
                    f"The vertex {member!r} is in both class {first} and class {at} of the partition."
                )
    labels = [owner.get(vertex, ~vertex) for vertex in range(hypergraph.vertex_count)]
    return classes_by_label(hypergraph.vertex_ids, labels)


def classes_by_label(ids: Iterable[Id], labels: Iterable[int]) -> list[list[Id]]:
    """Group ids by their labels. Each class is sorted, and they are sorted by first id."""
    classes: dict[int, list[Id]] = {}
    for id_, label in sorted(zip(ids, labels, strict=True), key=lambda each: id_key(each[0])):
        classes.setdefault(label, []).append(id_)
    return list(classes.values())


def _folding(layer: Layer) -> Fusion:
    """Fold until nothing changes. One call of the kernel's `fold` may stop before that."""
    roots, rows = np.arange(len(layer.vertices), dtype=np.int32), layer.members
    while True:
        further, kept = fold_rows(rows, len(roots))
        if np.array_equal(further[roots], roots):
            break
        roots, rows = further[roots], rows.take(kept).mapped(further)
    _, firsts, classes = np.unique(roots, return_index=True, return_inverse=True)
    return replace(Fusion.unsolved(layer), leaders=firsts[classes].astype(np.int32))
