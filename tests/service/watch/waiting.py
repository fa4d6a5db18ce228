"""Wait for what a watcher does."""

import hyperfuse
from tests.service.processes import eventually
from tests.service.store.support import assert_current


def follows(store, edges, name="h"):
    wanted = hyperfuse.frames(edges).to_dict()["frames"]
    eventually(lambda: store.info(name).state == "current" and store.show(name)["frames"] == wanted, 60, 0.1)
    assert_current(store, edges, name)


def settle(watcher, names=("h",)):
    """Wait until the watcher has confirmed these hypergraphs twice, so that no check is under way."""
    for _ in range(2):
        seen = dict(watcher.confirmed_at)
        eventually(lambda seen=seen: all(watcher.confirmed_at.get(name) != seen.get(name) for name in names))
        eventually(lambda: watcher._queue.backlog().keys().isdisjoint(names))
