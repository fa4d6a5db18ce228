"""Tell a difference in words."""

from collections.abc import Iterator
from itertools import islice

from hyperfuse.store.db.catalog import Header
from hyperfuse.store.db.model import Kind
from hyperfuse.store.db.reports import Verdict
from hyperfuse.store.snapshot.tables import Links
from hyperfuse.store.sync.plan.difference import Change
from hyperfuse.store.sync.prepare import Update

_TOLD = 10  # of each sort, for each kind of node


def verdict(header: Header, update: Update) -> Verdict:
    told = [
        f"The Hypergraph node has {name} {header.recorded.get(name)!r}, and should have {value!r}."
        for name, value in update.facts.items()
        if header.recorded.get(name) != value
    ]
    count = len(told) + update.strays
    if update.strays:
        told.append(
            f"{update.strays:,} derived nodes or relationships lack a key or lead out of the hypergraph."
        )
    for model_kind, change in update.difference.changes.items():
        for size, sentences in _sorts(header.source.kind(model_kind), change):
            count += size
            told += islice(sentences, _TOLD)
    return Verdict(name=header.name, ok=count == 0, difference_count=count, differences=told)


def _sorts(kind: Kind, change: Change) -> Iterator[tuple[int, Iterator[str]]]:
    label = kind.label
    yield (
        len(change.created),
        (f"A {label} with {_listed(node)} is missing." for node in change.created.values()),
    )
    yield (
        len(change.updated),
        (f"{label} {key!r} should have {_listed(node)}." for key, node in change.updated.items()),
    )
    yield len(change.deleted), (f"{label} {key!r} should not exist." for key in change.deleted)
    yield len(change.linked.holders), _link_sentences(kind, change, change.linked, "lacks its")
    yield len(change.unlinked.holders), _link_sentences(kind, change, change.unlinked, "has a wrong")


def _link_sentences(kind: Kind, change: Change, links: Links, fault: str) -> Iterator[str]:
    for holder, target in zip(links.holders, links.targets, strict=True):
        key = change.keys[holder]
        subject = f"A missing {kind.label}" if key in change.created else f"{kind.label} {key!r}"
        yield f"{subject} {fault} {kind.link} relationship with {change.target_keys[target]!r}."


def _listed(properties: dict[str, object]) -> str:
    shown = {name: value for name, value in properties.items() if name != "fingerprint"}
    return ", ".join(f"{name} {value!r}" for name, value in shown.items()) or "another fingerprint"
