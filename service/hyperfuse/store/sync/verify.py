"""Compare all that is stored with a fresh solve, and put the differences into words."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice

from hyperfuse.store.db.catalog import Header
from hyperfuse.store.db.database import Database
from hyperfuse.store.db.model import FRAME, Kind
from hyperfuse.store.db.reports import Verdict
from hyperfuse.store.snapshot.older import absent_properties, has_older_fingerprints
from hyperfuse.store.snapshot.tables import Links
from hyperfuse.store.sync.plan.difference import Writes
from hyperfuse.store.sync.region import read_everything
from hyperfuse.store.sync.solver import Solver
from hyperfuse.store.sync.update import Framing, plan_update

_MOST_SENTENCES = 10  # of each sort, for each kind of node


def verify(database: Database, header: Header, solver: Solver) -> Verdict:
    """Solve everything from scratch, and say how the stored frames differ. It writes nothing."""
    region, info = read_everything(database, header.source), header.info
    framing, afresh = Framing(info.min_size, info.sizes), replace(solver, reuse=False)
    update = plan_update(header.name, region, framing, afresh, keep_refusals=True)
    if has_older_fingerprints(region.stored[FRAME].properties):
        _ignore_fingerprints(update.difference.writes.values())

    differences = [
        f"The Hypergraph node has {name} {header.recorded.get(name)!r}, and should have {value!r}."
        for name, value in update.properties(header).items()
        if header.recorded.get(name) != value and name not in absent_properties(header)
    ]
    count = len(differences) + region.strays
    if region.strays:
        differences.append(f"{region.strays:,} derived relationships lead out of the hypergraph.")
    for kind, writes in update.difference.writes.items():
        for size, sentences in _differences(header.source.kind(kind), writes):
            count += size
            differences += islice(sentences, _MOST_SENTENCES)
    return Verdict(name=header.name, ok=count == 0, difference_count=count, differences=differences)


def _ignore_fingerprints(writes: Iterable[Writes]) -> None:
    for updated in (each.updated for each in writes):
        for key in list(updated):
            updated[key].pop("fingerprint", None)
            if not updated[key]:
                del updated[key]


def _differences(kind: Kind, writes: Writes) -> Iterator[tuple[int, Iterator[str]]]:
    """Yield, for each sort of difference, how many there are and a sentence for each."""
    label, created, updated = kind.label, writes.created, writes.updated
    yield len(created), (f"A {label} with {_in_words(node)} is missing." for node in created.values())
    yield len(updated), (f"{label} {key!r} should have {_in_words(node)}." for key, node in updated.items())
    yield len(writes.deleted), (f"{label} {key!r} should not exist." for key in writes.deleted)
    yield len(writes.linked.holders), _link_sentences(kind, writes, writes.linked, "lacks its")
    yield len(writes.unlinked.holders), _link_sentences(kind, writes, writes.unlinked, "has a wrong")


def _link_sentences(kind: Kind, writes: Writes, links: Links, fault: str) -> Iterator[str]:
    for holder, target in zip(links.holders, links.targets, strict=True):
        key = writes.keys[holder]
        subject = f"A missing {kind.label}" if key in writes.created else f"{kind.label} {key!r}"
        yield f"{subject} {fault} {kind.link} relationship with {writes.target_keys[target]!r}."


def _in_words(properties: dict[str, object]) -> str:
    shown = {name: value for name, value in properties.items() if name != "fingerprint"}
    return ", ".join(f"{name} {value!r}" for name, value in shown.items()) or "another fingerprint"
