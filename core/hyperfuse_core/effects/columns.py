"""A regression's table, from a data frame or a file, with each column's values numbered."""

import os
import re
from collections.abc import Hashable, Mapping, Sequence
from difflib import get_close_matches
from functools import partial
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from hyperfuse_core.arrays import IntArray, Ragged
from hyperfuse_core.effects.stata import is_stata, read_stata, stata_columns
from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.formats.dataframe import LazyColumns, frame_columns, is_dataframe
from hyperfuse_core.formats.doubts import lookalike_note, lookalikes
from hyperfuse_core.formats.options import CELL_OPTIONS, FILE_OPTIONS, checked_options
from hyperfuse_core.formats.read import read_table
from hyperfuse_core.formats.tables.arrow_cells import Cells, distinct_values, flattened
from hyperfuse_core.formats.text.member_lists import MemberLists
from hyperfuse_core.formats.text.spellings import GAP_MARKERS, NUMBER, plain_number
from hyperfuse_core.messages import Message, option
from hyperfuse_core.wording import listed

MISSING = -1

_STATA_GAP = re.compile(r"\.[a-z]?")


class Coded(NamedTuple):
    """Cells as positions in a list of distinct values."""

    values: list[Any]
    codes: IntArray  # MISSING for a cell that has no value
    owners: IntArray | None = None  # each cell's row, unless there is one cell in every row


