"""What a run says that it did to classes."""

from datetime import UTC, datetime

from hyperfuse.store.sync import history
from tests.service.store.support import FAN, add_edge, delete_edge, keys_of, value

STARS = [("a", "b", 1), ("a", "b", "1"), ("a", "b", 2), ("c", "d", "x"), ("c", "d", "y")]


def told(run):
    return [(change.kind, change.sizes, change.vertices) for change in run.changes]


def test_a_merge_and_a_split_name_their_parts_with_the_surviving_key_first(store):
    assert store.load("h", STARS).run.changes == []
    large, small = keys_of(store, 2)[0], keys_of(store, "x")[0]
    add_edge(store, "bridge", ("a", "b", "x"))
    merge = store.recompute("h")
    assert told(merge) == [("merged", [3, 2], [[1, 2, "1"], ["x", "y"]])]
    assert merge.changes[0].keys == [large, small]

    between = datetime.now(UTC)
    delete_edge(store, "bridge")
    split = store.recompute("h")
    assert told(split) == [("split", [3, 2], [[1, 2, "1"], ["x", "y"]])]
    assert split.changes[0].keys == [large, keys_of(store, "x")[0]]
    assert store.changes("h") == split.changes + merge.changes
    assert store.changes("h", since=between) == split.changes
    assert store.runs("h")[:2] == [split, merge]
    assert value(store, "MATCH (c:FrameChange {kind: 'split'}) RETURN c.vertices") == ["1, 2, 1", "x, y"]


def test_vertices_join_and_leave_a_class_but_one_of_their_own_is_no_news(store):
    store.load("h", FAN)
    add_edge(store, "folds", "uvz")
    add_edge(store, "apart", "pqr")
    assert told(store.recompute("h")) == [("joined", [1], [["z"]])]
    delete_edge(store, "folds")
    delete_edge(store, "apart")
    assert told(store.recompute("h")) == [("left", [1], [["z"]])]


def test_the_record_is_bounded_and_keeps_the_largest(store, monkeypatch):
    monkeypatch.setattr(history, "KEPT_CHANGES", 15)
    store.load("h", [(f"a{at}", f"b{at}", at) for at in range(40)])
    twins = [(f"a{at}", f"b{at}", f"twin{at}") for at in range(15, 40)]
    run = store.load("h", [*twins, *(("a0", "b0", at) for at in range(1, 15))], append=True).run
    assert (run.change_count, len(run.changes), len(store.changes("h"))) == (26, 20, 15)
    assert (run.changes[0].kind, run.changes[0].part_count, len(run.changes[0].keys)) == ("merged", 15, 10)
    assert store.changes("h") == run.changes[:15]
