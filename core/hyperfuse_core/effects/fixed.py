"""`fixed_effects`: the exact rank of a regression's fixed effects, and what can be estimated from them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import Any

import numpy as np

from hyperfuse_core.arrays import BoolArray, IntArray, Ragged, compact
from hyperfuse_core.effects.columns import Columns
from hyperfuse_core.effects.design import CONSTANT, Design
from hyperfuse_core.effects.proof import EffectProof, find_proof, proves
from hyperfuse_core.effects.question import Question
from hyperfuse_core.effects.terms import Term
from hyperfuse_core.errors import HyperfuseError, InputError, TooLargeError, brief
from hyperfuse_core.kernel import DEFAULT_MEMORY_BUDGET
from hyperfuse_core.kernel.row_space import RowSpace
from hyperfuse_core.kernel.sparse.peel import peel
from hyperfuse_core.wording import counted


class Verdict(IntEnum):
    """Whether a new row can be predicted, or why not."""

    PREDICTABLE, MISSING_VALUE, UNSEEN_LEVEL, NOT_DETERMINED = range(4)


@dataclass(frozen=True, eq=False, repr=False)
class FixedEffects:
    """What a set of fixed effects absorbs, as `fixed_effects` returns it.

    Attributes
    ----------
    rank : the rank of the matrix of dummies: the degrees of freedom absorbed, the constant's included.
    level_count : the levels of all terms that occur in the rows used. With nothing but teams of varying
        sizes, the constant is one more.
    redundant_count : `level_count` less `rank`.
    row_count : the rows used.
    dropped_row_count : the rows left out for a missing value.
    levels : a pandas DataFrame with a row for each level: its `term`, the `level` (a tuple, for an
        interaction), its `class`, and the `classSize`. The difference between two levels can be estimated
        exactly when they have the same class.
    essential : a NumPy array that says for each row of the data whether its leverage is 1, so that leaving
        it out lowers the rank. It is False for a row that was left out.
    singleton_row_count : how many of the essential rows go by dropping singletons until none is left.
    notes : what had to be assumed in reading the data.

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
    notes: tuple[str, ...]
    _design: Design
    _space: RowSpace
    _memory_budget: int

    @cached_property
    def levels(self) -> Any:
        """Each level's `term`, `level`, `class` and `classSize`, as a pandas DataFrame."""
        try:
            import pandas
        except ImportError as error:
            raise HyperfuseError("The table of levels needs pandas. Run: pip install pandas") from error
        columns = level_columns(self)
        return pandas.DataFrame(columns | {"level": pandas.Series(columns["level"], dtype=object)})

    @cached_property
    def essential(self) -> BoolArray:
        """For each row of the data, whether its leverage is 1."""
        essential = np.zeros_like(self._design.is_used)
        essential[self._design.is_used] = self._space.essential()
        return essential

    @cached_property
    def singleton_row_count(self) -> int:
        """How many rows go by dropping those with a level of their own, until none is left."""
        return len(peel(self._design.rows, self.level_count)[0])

    def predictable(self, new: Any, **options: Any) -> BoolArray:
        """Say for each new row whether the sum of its effects can be estimated.

        Parameters
        ----------
        new : a table or a path, with the columns of the terms. A value that the data lacks stands for the
            level that is the same number or date, so 17.0 and "17" both find 17.
        options : how to read a file, as for `fixed_effects`. Those about cells are the data's by default.

        Returns
        -------
        A NumPy array, which is False for a row with a missing value or a level that was never seen.

        Examples
        --------
        >>> import pandas
        >>> jobs = pandas.DataFrame({"worker": [1, 2, 2, 3], "firm": ["mill", "mill", "shop", "farm"]})
        >>> new = pandas.DataFrame({"worker": [1, 1, 4], "firm": ["shop", "farm", "mill"]})
        >>> fixed_effects(jobs, ["worker", "firm"]).predictable(new).tolist()
        [True, False, False]
        """
        return np.asarray(verdicts(self, new, options) == Verdict.PREDICTABLE)

    def estimable(self, combination: Mapping[tuple[Any, Any], Any]) -> bool:
        """Say whether a combination of effects can be estimated.

        Parameters
        ----------
        combination : an integer or a `Fraction` for each (term, level). A term is written as it was given,
            or as `levels` names it; a team also as any of its columns.

        Returns
        -------
        True if the combination has one value under every normalisation of the effects.

        Examples
        --------
        >>> import pandas
        >>> jobs = pandas.DataFrame({"worker": [1, 2, 2], "firm": ["mill", "mill", "shop"]})
        >>> effects = fixed_effects(jobs, ["worker", "firm"])
        >>> effects.estimable({("firm", "mill"): 1, ("firm", "shop"): -1})
        True
        >>> effects.estimable({("worker", 1): 1})
        False
        """
        question = Question(self._design, combination)
        return not question.unseen and not question.odd_size and self._space.contains(question.target)

    def explain(self, question: Any) -> EffectProof:
        """Prove that a new row or a combination can be estimated, or that it cannot.

        Parameters
        ----------
        question : a new row, as {column: value}, a pandas Series or a table of one row; or a combination,
            as for `estimable`.

        Returns
        -------
        A proof that has passed `check_proof(effects, question, proof)`. If its numbers would pass the size
        limit in docs/proofs.md, it has only the verdict, and is marked `probable`.

        Examples
        --------
        >>> import pandas
        >>> jobs = pandas.DataFrame({"worker": [1, 2, 2, 3], "firm": ["mill", "mill", "shop", "farm"]})
        >>> print(fixed_effects(jobs, ["worker", "firm"]).explain({"worker": 1, "firm": "farm"}))
        This row cannot be predicted.
        Adding these amounts changes no fitted value, but changes this by 1:
            1 to firm farm
           -1 to worker 3
        """
        asked = Question(self._design, question)
        try:
            return find_proof(self._design, asked, self._memory_budget)
        except TooLargeError as error:
            reason = f"{error} So this verdict was found modulo random primes, without a proof."
        estimable = self._space.contains(asked.target)
        return EffectProof(estimable=estimable, probable=True, reason=reason, _is_row=asked.is_row)

    def _check_proof(self, question: Any, proof: Mapping[str, Any] | EffectProof) -> bool:
        """Answer for `check_proof`, which cannot import this module."""
        return proves(self._design, Question(self._design, question), proof)

    def __repr__(self) -> str:
        levels = counted(self.level_count, "level")
        return f"<FixedEffects: rank {self.rank:,} of {levels}, {self.redundant_count:,} redundant>"


