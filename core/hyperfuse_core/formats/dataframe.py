"""The one door for data frames: pandas, polars, Arrow, and what else Narwhals knows. None is imported."""

import json
import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from typing import Any

from hyperfuse_core.formats.tables.arrow_cells import Cells
from hyperfuse_core.formats.tables.table import UNNAMED_INDEX, Table
from hyperfuse_core.formats.text.source import Source
from hyperfuse_core.messages import option

LazyColumns = list[tuple[Any, Callable[[], Cells]]]  # each name, with a function that fetches the cells


def is_instance(data: object, module: str, *names: str) -> bool:
    """Return whether the data is an instance of one of a module's classes, without importing the module."""
    return any(isinstance(data, getattr(sys.modules.get(module), name, ())) for name in names)


def is_dataframe(data: object) -> bool:
    """Return whether the object is a table of named columns."""
    if type(data).__module__.partition(".")[0] in ("builtins", "numpy", "pathlib", "_io"):
        return False
    if is_instance(data, "pandas", "DataFrame") or _is_arrow(data):
        return True
    import narwhals

    return isinstance(narwhals.from_native(data, pass_through=True), narwhals.DataFrame | narwhals.LazyFrame)


def frame_columns(frame: Any) -> LazyColumns:
    """Return the columns. The levels of a pandas index are among them, if they have names of their own."""
    return [column for column in _columns(frame)[0] if not UNNAMED_INDEX.fullmatch(str(column[0]))]


def dataframe_table(frame: Any, source: Source) -> Table:
    """Return a data frame as a table. Its index is used only by a matrix, or if an option names it."""
    columns, index = _columns(frame)
    names, fetchers = [str(name) for name, _ in columns], [fetch for _, fetch in columns]
    cells = cache(lambda at: fetchers[at]())
    levels = [at for at, (name, _) in enumerate(columns) if name in index]
    rows = range(len(cells(0)) if columns else 0)
    table = Table(source, "DataFrame", names, cells, rows, integer_ids=True, index=levels)
    unused = [table.reference(at) for at in table.free_columns() if at in levels]
    if unused and table.chosen_options().layout is None:
        ignored = *(table.options.ignore_columns or ()), *unused
        source.options = replace(table.options, ignore_columns=ignored)
        source.assume(f"The index {unused[0]!r} was not used. {option('id_column')} and others can name it.")
    return table


def stored_index(schema: Any, row_count: int) -> tuple[list[str], dict[str, range]]:
    """Return the levels of the index that pandas recorded in an Arrow schema; and any that has no column."""
    with suppress(ValueError, LookupError, TypeError, OverflowError, RecursionError):  # none, or damaged
        levels = json.loads(schema.metadata[b"pandas"])["index_columns"]
        if not isinstance(levels[0], dict):
            return list(levels), {}
        name, numbers = levels[0]["name"], range(*(levels[0][key] for key in ("start", "stop", "step")))
        # Each part of a partitioned table records the range of the whole, which says nothing of its own rows.
        if name is not None and str(name) not in schema.names and len(numbers) == row_count:
            return [str(name)], {str(name): numbers}
    return [], {}


def _is_arrow(data: object) -> bool:
    return is_instance(data, "pyarrow", "Table", "RecordBatch", "RecordBatchReader")


def _columns(frame: Any) -> tuple[LazyColumns, list[Any]]:
    """Return the columns, and the names of those that are an index."""
    import narwhals
    import pyarrow

    if not is_instance(frame, "pandas", "DataFrame") and not _is_arrow(frame):
        frame = narwhals.from_native(frame)
        frame = frame.collect() if isinstance(frame, narwhals.LazyFrame) else frame
        if not frame.implementation.is_pandas():
            return [(each.name, partial(_narwhals_cells, each)) for each in frame.iter_columns()], []
        frame = frame.to_native()
    columns: LazyColumns
    if _is_arrow(frame):
        table = pyarrow.table(frame)
        index, ranges = stored_index(table.schema, len(table))
        columns = [(name, partial(table.column, at)) for at, name in enumerate(table.column_names)]
        return columns + [(name, partial(list, each)) for name, each in ranges.items()], index
    index, columns = [], [(name, partial(_pandas_cells, series)) for name, series in frame.items()]
    for at, name in enumerate(frame.index.names):
        named = name is not None and name not in frame.columns
        if named or type(frame.index).__name__ != "RangeIndex":
            index.append(name if named else f"__index_level_{at}__")  # as pandas itself stores it
            columns.append((index[-1], partial(_pandas_cells, frame.index.get_level_values(at))))
    return columns, index


def _narwhals_cells(series: Any) -> Cells:
    import pyarrow

    opaque = str(series.dtype) in ("Object", "Int128", "UInt128", "Unknown")  # to Arrow
    cells = series.to_list() if opaque else series.to_arrow()
    return pyarrow.chunked_array([cells]) if isinstance(cells, pyarrow.Array) else cells


def _pandas_cells(series: Any) -> Cells:
    """Return a pandas column in Arrow's form, unless that would change a value."""
    import pyarrow

    with suppress(pyarrow.ArrowException, UnicodeError, OverflowError, TypeError):
        array = pyarrow.array(series, from_pandas=True)
        kind = array.type.value_type if pyarrow.types.is_dictionary(array.type) else array.type
        plain = pyarrow.types.is_string(kind) or pyarrow.types.is_integer(kind)
        if plain or (series.dtype != object and not isinstance(kind, pyarrow.BaseExtensionType)):
            return array if isinstance(array, pyarrow.ChunkedArray) else pyarrow.chunked_array([array])
    return [None if gap else cell for cell, gap in zip(series.tolist(), series.isna().tolist(), strict=True)]
