"""`explain` and `explain_edge`: choose the layer, find the proof, put it in the user's ids, and check it."""

from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from hyperfuse_core.errors import HyperfuseError, InputError, TooLargeError
from hyperfuse_core.framing.layers import Layer, checked_edge_size, layers
from hyperfuse_core.framing.options import (
    DEFAULT_MIN_SIZE,
    DEFAULT_SIZES,
    TOGETHER,
    Sizes,
    check_memory_budget,
    checked_framing,
)
from hyperfuse_core.hypergraph import Hypergraph, find_vertex, ids_at
from hyperfuse_core.ids import Id, id_list
from hyperfuse_core.interop.convert import as_hypergraph
from hyperfuse_core.kernel import DEFAULT_MEMORY_BUDGET
from hyperfuse_core.messages import option
from hyperfuse_core.proofs.asking import Question, choose_layer
from hyperfuse_core.proofs.check import check_proof
from hyperfuse_core.proofs.essential import essential_rows
from hyperfuse_core.proofs.naming import edge_names, find_member, has_twin_ids, vertex_names
from hyperfuse_core.proofs.parts import Fold, FoldStep, Shift, WeightedEdge, Weights
from hyperfuse_core.proofs.proof import EdgeProof, Proof
from hyperfuse_core.wording import listed

_MOST_TOUCHED = 50

Claim = TypeVar("Claim", Proof, EdgeProof)


def explain(
    data: Any,
    x: Id,
    y: Id,
    *,
    edge_size: int | None = None,
    min_size: int = DEFAULT_MIN_SIZE,
    sizes: Sizes = DEFAULT_SIZES,
    memory_budget: int = DEFAULT_MEMORY_BUDGET,
) -> Proof:
    """Prove that two vertices fuse, or that they do not.

    Parameters
    ----------
    data : the hypergraph, in any form that `frames` takes.
    x, y : the two vertices, by id or by name.
    edge_size : the layer to ask about. By default, the first in which they fuse, or else one that holds
        them both.
    min_size, sizes, memory_budget : as for `frames`.

    Returns
    -------
    A proof that has passed `check_proof`. If it would pass a limit in docs/proofs.md, the result has only
    the frame's verdict, and is marked `probable`.

    Raises
    ------
    InputError : there is no such vertex or layer, or an option is not valid.
    TooLargeError : the component is too large even to frame.

    Examples
    --------
    >>> fan = [("u", "v", "w"), ("u", "w", "x"), ("u", "x", "y")]
    >>> print(explain(fan, "v", "x"))
    v and x fuse at edge size 3.
    These two hyperedges differ only in them, so they fold:
       hyperedge 0: u, v, w
       hyperedge 1: u, w, x
    Every proof needs these essential hyperedges: 0, 1.
    >>> explain(fan, "u", "w").signal
    {'u': 1, 'v': -1, 'x': -1}
    """
    check_memory_budget(memory_budget)
    hypergraph = as_hypergraph(data)
    min_size, sizes = checked_framing(min_size, sizes)
    ends = find_vertex(hypergraph, x), find_vertex(hypergraph, y)
    edge_size = checked_edge_size(hypergraph, edge_size, sizes)
    min_size = min(min_size, edge_size or min_size)
    found = layers(hypergraph, min_size, sizes)
    target = {ends[0]: 1, ends[1]: -1}
    shared = [Question(each, target, memory_budget) for each in found if np.isin(ends, each.vertices).all()]
    wanted = [each for each in shared if edge_size in (None, each.layer.edge_size)]
    question = choose_layer(wanted if ends[0] != ends[1] else wanted[:1])
    claim = Proof(
        x=hypergraph.vertex_ids[ends[0]],
        y=hypergraph.vertex_ids[ends[1]],
        fused=ends[0] == ends[1],
        edge_size=question.layer.edge_size if question else edge_size,
        other_edge_sizes=tuple(each.layer.edge_size for each in shared if each is not question),
        _min_size=min_size,
    )
    if claim.fused:
        proof = replace(claim, essential=[], reason="They are the same vertex.")
    elif question is None:
        proof = _without_a_layer(claim, found, ends)
    elif question.connected:
        proof = _in_one_component(claim, question.component(), hypergraph)
    else:
        proof = _in_two_components(claim, question, hypergraph)
    return _check_and_name(proof, hypergraph, edge_size=edge_size, min_size=min_size, sizes=sizes)


