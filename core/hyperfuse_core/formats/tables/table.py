"""A table, whatever file it came from: finding its columns, and the ids in them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from hyperfuse_core import limits
from hyperfuse_core.arrays import IntArray
from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.formats.tables.cells import cell_id
from hyperfuse_core.formats.text.tokens import numbered, numbering
from hyperfuse_core.hypergraph import Id

_LISTS = (list, tuple, set, frozenset, np.ndarray)


class Column(NamedTuple):
    """The ids in a column's cells: row `rows[i]` holds `ids[codes[i]]`. A row may hold none, or several."""

    ids: list[Id]
    rows: IntArray
    codes: IntArray


@dataclass(frozen=True, kw_only=True)
class Table:
    description: str
    names: Sequence[str]
    cells: Callable[[int], Sequence[Any]]  # a column's values, fetched only if it is used
    numbers: Sequence[int]  # what the user calls each row
    unit: str = "row"
    assume: Callable[[str], None]
    sheets: Sequence[str] = ()  # all those of the workbook that it came from
    integer_ids: bool = False  # whether integers stay integers; in a file they are text

    def place(self, row: int) -> str:
        return f"{self.unit} {self.numbers[row]}"

    def find(self, wanted: str) -> int:
        """The column with this name; failing that, with this name in another case, or this number."""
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

    def column(self, at: int) -> Column:
        values = self.cells(at)
        rows: IntArray = np.arange(len(values))
        types = set(map(type, values))
        if any(issubclass(each, _LISTS) for each in types):
            lists = [_items(value) for value in values]
            rows = np.repeat(rows, list(map(len, lists)))
            values = [item for items in lists for item in items]
        if not types <= {str, int, type(None)}:
            values = [self._id(value, row, at) for value, row in zip(values, rows.tolist(), strict=True)]
        raw, index = numbering(), numbering()
        codes, empty = numbered(values, raw), index[None]
        ids = list(map(cell_id, raw))
        if not self.integer_ids:
            ids = [None if id_ is None else str(id_) for id_ in ids]
        codes = numbered(ids, index)[codes]
        column = Column(list(index)[1:], rows[codes != empty], codes[codes != empty] - 1)
        for code, fault in limits.id_faults(column.ids):
            raise self._fault(fault, self.first_row(column, code), at)
        for code in [code for code, id_ in enumerate(column.ids) if "\n" in str(id_)][:1]:
            self.assume(
                f"The id {brief(column.ids[code])} at {self.place(self.first_row(column, code))} runs"
                " over several lines. If it should not, look there for a stray quote."
            )
        return column

    @staticmethod
    def first_row(column: Column, code: int) -> int:
        return int(column.rows[np.argmax(column.codes == code)])

    def _id(self, value: object, row: int, at: int) -> Id | None:
        try:
            return cell_id(value)
        except InputError as error:
            raise self._fault(str(error), row, at) from None

    def _fault(self, fault: str, row: int, at: int) -> InputError:
        return InputError(f"{self.place(row).capitalize()}, column {self.names[at]!r} has {fault}.")


def folded(name: str) -> str:
    """A column's name, without what typing it again might change."""
    return "".join(name.replace("_", " ").split()).casefold()


def _items(value: Any) -> Sequence[Any]:
    if isinstance(value, set | frozenset):
        return sorted(value, key=repr)
    return list(value) if isinstance(value, _LISTS) else [value]
