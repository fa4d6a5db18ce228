"""Write a difference, in such a way that a frame says `current` only while it is whole."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from functools import lru_cache
from typing import Any, NamedTuple

from hyperfuse.store.db import catalog
from hyperfuse.store.db.lease import Lease
from hyperfuse.store.db.model import DERIVED, FRAME, FUSION_CLASS, HOLDERS, GraphSource, Kind
from hyperfuse.store.snapshot.tables import Links
from hyperfuse.store.sync.plan.difference import Difference, Properties, Writes
from hyperfuse_core import progress

Refs = Mapping[Kind, Sequence[str]]

_UPDATING = {"state": "updating"}


class _Step(NamedTuple):
    kind: Kind
    statement: str
    rows: Iterable[Any]
    size: int


def write_difference(lease: Lease, source: GraphSource, difference: Difference, refs: Refs) -> None:
    """Write the difference, and leave the last transaction open for the caller to record the run in."""
    refs = refs if source.attached else {}
    steps = _steps(difference.writes, refs)
    if difference.row_count > lease.capacity:
        catalog.record(lease, state="updating", pending="frames", framesVersion=None)
        steps = _steps_in_batches(difference, refs)
    done, total = 0, sum(step.size for step in steps)
    now = datetime.now(UTC)  # sent once a statement, as the driver packs a time far more slowly than a row
    for step in steps:
        text = statement_for(source.kind(step.kind), step.statement)
        changed = {"changedAt": now} if step.kind is FUSION_CLASS else {}
        for written in lease.write_rows(text, step.rows, changed=changed):
            done += written
            progress.report("Writing frames", done, total)


def _steps(writes: Mapping[Kind, Writes], refs: Refs) -> list[_Step]:
    steps = [_nodes(kind, "create_nodes", writes[kind].created) for kind in DERIVED]
    for kind in HOLDERS:
        for name, links in ("delete_links", writes[kind].unlinked), ("create_links", writes[kind].linked):
            rows = _link_rows(kind, writes[kind], links, refs.get(kind))
            steps.append(_Step(kind, name, rows, len(links.holders)))
    for kind in reversed(DERIVED):
        steps.append(_nodes(kind, "delete_nodes", {key: {} for key in writes[kind].deleted}))
        steps.append(_nodes(kind, "update_nodes", writes[kind].updated))
    return steps


def _steps_in_batches(difference: Difference, refs: Refs) -> list[_Step]:
    """Return the same steps, with each frame that changes marked `updating` first and settled last.

    Any change to a component changes its frame's fingerprint, so no other frame is ever half written.
    """
    frames = difference.writes[FRAME]
    marked = replace(
        frames,
        created={key: frame | _UPDATING for key, frame in frames.created.items()},
        updated={
            key: frames.updated.get(key, {}) | {"state": difference.frame_states[key]}
            for key in [*frames.updated, *frames.created]
        },
    )
    unsettle = _nodes(FRAME, "update_nodes", dict.fromkeys([*frames.updated, *frames.deleted], _UPDATING))
    return [unsettle, *_steps(difference.writes | {FRAME: marked}, refs)]


def _nodes(kind: Kind, statement: str, nodes: Mapping[str, Properties]) -> _Step:
    rows = ({"id": key, "properties": properties} for key, properties in nodes.items())
    return _Step(kind, statement, rows, len(nodes))


def _link_rows(kind: Kind, writes: Writes, links: Links, refs: Sequence[str] | None) -> Iterator[Properties]:
    counted = kind.counted
    for holder, target, count in zip(*(column.tolist() for column in links), strict=True):
        row = {"id": writes.keys[holder], "target": writes.target_keys[target]}
        if refs:
            row["ref"] = refs[holder]
        if counted:
            row["count"] = count
        yield row


@lru_cache(maxsize=256)
def statement_for(kind: Kind, name: str) -> str:
    """Return a statement that writes nodes or links of this kind."""
    assert kind.target is not None
    if kind is FRAME and name == "create_links":
        return kind.statement("write/link_frames")
    return kind.statement(f"write/{name}", Target=kind.target.label)
