"""Parquet and Arrow (Feather) tables. Parquet may be a folder of parts, as Spark, Dask and Hive write it."""

import io
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import unquote

from hyperfuse_core.errors import InputError, brief, refusing
from hyperfuse_core.formats.dataframe import stored_index
from hyperfuse_core.formats.options import TABLE_OPTIONS
from hyperfuse_core.formats.registry import reads
from hyperfuse_core.formats.tables.arrow_cells import Cells, joined
from hyperfuse_core.formats.tables.table import Table
from hyperfuse_core.formats.text.source import Source, open_source
from hyperfuse_core.formats.text.table_logs import enclosing_log, refuse_logged_table
from hyperfuse_core.formats.text.unpacking import check_decompressed_size
from hyperfuse_core.limits import check_cell_count

_BATCH = 2**16  # rows decoded between checks of the limits
_PART_NAME = re.compile(r".*\.(?:parquet|parq|pq)|part[-._]\d[^.]*|\d+_\d+", re.IGNORECASE)


class _Part(NamedTuple):
    """One file. Its columns are keyed by name and by how many of that name come before."""

    name: str
    row_count: int
    size: int  # in bytes, once decompressed
    columns: dict[tuple[str, int], Callable[[], Iterator[Any]]]  # each yields the column in pieces
    index_names: list[str]  # the columns that were a pandas index


def _is_parquet(source: Source) -> bool:
    if source.folder:
        return any(_PART_NAME.fullmatch(path.name) for path in _part_paths(source.folder))
    return source.data.startswith(b"PAR1\x15")


@reads("parquet", "Parquet table", ".parquet", ".pq", options=TABLE_OPTIONS, signature=_is_parquet)
def read_parquet(source: Source) -> Table:
    """Read a file, or all the parts in a folder. A subfolder named like `year=2024` gives a column."""
    if (folder := source.folder) is None:
        if source.path and (kind := enclosing_log(source.path.resolve().parent)):
            source.assume(f"This is one part of {kind}, whose log may have removed or changed its rows.")
        return _table(source, "Parquet", [_parquet_part(source.data, "This", {})])
    parts = []
    for path in _part_paths(folder):
        relative = path.relative_to(folder)
        if not _PART_NAME.fullmatch(path.name) or not path.is_file():
            raise InputError(f"This folder holds {str(relative)!r} besides Parquet parts. Name a file in it.")
        pairs = (unquote(name).partition("=") for name in relative.parent.parts)
        constants = {key: None if value == "__HIVE_DEFAULT_PARTITION__" else value for key, _, value in pairs}
        parts.append(_parquet_part(open_source(path).data, str(relative), constants))
    if any(("_hoodie_commit_time", 0) in part.columns for part in parts):  # copied without its hidden log
        refuse_logged_table("a Hudi table")
    return _table(source, "Parquet", parts)


def _is_arrow(source: Source) -> bool:
    return source.data.startswith((b"ARROW1\0", b"FEA1\0"))


@reads("feather", "Feather (Arrow) table", ".feather", ".arrow", options=TABLE_OPTIONS, signature=_is_arrow)
def read_arrow(source: Source) -> Table:
    """Read a file, or else a stream, in Arrow's own format."""
    import pyarrow.feather

    with refusing("This is not an Arrow file, or it is damaged"):
        data, stream = pyarrow.BufferReader(source.data), not _is_arrow(source)
        table = pyarrow.ipc.open_stream(data).read_all() if stream else pyarrow.feather.read_table(data)
        table.validate(full=True)
        part = _part("This", table.schema, len(table), table.nbytes, lambda at: iter(table.column(at).chunks))
    return _table(source, "Arrow", [part])


def parquet_bytes(columns: Mapping[str, Cells]) -> bytes:
    """Return the columns as a Parquet file. A column of mixed types becomes text."""
    import pyarrow.parquet

    def of_one_type(cells: Cells) -> Cells:
        mixed = isinstance(cells, list) and len(set(map(type, cells)) - {type(None)}) > 1
        return [None if value is None else str(value) for value in cells] if mixed else cells

    table = pyarrow.table({name: of_one_type(cells) for name, cells in columns.items()})
    pyarrow.parquet.write_table(table, stream := io.BytesIO())
    return stream.getvalue()


