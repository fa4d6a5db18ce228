"""The one door for data frames: pandas, polars, Arrow, and what else Narwhals knows. None is imported."""

import json
import re
import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from hyperfuse_core.formats.options import Options
from hyperfuse_core.formats.tables.arrow_cells import Cells
from hyperfuse_core.formats.tables.table import Table

_UNNAMED_INDEX = re.compile(r"__index_level_\d+__|__null_dask_index__")


def is_instance(data: object, module: str, name: str) -> bool:
    """Return whether the data is an instance of a class, without importing the class's module."""
    return isinstance(data, getattr(sys.modules.get(module), name, ()))


def is_dataframe(data: object) -> bool:
    """Return whether the object is a table of named columns."""
    if type(data).__module__.partition(".")[0] in ("builtins", "numpy", "pathlib", "_io"):
        return False
    if is_instance(data, "pandas", "DataFrame") or _is_arrow(data):
        return True
    import narwhals

    return isinstance(narwhals.from_native(data, pass_through=True), narwhals.DataFrame | narwhals.LazyFrame)


def frame_columns(frame: Any) -> list[tuple[Any, Cells]]:
    """Return the name and the cells of each column. Named levels of a pandas index come first."""
    index, columns = _index_and_columns(frame)
    return [(name, cells()) for name, cells in index + columns if name is not None]


def dataframe_table(frame: Any, options: Options, assume: Callable[[str], None]) -> Table:
    """Return a data frame as a table. Its index is a column only for a matrix, or if an option names it."""
    index, columns = _index_and_columns(frame)
    table = indexed_table("DataFrame", index, columns, options, assume)
    if index and not options.edges_in and options.layout is None:
        labels = [table.reference(at) for at in range(table.index_width)]
        options = replace(options, ignore_columns=(*(options.ignore_columns or ()), *labels))
    rows = range(len(table.cells(0)) if table.names else 0)
    return replace(table, options=options, numbers=rows, integer_ids=True)


LazyColumns = list[tuple[Any, Callable[[], Cells]]]  # each name, with a function that fetches the cells


def indexed_table(
    description: str,
    index: LazyColumns,
    columns: LazyColumns,
    options: Options,
    assume: Callable[[str], None],
) -> Table:
    """Return a table without its row numbers. An unnamed index is no data, but labels a matrix's rows."""
    index = [(name, cells) for name, cells in index if name is not None or options.edges_in]
    fetchers = [cells for _, cells in index + columns]
    return Table(
        description=description,
        names=["" if name is None else str(name) for name, _ in index + columns],
        cells=lambda at: fetchers[at](),
        numbers=(),
        options=options,
        assume=assume,
        index_width=len(index),
    )


def stored_index(schema: Any, row_count: int) -> tuple[list[tuple[str | None, int | range]], list[int]]:
    """Return the index that pandas recorded in an Arrow schema, and the positions of the other columns.

    A level is its name or None, and the position of its column or the range that stands in for one.
    """
    names = schema.names
    levels: list[Any] = [name for name in names if _UNNAMED_INDEX.fullmatch(name)]
    titles = {}
    with suppress(ValueError, LookupError, TypeError, RecursionError):  # not pandas' own, or damaged
        recorded = json.loads(schema.metadata[b"pandas"])
        titles = {each["field_name"]: each["name"] for each in recorded["columns"]}
        levels = [
            each
            if isinstance(each, str)
            else (each["name"], range(each["start"], each["stop"], each["step"]))
            for each in recorded["index_columns"]
        ] + [name for name in levels if name not in recorded["index_columns"]]
    index: list[tuple[str | None, int | range]] = []
    for level in levels:
        if level in names:
            title = titles.get(level, level)
            index.append(
                (None if _UNNAMED_INDEX.fullmatch(str(title or level)) else title, names.index(level))
            )
        elif (
            isinstance(level, tuple)
            and level[0] is not None
            and level[1][row_count - 1 :][:2] == level[1][-1:]
        ):
            index.append(level)
    return index, [at for at in range(len(names)) if at not in [where for _, where in index]]


def _is_arrow(data: object) -> bool:
    return any(is_instance(data, "pyarrow", name) for name in ("Table", "RecordBatch", "RecordBatchReader"))


def _index_and_columns(frame: Any) -> tuple[LazyColumns, LazyColumns]:
    import narwhals
    import pyarrow

    if not is_instance(frame, "pandas", "DataFrame") and not _is_arrow(frame):
        frame = narwhals.from_native(frame)
        frame = frame.collect() if isinstance(frame, narwhals.LazyFrame) else frame
        if not frame.implementation.is_pandas():
            return [], [(each.name, partial(_narwhals_cells, each)) for each in frame.iter_columns()]
        frame = frame.to_native()
    if _is_arrow(frame):
        table = pyarrow.table(frame)
        index, others = stored_index(table.schema, len(table))

        def cells(where: int | range) -> Cells:
            return table.column(where) if isinstance(where, int) else pyarrow.chunked_array([where], "int64")

        return (
            [(name, partial(cells, where)) for name, where in index],
            [(table.column_names[at], partial(cells, at)) for at in others],
        )
    counts_rows = type(frame.index).__name__ == "RangeIndex" and frame.index.name is None
    levels = [] if counts_rows else map(frame.index.get_level_values, range(frame.index.nlevels))
    return (
        [(level.name, partial(_pandas_cells, level)) for level in levels],
        [(name, partial(_pandas_cells, series)) for name, series in frame.items()],
    )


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
    return [
        None if gap else value for value, gap in zip(series.tolist(), series.isna().tolist(), strict=True)
    ]
