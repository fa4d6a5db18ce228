"""Verify proofs in plain Python. `check_proof` alone would add nothing, since `explain` runs it."""

import json
from collections import Counter
from random import Random

from hyperfuse import check_proof, explain
from hyperfuse_core.interop.convert import as_hypergraph


def checked(data, x, y, **options):
    """Return the proof, once it is verified here and has passed `check_proof` after a trip through JSON."""
    hypergraph = as_hypergraph(data)
    proof = explain(hypergraph, x, y, **options)
    assert not proof.probable
    assert check_proof(hypergraph, x, y, json.loads(json.dumps(proof.to_dict())), **options)
    assert len(str(proof).splitlines()) <= 30
    least = options.get("min_size", 3)
    layer = {
        id_: members
        for id_, members in hypergraph.edges()
        if len(members) == proof.edge_size or (proof.edge_size == 0 and len(members) >= least)
    }
    if proof.fused:
        assert_adds_up(layer, proof)
        assert_steps_follow(layer, proof)
    elif not proof.reason:
        assert_tells_apart(layer, proof)
    return proof


def assert_adds_up(layer, proof):
    total = Counter({proof.y: proof.multiple})
    total[proof.x] -= proof.multiple
    for edge in proof.edges:
        for vertex in layer[edge.id]:
            total[vertex] += edge.weight
    assert proof.multiple and not any(total.values())
    assert sum(edge.weight for edge in proof.edges) == 0


def assert_tells_apart(layer, proof):
    assert proof.signal.get(proof.x, 0) != proof.signal.get(proof.y, 0)
    total_at = {}
    for members in layer.values():
        total = sum(proof.signal.get(vertex, 0) for vertex in members)
        assert all(total_at.setdefault(vertex, total) == total for vertex in members)


def assert_steps_follow(layer, proof):
    """Each fold is of two real hyperedges and rests only on earlier folds. Together they join x and y."""
    group = {}

    def joined(left, right):
        return group.setdefault(left, {left}) is group.setdefault(right, {right})

    for step in proof.steps:
        assert [layer[id_] for id_ in step.edges] == list(step.members)
        assert all(joined(*pair) for pair in step.given) and not joined(*step.vertices)
        lefts, rights = zip(step.vertices, *step.given, strict=True)
        assert Counter([*step.members[0], *rights]) == Counter([*step.members[1], *lefts])
        merged = group[step.vertices[0]] | group[step.vertices[1]]
        group.update(dict.fromkeys(merged, merged))
    assert not proof.steps or joined(proof.x, proof.y)


def pairs_by_class(frame, count):
    """Yield pairs from within one class and from two, each with whether it fuses."""
    rng, fused = Random(0), [members for members in frame.classes if len(members) > 1]
    largest = max(frame.classes, key=len)
    for _ in range(count):
        if fused:
            yield *rng.sample(largest, 2), True
            yield *rng.sample(rng.choice(fused), 2), True
        if frame.class_count > 1:
            yield *map(rng.choice, rng.sample(frame.classes, 2)), False
