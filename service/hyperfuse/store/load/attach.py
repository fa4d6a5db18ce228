"""Take part of a user's graph as a hypergraph, after checking that it is one."""

import logging
from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from typing import Any, get_args

from hyperfuse.errors import BadDataError, ConflictError
from hyperfuse.store.db import catalog
from hyperfuse.store.db.database import Database
from hyperfuse.store.db.lease import Lease
from hyperfuse.store.db.model import HYPEREDGE, VERTEX, GraphSource, Kind
from hyperfuse.store.db.reports import Attachment, Direction
from hyperfuse.store.snapshot.memberships import Snapshot, read_hypergraph
from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.hypergraph import Hypergraph
from hyperfuse_core.messages import Message, option
from hyperfuse_core.wording import counted
from hyperfuse_cypher import quoted, statement

_LISTED = 12

log = logging.getLogger("hyperfuse")


def attachment_from(direction: str | None, distinct: bool, **names: str | Iterable[str] | None) -> Attachment:
    """Return the attachment that the arguments of `Store.attach` describe, or raise `InputError`."""
    if direction not in (None, *get_args(Direction)):
        choices = ", ".join(get_args(Direction))
        raise InputError(f"{option('direction')} must be one of {choices}, not {brief(direction)}.")
    fields: dict[str, Any] = {"direction": direction or "either", "distinct": bool(distinct)}
    for name, given in names.items():
        is_key = name.endswith("_key")
        if given is None and is_key:
            continue
        values = (
            list(given) if isinstance(given, Iterable) and not (is_key or isinstance(given, str)) else [given]
        )
        if not values or not all(isinstance(value, str) for value in values):
            raise InputError(
                f"{option(name)} must be text{'' if is_key else ', or a list of it'}, not {brief(given)}."
            )
        values = list(dict.fromkeys(values))
        fields[name] = values if values[1:] else values[0]
    return Attachment(**fields)


def attach(lease: Lease, attachment: Attachment, directed: bool, settings: Mapping[str, Any]) -> Hypergraph:
    """Record an attachment, and return its hypergraph. `directed` says that the user chose a direction."""
    database, source = lease.database, GraphSource(lease.name, attachment)
    if catalog.look_up(database, lease.name).exists:
        raise ConflictError(f"A hypergraph {lease.name!r} exists. Choose another name, or drop it first.")
    catalog.check_new_name(lease.name)
    [known] = database.read(statement("store/catalog/labels_and_types"))
    for kind in VERTEX, HYPEREDGE:
        _check_labels_and_key(database, source.kind(kind), known["labels"])
    for name in source.types:
        if name not in known["types"]:
            raise InputError(f"No {name!r} relationship exists. {_choices('Types', name, known['types'])}")
    try:
        snapshot = read_hypergraph(database, source)
    except BadDataError as error:
        raise InputError(*error.args) from error
    _check_memberships(source, snapshot, directed, known["types"])
    catalog.record(lease, state="updating", **settings, **attachment.model_dump())
    if snapshot.parallel and not attachment.distinct:
        log.warning(
            Message(
                f"{counted(snapshot.parallel, 'relationship')} ran parallel to another, so a vertex is in a"
                f" hyperedge more than once. To count it once, give {option('distinct', True)}."
            )
        )
    return snapshot.hypergraph


def _check_labels_and_key(database: Database, kind: Kind, known: list[str]) -> None:
    known = [label for label in known if not label.startswith("Hyperfuse")]
    for label in kind.labels:
        if label not in known:
            raise InputError(f"No node has the label {label!r}. {_choices('Labels', label, known)}")
        examples = database.read(kind.statement("catalog/example_node", Label=quoted(label)))
        if not examples:
            raise InputError(
                f"No node of yours has the label {label!r}. hyperfuse cannot attach the nodes that it made,"
                " nor those of a stored hypergraph."
            )
        if kind.key is not None and kind.key not in (keys := examples[0]["keys"]):
            raise InputError(
                f"A {label} node has no property {kind.key!r}. {_choices('Its properties', kind.key, keys)}"
                f" With no {option('vertex_key' if kind.link == VERTEX.link else 'edge_key')}, each node is"
                " its own identity."
            )


def _check_memberships(source: GraphSource, snapshot: Snapshot, directed: bool, types: list[str]) -> None:
    vertex, edge = source.kind(VERTEX), source.kind(HYPEREDGE)
    if not directed and not set(snapshot.refs[VERTEX]).isdisjoint(snapshot.refs[HYPEREDGE]):
        raise InputError(
            f"A node here can be both a vertex ({vertex.label}) and a hyperedge ({edge.label}), so say"
            f" which way a membership points: {option('direction', 'vertex-to-edge')},"
            f" {option('direction', 'edge-to-vertex')} or {option('direction', 'either')}."
        )
    if not len(snapshot.hypergraph.members):
        way = "" if source.direction == "either" else f" in the direction {source.direction}"
        raise InputError(
            f"No {' or '.join(map(repr, source.types))} relationship joins a {vertex.label} node and a"
            f" {edge.label} node{way}. {_choices('Types', source.types[0], types)}"
        )


def _choices(what: str, given: str, choices: list[str]) -> str:
    nearest = get_close_matches(given, choices, n=_LISTED, cutoff=0)
    return f"{what} here include {', '.join(map(repr, nearest))}." if nearest else "There are none here."
