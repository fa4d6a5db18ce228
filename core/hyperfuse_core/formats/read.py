"""From a file in any format to a `Hypergraph`."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import Any

from hyperfuse_core.errors import InputError, placed
from hyperfuse_core.formats.dataframe import LazyColumns, dataframe_table, is_dataframe
from hyperfuse_core.formats.doubts import lookalike_notes
from hyperfuse_core.formats.options import OPTIONS, TABLE_OPTIONS, Options, checked_options
from hyperfuse_core.formats.registry import Format, check_options_apply, detect_format
from hyperfuse_core.formats.rows import table_of_rows, with_names
from hyperfuse_core.formats.tables.arrow_cells import Cells
from hyperfuse_core.formats.tables.hyperedge_rows import from_baskets, from_hyperedge_rows
from hyperfuse_core.formats.tables.incidence import from_incidence_table
from hyperfuse_core.formats.tables.membership_rows import from_membership_rows
from hyperfuse_core.formats.tables.table import Table
from hyperfuse_core.formats.text.source import Source, name_of, open_source
from hyperfuse_core.hypergraph import Hypergraph, Reading
from hyperfuse_core.messages import Message, option

_LAYOUT_READERS = {
    "hyperedges": from_hyperedge_rows,
    "memberships": from_membership_rows,
    "baskets": from_baskets,
    "matrix": from_incidence_table,
}


def read(
    source: Any,
    *,
    format: str | None = None,
    columns: str | Sequence[str] | None = None,
    ignore_columns: str | Sequence[str] | None = None,
    id_column: str | None = None,
    edge_column: str | None = None,
    vertex_column: str | None = None,
    count_column: str | None = None,
    name_column: str | Sequence[str] | None = None,
    edge_attributes: str | Sequence[str] | None = None,
    vertex_attributes: str | Sequence[str] | None = None,
    members_column: str | None = None,
    member_delimiter: str | None = None,
    edges_in: str | None = None,
    row_ids: bool = True,
    missing: str | Sequence[str] | None = None,
    fill_down: bool = False,
    numbers: bool = False,
    weight_last: bool = False,
    header: bool = True,
    header_row: int | None = None,
    sheet: str | int | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
) -> Hypergraph:
    r"""Read a hypergraph from a file, or from a pandas, polars or Arrow table.

    A column is picked by its name, or by its number from 1. Where a list is due, text is split at commas.
    Where a row has several vertices, `a_name=a` in `name_column` or `vertex_attributes` says whose it is.

    Parameters
    ----------
    source : a path, "-" for standard input, a file opened with "rb", or a DataFrame. A file object never
        causes another file to be opened.
    {options}

    Returns
    -------
    Hypergraph : its `reading` says how the file was read, and what had to be assumed.

    Raises
    ------
    InputError : the file cannot be read, is damaged or is past a limit; or an option does not apply to it.

    Examples
    --------
    >>> from io import BytesIO
    >>> trips = read(BytesIO(b"tea, milk, jam\ntea, 007\n"))
    >>> dict(trips.edges()), trips.reading.description
    ({0: ['tea', 'milk', 'jam'], 1: ['tea', '007']}, 'edge list, comma-separated')
    >>> dict(read(BytesIO(b"a,b,cell\n17,4,A375\n"), columns="a=drug,b=drug,cell").edges())
    {0: ['drug:17', 'drug:4', 'cell:A375']}
    """
    options = checked_options({name: value for name, value in locals().items() if name in OPTIONS})
    if is_dataframe(source):
        return read_dataframe(source, options)
    with opened(source, options) as (file, found):
        content = _content(file, found)
        hypergraph = _from_table(content) if isinstance(content, Table) else content
    file.assumptions += lookalike_notes(hypergraph, "numbers" in found.options)
    return _with_notes(hypergraph, file)


read.__doc__ = str(read.__doc__).replace(
    "{options}", "\n    ".join(f"{name} : {each.help}" for name, each in OPTIONS.items())
)


def read_dataframe(frame: Any, options: Options) -> Hypergraph:
    """Return the hypergraph in a pandas, polars or Arrow table."""
    check_options_apply(options, "a DataFrame", TABLE_OPTIONS)
    source = Source("DataFrame", options=options)
    return _with_notes(_from_table(dataframe_table(frame, source)), source)


def read_rows(
    names: Sequence[str],
    rows: Iterable[Sequence[Any]],
    *,
    convert: Callable[[Any], Any] = lambda cell: cell,
    **given: Any,
) -> Hypergraph:
    """Read the rows of a query as a table, with the options of `read`. No rows give an empty hypergraph.

    A cell is a value, a `NamedId` or a flat list of those. `convert` gets each that is not text, an integer,
    None or a list. It returns what to keep, or raises an `InputError` that says what the cell "has".

    >>> dict(read_rows(["hyperedge", "vertex"], [(7, "tea"), (7, 3), (8, None)]).edges())
    {7: ['tea', 3], 8: []}
    """
    source = Source("the query", options=checked_options(given))
    check_options_apply(source.options, "the rows of a query", TABLE_OPTIONS)
    table, id_names = table_of_rows(source, names, rows, convert)
    hypergraph = with_names(_from_table(table), id_names, has_kinds=bool(source.options.columns))
    source.assumptions += lookalike_notes(hypergraph, takes_numbers=True)
    return _with_notes(hypergraph, source)


def read_table(source: Any, **given: Any) -> tuple[LazyColumns, list[Message]]:
    """Return the columns of a table file, each read when it is used, and notes on what had to be assumed.

    A column of text is trimmed, and null where it is blank or `missing`. Other columns keep their types.
    """
    with opened(source, checked_options(given), expect_table=True) as (file, found):
        table = _content(file, found)
        if not isinstance(table, Table):
            raise InputError(f"This is {found.title}, not a table of named columns.")

    def cells(at: int) -> Cells:
        with placed(name_of(source)):
            return table.arrow_cells(at)

    columns: LazyColumns = [(table.names[at], partial(cells, at)) for at in table.free_columns()]
    return columns, list(map(Message, file.assumptions))


@contextmanager
def opened(location: Any, options: Options, expect_table: bool = False) -> Iterator[tuple[Source, Format]]:
    """Open a file and find its format. Any `InputError` in the block gets the file's name."""
    with placed(name_of(location)):
        source = open_source(location, options)
        yield source, detect_format(source, expect_table)


def _content(source: Source, found: Format) -> Hypergraph | Table:
    check_options_apply(source.options, f"the format {found.name}", (*found.options, "format"))
    return found.read(source)


def _from_table(table: Table) -> Hypergraph:
    """Return the hypergraph in a table. Where nothing chooses a layout, a row is a hyperedge."""
    if not table.numbers and not table.may_be_empty:
        hint = f" If the header is itself a hyperedge, give {option('header', False)}."
        raise InputError(f"There is nothing to frame: the table has no rows.{hint * (table.unit == 'line')}")
    table.source.options = table.chosen_options()
    return _LAYOUT_READERS[table.options.layout or "hyperedges"](table)


def _with_notes(hypergraph: Hypergraph, source: Source) -> Hypergraph:
    if not len(hypergraph.members):
        source.assume("No hyperedge has a member, so there is nothing to frame.")
    assert hypergraph.reading is not None
    notes = tuple(map(Message, dict.fromkeys(source.assumptions)))
    return replace(hypergraph, reading=Reading(hypergraph.reading.description, notes))
