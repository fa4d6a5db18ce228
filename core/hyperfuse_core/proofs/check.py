"""The proof checker. It only finds components and adds up integers, and shares no code with the solver."""

import re
from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np
from flint import fmpz
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from hyperfuse_core.arrays import BoolArray, IntArray, Ragged
from hyperfuse_core.framing.options import DEFAULT_SIZES, TOGETHER, Sizes, checked_framing
from hyperfuse_core.hypergraph import Hypergraph, find_vertex, ids_at
from hyperfuse_core.ids import checked_id, id_list
from hyperfuse_core.interop.convert import as_hypergraph
from hyperfuse_core.proofs.naming import find_member
from hyperfuse_core.proofs.parts import Shift, WeightedEdge, Weights
from hyperfuse_core.proofs.proof import EdgeProof, Proof

_INTEGER = re.compile(r"[-+]?[0-9]+")


def check_proof(
    edges: Any,
    x: Any,
    y: Any = None,
    proof: Any = None,
    *,
    edge_size: int | None = None,
    min_size: int | None = None,
    sizes: Sizes = DEFAULT_SIZES,
) -> bool:
    """Check that a proof shows what it claims. The caller sets the question, never the proof.

    Pass what the proof was asked with, options included, and then the proof: `(data, x, y, proof)` for
    `explain`, `(data, members, proof)` for `explain_edge`, `(effects, question, proof)` for
    `FixedEffects.explain`.

    Parameters
    ----------
    edges : the hypergraph, in any form that `frames` takes; or the result of `fixed_effects`.
    x, y : two vertices, by id or by name. Or `x` alone: a hyperedge's members, a new row or a combination.
    proof : the proof, or its JSON form.
    edge_size : the layer that a proof about two vertices must be about. By default, any that holds both.
    min_size : the least size of a hyperedge that counts; 3 by default. If it is not given and two vertices
        share no layer, a proof about the layer of pairs is accepted too.
    sizes : "apart" or "together", as for `frames`.

    Returns
    -------
    True if the proof holds. False if it is wrong, malformed or only probable, if it answers another
    question, or if the hypergraph has no such two vertices.

    Raises
    ------
    InputError : `edges` is no hypergraph, or `min_size` or `sizes` is not valid.

    Examples
    --------
    >>> import hyperfuse
    >>> fan = [("u", "v", "w"), ("u", "w", "x"), ("u", "x", "y")]
    >>> proof = hyperfuse.explain(fan, "v", "x").to_dict()
    >>> check_proof(fan, "v", "x", proof), check_proof(fan, "v", "y", proof)
    (True, False)
    >>> check_proof(fan, ["u", "v", "y"], hyperfuse.explain_edge(fan, ["u", "v", "y"]))
    True
    """
    of_a_pair = y is not None and proof is not None
    proof = y if proof is None else proof
    if hasattr(type(edges), "_check_proof"):  # a regression puts its proofs in numbers, for `holds`
        return not of_a_pair and bool(edges._check_proof(x, proof))
    hypergraph = as_hypergraph(edges)
    least, sizes = checked_framing(min_size, sizes)
    try:
        found = [find_vertex(hypergraph, end) for end in (x, y)] if of_a_pair else []
        members = [] if of_a_pair else [find_member(hypergraph, each) for each in id_list(x, "The members")]
        determined, claim = _read(hypergraph, proof, "fused" if of_a_pair else "implied", least)
    except (AttributeError, KeyError, TypeError, ValueError):
        return False

    edge_sizes, size = np.diff(hypergraph.offsets), claim.edge_size
    layer = edge_sizes >= least if sizes == "together" else edge_sizes == (size or -1)
    if sizes == "together":
        on_topic = size == TOGETHER and edge_size in (None, TOGETHER)
    elif not of_a_pair:
        on_topic = size == len(members)
    else:
        shared = _shared_sizes(hypergraph, found)
        on_topic = _may_choose(size, shared, least, min_size) if edge_size is None else size == edge_size
        if size is None and not determined:
            return on_topic and found[0] != found[1] and all(each < claim._min_size for each in shared)
        on_topic = on_topic and (size is None or (size >= 2 and bool(layer.any())))
    if not on_topic or claim.probable or len(found + members) < 2:
        return False
    target = Counter([*found[:1], *(each for each in members if isinstance(each, int))])
    target.subtract(found[1:])
    if target.total() < len(members):  # a member is new
        return not determined
    return _holds_in(hypergraph, layer, target, determined, claim)


def holds(rows: Ragged, target: Mapping[int, int], found: Weights | Shift) -> bool:
    """Whether the weights add the rows up to a multiple of the target, or the shift changes it and no row."""
    if isinstance(found, Weights):
        if not found.multiple or not all(0 <= row < rows.row_count for row in found.weights):
            return False
        rest = Counter({unknown: found.multiple * amount for unknown, amount in target.items()})
        for row, weight in found.weights.items():
            for unknown in rows.row(row).tolist():
                rest[unknown] -= weight
        return not any(rest.values())
    moved = np.isin(rows.values, list(found.values))
    totals = Counter[int]()
    for row, unknown in zip(rows.owners[moved].tolist(), rows.values[moved].tolist(), strict=True):
        if total := totals.pop(row, 0) + found.values[unknown]:
            totals[row] = total
    return not totals and sum(amount * found.values.get(each, 0) for each, amount in target.items()) != 0