def explain_edge(
    data: Any,
    members: Iterable[Id],
    *,
    edge_size: int | None = None,
    min_size: int = DEFAULT_MIN_SIZE,
    sizes: Sizes = DEFAULT_SIZES,
    memory_budget: int = DEFAULT_MEMORY_BUDGET,
) -> EdgeProof:
    """Prove whether a proposed hyperedge is implied by the others. If so, adding it changes no class.

    Parameters
    ----------
    data : the hypergraph, in any form that `frames` takes.
    members : two or more vertices, by id or by name. One that is repeated counts that many times.
    edge_size : the layer, which the members and `sizes` settle already. If given, it must agree.
    min_size, sizes, memory_budget : as for `frames`.

    Returns
    -------
    A proof, as from `explain`. A hyperedge with a new vertex, or one that joins components, is not implied.

    Raises
    ------
    InputError : there are too few members, several vertices have a member's name, or an option is not valid.
    TooLargeError : the component is too large even to frame.

    Examples
    --------
    >>> meals = [("tea", "milk", "jam"), ("tea", "milk", "honey"), ("bun", "butter", "jam")]
    >>> explain_edge(meals, ["bun", "butter", "honey"])
    <EdgeProof: The hyperedge 'bun', 'butter', 'honey' is implied at edge size 3>
    """
    check_memory_budget(memory_budget)
    hypergraph = as_hypergraph(data)
    min_size, sizes = checked_framing(min_size, sizes)
    if len(given := id_list(members, "The members")) < 2:
        raise InputError(f"A hyperedge needs 2 members or more, not {len(given)}.")
    found = [find_member(hypergraph, member) for member in given]
    ids = hypergraph.vertex_ids
    claim = EdgeProof(
        members=[ids[at] if isinstance(at, int) else id_ for id_, at in zip(given, found, strict=True)],
        implied=False,
        edge_size=TOGETHER if sizes == "together" else len(given),
        _min_size=min_size,
    )
    if edge_size not in (None, claim.edge_size):
        raise InputError(f"These members settle the layer, so leave out {option('edge_size')}.")
    target = Counter(at for at in found if isinstance(at, int))
    split = layers(hypergraph, claim.edge_size or min_size, sizes)
    layer = next((each for each in split if each.edge_size == claim.edge_size), None)
    if unknown := [str(each) for each in found if isinstance(each, InputError)]:
        proof = replace(claim, reason=f"A new vertex may have any value. {unknown[0]}")
    elif layer is None or not np.isin(list(target), layer.vertices).all():
        absent = ids[next(at for at in target if layer is None or at not in layer.vertices)]
        proof = _outside_the_layer(claim, f"The vertex {absent!r}", absent)
    elif (question := Question(layer, target, memory_budget)).connected:
        proof = _in_one_component(claim, question.component(), hypergraph)
    else:
        proof = replace(claim, reason="Its members are in different components, which it would join.")
    return _check_and_name(proof, hypergraph, min_size=min_size, sizes=sizes)


def _without_a_layer(claim: Proof, found: list[Layer], ends: tuple[int, int]) -> Proof:
    of_x, of_y = ([layer.edge_size for layer in found if end in layer.vertices] for end in ends)
    if claim.edge_size is not None:
        which, absent = ("second", claim.y) if claim.edge_size in of_x else ("first", claim.x)
        return _outside_the_layer(claim, f"The {which}", absent)
    first, second = (
        f"hyperedges of size {listed(list(map(str, sizes)), 10)}"
        if sizes
        else f"no hyperedge of size {claim._min_size} or more"
        for sizes in (of_x, of_y)
    )
    return replace(claim, reason=f"They share no layer: the first is in {first}; the second in {second}.")


def _outside_the_layer(claim: Claim, subject: str, vertex: Id) -> Claim:
    size = f"size {claim._min_size} or more" if claim.edge_size == TOGETHER else "that size"
    reason = f"{subject} is in no hyperedge of {size}, so a signal may give it any value."
    return replace(claim, signal={vertex: 1}, reason=reason)


def _in_two_components(claim: Proof, question: Question, hypergraph: Hypergraph) -> Proof:
    apart = "They are in different components"
    if claim.edge_size == TOGETHER:  # a constant is no signal where sizes differ
        return replace(claim, reason=f"{apart}, and each component has its own frame.")
    component = question.layer.vertex_component
    smaller = min((np.flatnonzero(component == component[end]) for end in question.numbers), key=len)
    claim = replace(claim, reason=f"{apart}, so a signal may be 1 on one and 0 on the other.")
    return _with_signal(claim, Shift(dict.fromkeys(smaller.tolist(), 1)), question, hypergraph)


