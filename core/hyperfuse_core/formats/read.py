"""From a file in any format to a `Hypergraph`."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from hyperfuse_core.errors import InputError
from hyperfuse_core.formats.detect import detect_format
from hyperfuse_core.formats.doubts import lookalike_doubts
from hyperfuse_core.formats.files.delimited import read_csv, read_tsv
from hyperfuse_core.formats.files.edgelist import read_edgelist
from hyperfuse_core.formats.files.hif import read_hif
from hyperfuse_core.formats.files.hmetis import read_hmetis
from hyperfuse_core.formats.files.obj import read_obj
from hyperfuse_core.formats.files.parquet import read_parquet
from hyperfuse_core.formats.files.simplices import read_simplices
from hyperfuse_core.formats.files.xgi import read_either_json, read_xgi
from hyperfuse_core.formats.files.xlsx import read_xlsx
from hyperfuse_core.formats.options import Options, checked_delimiter, checked_format
from hyperfuse_core.formats.text.source import Source, name_of, open_source
from hyperfuse_core.hypergraph import Hypergraph, Reading
from hyperfuse_core.interop.dataframe import is_dataframe, read_dataframe

_READERS: dict[str, Callable[[Source, Options], Hypergraph]] = {
    "edgelist": read_edgelist,
    "csv": read_csv,
    "tsv": read_tsv,
    "xlsx": read_xlsx,
    "parquet": read_parquet,
    "hif": read_hif,
    "xgi": read_xgi,
    "simplices": read_simplices,
    "hmetis": read_hmetis,
    "obj": read_obj,
}


def read(
    source: Any,
    *,
    format: str | None = None,
    columns: str | Sequence[str] | None = None,
    edge_column: str | None = None,
    vertex_column: str | None = None,
    header: bool = True,
    sheet: str | int | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
) -> Hypergraph:
    r"""Read a path, "-" for standard input, a binary file object or a pandas DataFrame.

    The format is found from the name and the content unless `format` gives it. In a table, `columns` makes
    a hyperedge of each row, and `edge_column` with `vertex_column` a membership. The result's `reading` says
    how the file was read and what had to be assumed. A file object never causes another file to be opened.

    >>> from io import BytesIO
    >>> trips = read(BytesIO(b"tea, milk, jam\ntea, 007\n"))
    >>> dict(trips.edges()), trips.reading.description
    ({0: ['tea', 'milk', 'jam'], 1: ['tea', '007']}, 'edge list, comma-separated')
    >>> dict(read(BytesIO(b"a,b,cell\n17,4,A375\n"), columns="a=drug,b=drug,cell").edges())
    {0: ['drug:17', 'drug:4', 'cell:A375']}
    """
    format = None if format is None else checked_format(format)
    options = Options(
        columns=columns,
        edge_column=edge_column,
        vertex_column=vertex_column,
        header=header,
        sheet=sheet,
        delimiter=None if delimiter is None else checked_delimiter(delimiter),
        encoding=encoding,
    )
    if is_dataframe(source):
        if format is not None:
            raise InputError("--format does not apply to a DataFrame.")
        return read_dataframe(source, options)
    try:
        return _read_source(open_source(source, encoding), format, options)
    except InputError as error:
        raise InputError(f"{name_of(source)}: {error}") from None


def _read_source(source: Source, format: str | None, options: Options) -> Hypergraph:
    if not source.data:
        raise InputError("There is nothing to frame: the file is empty.")
    found = format or detect_format(source, options)
    options.check(found)
    reader = read_either_json if format is None and found == "hif" else _READERS[found]
    hypergraph = reader(source, options)
    source.assumptions += lookalike_doubts(hypergraph.vertex_ids)
    if not len(hypergraph.members):
        source.assume("No hyperedge has a member, so there is nothing to frame.")
    assert hypergraph.reading is not None
    return replace(hypergraph, reading=Reading(hypergraph.reading.description, tuple(source.assumptions)))