def integer(text: str) -> int:
    """Read a decimal integer of any length. Python's own `int` can be limited to as few as 640 digits."""
    if not _INTEGER.fullmatch(text):
        raise ValueError
    return int(text) if len(text) < 640 else int(fmpz(text.removeprefix("+")))


def _holds_in(
    hypergraph: Hypergraph, layer: BoolArray, target: Counter[int], determined: bool, claim: Proof | EdgeProof
) -> bool:
    """Whether the claim holds for the hyperedges that `layer` marks.

    Each row is a hyperedge and one more unknown, which stands for minus the total of its component.
    """
    edges, count, is_edge = np.flatnonzero(layer), hypergraph.vertex_count, target.total() > 0
    members = Ragged.from_offsets(hypergraph.offsets, hypergraph.members).take(edges)
    total_of = count + _components(members, count)  # for each vertex, that unknown
    spans_components = len(set(total_of[list(target)].tolist())) > 1
    if spans_components and (determined or is_edge or claim.edge_size == TOGETHER):
        return not determined  # components have their own frames, even those with no signal but 0
    offsets, row_totals = members.offsets, total_of[members.firsts]
    with_totals = np.insert(members.values, offsets[1:], row_totals)
    rows = Ragged.from_offsets(offsets + np.arange(len(offsets)), with_totals)
    asked = {**target, int(total_of[next(iter(target))]): int(is_edge)}

    if not determined:
        signal = claim.signal
        values = {at: signal[id_] for at, id_ in enumerate(hypergraph.vertex_ids) if id_ in signal}
        moved = np.flatnonzero(np.isin(row_totals, total_of[list(values)]))
        for row in moved[np.unique(row_totals[moved], return_index=True)[1]].tolist():
            values[int(row_totals[row])] = -sum(values.get(each, 0) for each in members.row(row).tolist())
        return holds(rows, asked, Shift({unknown: value for unknown, value in values.items() if value}))
    cited, weights = {edge.id for edge in claim.edges}, Counter[int]()
    row_of = {id_: row for row, id_ in enumerate(ids_at(hypergraph.edge_ids, edges)) if id_ in cited}
    for edge in claim.edges:
        row = row_of.get(edge.id, -1)
        if row < 0 or Counter(edge.members) != Counter(ids_at(hypergraph.vertex_ids, members.row(row))):
            return False
        weights[row] += edge.weight
    return holds(rows, asked, Weights(claim.multiple, weights))


def _components(rows: Ragged, vertex_count: int) -> IntArray:
    """The component of each vertex."""
    starts = np.append(np.zeros(vertex_count, np.int64), rows.offsets)
    graph: Any = csr_array((np.ones(len(rows.values)), rows.values, starts), shape=(len(starts) - 1,) * 2)
    return np.asarray(connected_components(graph, directed=False)[1][:vertex_count])


def _may_choose(size: int | None, shared: set[int], least: int, min_size: int | None) -> bool:
    """Whether a proof may pick this layer for itself: it must hold both vertices, if any does."""
    if max(shared, default=0) >= least:
        return size in {each for each in shared if each >= least}
    return size is None or size >= (min_size or 2)


def _shared_sizes(hypergraph: Hypergraph, ends: list[int]) -> set[int]:
    """The edge sizes at which both vertices are in a hyperedge."""
    offsets = hypergraph.offsets
    after = (np.searchsorted(offsets, np.flatnonzero(hypergraph.members == end), "right") for end in ends)
    of_x, of_y = (set((offsets[each] - offsets[each - 1]).tolist()) for each in after)
    return of_x & of_y


def _read(hypergraph: Hypergraph, proof: Any, verdict: str, least: int) -> tuple[bool, Proof | EdgeProof]:
    """Return a proof's verdict, and the parts that are checked. Bad JSON raises one of Python's errors."""
    if isinstance(proof, Proof | EdgeProof):
        return getattr(proof, verdict), proof
    determined, size, least = proof[verdict], proof["edgeSize"], proof.get("minSize", least)
    if type(determined) is not bool or type(least) is not int or not (size is None or type(size) is int):
        raise TypeError
    parts: dict[str, Any] = {}
    if determined:
        parts["multiple"] = integer(proof["multiple"])
        parts["edges"] = [
            WeightedEdge(checked_id(edge["id"]), id_list(edge["members"], "Members"), integer(edge["weight"]))
            for edge in proof["edges"]
        ]
    elif size is not None:
        of_text, of_integers = proof["signal"], proof.get("integerSignal", proof["signal"])
        parts["signal"] = {
            id_: integer((of_text if isinstance(id_, str) else of_integers).get(str(id_), "0"))
            for id_ in hypergraph.vertex_ids
        }
    return determined, EdgeProof(members=[], implied=determined, edge_size=size, _min_size=least, **parts)
