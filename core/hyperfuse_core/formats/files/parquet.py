"""Parquet tables."""

import io
from collections.abc import Mapping, Sequence
from typing import Any

from hyperfuse_core.errors import InputError
from hyperfuse_core.formats.format import Format
from hyperfuse_core.formats.options import TABLE_OPTIONS, Options
from hyperfuse_core.formats.tables.table import Table
from hyperfuse_core.formats.text.source import Source, check_decompressed_size
from hyperfuse_core.limits import check_cell_count

_BATCH = 2**16  # rows decoded between checks of the limits


def read_parquet(source: Source, options: Options) -> Table:
    import pyarrow

    try:
        return _table(source)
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
    # Never ask a row group for a column's metadata: if that is damaged, pyarrow aborts the process.
    groups = map(metadata.row_group, range(metadata.num_row_groups))
    check_decompressed_size(sum(group.total_byte_size for group in groups))
    check_cell_count(metadata.num_rows)
    leaves = [metadata.schema.column(at).path for at in range(metadata.num_columns)]
    # As a dictionary, a long text that fills a whole column is held once.
    file = pyarrow.parquet.ParquetFile(pyarrow.BufferReader(source.data), read_dictionary=leaves)
    names = [name for name in file.schema_arrow.names if not name.startswith("__index_level_")]
    cell_count = 0

    def cells(at: int) -> list[Any]:
        nonlocal cell_count
        name, arrays = names[at], []
        for group in range(metadata.num_row_groups):
            for batch in file.iter_batches(_BATCH, [group], [name], use_threads=False):
                array = batch.column(batch.schema.get_all_field_indices(name)[names[:at].count(name)])
                check_cell_count(cell_count := cell_count + len(getattr(array, "values", array)))
                arrays.append(array)
        if sum(map(len, arrays)) != metadata.num_rows:
            raise ValueError(f"the column {name!r} does not have the {metadata.num_rows:,} rows declared.")
        return [value for array in arrays for value in _values(array)]

    rows = range(1, metadata.num_rows + 1)
    return Table(description="Parquet table", names=names, cells=cells, numbers=rows, assume=source.assume)


def _values(array: Any) -> list[Any]:
    import pyarrow

    array.validate(full=True)
    if pyarrow.types.is_dictionary(array.type):
        used = array.indices.unique()
        values = dict(zip(used.to_pylist(), array.dictionary.take(used).to_pylist(), strict=True))
        return list(map(values.__getitem__, array.indices.to_pylist()))
    return array.to_pylist()  # type: ignore[no-any-return]


def _one_type(values: Sequence[Any]) -> Sequence[Any]:
    """A column that mixes integers with text, as text."""
    if {int, str} <= set(map(type, values)):
        return [None if value is None else str(value) for value in values]
    return values


FORMATS = [Format(name="parquet", title="Parquet table", read=read_parquet, options=TABLE_OPTIONS)]
