"""Take part of a user's graph as a hypergraph, once it is seen to be one."""

from difflib import get_close_matches

from hyperfuse.errors import BadDataError, ConflictError
from hyperfuse.store.db import catalog
from hyperfuse.store.db.database import Database
from hyperfuse.store.db.lease import Lease
from hyperfuse.store.db.model import DERIVED, HYPEREDGE, HYPERGRAPH, RUN_LABEL, VERTEX, GraphSource
from hyperfuse.store.db.reports import Attachment
from hyperfuse.store.snapshot.memberships import read_hypergraph
from hyperfuse_core.errors import InputError
from hyperfuse_core.hypergraph import Hypergraph
from hyperfuse_cypher import statement

_OUR_LABELS = {HYPERGRAPH.label, RUN_LABEL, *(kind.label for kind in DERIVED)}
_LISTED = 12


def attach(lease: Lease, attachment: Attachment, min_size: int) -> Hypergraph:
    database, source = lease.database, GraphSource(lease.name, attachment)
    if catalog.look_up(database, lease.name).exists:
        raise ConflictError(f"A hypergraph {lease.name!r} exists. Choose another name, or drop it first.")
    _check_names(database, source, attachment)
    try:
        hypergraph = read_hypergraph(database, source).hypergraph
    except BadDataError as error:
        raise InputError(f"{error} Mend it, or name another --vertex-key or --edge-key.") from error
    catalog.record(lease, state="updating", minSize=min_size, **attachment.model_dump())
    return hypergraph


def _check_names(database: Database, source: GraphSource, attachment: Attachment) -> None:
    [known] = database.read(statement("store/catalog/labels_and_types"))
    labels = [
        label for label in known["labels"] if label not in _OUR_LABELS and not label.startswith("Hyperfuse")
    ]
    for kind in source.kind(VERTEX), source.kind(HYPEREDGE):
        if kind.label in _OUR_LABELS:
            raise InputError(
                f"hyperfuse writes nodes with the label {kind.label!r}, so it cannot attach them."
            )
        examples = database.read(kind.statement("catalog/example_node")) if kind.label in labels else []
        if not examples:
            raise InputError(
                f"No node has the label {kind.label!r}. {_choices('Labels', kind.label, labels)}"
            )
        if kind.key not in (keys := examples[0]["keys"]):
            choices = _choices("Its properties", kind.key, keys)
            raise InputError(f"A {kind.label} node has no property {kind.key!r}. {choices}")
    linked = attachment.relationship in known["types"]
    if not (linked and database.read(source.membership_statement("catalog/example_membership"))[0]["found"]):
        raise InputError(
            f"No {attachment.relationship!r} relationship joins a {attachment.vertex_label} node and a"
            f" {attachment.edge_label} node. {_choices('Types', attachment.relationship, known['types'])}"
        )


def _choices(what: str, given: str, choices: list[str]) -> str:
    nearest = get_close_matches(given, choices, n=_LISTED, cutoff=0)
    return f"{what} here include {', '.join(map(repr, nearest))}." if nearest else "There are none here."
