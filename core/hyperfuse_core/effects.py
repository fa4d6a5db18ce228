"""The exact rank of a regression's fixed effects, and which of their levels can be compared.

A row of the design is a hyperedge that holds one level of each term. The matrix of dummies is then the
hypergraph's matrix A, and two levels fuse exactly when their difference can be estimated.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

import numpy as np

from hyperfuse_core.arrays import IntArray, compact
from hyperfuse_core.errors import InputError, TooLargeError, brief
from hyperfuse_core.formats.dataframe import is_dataframe
from hyperfuse_core.framing.frame_list import class_numbers, frames
from hyperfuse_core.kernel import DEFAULT_MEMORY_BUDGET
from hyperfuse_core.wording import counted

Term = Hashable | Sequence[Hashable]


@dataclass(frozen=True, eq=False, repr=False)
class FixedEffects:
    """What a set of fixed effects absorbs, as `fixed_effects` returns it.

    Attributes
    ----------
    rank : the rank of the matrix of dummies: the degrees of freedom absorbed, the constant's included.
    level_count : the levels of all terms that occur in the rows used.
    redundant_count : `level_count` less `rank`.
    row_count : the rows used.
    dropped_row_count : the rows left out for a missing value.
    levels : a pandas DataFrame with a row for each level: its `term`, the `level` (a tuple, for an
        interaction), its `class`, and the `classSize`. The difference between two levels can be estimated
        exactly when they have the same class.

    Examples
    --------
    >>> import pandas
    >>> jobs = pandas.DataFrame({"worker": ["ann", "bob", "cy"], "firm": ["mill", "mill", "shop"]})
    >>> fixed_effects(jobs, ["worker", "firm"]).levels
         term level  class  classSize
    0  worker   ann      0          2
    1  worker   bob      0          2
    2  worker    cy      1          1
    3    firm  mill      2          1
    4    firm  shop      3          1
    """

    rank: int
    level_count: int
    redundant_count: int
    row_count: int
    dropped_row_count: int
    levels: Any

    def __repr__(self) -> str:
        levels = counted(self.level_count, "level")
        return f"<FixedEffects: rank {self.rank:,} of {levels}, {self.redundant_count:,} redundant>"


def fixed_effects(
    data: Any, terms: Sequence[Term], *, memory_budget: int = DEFAULT_MEMORY_BUDGET
) -> FixedEffects:
    """Count exactly the degrees of freedom that fixed effects absorb, and group the comparable levels.

    Parameters
    ----------
    data : a pandas DataFrame with a row for each observation. A row with a missing value (NaN, None, NaT or
        NA) in any column of any term is left out. Singletons are kept.
    terms : a list of one or more sets of effects. Each is a column, or a tuple of columns for their
        interaction.
    memory_budget : the most bytes that the dense part of the solve may take, as for `frames`.

    Returns
    -------
    The rank, the number of redundant levels, and the class of each level.

    Raises
    ------
    InputError : `data` is not a DataFrame, or a term names no single column of it.
    TooLargeError : the solve would pass `memory_budget`.

    Examples
    --------
    >>> import pandas
    >>> jobs = pandas.DataFrame({"worker": [1, 1, 2, 2], "firm": ["a", "b", "b", "b"], "year": [1, 2, 1, 2]})
    >>> fixed_effects(jobs, ["worker", ("firm", "year")])
    <FixedEffects: rank 4 of 5 levels, 1 redundant>
    """
    if not is_dataframe(data):
        raise InputError(f"Fixed effects need a pandas DataFrame, not {type(data).__name__}.")
    if isinstance(terms, str | bytes) or not isinstance(terms, Sequence) or not terms:
        raise InputError(f"The terms must be a list such as ['firm', ('city', 'year')], not {brief(terms)}.")
    term_columns = [_columns_of(term, data) for term in terms]
    codes = {column: _codes(data, column) for columns in term_columns for column in columns}
    rows = np.flatnonzero(np.logical_and.reduce([each >= 0 for each in codes.values()]))

    design = np.empty((len(rows), len(terms)), np.int32)  # each row's level of each term
    term_names: list[str] = []
    level_values: list[Any] = []
    for at, columns in enumerate(term_columns):
        levels, count = _interaction([codes[column][rows] for column in columns])
        design[:, at] = levels + len(level_values)
        example_rows = np.empty(count, np.int64)
        example_rows[levels] = rows
        values = [data[column].iloc[example_rows].tolist() for column in columns]
        level_values += values[0] if len(columns) == 1 else zip(*values, strict=True)
        term_names += [":".join(map(str, columns))] * count

    rank, classes = _rank_and_classes(design, len(level_values), memory_budget)
    return FixedEffects(
        rank=rank,
        level_count=len(level_values),
        redundant_count=len(level_values) - rank,
        row_count=len(rows),
        dropped_row_count=len(data) - len(rows),
        levels=_level_table(term_names, level_values, classes),
    )


def _columns_of(term: Term, data: Any) -> list[Hashable]:
    """Return the columns that a term names. A tuple that is itself a column's label is that column."""
    labels = list(data.columns)
    columns = list(term) if isinstance(term, tuple | list) and term not in labels else [term]
    if not columns:
        raise InputError("An interaction needs at least one column.")
    for column in columns:
        if not isinstance(column, Hashable) or column not in labels:
            near = get_close_matches(str(column), list(map(str, labels)), n=1, cutoff=0.75)
            hint = f"Did you mean {near[0]!r}?" if near else "A term is a column or a tuple of columns."
            raise InputError(f"The DataFrame has no column {brief(column)}. {hint}")
        if labels.count(column) > 1:
            raise InputError(f"The DataFrame has {labels.count(column)} columns named {brief(column)}.")
    return columns


def _codes(data: Any, column: Hashable) -> IntArray:
    """Number a column's distinct values from 0. A missing value gets -1."""
    try:
        return np.asarray(data[column].factorize()[0])
    except TypeError as error:
        raise InputError(f"The values of column {brief(column)} cannot be levels: {error}.") from error


def _interaction(columns: list[IntArray]) -> tuple[IntArray, int]:
    """Number the combinations of codes that occur. Returns each row's number, and how many there are."""
    levels, count = np.zeros(len(columns[0]), np.int32), 1
    for codes in columns:
        bound = int(codes.max(initial=0)) + 1
        distinct, levels = compact(levels.astype(np.int64) * bound + codes, count * bound)
        count = len(distinct)
    return levels, count


def _rank_and_classes(design: IntArray, level_count: int, memory_budget: int) -> tuple[int, IntArray]:
    classes = np.zeros(level_count, np.int64)
    if design.shape[1] == 1 or not len(design):  # With one term, each level is estimated on its own.
        return level_count, classes
    result = frames(design, min_size=2, memory_budget=memory_budget)
    levels, numbers = class_numbers(result)
    if len(levels) < level_count:
        raise TooLargeError(next(frame.error for frame in result if frame.error))
    classes[levels] = numbers
    return result.rank, classes


def _level_table(term_names: list[str], level_values: list[Any], classes: IntArray) -> Any:
    import pandas

    numbers = pandas.factorize(classes)[0]
    return pandas.DataFrame(
        {
            "term": term_names,
            "level": pandas.Series(level_values, dtype=object),
            "class": numbers,
            "classSize": np.bincount(numbers)[numbers],
        }
    )
