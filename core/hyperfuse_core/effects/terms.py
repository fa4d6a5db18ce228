"""The terms of a regression, and the levels of each that a table's rows hold."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from hyperfuse_core.arrays import BoolArray, compact
from hyperfuse_core.effects.columns import MISSING, Coded, Columns, numbered
from hyperfuse_core.errors import InputError, brief


@dataclass(frozen=True)
class Team:
    """A term whose columns share one set of levels, as `team` returns it.

    Attributes
    ----------
    columns : the names of its columns.

    Examples
    --------
    >>> team("first", "second")
    Team(columns=('first', 'second'))
    """

    columns: tuple[Hashable, ...]


def team(*columns: Hashable) -> Team:
    """Make a term that puts several of its levels in a row: players in a line-up, or inventors of a patent.

    Parameters
    ----------
    columns : columns that share one set of levels. A column may hold lists, and a team's only column may
        hold them as text, such as "ann; bob". An empty cell makes the team smaller. A row with no member
        at all is missing, and a member who is listed twice counts twice.

    Returns
    -------
    A term for `fixed_effects`.

    Examples
    --------
    >>> import hyperfuse, pandas
    >>> pairs = pandas.DataFrame({"first": ["a", "b", "c"], "second": ["b", "c", "a"]})
    >>> hyperfuse.fixed_effects(pairs, [team("first", "second")])
    <FixedEffects: rank 3 of 3 levels, 0 redundant>
    """
    if not columns or any(isinstance(column, list) for column in columns):
        raise InputError(f"A team needs one or more columns, as in team('a', 'b'), not {brief(columns)}.")
    return Team(columns)


@dataclass(frozen=True)
class Term:
    """One set of effects: a column, an interaction of columns, or a team."""

    columns: tuple[Hashable, ...]
    is_team: bool = False

    @classmethod
    def of(cls, given: Any, table: Columns) -> "Term":
        """Read a term as users give it. A tuple that is itself a column's label is that column."""
        if isinstance(given, Team):
            term = cls(given.columns, is_team=True)
        else:
            term = cls(
                tuple(given) if isinstance(given, tuple | list) and given not in table.names else (given,)
            )
        if not term.columns:
            raise InputError("An interaction needs at least one column.")
        for column in term.columns:
            table.check_name(column)
        return term

    @property
    def name(self) -> str:
        return ("+" if self.is_team else ":").join(map(str, self.columns))

    @property
    def aliases(self) -> list[Any]:
        """The other ways in which a combination may name this term."""
        if self.is_team:
            return [Team(self.columns), *self.columns]
        return [self.columns, "#".join(map(str, self.columns)), *self.columns * (len(self.columns) == 1)]

    def read(self, table: Columns) -> tuple[Coded, BoolArray]:
        """Return the levels that the table's rows hold, and which rows are not missing this term."""
        if self.is_team:
            return _pooled([table.members(column, len(self.columns) == 1) for column in self.columns])
        parts = list(map(table.coded, self.columns))
        levels = parts[0] if len(parts) == 1 else _interaction(parts)
        return levels, levels.codes != MISSING


def _interaction(parts: Sequence[Coded]) -> Coded:
    """Number the tuples of values that occur."""
    complete = np.logical_and.reduce([part.codes != MISSING for part in parts])
    rows = slice(None) if complete.all() else complete
    codes, columns = parts[0].codes[rows], [np.arange(len(parts[0].values))]
    # Invariant: tuple number i so far holds the values columns[0][i], columns[1][i], and so on.
    for part in parts[1:]:
        bound = max(len(part.values), 1)
        keys, codes = compact(codes * np.int64(bound) + part.codes[rows], len(columns[0]) * bound)
        columns = [*(column[keys // bound] for column in columns), keys % bound]
    values = (map(part.values.__getitem__, each.tolist()) for part, each in zip(parts, columns, strict=True))
    of_rows = np.full(len(complete), MISSING, np.int32)
    of_rows[rows] = codes
    return Coded(list(zip(*values, strict=True)), of_rows)


def _pooled(columns: Sequence[tuple[Coded, int]]) -> tuple[Coded, BoolArray]:
    """Number the members of several columns together, without the empty cells."""
    pool = [value for column, _ in columns for value in column.values]
    # pandas writes a member as 17 in a full column, and as 17.0 in one with gaps.
    whole = {f"{text}.0": text for text in pool if isinstance(text, str) and text.isdigit()}
    values, positions = numbered([whole.get(value, value) for value in pool])
    codes, owners, first = [], [], 0
    for column, _ in columns:
        assert column.owners is not None
        filled = column.codes != MISSING
        codes.append(positions[first + column.codes[filled]])
        owners.append(column.owners[filled])
        first += len(column.values)
    rows = np.concatenate(owners)
    return Coded(values, np.concatenate(codes), rows), np.bincount(rows, minlength=columns[0][1]) > 0
