"""Compare all that is stored with a fresh solve, and put the differences into words."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from hyperfuse.store.db.catalog import Header
from hyperfuse.store.db.database import Database
from hyperfuse.store.db.model import FRAME, Kind
from hyperfuse.store.db.reports import Verdict
from hyperfuse.store.snapshot.tables import Links
from hyperfuse.store.sync.plan.difference import Writes
from hyperfuse.store.sync.plan.fingerprints import FORMAT_1_LENGTH
from hyperfuse.store.sync.region import read_everything
from hyperfuse.store.sync.solver import Solver, solve_changed
from hyperfuse.store.sync.update import Update, plan_update

_LISTED = 10  # of each sort, for each kind of node
_NEW_IN_FORMAT_2 = ("rank", "sizes")


def verify(database: Database, header: Header, solver: Solver) -> Verdict:
    """Solve everything from scratch, and say how the stored frames differ. It writes nothing."""
    region, settings = read_everything(database, header.source), (header.info.min_size, header.info.sizes)
    solved = solve_changed(region.hypergraph, region.stored, *settings, replace(solver, reuse=False))
    solved.keep_stored_refusals(region.stored)
    update = plan_update(header.name, region, solved, *settings)
    _excuse_format_1(header, update)

    differences = [
        f"The Hypergraph node has {name} {header.recorded.get(name)!r}, and should have {value!r}."
        for name, value in update.properties.items()
        if header.recorded.get(name) != value
    ]
    count = len(differences) + region.strays
    if region.strays:
        differences.append(f"{region.strays:,} derived relationships lead out of the hypergraph.")
    for kind, writes in update.difference.writes.items():
        for size, sentences in _sorts(header.source.kind(kind), writes):
            count += size
            differences += islice(sentences, _LISTED)
    return Verdict(name=header.name, ok=count == 0, difference_count=count, differences=differences)


def _excuse_format_1(header: Header, update: Update) -> None:
    """Take out of an update what only brings an older format up to date."""
    absent = _NEW_IN_FORMAT_2 if header.format_version == 1 else ()
    for name in absent:
        del update.properties[name]
    stored, updated = update.region.stored[FRAME], update.difference.writes[FRAME].updated
    for key, fingerprint in zip(stored.keys, stored.properties["fingerprint"], strict=True):
        older = isinstance(fingerprint, str) and len(fingerprint) == FORMAT_1_LENGTH
        excused = (*absent, "fingerprint") if older else absent
        if left := {name: value for name, value in updated.pop(key, {}).items() if name not in excused}:
            updated[key] = left


def _sorts(kind: Kind, writes: Writes) -> Iterator[tuple[int, Iterator[str]]]:
    """Yield, for each sort of difference, how many there are and a sentence for each."""
    label = kind.label
    yield (
        len(writes.created),
        (f"A {label} with {_listed(node)} is missing." for node in writes.created.values()),
    )
    yield (
        len(writes.updated),
        (f"{label} {key!r} should have {_listed(node)}." for key, node in writes.updated.items()),
    )
    yield len(writes.deleted), (f"{label} {key!r} should not exist." for key in writes.deleted)
    yield len(writes.linked.holders), _link_sentences(kind, writes, writes.linked, "lacks its")
    yield len(writes.unlinked.holders), _link_sentences(kind, writes, writes.unlinked, "has a wrong")


def _link_sentences(kind: Kind, writes: Writes, links: Links, fault: str) -> Iterator[str]:
    for holder, target in zip(links.holders, links.targets, strict=True):
        key = writes.keys[holder]
        subject = f"A missing {kind.label}" if key in writes.created else f"{kind.label} {key!r}"
        yield f"{subject} {fault} {kind.link} relationship with {writes.target_keys[target]!r}."


def _listed(properties: dict[str, object]) -> str:
    shown = {name: value for name, value in properties.items() if name != "fingerprint"}
    return ", ".join(f"{name} {value!r}" for name, value in shown.items()) or "another fingerprint"
