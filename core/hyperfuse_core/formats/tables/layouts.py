"""From a table to a hypergraph, in the layout that the options choose."""

from hyperfuse_core.errors import InputError
from hyperfuse_core.formats.tables.hyperedge_rows import from_baskets, from_hyperedge_rows
from hyperfuse_core.formats.tables.incidence import from_incidence_table
from hyperfuse_core.formats.tables.membership_rows import from_membership_rows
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
    """Return the hypergraph in a table. Where nothing chooses a layout, a row is a hyperedge."""
    if not table.numbers and not table.may_be_empty:
        hint = f" If the header is itself a hyperedge, give {option('header', False)}."
        raise InputError(f"There is nothing to frame: the table has no rows.{hint * (table.unit == 'line')}")
    table.source.options = table.chosen_options()
    return _READERS[table.options.layout or "hyperedges"](table)
