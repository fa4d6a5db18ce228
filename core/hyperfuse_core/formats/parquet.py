"""Parquet tables."""

import io
from collections.abc import Mapping, Sequence
from itertools import chain
from typing import Any

from hyperfuse_core.errors import InputError
from hyperfuse_core.formats.layouts import from_table
from hyperfuse_core.formats.options import Options
from hyperfuse_core.formats.source import Source, check_decompressed_size
from hyperfuse_core.formats.table import Table
from hyperfuse_core.hypergraph import Hypergraph
from hyperfuse_core.limits import check_cell_count


def read_parquet(source: Source, options: Options) -> Hypergraph:
    import pyarrow

    try:
        return from_table(_table(source), options)
    except InputError:
        raise
    except (pyarrow.ArrowException, OSError, ValueError, LookupError, OverflowError) as error:
        raise InputError(f"This is not a Parquet file, or it is damaged: {error}") from error


def parquet_bytes(columns: Mapping[str, Sequence[Any]]) -> bytes:
    import pyarrow.parquet

    stream = io.BytesIO()
    pyarrow.parquet.write_table(
        pyarrow.table({name: _one_type(values) for name, values in columns.items()}), stream
    )
    return stream.getvalue()


def _table(source: Source) -> Table:
    import pyarrow.parquet

    metadata = pyarrow.parquet.read_metadata(pyarrow.BufferReader(source.data))
    check_cell_count(metadata.num_rows)
    leaves = [metadata.schema.column(at).path for at in range(metadata.num_columns)]
    # As a dictionary, a long text that fills a whole column is held once.
    file = pyarrow.parquet.ParquetFile(pyarrow.BufferReader(source.data), read_dictionary=leaves)
    names = [name for name in file.schema_arrow.names if not name.startswith("__index_level_")]
    used: dict[int, list[Any]] = {}  # only the columns that are read count towards the limits

    def cells(at: int) -> list[Any]:
        name = names[at]
        for leaf, path in enumerate(leaves):
            if f"{path}.".startswith(f"{name}."):
                used[leaf] = [metadata.row_group(row).column(leaf) for row in range(metadata.num_row_groups)]
        check_decompressed_size(sum(chunk.total_uncompressed_size for chunk in chain(*used.values())))
        check_cell_count(sum(chunk.num_values for chunk in chain(*used.values())))
        table = file.read([name], use_threads=False)
        if table.num_rows != metadata.num_rows:
            raise ValueError(f"the column {name!r} has {table.num_rows:,} of its {metadata.num_rows:,} rows.")
        column = table.column(table.schema.get_all_field_indices(name)[names[:at].count(name)])
        return [value for chunk in column.chunks for value in _values(chunk)]

    rows = range(1, metadata.num_rows + 1)
    return Table(description="Parquet table", names=names, cells=cells, numbers=rows, assume=source.assume)


def _values(array: Any) -> list[Any]:
    import pyarrow

    array.validate(full=True)
    if pyarrow.types.is_dictionary(array.type):
        values = [*array.dictionary.to_pylist(), None]
        return list(map(values.__getitem__, array.indices.fill_null(-1).to_pylist()))
    return array.to_pylist()  # type: ignore[no-any-return]


def _one_type(values: Sequence[Any]) -> Sequence[Any]:
    """A column that mixes integers with text, as text."""
    if {int, str} <= set(map(type, values)):
        return [None if value is None else str(value) for value in values]
    return values
