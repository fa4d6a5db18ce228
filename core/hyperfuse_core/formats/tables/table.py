"""A table, whatever file it came from: finding its columns, and the ids in them."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from hyperfuse_core import limits
from hyperfuse_core.arrays import IntArray
from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.formats.options import Options
from hyperfuse_core.formats.tables.cells import UNSAVED_FORMULA, cell_id
from hyperfuse_core.formats.text.spellings import respelled
from hyperfuse_core.formats.text.tokens import numbered, numbering
from hyperfuse_core.ids import Id

LISTS = (list, tuple, set, frozenset, np.ndarray)


class Column(NamedTuple):
    """The ids in a column's cells: row `rows[i]` holds `ids[codes[i]]`. A row may hold none, or several."""

    at: int
    ids: list[Id]
    rows: IntArray
    codes: IntArray

    def first_row(self, code: int) -> int:
        """Return the first row that holds `ids[code]`."""
        return int(self.rows[np.argmax(self.codes == code)])


@dataclass(frozen=True, kw_only=True)
class Table:
    """Named columns of cells, and the options by which they are read."""

    description: str
    names: Sequence[str]
    cells: Callable[[int], Sequence[Any]]  # a column's values, fetched only if it is used
    numbers: Sequence[int]  # what the user calls each row
    unit: str = "row"
    options: Options
    assume: Callable[[str], None]
    sheets: Sequence[str] = ()  # all those of the workbook that it came from
    integer_ids: bool = False  # whether integers stay integers; in most files they are text

    def place(self, row: int) -> str:
        """Return what the user calls a row, as in "line 7"."""
        return f"{self.unit} {self.numbers[row]}"

    def find(self, wanted: str) -> int:
        """Return the column with this name; failing that, with this name in another case, or this number."""
        for same in (str, folded):
            found = [at for at, name in enumerate(self.names) if same(name) == same(wanted)]
            if len(found) > 1:
                numbers = " and ".join(str(at + 1) for at in found[:5])
                raise InputError(f"Columns {numbers} are each named {wanted!r}. Pick one by its number.")
            if found:
                return found[0]
        if wanted in map(str, range(1, len(self.names) + 1)):
            return int(wanted) - 1
        names = ", ".join(map(brief, self.names[:50])) + (", ..." if len(self.names) > 50 else "")
        raise InputError(f"There is no column {wanted!r}. Read as {self.description}, it has: {names}.")

    def reference(self, at: int) -> str:
        """Return the text by which `find` finds a column: its name if that is its alone, or its number."""
        name = self.names[at]
        return name if name and len(name) <= 60 and self._name_counts[name] == 1 else str(at + 1)

    def column(self, at: int, values: Sequence[Any] | None = None) -> Column:
        """Return the ids in a column's cells, or in `values` that stand for those cells."""
        values = self.cells(at) if values is None else values
        rows: IntArray = np.arange(len(values))
        types = set(map(type, values))
        if any(issubclass(each, LISTS) for each in types):
            lists = [_items(value) for value in values]
            rows = np.repeat(rows, list(map(len, lists)))
            values = [item for items in lists for item in items]
            types = set(map(type, values))
        if not types <= {str, int, type(None)}:
            values = [self._id(value, row, at) for value, row in zip(values, rows.tolist(), strict=True)]
        raw, index = numbering(), numbering()
        codes, empty = numbered(values, raw), index[None]
        if UNSAVED_FORMULA in raw:
            fault = "a formula with no saved value. Open the workbook in a spreadsheet program, and save it"
            raise self.fault(fault, int(rows[values.index(UNSAVED_FORMULA)]), at)
        ids = list(map(cell_id, raw))
        if not self.integer_ids:
            ids = [None if id_ is None else str(id_) for id_ in ids]
        codes = numbered(respelled(ids, self.options, self.integer_ids), index)[codes]
        column = Column(at, list(index)[1:], rows[codes != empty], codes[codes != empty] - 1)
        for code, fault in limits.id_faults(column.ids):
            raise self.fault(fault, column.first_row(code), at)
        return column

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

    def fault(self, fault: str, row: int, at: int) -> InputError:
        """Return the error for a cell, which "has" the fault."""
        return InputError(f"{self.place(row).capitalize()}, column {self.reference(at)!r} has {fault}.")

    @cached_property
    def _name_counts(self) -> Counter[str]:
        return Counter(self.names)

    def _id(self, value: object, row: int, at: int) -> Id | None:
        try:
            return cell_id(value)
        except InputError as error:
            raise self.fault(str(error), row, at) from None


def folded(name: str) -> str:
    """Return a column's name without what typing it again might change: case, spaces and underscores."""
    return "".join(name.replace("_", " ").split()).casefold()


def _items(value: Any) -> Sequence[Any]:
    if isinstance(value, set | frozenset):
        return sorted(value, key=repr)
    return list(value) if isinstance(value, LISTS) else [value]
