"""The matrix of dummies: a column for each level, and a row for each row of a table that lacks no value."""

import re
from bisect import bisect_right
from collections.abc import Hashable, Mapping, Sequence
from functools import cached_property, lru_cache
from itertools import accumulate
from typing import Any

import numpy as np

from hyperfuse_core.arrays import BoolArray, IntArray, Ragged, compact, offsets_of
from hyperfuse_core.effects.columns import Coded, Columns
from hyperfuse_core.effects.terms import Term
from hyperfuse_core.formats.text.jsonable import jsonable
from hyperfuse_core.formats.text.spellings import plain_number

CONSTANT = "(constant)", 1  # its term and its level

_TIME = re.compile(r"(\d{4}-\d\d-\d\d)[T ](?:00:00(?::00(?:\.0+)?)?|(.*))")
_TRUTHS = {"true": 1, "false": 0}


class Levels:
    """The levels of one term that occur in the rows used."""

    def __init__(self, values: list[Any]) -> None:
        self.values = values

    def find(self, values: Sequence[Any]) -> list[int | None]:
        """Return each value's position, or else that of the one level that is the same number or date."""
        exact = self._positions
        return [exact[each] if each in exact else self._by_spelling.get(plain(each)) for each in values]

    @cached_property
    def _positions(self) -> dict[Any, int]:
        return dict(zip(self.values, range(len(self.values)), strict=True))

    @cached_property
    def _by_spelling(self) -> dict[Hashable, int | None]:
        positions: dict[Hashable, int | None] = {}
        for at, spelling in enumerate(map(plain, self.values)):
            positions[spelling] = None if spelling in positions else at
        return positions


class Design:
    """The matrix of a table. Its columns are the levels of each term in turn, and then the constant.

    The constant is a column only if no term adds up to it, that is, with nothing but teams of varying sizes.
    """

    def __init__(self, table: Columns, terms: list[Term]) -> None:
        self.terms, self.levels = terms, list[Levels]()
        parts, self.is_used = _complete_rows(table, terms)
        count, first = int(self.is_used.sum()), 0
        for at, (values, codes, owners) in enumerate(parts):
            occurring, codes = compact(codes, len(values))
            if len(occurring) < len(values):
                values = [values[each] for each in occurring.tolist()]
            self.levels.append(Levels(values))
            parts[at], first = Coded(values, codes + first, owners), first + len(values)
        self.firsts = [0, *accumulate(len(each.values) for each in self.levels)]
        sizes = [_sizes(part, count) for part in parts] if count and all(t.is_team for t in terms) else []
        # With only teams, one of a fixed size stands in for the constant: its position, and that size.
        self.fixed_team = next(((at, int(s[0])) for at, s in enumerate(sizes) if s.min() == s.max()), None)
        self.has_constant = bool(sizes) and self.fixed_team is None
        self.column_count = first + self.has_constant
        self.rows = self._matrix(parts, count)
        self.cell_options, self._delimiters = table.cell_options, table.delimiters

    def read_alike(self, source: Any, options: Mapping[str, Any]) -> Columns:
        """Open another table, to read its cells as those of the data were."""
        table = Columns.of(source, {**self.cell_options, **options})
        table.delimiters |= self._delimiters
        return table

    def rows_of(self, table: Columns) -> tuple[Ragged, BoolArray, BoolArray]:
        """Return another table's rows, with the column `column_count` for every level that was never seen.

        Also mark which rows those are, as they lack no value, and which of them get the constant right.
        """
        parts, complete = _complete_rows(table, self.terms)
        for at, (values, codes, owners) in enumerate(parts):
            columns = [self.column_count if each is None else each for each in self.find(at, values)]
            parts[at] = Coded(values, np.array(columns, np.int32).take(codes), owners)
        count = int(complete.sum())
        fits = np.ones(count, np.bool_)
        if self.fixed_team:
            fits = _sizes(parts[self.fixed_team[0]], count) == self.fixed_team[1]
        return self._matrix(parts, count), complete, fits

    def find(self, term: int, values: Sequence[Any]) -> list[int | None]:
        """Return the column of each of a term's levels, or None for one that was never seen."""
        return [None if at is None else self.firsts[term] + at for at in self.levels[term].find(values)]

    def level(self, column: int) -> tuple[str, Any]:
        """Return the name of a column's term, and its level."""
        term = bisect_right(self.firsts, column) - 1
        if term == len(self.terms):
            return CONSTANT
        return self.terms[term].name, self.levels[term].values[column - self.firsts[term]]

    def _matrix(self, parts: list[Coded], count: int) -> Ragged:
        """Join the terms' columns into rows, each in ascending order."""
        if self.has_constant:
            parts = [*parts, Coded([], np.full(count, self.firsts[-1], np.int32))]
        if all(part.owners is None for part in parts):
            return Ragged.of(np.column_stack([part.codes for part in parts]))
        owners = np.concatenate([np.arange(count) if each.owners is None else each.owners for each in parts])
        keys = np.sort(owners.astype(np.int64) << 32 | np.concatenate([part.codes for part in parts]))
        return Ragged.from_offsets(offsets_of(np.bincount(owners, minlength=count)), keys.astype(np.int32))


def plain(value: Any) -> Hashable:
    """Return what a value has in common with its spellings in other files.

    >>> from datetime import date
    >>> [plain(each) for each in (17, 17.0, "17.0", 2.5, "2.50", date(2020, 1, 2), "2020-01-02 00:00:00")]
    [17, 17, 17, '2.5', '2.5', '2020-01-02', '2020-01-02']
    """
    if isinstance(value, tuple):
        return tuple(map(plain, value))
    if isinstance(value, int) and abs(value) < 10**18:
        return value
    return _plain_text(value)


@lru_cache(maxsize=2**12, typed=True)  # the tuples of an interaction repeat their parts
def _plain_text(value: Any) -> Hashable:
    text = value if isinstance(value, str) else str(jsonable(value) or value)
    if time := _TIME.fullmatch(text):
        return " ".join(filter(None, time.groups()))
    return _TRUTHS[text.lower()] if text.lower() in _TRUTHS else plain_number(text, integers=True)


def _complete_rows(table: Columns, terms: list[Term]) -> tuple[list[Coded], BoolArray]:
    """Return each term's levels in the rows that lack no value, and mark those rows."""
    parts, present = zip(*(term.read(table) for term in terms), strict=True)
    complete = np.logical_and.reduce(present)
    if complete.all():
        return list(parts), complete
    position = complete.cumsum() - 1
    return [
        Coded(values, codes[complete])
        if owners is None
        else Coded(values, codes[complete[owners]], position[owners[complete[owners]]])
        for values, codes, owners in parts
    ], complete


def _sizes(team: Coded, row_count: int) -> IntArray:
    assert team.owners is not None
    return np.bincount(team.owners, minlength=row_count)