def _table(source: Source, title: str, parts: Sequence[_Part]) -> Table:
    """Return the parts as one table. They must agree only in the columns that are used."""
    import pyarrow

    keys = list(dict.fromkeys(key for part in parts for key in part.columns))
    row_count = sum(part.row_count for part in parts)
    cell_counts: dict[int, int] = {}  # of the columns that were fetched
    check_decompressed_size(sum(part.size for part in parts))
    check_cell_count(row_count)

    def cells(at: int) -> Cells:
        arrays, cell_counts[at] = [], 0
        for part in parts:
            if keys[at] not in part.columns:
                other = next(each for each in parts if keys[at] in each.columns)
                raise InputError(
                    f"{part.name} has the columns {brief([name for name, _ in part.columns])}, but"
                    f" {other.name} has {keys[at][0]!r} too. Use only columns that every part has."
                )
            with refusing(f"{part.name} is not a {title} file, or it is damaged"):
                found = 0
                for array in part.columns[keys[at]]():
                    cell_counts[at] += len(getattr(array, "values", array))
                    check_cell_count(sum(cell_counts.values()))
                    array.validate(full=True)
                    arrays.append(array)
                    found += len(array)
                if found != part.row_count:
                    raise ValueError(f"the column {keys[at][0]!r} does not have as many rows as declared")
        return joined([pyarrow.chunked_array([array]) for array in arrays])

    description = f"{title} table" + f" in {len(parts):,} parts" * (len(parts) > 1)
    index = [at for at, (name, _) in enumerate(keys) if name in parts[0].index_names]
    return Table(source, description, [name for name, _ in keys], cells, range(1, row_count + 1), index=index)


def _part(name: str, schema: Any, row_count: int, size: int, pieces: Callable[[int], Iterator[Any]]) -> _Part:
    import pyarrow

    if row_count < 0:
        raise ValueError("it declares a negative number of rows")
    names = schema.names
    index, ranges = stored_index(schema, row_count)
    columns = {(each, names[:at].count(each)): partial(pieces, at) for at, each in enumerate(names)}
    for title, numbers in ranges.items():
        columns[title, 0] = partial(map, pyarrow.array, [numbers])
    return _Part(name, row_count, size, dict(columns), index)


def _parquet_part(data: bytes, name: str, constants: Mapping[str, str | None]) -> _Part:
    """Return a file as a part, with the values that its folders give to all its rows."""
    import pyarrow.parquet

    def pieces(at: int) -> Iterator[Any]:
        for group in range(metadata.num_row_groups):
            for batch in file.iter_batches(_BATCH, [group], [names[at]], use_threads=False):
                yield batch.column(batch.schema.get_all_field_indices(names[at])[names[:at].count(names[at])])

    def repeated(value: str | None) -> Iterator[Any]:
        yield pyarrow.repeat(pyarrow.scalar(value, "string"), metadata.num_rows).dictionary_encode()

    with refusing(f"{name} is not a Parquet file, or it is damaged"):
        metadata = pyarrow.parquet.read_metadata(pyarrow.BufferReader(data))
        # Never ask a row group for a column's metadata: if that is damaged, pyarrow aborts the process.
        size = sum(metadata.row_group(at).total_byte_size for at in range(metadata.num_row_groups))
        leaves = [metadata.schema.column(at).path for at in range(metadata.num_columns)]
        # As a dictionary, a long text that fills a whole column is held once.
        file = pyarrow.parquet.ParquetFile(pyarrow.BufferReader(data), read_dictionary=leaves)
        names = file.schema_arrow.names
        part = _part(name, file.schema_arrow, metadata.num_rows, size, pieces)
    for key, value in constants.items():
        part.columns.setdefault((key, 0), partial(repeated, value))
    return part


def _part_paths(folder: Path) -> list[Path]:
    """Return what a folder and its `key=value` subfolders hold, in order, without hidden files."""
    with refusing("It cannot be read"):
        refuse_logged_table(enclosing_log(folder))
        entries = [path for path in folder.iterdir() if path.name[0] not in "._"]
    entries.sort(key=lambda path: re.sub(r"\d+", lambda digits: digits[0].zfill(20), path.name))
    nested = (_part_paths(path) if "=" in path.name and path.is_dir() else [path] for path in entries)
    return [path for paths in nested for path in paths]