def _in_one_component(claim: Claim, question: Question, hypergraph: Hypergraph) -> Claim:
    try:
        found = question.proof()
    except TooLargeError as error:
        reason = f"{error} So this is the frame's verdict, found modulo random primes, without a proof."
    else:
        if isinstance(found, Shift):
            return _with_signal(claim, found, question, hypergraph)
        return _with_weights(claim._answered(True), found, question, hypergraph)
    # Outside the handler, so that the abandoned numbers are freed first.
    return replace(claim._answered(question.verdict()), probable=True, reason=reason)


def _with_signal(claim: Claim, shift: Shift, question: Question, hypergraph: Hypergraph) -> Claim:
    """Add the signal, and the first hyperedges that it touches: first of all, those of the question."""
    layer = question.layer
    values = {vertex: value for vertex, value in shift.values.items() if vertex < len(layer.vertices)}
    touched, central = (
        layer.members.totals(np.isin(np.arange(len(layer.vertices)), vertices)) > 0
        for vertices in (list(values), question.numbers)
    )
    rows = np.concatenate([np.flatnonzero(touched & central), np.flatnonzero(touched & ~central)])
    ids = ids_at(hypergraph.edge_ids, layer.edges[rows[:_MOST_TOUCHED]])
    moved = ids_at(hypergraph.vertex_ids, layer.vertices[list(values)])
    return replace(
        claim,
        signal=dict(zip(moved, values.values(), strict=True)),
        total=sum(values.get(vertex, 0) for vertex in layer.members.row(rows[0]).tolist()),
        touched=dict(zip(ids, layer.member_ids(hypergraph, rows[:_MOST_TOUCHED]), strict=True)),
        touched_count=len(rows),
    )


def _with_weights(claim: Claim, found: Weights, question: Question, hypergraph: Hypergraph) -> Claim:
    layer = question.layer
    rows = np.array([*found.weights, *(row for fold in found.folds for row in fold.edges)], np.int64)
    ids = dict(zip(rows.tolist(), ids_at(hypergraph.edge_ids, layer.edges[rows]), strict=True))
    members = dict(zip(rows.tolist(), layer.member_ids(hypergraph, rows), strict=True))

    def named(pair: tuple[int, int]) -> tuple[Id, Id]:
        return hypergraph.vertex_ids[layer.vertices[pair[0]]], hypergraph.vertex_ids[layer.vertices[pair[1]]]

    def step(fold: Fold) -> FoldStep:
        (one, other), given = fold.edges, list(map(named, fold.given))
        return FoldStep(named(fold.vertices), (ids[one], ids[other]), (members[one], members[other]), given)

    with suppress(TooLargeError):  # a short proof may lie in a component that is too large to solve
        essential, became = essential_rows(layer, question.memory_budget)
        claim = replace(claim, essential=[ids[row] for row in found.weights if essential[became[row]]])
    if isinstance(claim, Proof):
        claim = replace(claim, steps=list(map(step, found.folds)))
    edges = [WeightedEdge(ids[row], members[row], weight) for row, weight in found.weights.items()]
    return replace(claim, multiple=found.multiple, edges=edges)


def _check_and_name(proof: Claim, hypergraph: Hypergraph, **options: Any) -> Claim:
    """Check the proof, and add the names of what it mentions."""
    vertices: list[Id] = [proof.x, proof.y] if isinstance(proof, Proof) else proof.members
    arguments: Any = (*vertices, proof) if isinstance(proof, Proof) else (vertices, proof)
    if not proof.probable and not check_proof(hypergraph, *arguments, **options):
        raise HyperfuseError(f"{proof!r} failed its check. This is a bug in hyperfuse.")
    cited: dict[Id, list[Id]] = {edge.id: edge.members for edge in proof.edges} | proof.touched
    steps: list[FoldStep] = proof.steps if isinstance(proof, Proof) else []
    for step in steps:
        cited.update(zip(step.edges, step.members, strict=True))
    mentioned = [*vertices, *proof.signal, *(id_ for members in cited.values() for id_ in members)]
    return replace(
        proof,
        names=vertex_names(hypergraph, mentioned),
        edge_names=edge_names(hypergraph, cited),
        _twin_ids=has_twin_ids(hypergraph),
    )
