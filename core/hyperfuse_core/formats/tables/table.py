"""A table, whatever it came from: finding its columns, and the ids in them."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from hyperfuse_core import limits
from hyperfuse_core.arrays import IntArray, compact, numbered, numbering
from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.formats.options import Options
from hyperfuse_core.formats.tables.arrow_cells import Cells, distinct_values, flattened, joined
from hyperfuse_core.formats.tables.cells import cell_id, trimmed_texts
from hyperfuse_core.formats.text.source import Source
from hyperfuse_core.formats.text.spellings import respelled
from hyperfuse_core.hypergraph import ids_at
from hyperfuse_core.ids import Id

UNNAMED_INDEX = re.compile(r"__index_level_\d+__|__null_dask_index__")  # as pandas and Dask store one


class Column(NamedTuple):
    """The ids in a column's cells: row `rows[i]` holds `ids[codes[i]]`. A row may hold none, or several."""

    at: int
    ids: list[Id]
    rows: IntArray
    codes: IntArray

    def first_row(self, code: int) -> int:
        """Return the first row that holds `ids[code]`."""
        return int(self.rows[np.argmax(self.codes == code)])

    def without_gaps(self) -> "Column":
        """Return the column without the code -1, which stands for an empty cell."""
        kept = self.codes >= 0
        return self if kept.all() else self._replace(rows=self.rows[kept], codes=self.codes[kept])

    def with_own_ids(self) -> "Column":
        """Return the column with only the ids that it holds, where it shared them with others."""
        used, codes = compact(self.codes, len(self.ids))
        return self._replace(ids=ids_at(self.ids, used), codes=codes)


