"""Changes to the remembered frames that are not written yet, and the difference that they make."""

from collections import Counter
from typing import Any

import numpy as np

from hyperfuse.store.db.model import DERIVED, FRAME, HOLDERS, Kind, new_key
from hyperfuse.store.snapshot.tables import ABSENT, Links
from hyperfuse.store.sync.memory import Memory, Slots
from hyperfuse.store.sync.plan.difference import Difference, Properties, Writes


class Draft:
    """Changes nodes in a memory, which can roll that back, and notes how each was before."""

    def __init__(self, memory: Memory) -> None:
        self._put, self._nodes = memory.put, memory.nodes
        self._before: dict[Kind, dict[int, tuple[Properties, Slots]]] = {kind: {} for kind in HOLDERS}

    def now(self, kind: Kind, slot: int) -> Properties:
        return {name: values[slot] for name, values in self._nodes[kind].properties.items()}

    def before(self, kind: Kind, slot: int) -> Properties:
        """Return a node's stored properties, of which a new node has none."""
        return self._before[kind][slot][0] if slot in self._before[kind] else self.now(kind, slot)

    def create(self, kind: Kind, frame: int | None, links: Slots, **properties: Any) -> int:
        """Make a node in a frame, or with None a frame, and return its slot."""
        nodes = self._nodes[kind]
        [slot] = nodes.extend(1)
        nodes.keys[slot] = new_key(kind)
        self._before[kind][slot] = {}, ()
        self._put(nodes.frames, slot, slot if frame is None else frame)
        self.change(kind, slot, links, **properties)
        return slot

    def change(self, kind: Kind, slot: int, links: Slots | None = None, **properties: Any) -> None:
        nodes = self._nodes[kind]
        if slot not in self._before[kind]:
            self._before[kind][slot] = self.now(kind, slot), nodes.links[slot]
        if links is not None:
            self._put(nodes.links, slot, links)
        for name, value in properties.items():
            self._put(nodes.properties[name], slot, value)

    def delete(self, kind: Kind, slot: int) -> None:
        self.change(kind, slot, links=())
        self._put(self._nodes[kind].frames, slot, ABSENT)

    def difference(self, name: str) -> Difference:
        states = {self._nodes[FRAME].keys[frame]: "current" for frame in self._before[FRAME]}
        return Difference({kind: self._writes(kind, name) for kind in HOLDERS}, {}, states)

    def _writes(self, kind: Kind, name: str) -> Writes:
        nodes, unlinked, linked = self._nodes[kind], [], []
        created, updated, deleted = dict[str, Properties](), dict[str, Properties](), list[str]()
        for slot, (before, links) in self._before[kind].items():
            old, new, key = Counter(links), Counter(nodes.links[slot]), nodes.keys[slot]
            unlinked += [(slot, target, count) for target, count in old.items() if new[target] != count]
            linked += [(slot, target, count) for target, count in new.items() if old[target] != count]
            if kind in DERIVED and nodes.frames[slot] == ABSENT:
                deleted += [key] if before else []
            elif changed := {each: to for each, to in self.now(kind, slot).items() if to != before.get(each)}:
                (updated if before else created)[key] = changed
        gone, made = (Links(*np.array(each, np.int64).reshape(-1, 3).T) for each in (unlinked, linked))
        target_keys = self._nodes[kind.target].keys if kind.target in self._nodes else [name]
        return Writes(nodes.keys, target_keys, gone, made, created, updated, deleted)
