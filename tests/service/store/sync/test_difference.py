"""Planning needs no database."""

from dataclasses import replace

import numpy as np
import pytest

import hyperfuse
from hyperfuse.store.db.model import DERIVED, FRAME, FRAME_EDGE, FUSION_CLASS, HYPEREDGE, VERTEX
from hyperfuse.store.sync.plan.difference import plan_difference
from hyperfuse.store.sync.plan.wanted import wanted_tables

VERTICES = list("abcdefgh")


def tables(*edges, sizes="apart"):
    """Edges are words. An empty one holds a place, so that two versions number their edges alike."""
    frames = hyperfuse.frames(hyperfuse.Hypergraph.from_edges(map(list, edges), VERTICES), sizes=sizes)
    class_prints = [np.zeros(len(each.class_sizes), int) for each in frames._framed]
    prints = [repr(frame.classes) for frame in frames]
    wanted = wanted_tables(frames.hypergraph, frames._framed, prints, class_prints)
    keys = {kind: [f"{kind.label}{at}" for at in range(wanted[kind].size)] for kind in DERIVED}
    keys |= {VERTEX: list(VERTICES), HYPEREDGE: list(range(len(edges)))}
    return {kind: replace(table, keys=keys[kind]) for kind, table in wanted.items()}


def test_what_is_already_stored_needs_no_write():
    assert not any(plan_difference("h", tables("abc", "abd"), tables("abc", "abd")).counts().values())


def test_in_a_merge_only_the_smaller_part_moves():
    changes = plan_difference("h", tables("abc", "def", "deg", ""), tables("abc", "def", "deg", "dec")).writes
    vertices = changes[VERTEX]
    assert [vertices.keys[at] for at in vertices.linked.holders] == ["c"]
    assert (changes[FUSION_CLASS].deleted, changes[FRAME].deleted) == (["FusionClass2"], ["Frame0"])
    assert changes[FUSION_CLASS].updated == {"FusionClass5": {"size": 3}}


def test_in_a_split_only_the_smaller_part_is_new():
    changes = plan_difference("h", tables("abc", "def", "deg", "dec"), tables("abc", "def", "deg", "")).writes
    assert [frame["vertexCount"] for frame in changes[FRAME].created.values()] == [3]
    assert list(changes[FUSION_CLASS].created.values()) == [{"edgeSize": 3, "size": 1, "fingerprint": 0}]
    assert not changes[FRAME].deleted and not changes[FUSION_CLASS].deleted


def test_a_doubled_link_is_made_again_once():
    stored = tables("abc")
    stored[VERTEX] = replace(stored[VERTEX], links=stored[VERTEX].links.where(np.array([0, 0, 1, 2])))
    counts = plan_difference("h", stored, tables("abc")).counts()
    assert (counts["relationships_deleted"], counts["relationships_created"], sum(counts.values())) == (
        2,
        1,
        3,
    )


@pytest.mark.parametrize("step", [1, -1], ids=["forwards", "backwards"])
def test_a_change_of_sizes_keeps_the_largest_class_in_any_stored_order(step):
    edges = "abc", "abd", "cefg", "cefh"  # c and d fuse, and c has a class of its own at size 4
    stored, wanted = tables(*edges), tables(*edges, sizes="together")
    classes, place = stored[FUSION_CLASS], np.arange(stored[FUSION_CLASS].size)[::step]
    properties = {name: values[::step] for name, values in classes.properties.items()}
    links = classes.links._replace(holders=place[classes.links.holders])
    stored[FUSION_CLASS] = replace(classes, keys=classes.keys[::step], properties=properties, links=links)
    for kind in VERTEX, FRAME_EDGE:
        links = stored[kind].links
        stored[kind] = replace(stored[kind], links=links._replace(targets=place[links.targets]))
    stored[VERTEX] = replace(stored[VERTEX], links=stored[VERTEX].links.where(slice(None, None, step)))
    keys = plan_difference("h", stored, wanted).wanted_keys[FUSION_CLASS]
    d = VERTICES.index("d")
    assert keys[wanted[VERTEX].targets()[d]] == stored[FUSION_CLASS].keys[stored[VERTEX].targets()[d]]
