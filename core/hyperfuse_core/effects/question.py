"""A new row or a combination of effects, as a vector of integers on the columns of the matrix."""

from collections import Counter
from collections.abc import Hashable, Mapping
from fractions import Fraction
from math import lcm
from numbers import Rational
from typing import Any, NamedTuple

from hyperfuse_core.arrays import Ragged
from hyperfuse_core.effects.columns import Columns, held
from hyperfuse_core.effects.design import CONSTANT, Design, plain
from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.formats.dataframe import is_dataframe, is_instance
from hyperfuse_core.wording import listed


class Row(NamedTuple):
    """One row of a table, as a question."""

    table: Columns
    position: int | None  # None if it must be the table's only row


class Question:
    """`target` is `scale` times what was asked.

    After the design's columns comes the constant, even where the design has no use for it, and then each
    level in the question that was never seen.
    """

    def __init__(self, design: Design, asked: Any) -> None:
        self._design, self._constant = design, design.firsts[-1]
        self._unseen: dict[Hashable, tuple[int, tuple[str, Any]]] = {}  # each one's column, term and level
        self._amounts: dict[int, Fraction] = {}
        self.odd_size: tuple[str, int, int] | None = None  # a team's name, its size in the data, and here
        asked = asked.to_dict() if is_instance(asked, "pandas", "Series") else asked
        columns = [column for term in design.terms for column in term.columns]
        self.is_row = not isinstance(asked, Mapping) or all(column in asked for column in columns)
        if not self.is_row and all(isinstance(key, tuple) and len(key) == 2 for key in asked):
            self._add_combination(asked)
        else:
            self.is_row = True
            self._add_row(_as_row(asked, design))
        self.scale = lcm(*(amount.denominator for amount in self._amounts.values()))
        self.target = {column: int(each * self.scale) for column, each in self._amounts.items() if each}

    @property
    def unseen(self) -> list[int]:
        """The columns of the target's levels that were never seen."""
        return [column for column in self.target if column > self._constant]

    @property
    def column_count(self) -> int:
        return self._constant + 1 + len(self._unseen)

    @property
    def rows(self) -> Ragged:
        """The design's rows. They get the constant where the team that stands in for it has another size."""
        rows = self._design.rows
        return rows if self.odd_size is None else rows.appended(self._constant)

    def level(self, column: int) -> tuple[str, Any]:
        """Return the name of a column's term, and its level."""
        if column <= self._constant:
            return self._design.level(column)
        return list(self._unseen.values())[column - self._constant - 1][1]

    def column(self, term: Any, level: Any) -> int:
        """Return the column of a level, given its term in any way that users may write it."""
        terms = self._design.terms
        if (term, level) == CONSTANT and (self._design.has_constant or self.odd_size):
            return self._constant
        named = [at for at, each in enumerate(terms) if each.name == term]
        for at in named or [at for at, each in enumerate(terms) if term in each.aliases]:
            width = 1 if terms[at].is_team else len(terms[at].columns)
            if width > 1 and not (isinstance(level, tuple) and len(level) == width):
                raise InputError(f"A level of {terms[at].name} is a tuple of {width}, not {brief(level)}.")
            return self._column(at, level)
        raise InputError(f"There is no term {brief(term)}. There are: {listed([t.name for t in terms], 20)}.")

    def _column(self, term: int, level: Any) -> int:
        [column] = self._design.find(term, [level])
        if column is None:
            new = self.column_count, (self._design.terms[term].name, level)
            return self._unseen.setdefault((term, plain(level)), new)[0]
        return column

    def _add(self, column: int, amount: Fraction) -> None:
        self._amounts[column] = self._amounts.get(column, 0) + amount

    def _add_combination(self, coefficients: Mapping[Any, Any]) -> None:
        for (term, level), amount in coefficients.items():
            if not isinstance(amount, Rational):
                raise InputError(
                    f"The coefficient of {brief((term, level))} must be an integer or a fractions.Fraction,"
                    f" not {brief(amount)}."
                )
            self._add(self.column(term, level), Fraction(int(amount.numerator), int(amount.denominator)))

    def _add_row(self, row: Row) -> None:
        design, position = self._design, row.position or 0
        for at, term in enumerate(design.terms):
            (values, codes, owners), present = term.read(row.table)
            if row.position is None and len(present) != 1:
                raise InputError(f"A proof is about one row, but this table has {len(present):,}.")
            if not present[position]:
                raise InputError(f"The row has no value for {term.name}, so it has no prediction.")
            own = codes[[position]] if owners is None else codes[owners == position]
            for code, count in Counter(own.tolist()).items():
                self._add(self._column(at, values[code]), Fraction(count))
            if design.fixed_team and design.fixed_team[0] == at and design.fixed_team[1] != len(own):
                self.odd_size = term.name, design.fixed_team[1], len(own)
        if design.has_constant or self.odd_size:
            self._add(self._constant, Fraction(1))


def _as_row(asked: Any, design: Design) -> Row:
    if isinstance(asked, Row):
        return asked
    if isinstance(asked, Mapping):
        asked = Columns(held([(name, [value]) for name, value in asked.items()]), design.cell_options)
    if isinstance(asked, Columns) or is_dataframe(asked):
        return Row(design.read_alike(asked, {}), None)
    raise InputError(f"Ask about {{column: value}} or {{(term, level): coefficient}}, not {brief(asked)}.")
