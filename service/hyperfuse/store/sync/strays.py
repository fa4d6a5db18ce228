"""What a difference cannot name: derived nodes that lost their key, and links that leave the hypergraph.

A link strays when a user moves a vertex to another hypergraph, or takes a label off an attached node.
"""

from collections.abc import Callable, Iterator
from functools import partial

from hyperfuse.store.db.database import Database, Row
from hyperfuse.store.db.lease import TRANSACTION_ROWS, Lease
from hyperfuse.store.db.model import DERIVED, HOLDERS, GraphSource
from hyperfuse.store.load.purge import purge_discarded
from hyperfuse_cypher import quoted, statement


def count_strays(database: Database, source: GraphSource) -> int:
    """Counts no more than one transaction's worth of each sort."""
    return sum(len(search()) for search in _searches(partial(database.read, hypergraph=source.name), source))


def remove_strays(lease: Lease, source: GraphSource) -> None:
    for search in _searches(lease.run, source):
        while found := search():
            links, nodes = ([row[column] for row in found if row[column]] for column in ("link", "node"))
            lease.run(statement("store/write/delete_strays"), links=links, nodes=nodes)
            lease.make_room(len(found))
    purge_discarded(lease)


def _searches(run: Callable[..., list[Row]], source: GraphSource) -> Iterator[Callable[[], list[Row]]]:
    for kind in DERIVED:
        yield partial(run, kind.statement("read/keyless"), rows=TRANSACTION_ROWS)
    for holder in map(source.kind, HOLDERS):
        assert holder.target is not None
        for near, far, reverse in (holder, holder.target, False), (holder.target, holder, True):
            if near in DERIVED:
                text = near.statement(
                    "read/strays", link=holder.link_pattern(reverse), Other=quoted(far.label)
                )
                yield partial(run, text, rows=TRANSACTION_ROWS, attached=far.attached)
