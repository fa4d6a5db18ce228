"""The layout in which a row is a hyperedge, and one cell holds all its members."""

from hyperfuse_core.errors import InputError
from hyperfuse_core.formats.options import delimiter_name
from hyperfuse_core.formats.tables.cell_notes import note_empty_cells, note_odd_ids
from hyperfuse_core.formats.tables.hyperedge_rows import row_hypergraph
from hyperfuse_core.formats.tables.table import Table
from hyperfuse_core.formats.text.member_lists import member_delimiters, member_splitter
from hyperfuse_core.hypergraph import Hypergraph
from hyperfuse_core.messages import option


def from_baskets(table: Table) -> Hypergraph:
    """Return a hyperedge for each row, of the members that `members_column` lists as text or as a list."""
    options = table.options
    at = table.find(str(options.members_column))
    cells, gaps = table.cells(at), set(options.missing or ())
    texts = [cell for cell in cells if isinstance(cell, str) and cell.strip() and cell.strip() not in gaps]
    layout = f"a row a hyperedge of the members in {table.reference(at)}"
    if texts:
        delimiter, *others = (
            [options.member_delimiter] if options.member_delimiter else member_delimiters(texts)
        )
        if others:
            table.assume(
                f"Members were split at each {delimiter_name(delimiter)}, though cells hold a"
                f" {delimiter_name(others[0])} too. If that is the one, give {option('member_delimiter')}."
            )
        split = member_splitter(texts, delimiter)
        cells = [
            (None if cell.strip() in gaps else split(cell)) if isinstance(cell, str) else cell
            for cell in cells
        ]
        layout += f", {delimiter_name(delimiter)}-separated"
    column = table.column(at, cells)
    if not column.ids:
        raise InputError(f"There is nothing to frame: every cell of {table.reference(at)!r} is empty.")
    note_empty_cells(table, [column], "Each is a hyperedge with no member.")
    note_odd_ids(table, [column])
    return row_hypergraph(table, column.ids, column.rows, column.codes, layout, {})
