"""Parquet tables."""

import io
from collections.abc import Mapping, Sequence
from typing import Any

from hyperfuse_core.errors import InputError
from hyperfuse_core.formats.layouts import from_table
from hyperfuse_core.formats.options import Options
from hyperfuse_core.formats.source import Source, check_decompressed_size
from hyperfuse_core.formats.table import Table
from hyperfuse_core.hypergraph import Hypergraph
from hyperfuse_core.limits import check_membership_count


def read_parquet(source: Source, options: Options) -> Hypergraph:
    import pyarrow

    try:
        return from_table(_table(source), options)
    except InputError:
        raise
    except (pyarrow.ArrowException, OSError, ValueError, OverflowError) as error:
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
    groups = [metadata.row_group(at) for at in range(metadata.num_row_groups)]
    chunks = [group.column(at) for group in groups for at in range(group.num_columns)]
    check_decompressed_size(sum(chunk.total_uncompressed_size for chunk in chunks))
    check_membership_count(sum(chunk.num_values for chunk in chunks))
    # As a dictionary, a long text that fills a whole column is held once.
    leaves = [metadata.schema.column(at).path for at in range(metadata.num_columns)]
    file = pyarrow.parquet.ParquetFile(pyarrow.BufferReader(source.data), read_dictionary=leaves)
    table = file.read(use_threads=False)
    kept = [at for at, name in enumerate(table.column_names) if not name.startswith("__index_level_")]
    return Table(
        description="Parquet table",
        names=[table.column_names[at] for at in kept],
        cells=lambda at: [value for chunk in table.column(kept[at]).chunks for value in _values(chunk)],
        numbers=range(1, table.num_rows + 1),
        assume=source.assume,
    )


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