def fixed_effects(
    data: Any, terms: Sequence[Any], *, memory_budget: int = DEFAULT_MEMORY_BUDGET, **options: Any
) -> FixedEffects:
    """Count exactly the degrees of freedom that fixed effects absorb, and find what can be estimated.

    Parameters
    ----------
    data : a pandas, polars or Arrow table with a row for each observation, or the path of a table file or a
        Stata file. A row with a missing value (null, NaN, NaT or blank text) in any term is left out.
        Singletons are kept.
    terms : a list of one or more sets of effects. Each is a column, a tuple of columns for their
        interaction, or a `team`. A named level of a pandas index counts as a column.
    memory_budget : the most bytes that the dense part of the solve may take, as for `frames`.
    options : `missing`, `numbers` and `member_delimiter`, and for a file `format`, `sheet`, `delimiter`,
        `encoding`, `header` and `header_row`, as for `read`.

    Returns
    -------
    The rank and the class of each level, with methods for new rows and combinations.

    Raises
    ------
    InputError : `data` is no table, or a term names no single column of it.
    TooLargeError : the solve would pass `memory_budget`.

    Examples
    --------
    >>> import pandas
    >>> jobs = pandas.DataFrame({"worker": [1, 1, 2, 2], "firm": ["a", "b", "b", "b"], "year": [1, 2, 1, 2]})
    >>> fixed_effects(jobs, ["worker", ("firm", "year")])
    <FixedEffects: rank 4 of 5 levels, 1 redundant>
    """
    if isinstance(terms, str | bytes) or not isinstance(terms, Sequence) or not terms:
        raise InputError(f"The terms must be a list such as ['firm', ('city', 'year')], not {brief(terms)}.")
    table = Columns.of(data, options)
    design, notes = Design(table, [Term.of(term, table) for term in terms]), table.notes
    del table  # with its codes, before the solve takes its memory
    space = RowSpace(design.rows, design.column_count + 1, memory_budget)  # one more, for unseen levels
    return FixedEffects(
        rank=space.rank,
        level_count=design.column_count,
        redundant_count=design.column_count - space.rank,
        row_count=design.rows.row_count,
        dropped_row_count=len(design.is_used) - design.rows.row_count,
        notes=tuple(dict.fromkeys(notes)),
        _design=design,
        _space=space,
        _memory_budget=memory_budget,
    )


def verdicts(effects: FixedEffects, new: Any, options: Mapping[str, Any]) -> IntArray:
    """Return the `Verdict` on each new row."""
    rows, complete, fits_constant = effects._design.rows_of(effects._design.read_alike(new, options))
    found = np.full(rows.row_count, Verdict.NOT_DETERMINED, np.int8)
    found[effects._space.contains_rows(rows) & fits_constant] = Verdict.PREDICTABLE
    if (unseen := rows.values == effects.level_count).any():
        found[rows.owners[unseen]] = Verdict.UNSEEN_LEVEL
    of_rows = np.full(len(complete), Verdict.MISSING_VALUE, np.int8)
    of_rows[complete] = found
    return of_rows


def level_columns(effects: FixedEffects) -> dict[str, Any]:
    """Return the columns of `FixedEffects.levels`."""
    design, count = effects._design, effects.level_count
    leaders = effects._space.leaders[:count]
    # Levels that can each be estimated alone can be compared, even where no rows connect them.
    alone = np.flatnonzero(effects._space.contains_rows(Ragged.of(np.arange(count)[:, None])))
    leaders[alone] = alone[:1]
    classes = compact(leaders, count)[1].astype(np.int64)
    names, values = list[str](), list[Any]()
    for term, levels in zip(design.terms, design.levels, strict=True):
        names += [term.name] * len(levels.values)
        values += levels.values
    return {
        "term": names + [CONSTANT[0]] * design.has_constant,
        "level": values + [CONSTANT[1]] * design.has_constant,
        "class": classes,
        "classSize": np.bincount(classes)[classes],
    }
