"""From a table to a hypergraph, in the layout that the options choose."""

from hyperfuse_core.errors import InputError
from hyperfuse_core.formats.tables.baskets import from_baskets
from hyperfuse_core.formats.tables.hyperedge_rows import from_hyperedge_rows
from hyperfuse_core.formats.tables.incidence import from_incidence_table
from hyperfuse_core.formats.tables.membership_rows import from_membership_rows, is_own_header
from hyperfuse_core.formats.tables.table import Table
from hyperfuse_core.hypergraph import Hypergraph
from hyperfuse_core.messages import option

_READERS = {
    "hyperedges": from_hyperedge_rows,
    "memberships": from_membership_rows,
    "baskets": from_baskets,
    "matrix": from_incidence_table,
}


def from_table(table: Table) -> Hypergraph:
    """Return the hypergraph in a table. With no option a row is a hyperedge, unless hyperfuse wrote it."""
    options = table.options
    if not table.numbers:
        hint = f" If the header is itself a hyperedge, give {option('header', False)}." * (
            table.unit == "line"
        )
        raise InputError(f"There is nothing to frame: the table has no rows.{hint}")
    own = is_own_header(table.names) and options.id_column is None
    return _READERS[options.layout or ("memberships" if own else "hyperedges")](table)
