"""From a file in any format to a `Hypergraph`."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from hyperfuse_core.errors import InputError, message_of
from hyperfuse_core.formats.dataframe import dataframe_table, is_dataframe
from hyperfuse_core.formats.detect import detect_format
from hyperfuse_core.formats.doubts import lookalike_notes
from hyperfuse_core.formats.format import Format
from hyperfuse_core.formats.options import OPTIONS, TABLE_OPTIONS, Options, checked_choice, checked_options
from hyperfuse_core.formats.registry import check_options_apply, formats
from hyperfuse_core.formats.rows import gathered, with_names
from hyperfuse_core.formats.tables.arrow_cells import Cells
from hyperfuse_core.formats.tables.layouts import from_table
from hyperfuse_core.formats.tables.table import Table
from hyperfuse_core.formats.text.source import Source, name_of, open_source
from hyperfuse_core.hypergraph import Hypergraph, Reading
from hyperfuse_core.messages import Message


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

    Parameters
    ----------
    source : a path, "-" for standard input, a file opened with "rb", or a DataFrame. A file object never
        causes another file to be opened.
    format : the file's format. By default it is found from the name and the content.
    columns : a row is a hyperedge of these columns, each its own kind of vertex. `a=drug,b=drug` makes two
        columns one kind.
    ignore_columns : columns to leave out, as if the table did not have them.
    id_column : the column that holds each row's id, which is not one of its members.
    edge_column : a row is a membership, and this column holds its hyperedge.
    vertex_column : a row is a membership, and this column holds its vertex.
    count_column : the column that says how many times a membership counts.
    name_column : the column that holds the name to show beside a vertex. Where a row has several vertices,
        `a_name=a,b_name=b` says which column each one names.
    edge_attributes : columns to keep as attributes of the hyperedges, each of which must have one value.
    vertex_attributes : columns to keep as attributes of the vertices, as for `name_column`. The last counts.
    members_column : a row is a hyperedge, and this column holds all its members.
    member_delimiter : what separates the members in a cell. By default it is found.
    edges_in : "rows" or "columns": the table or matrix is an incidence matrix, whose hyperedges lie so.
    row_ids : whether a matrix's first column may hold the rows' ids.
    missing : values that stand for an empty cell, such as "NA,NULL".
    fill_down : whether an empty hyperedge cell repeats the one above it.
    numbers : whether ids that are the same number, like 17, 17.0 and 017, are one id.
    weight_last : whether the last field of each line of an edge list is a weight.
    header : whether a table's first row names its columns.
    header_row : the row that names the columns, counting from 1. By default it is found.
    sheet : a workbook's sheet, by name or by number from 1. By default, the first that holds a table.
    delimiter : one character, or "tab", "comma", "semicolon", "space" or "pipe". By default it is found.
    encoding : the text's encoding. By default it is found.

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
        check_options_apply(options, found.name, (*found.options, "format"))
        content = found.read(file, options)
        hypergraph = from_table(content) if isinstance(content, Table) else content
    return _with_notes(
        hypergraph, [*file.assumptions, *lookalike_notes(hypergraph, "numbers" in found.options)]
    )


def read_dataframe(frame: Any, options: Options) -> Hypergraph:
    """Return the hypergraph in a pandas, polars or Arrow table."""
    check_options_apply(options, "DataFrame", TABLE_OPTIONS)
    notes: list[str] = []
    return _with_notes(from_table(dataframe_table(frame, options, notes.append)), notes)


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
    options, notes = checked_options(given), list[str]()
    check_options_apply(options, "of a query's rows", TABLE_OPTIONS)
    table, id_names = gathered(names, rows, convert, options, notes.append)
    hypergraph = with_names(from_table(table), id_names)
    return _with_notes(hypergraph, [*notes, *lookalike_notes(hypergraph, takes_numbers=True)])


def read_table(source: Any, **given: Any) -> tuple[list[tuple[str, Cells]], list[Message]]:
    """Return the name and the cells of each column of a table file, and notes on what had to be assumed.

    A column of text is trimmed, and null where it is blank or `missing`. Other columns keep their types.
    """
    options = checked_options(given)
    with opened(source, options, usual="csv") as (file, found):
        check_options_apply(options, found.name, (*found.options, "format"))
        table = found.read(file, options)
        if not isinstance(table, Table):
            raise InputError(f"This is {found.title}, not a table of named columns.")
        columns = [(table.names[at], table.arrow_cells(at)) for at in table.free_columns()]
    return columns, list(map(Message, file.assumptions))


def _with_notes(hypergraph: Hypergraph, notes: list[str]) -> Hypergraph:
    if not len(hypergraph.members):
        notes.append("No hyperedge has a member, so there is nothing to frame.")
    assert hypergraph.reading is not None
    reading = Reading(hypergraph.reading.description, tuple(map(Message, dict.fromkeys(notes))))
    return replace(hypergraph, reading=reading)


@contextmanager
def opened(location: Any, options: Options, usual: str = "edgelist") -> Iterator[tuple[Source, Format]]:
    """Open a file and find its format. Any `InputError` in the block gets the file's name."""
    if options.format is not None:
        options = replace(options, format=checked_choice("format", options.format, formats()))
    try:
        source = open_source(location, options.encoding)
        yield source, detect_format(source, options, usual)
    except InputError as error:
        raise InputError(f"{name_of(location)}: {message_of(error).marked}") from None