@dataclass(frozen=True)
class Table:
    """Named columns of cells. Its source has the options by which they are read, and takes the notes."""

    source: Source
    description: str
    names: Sequence[str]
    cells: Callable[[int], Cells]  # a column's values, fetched only if it is used
    numbers: Sequence[int]  # what the user calls each row
    unit: str = "row"
    sheets: Sequence[str] = ()  # all those of the workbook that it came from
    integer_ids: bool = False  # whether integers stay integers; in most files they are text
    index: Sequence[int] = ()  # the columns that were a pandas index
    may_be_empty: bool = False  # as the rows of a query may be; an empty file is a mistake
    used: set[int] = field(default_factory=set)  # the columns that an option or a note has named

    @property
    def options(self) -> Options:
        return self.source.options

    def assume(self, sentence: str) -> None:
        self.source.assume(sentence)

    def chosen_options(self) -> Options:
        """Return the options. With no layout, columns named `hyperedge` and `vertex` choose theirs."""
        own = {"hyperedge", "vertex"} <= {folded(self.names[at]) for at in self.free_columns()}
        if own and self.options.layout is None and self.options.id_column is None:
            return replace(self.options, edge_column="hyperedge", vertex_column="vertex")
        return self.options

    def place(self, row: int) -> str:
        """Return what the user calls a row, as in "line 7"."""
        return f"{self.unit} {self.numbers[row]}"

    def find(self, wanted: str) -> int:
        """Return the column with this name; failing that, with this name in another case, or this number."""
        found = [at for at, name in enumerate(self.names) if name == wanted]
        found = found or [at for at, name in enumerate(self.names) if folded(name) == folded(wanted)]
        found = found or [at for at in range(len(self.names)) if str(at + 1) == wanted]
        if len(found) > 1:
            numbers = " and ".join(str(at + 1) for at in found[:5])
            raise InputError(f"Columns {numbers} are each named {wanted!r}. Pick one by its number.")
        if not found:
            names = ", ".join(map(brief, self.names[:50])) + (", ..." if len(self.names) > 50 else "")
            raise InputError(f"There is no column {wanted!r}. Read as {self.description}, it has: {names}.")
        self.used.add(found[0])
        return found[0]

    def find_pair(self, item: str) -> tuple[int, str | None]:
        """Return the column that `name` or `name=other` picks, and any `other`."""
        name, equals, other = (part.strip() for part in item.rpartition("="))
        return (self.find(name), other) if equals and item not in self.names else (self.find(item), None)

    def free_columns(self) -> list[int]:
        """Return the columns that hold data, and that no option sets apart or leaves out."""
        apart = {self.find_pair(item)[0] for item in self.options.columns_set_apart()}
        data = (at for at, name in enumerate(self.names) if not UNNAMED_INDEX.fullmatch(name))
        return [at for at in data if at not in apart]

    def reference(self, at: int) -> str:
        """Return the text by which `find` finds a column: its name if that is its alone, or its number."""
        name = self.names[at]
        return name if name and len(name) <= 60 and self._name_counts[name] == 1 else str(at + 1)

    def is_unnamed(self, at: int) -> bool:
        """Return whether a column has no name, or the one that pandas gives to such a column."""
        return bool(re.fullmatch(r"(?:Unnamed: [0-9.]+)?", self.names[at]))

    def column(self, at: int, cells: Cells = None, as_names: bool = False) -> Column:
        """Return the ids in a column, or in `cells` that stand for its own. Names are never numbers."""
        options = replace(self.options, numbers=False) if as_names else self.options
        return self._numbered({at: self.cells(at) if cells is None else cells}, options)[0]

    def columns(self, ats: Sequence[int]) -> list[Column]:
        """Return the ids in several columns, which share one list of them."""
        return self._numbered({at: self.cells(at) for at in ats}, self.options) if ats else []

    def arrow_cells(self, at: int) -> Cells:
        """Return a column in Arrow's form if it can be. Text is trimmed, and null if blank or missing."""
        import pyarrow

        cells = self.cells(at)
        if not isinstance(cells, list) or set(map(type, cells)) - {str, type(None)}:
            return cells
        values, codes = distinct_values(cells)
        texts = _converted(
            cell_id, values, lambda code, fault: self.fault(fault, cells.index(values[code]), at)
        )
        try:
            return pyarrow.chunked_array([respelled(texts, self.options)], "large_string").take(codes)
        except UnicodeError:
            return cells

    def converted(
        self, convert: Callable[[Any], Any], cells: Sequence[Any], at: int, start: int = 0
    ) -> list[Any]:
        """Return a column's cells from the row `start`, each converted. An error gets its row and column."""
        return _converted(convert, cells, lambda row, fault: self.fault(fault, start + row, at))

    def row_codes(self, column: Column) -> IntArray:
        """Return the code of each row's one id, or -1 if it has none. Refuses a cell that holds several."""
        for row in column.rows[1:][np.diff(column.rows) == 0][:1].tolist():
            raise self.fault("several values in one cell", row, column.at)
        codes = np.full(len(self.numbers), -1)
        codes[column.rows] = column.codes
        return codes

    def row_ids(self, column: Column) -> list[Id]:
        """Return a column's ids, row by row. Refuses a row that has none, or that of another row."""
        codes = self.row_codes(column)
        for row in np.flatnonzero(codes != np.arange(len(codes)))[:1].tolist():
            if codes[row] < 0:
                raise self.fault("no id, and each row needs one", row, column.at)
            earlier = self.place(column.first_row(codes[row]))
            fault = f"the id {brief(column.ids[codes[row]])} of {earlier} again, and each row needs its own"
            raise self.fault(fault, row, column.at)
        return column.ids

    def is_key(self, column: Column) -> bool:
        """Return whether each row has an id of its own in a column."""
        return len(column.ids) == len(column.rows) == len(self.numbers)

    def fault(self, fault: str, row: int, at: int) -> InputError:
        """Return the error for a cell, which "has" the fault."""
        return InputError(f"{self.place(row).capitalize()}, column {self.reference(at)!r} has {fault}.")

    def _numbered(self, cells: dict[int, Cells], options: Options) -> list[Column]:
        items, rows = zip(*map(flattened, cells.values()), strict=True)
        values, codes = distinct_values(joined(items))
        ends = np.cumsum(list(map(len, rows)))[:-1]

        def columns(ids: list[Any]) -> list[Column]:
            return list(map(Column, cells, [ids] * len(cells), rows, np.split(codes, ends)))

        def fault(code: int, fault: str) -> InputError:
            column = next(each for each in columns([]) if code in each.codes)
            return self.fault(fault, column.first_row(code), column.at)

        ids: Any = trimmed_texts(values) or _converted(cell_id, values, fault)
        if not self.integer_ids:
            ids = [None if id_ is None else str(id_) for id_ in ids]
        ids = respelled(ids, options, self.integer_ids)
        if len(distinct := set(ids)) < len(ids) or None in distinct:
            codes = numbered([None, *ids], index := numbering())[1:][codes] - 1
            ids = list(index)[1:]
        for code, reason in limits.id_faults(ids):
            raise fault(code, reason)
        return [each.without_gaps() for each in columns(ids)]

    @cached_property
    def _name_counts(self) -> Counter[str]:
        return Counter(self.names)


def folded(name: str) -> str:
    """Return a column's name without what typing it again might change: case, spaces and underscores."""
    return "".join(name.replace("_", " ").split()).casefold()


def _converted(
    convert: Callable[[Any], Any], values: Sequence[Any], error_at: Callable[[int, str], InputError]
) -> list[Any]:
    """Return the values, each converted. For an `InputError`, raise `error_at(position, its message)`."""
    done: list[Any] = []
    try:
        done.extend(map(convert, values))
    except InputError as error:
        raise error_at(len(done), error.args[0]) from None
    return done
