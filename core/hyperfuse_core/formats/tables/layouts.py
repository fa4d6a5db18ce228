"""From a table to a hypergraph, in the layout that the options choose."""

from dataclasses import replace

from hyperfuse_core.errors import InputError
from hyperfuse_core.formats.tables.hyperedge_rows import from_baskets, from_hyperedge_rows
from hyperfuse_core.formats.tables.incidence import from_incidence_table
from hyperfuse_core.formats.tables.membership_rows import from_membership_rows
from hyperfuse_core.formats.tables.table import Table, folded
from hyperfuse_core.hypergraph import Hypergraph
from hyperfuse_core.messages import option

_READERS = {
    "hyperedges": from_hyperedge_rows,
    "memberships": from_membership_rows,
    "baskets": from_baskets,
    "matrix": from_incidence_table,
}


def from_table(table: Table) -> Hypergraph:
    """Return the hypergraph in a table.

    With no option a row is a hyperedge; or a membership, if columns are named `hyperedge` and `vertex`.
    """
    options = table.options
    if not table.numbers and not table.may_be_empty:
        hint = f" If the header is itself a hyperedge, give {option('header', False)}."
        raise InputError(f"There is nothing to frame: the table has no rows.{hint * (table.unit == 'line')}")
    if options.layout is None and {"hyperedge", "vertex"} <= {
        folded(table.names[at]) for at in table.free_columns()
    }:
        options = replace(options, edge_column="hyperedge", vertex_column="vertex")
    return _READERS[options.layout or "hyperedges"](replace(table, options=options))