class Columns:
    """The named columns of a table, and `notes` on what had to be assumed in reading them."""

    def __init__(self, columns: LazyColumns, options: Mapping[str, Any], file: str | None = None) -> None:
        self.columns, self.file = columns, file
        self.names = [name for name, _ in columns]
        self.cell_options = {name: options.get(name) for name in CELL_OPTIONS}
        self.notes: list[Message] = []
        self.delimiters: dict[Hashable, str] = {}  # found between the members of lists, by column
        self._options = checked_options(self.cell_options)
        self._coded: dict[Hashable, Coded] = {}

    @classmethod
    def of(cls, source: Any, options: Mapping[str, Any]) -> "Columns":
        """Open a data frame or a path, with those of the options of `read` that apply to it."""
        if isinstance(source, Columns):
            return source
        path = os.fspath(source) if isinstance(source, str | os.PathLike) else None
        allowed = CELL_OPTIONS if path is None or is_stata(path) else CELL_OPTIONS + FILE_OPTIONS
        for name in options.keys() - allowed:
            known = ", ".join(map(option, allowed))
            raise InputError(f"{option(name)} does not apply to this table. These do: {known}.")
        if path is not None and is_stata(path):
            return cls(stata_columns(path), options, path)
        if path is not None:
            found, notes = read_table(path, **{name: options[name] for name in options.keys() - CELL_OPTIONS})
            table = cls(found, options, path)
            table.notes += notes
            return table
        if not is_dataframe(source):
            kind = type(source).__name__
            raise InputError(f"Fixed effects need a pandas, polars or Arrow table, or a path, not {kind}.")
        return cls(frame_columns(source), options)

    def whole(self) -> dict[Any, Cells]:
        """Return every column as it was read."""
        for name in self.names:
            self.check_name(name)
        if self.file and is_stata(self.file):
            return read_stata(self.file)  # in one pass
        return {name: cells() for name, cells in self.columns}

    def check_name(self, name: Any) -> None:
        """Raise `InputError` unless just one column has this name."""
        subject = self.file or "The table"
        if not isinstance(name, Hashable) or name not in self.names:
            names = list(map(str, self.names))
            if near := get_close_matches(str(name), names, n=1, cutoff=0.75):
                hint = f"Did you mean {near[0]!r}?"
            else:
                hint = (
                    f"It has {listed(names, 20)}."
                    if self.file
                    else "A term is a column or a tuple of columns."
                )
            raise InputError(f"{subject} has no column {brief(name)}. {hint}")
        if self.names.count(name) > 1:
            raise InputError(f"{subject} has {self.names.count(name)} columns named {brief(name)}.")

    def coded(self, name: Hashable) -> Coded:
        """Return a column that has one value in each row."""
        if name not in self._coded:
            self._coded[name] = self._numbered(name, self._cells(name))
        return self._coded[name]

    def members(self, name: Hashable, split_text: bool) -> tuple[Coded, int]:
        """Return the items of a column that may hold lists, and the number of rows."""
        cells = self._cells(name)
        items, owners = flattened(cells)
        splitting = items is cells and bool(split_text or self._options.member_delimiter)
        coded = self._numbered(name, items, are_lists=splitting)._replace(owners=owners)
        if splitting and set(map(type, coded.values)) == {str}:
            coded = self._split(name, coded)
        return coded, len(cells)

    def _cells(self, name: Hashable) -> Cells:
        self.check_name(name)
        return self.columns[self.names.index(name)][1]()

    def _split(self, name: Hashable, texts: Coded) -> Coded:
        """Split lists that are written as text."""
        delimiter = self._options.member_delimiter or self.delimiters.get(name)
        written = MemberLists(texts.values, delimiter)
        if not delimiter:
            if not written.bracketed and written.delimiters != [" "]:
                self.delimiters[name] = written.delimiters[0]
            other = f"To split it otherwise, give {option('member_delimiter')}"
            self._note(name, f"was split into members at {written.delimiters[0]!r}. {other}.")
        try:
            lists = list(map(written.split_whole, texts.values))
        except InputError as error:
            raise InputError(f"{self._title(name)} has {error}.") from None
        items = self._numbered(name, list(chain(*lists)))
        rows = np.flatnonzero(texts.codes != MISSING)
        offsets = np.cumsum([0, *map(len, lists)])
        members = Ragged.from_offsets(offsets, items.codes).take(texts.codes[rows])
        return Coded(items.values, members.values, rows[members.owners])

    def _numbered(self, name: Hashable, cells: Cells, are_lists: bool = False) -> Coded:
        try:
            values, codes = (
                (cells, np.arange(len(cells))) if isinstance(cells, list) else distinct_values(cells)
            )
            if not isinstance(cells, list) and not self._options.missing and set(map(type, values)) == {int}:
                return Coded(values, codes)  # the usual ids, with nothing to clean
            values = self._without_gaps(name, values)
            if self._options.numbers and not are_lists:  # the list 1,2 is not the number 1.2
                values = [plain_number(value) if isinstance(value, str) else value for value in values]
            distinct, renumbered = numbered(values)
        except (TypeError, ValueError) as error:
            raise InputError(f"The values of column {brief(name)} cannot be levels: {error}.") from error
        if not are_lists and (pairs := lookalikes(distinct).get(False)):
            self.notes.append(Message(f"{self._title(name)}: {lookalike_note(pairs, 'levels')}"))
        return Coded(distinct, renumbered.take(codes))

    def _without_gaps(self, name: Hashable, values: list[Any]) -> list[Any]:
        """Put None for each missing value. Among numbers in a file, `NA` and `.a` are missing too."""
        gaps = set(self._options.missing or ())
        values = [None if _is_missing(each) or (gaps and str(each) in gaps) else each for each in values]
        texts = dict.fromkeys(each for each in values if isinstance(each, str)) if self.file else {}
        words = [text for text in texts if not NUMBER.fullmatch(text)]
        markers = [word for word in words if word in GAP_MARKERS or _STATA_GAP.fullmatch(word)]
        shown = listed(list(map(brief, markers)), 5)
        if len(words) > len(markers):
            if markers:
                advice = option("missing", ",".join([*sorted(gaps), *markers]))
                self._note(name, f"has {shown} as a level. If that marks a gap, give {advice}.")
            return values
        for text in () if self._options.numbers else texts:
            if (
                (text[0] == "0" or not text.isdigit())
                and text != (plain := plain_number(text))
                and plain in texts
            ):
                advice = f"To make them one, give {option('numbers', True)}"
                self._note(name, f"has {text!r} and {plain!r} as different levels. {advice}.")
                break
        if markers:
            self._note(name, f"has no text but {shown}, which was read as missing.")
        return [None if each in markers else each for each in values]

    def _note(self, name: Hashable, text: str) -> None:
        self.notes.append(Message(f"{self._title(name)} {text}"))

    def _title(self, name: Hashable) -> str:
        return f"Column {brief(name)} of {self.file}" if self.file else f"Column {brief(name)}"


def held(columns: Sequence[tuple[Any, Cells]]) -> LazyColumns:
    """Return columns that are already in memory, in the form that `Columns` takes."""
    return [(name, partial(lambda cells: cells, cells)) for name, cells in columns]


def numbered(values: list[Any]) -> tuple[list[Any], IntArray]:
    """Return the distinct values in order, and each value's position among them: MISSING for None."""
    position = {None: MISSING}
    codes = np.array([position.setdefault(value, len(position) - 1) for value in values], np.int32)
    return list(position)[1:], codes


def _is_missing(value: Any) -> bool:
    if isinstance(value, str):
        return not value.strip()
    if value is None or type(value).__name__ in ("NAType", "StataMissingValue"):  # of pandas
        return True
    return isinstance(value, Hashable) and bool(value != value)  # NaN and NaT
