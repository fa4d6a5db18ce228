"""Parquet tables: one file, or a folder of part files as Spark, Dask and Hive write them."""

import io
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.formats.format import Format
from hyperfuse_core.formats.options import TABLE_OPTIONS, Options
from hyperfuse_core.formats.tables.table import Table
from hyperfuse_core.formats.text.source import Source, open_source
from hyperfuse_core.formats.text.unpacking import check_decompressed_size
from hyperfuse_core.limits import check_cell_count

_BATCH = 2**16  # rows decoded between checks of the limits
_INDEX = re.compile(r"__index_level_\d+__|__null_dask_index__")
_PART_NAME = re.compile(r".*\.(?:parquet|parq|pq)|part[-._]\d[^.]*|\d+_\d+", re.IGNORECASE)


def read_parquet(source: Source, options: Options) -> Table:
    """Read a file, or all the parts in a folder. A subfolder named like `year=2024` gives a column."""
    if source.path is not None and source.is_folder:
        parts = [_folder_part(source.path, path) for path in _part_paths(source.path)]
    else:
        parts = [_Part(source.data)]
    for part in parts[1:]:
        if sorted(part.names) != sorted(parts[0].names):
            raise InputError(
                f"{part.name} has the columns {brief(part.names)}, but {parts[0].name} has"
                f" {brief(parts[0].names)}. The parts of a table have the same columns."
            )
    names, row_count = parts[0].names, sum(part.metadata.num_rows for part in parts)
    check_decompressed_size(sum(part.size for part in parts))
    check_cell_count(row_count)
    cell_count = 0

    def cells(at: int) -> list[Any]:
        nonlocal cell_count
        values = []
        for part in parts:
            with _naming_damage(part.name):
                arrays = []
                for array in part.arrays(names[at], names[:at].count(names[at])):
                    check_cell_count(cell_count := cell_count + len(getattr(array, "values", array)))
                    arrays.append(array)
                if sum(map(len, arrays)) != part.metadata.num_rows:
                    raise ValueError(f"the column {names[at]!r} does not have as many rows as declared.")
                values += [value for array in arrays for value in _values(array)]
        return values

    return Table(
        description=f"Parquet table{f' in {len(parts):,} parts' * (len(parts) > 1)}",
        names=names,
        cells=cells,
        numbers=range(1, row_count + 1),
        options=options,
        assume=source.assume,
    )


def parquet_bytes(columns: Mapping[str, Sequence[Any]]) -> bytes:
    """Return the columns as a Parquet file. A column of mixed types becomes text."""
    import pyarrow.parquet

    stream = io.BytesIO()
    table = pyarrow.table({name: _one_type(values) for name, values in columns.items()})
    pyarrow.parquet.write_table(table, stream)
    return stream.getvalue()


class _Part:
    """One file, with the values that its folders give to all its rows."""

    def __init__(
        self, data: bytes, name: str = "", constants: Mapping[str, str | None] | None = None
    ) -> None:
        import pyarrow.parquet

        self.name = name
        with _naming_damage(name):
            self.metadata = metadata = pyarrow.parquet.read_metadata(pyarrow.BufferReader(data))
            # Never ask a row group for a column's metadata: if that is damaged, pyarrow aborts the process.
            self.size = sum(metadata.row_group(at).total_byte_size for at in range(metadata.num_row_groups))
            leaves = [metadata.schema.column(at).path for at in range(metadata.num_columns)]
            # As a dictionary, a long text that fills a whole column is held once.
            self._file = pyarrow.parquet.ParquetFile(pyarrow.BufferReader(data), read_dictionary=leaves)
            stored = [name for name in self._file.schema_arrow.names if not _INDEX.fullmatch(name)]
            if metadata.num_rows < 0:
                raise ValueError("it declares a negative number of rows.")
        self._constants = {key: value for key, value in (constants or {}).items() if key not in stored}
        self.names = [*stored, *self._constants]

    def arrays(self, name: str, occurrence: int) -> Iterator[Any]:
        """Yield the pieces of a column. `occurrence` tells apart columns of one name."""
        import pyarrow

        if name in self._constants:
            constant = pyarrow.array([self._constants[name]], pyarrow.string())
            yield pyarrow.DictionaryArray.from_arrays(pyarrow.repeat(0, self.metadata.num_rows), constant)
            return
        for group in range(self.metadata.num_row_groups):
            for batch in self._file.iter_batches(_BATCH, [group], [name], use_threads=False):
                yield batch.column(batch.schema.get_all_field_indices(name)[occurrence])


def _part_paths(folder: Path) -> list[Path]:
    """Return what a folder and its `key=value` subfolders hold, in order, without hidden files."""
    try:
        entries = [path for path in folder.iterdir() if path.name[0] not in "._"]
    except OSError as error:
        raise InputError(f"It cannot be read: {error.strerror}.") from error
    entries.sort(key=lambda path: re.sub(r"\d+", lambda digits: digits[0].zfill(20), path.name))
    nested = (_part_paths(path) if "=" in path.name and path.is_dir() else [path] for path in entries)
    return [path for paths in nested for path in paths]


def _folder_part(folder: Path, path: Path) -> _Part:
    relative = path.relative_to(folder)
    if not _PART_NAME.fullmatch(path.name) or not path.is_file():
        raise InputError(f"This folder holds {str(relative)!r} besides Parquet parts. Name a file in it.")
    pairs = (unquote(name).partition("=") for name in relative.parent.parts)
    constants = {key: None if value == "__HIVE_DEFAULT_PARTITION__" else value for key, _, value in pairs}
    return _Part(open_source(path).data, str(relative), constants)


def _is_parquet(source: Source) -> bool:
    if source.path is not None and source.is_folder:
        return any(_PART_NAME.fullmatch(path.name) for path in _part_paths(source.path))
    return source.data.startswith(b"PAR1\x15")


@contextmanager
def _naming_damage(part: str) -> Iterator[None]:
    import pyarrow

    try:
        yield
    except InputError:
        raise
    except (pyarrow.ArrowException, OSError, ValueError, LookupError, OverflowError) as error:
        raise InputError(f"{part or 'This'} is not a Parquet file, or it is damaged: {error}") from error


def _values(array: Any) -> list[Any]:
    import pyarrow

    array.validate(full=True)
    if pyarrow.types.is_dictionary(array.type):
        used = array.indices.unique()
        values = dict(zip(used.to_pylist(), array.dictionary.take(used).to_pylist(), strict=True))
        return list(map(values.__getitem__, array.indices.to_pylist()))
    return array.to_pylist()  # type: ignore[no-any-return]


def _one_type(values: Sequence[Any]) -> Sequence[Any]:
    if set(map(type, values)) - {type(None)} in ({int}, {str}):
        return values
    return [None if value is None else str(value) for value in values]


FORMATS = [
    Format(
        name="parquet",
        title="Parquet table",
        read=read_parquet,
        options=TABLE_OPTIONS,
        signature=_is_parquet,
        extensions=(".parquet", ".pq"),
    )
]
