"""A proof that a new row or a combination of effects can be estimated, or that it cannot."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import groupby
from operator import itemgetter
from typing import Any

import numpy as np

from hyperfuse_core.effects.design import Design
from hyperfuse_core.effects.question import Question
from hyperfuse_core.errors import HyperfuseError
from hyperfuse_core.formats.text.jsonable import jsonable
from hyperfuse_core.proofs.check import holds, integer
from hyperfuse_core.proofs.evidence import prove
from hyperfuse_core.proofs.parts import Shift, Weights
from hyperfuse_core.proofs.telling import one_line, table
from hyperfuse_core.wording import abridged, counted, decimal, listed

Level = tuple[str, Any]  # the name of a term, and one of its levels

_MOST_LINES = 12


@dataclass(frozen=True, kw_only=True, repr=False)
class EffectProof:
    """Why a new row or a combination can be estimated, or why not. `str` gives a screenful of it.

    Attributes
    ----------
    estimable : whether it can.
    multiple, weights : if so, weights by position in the data, counting from 0, with which the rows add up
        to `multiple` times what was asked.
    shift : if not, amounts by (term, level) to add to the effects. They change no fitted value of the data,
        but change what was asked.
    reason : a sentence, where a level was never seen, a team has a new size, or the answer is only probable.
    probable : True if a proof would pass the size limit. Then there are no `weights` and no `shift`.

    Examples
    --------
    >>> import hyperfuse, pandas
    >>> jobs = pandas.DataFrame({"worker": ["ann", "bob", "bob"], "firm": ["mill", "mill", "shop"]})
    >>> hyperfuse.fixed_effects(jobs, ["worker", "firm"]).explain({"worker": "ann", "firm": "shop"}).weights
    {0: 1, 1: -1, 2: 1}
    """

    estimable: bool
    multiple: int = 1
    weights: dict[int, int] = field(default_factory=dict)
    shift: dict[Level, int] = field(default_factory=dict)
    reason: str | None = None
    probable: bool = False
    _is_row: bool = True
    _change: str = ""  # what the shift adds to what was asked
    _shown_rows: list[str] = field(default_factory=list)  # the levels of the first rows in `weights`
    _first_row: int = 0  # the number that the text gives to the data's first row

    def to_dict(self) -> dict[str, Any]:
        """Return the whole proof, as `hyperfuse effects --explain ROW --json` prints it.

        Returns
        -------
        A dict for `json.dumps` and `check_proof`. Weights and amounts are decimal strings, since they can
        have thousands of digits.

        Examples
        --------
        >>> import hyperfuse, pandas
        >>> effects = hyperfuse.fixed_effects(pandas.DataFrame({"firm": ["mill"]}), ["firm"])
        >>> effects.explain({"firm": "mill"}).to_dict()
        {'estimable': True, 'multiple': '1', 'rows': [{'position': 0, 'weight': '1'}]}
        """
        result: dict[str, Any] = {"estimable": self.estimable}
        if self.probable:
            result["probable"] = True
        elif self.estimable:
            result["multiple"] = decimal(self.multiple)
            result["rows"] = [{"position": at, "weight": decimal(each)} for at, each in self.weights.items()]
        else:
            result["shift"] = [
                {"term": term, "level": jsonable(level), "amount": decimal(amount)}
                for (term, level), amount in self.shift.items()
            ]
        return result | ({"reason": self.reason} if self.reason else {})

    def __str__(self) -> str:
        lines = [f"This {self._verdict}."]
        if self.reason:
            lines.append(self.reason)
        elif self.weights:
            rows = zip(self.weights.items(), self._shown_rows, strict=False)
            shown = [(abridged(weight), f"row {at + self._first_row}: {text}") for (at, weight), text in rows]
            total = "this" if self.multiple == 1 else f"{abridged(self.multiple)} times this"
            lines.append(f"With these weights, the sum of {counted(len(self.weights), 'row')} is {total}:")
            lines += table(shown, " × ", len(self.weights))
        elif self.shift:
            shown = [
                (abridged(each), _text([level])) for level, each in list(self.shift.items())[:_MOST_LINES]
            ]
            lines.append(f"Adding these amounts changes no fitted value, but changes this by {self._change}:")
            lines += table(shown, " to ", len(self.shift))
        return "\n".join(lines)

    def __repr__(self) -> str:
        return f"<EffectProof: this {self._verdict}>"

    @property
    def _verdict(self) -> str:
        can = "probably " * self.probable + ("can" if self.estimable else "cannot")
        return f"row {can} be predicted" if self._is_row else f"combination {can} be estimated"


def find_proof(design: Design, question: Question, memory_budget: int) -> EffectProof:
    """Return a proof that has passed its check. Raises `TooLargeError` past the size limit."""
    reason = None
    if question.unseen:
        found: Weights | Shift = Shift({question.unseen[0]: 1})
        reason = f"The data never has {_text(map(question.level, question.unseen))}."
    elif question.odd_size and design.fixed_team:
        (name, usual, size), team = question.odd_size, design.fixed_team[0]
        found = Shift(dict.fromkeys(range(*design.firsts[team : team + 2]), 1) | {design.firsts[-1]: -usual})
        reason = (
            f"Its team {name} has {counted(size, 'member')}. Every team in the data has {usual:,}, so what a"
            " member adds cannot be told apart from the constant."
        )
    else:
        found = prove(design.rows, design.column_count, question.target, memory_budget)
    if not holds(question.rows, question.target, found):
        raise HyperfuseError("A proof about fixed effects failed its check. This is a bug in hyperfuse.")
    if isinstance(found, Weights):
        rows, positions = sorted(found.weights), np.flatnonzero(design.is_used)
        levels = (map(design.level, design.rows.row(row).tolist()) for row in rows[:_MOST_LINES])
        return EffectProof(
            estimable=True,
            multiple=found.multiple * question.scale,
            weights={int(positions[row]): found.weights[row] for row in rows},
            _is_row=question.is_row,
            _shown_rows=list(map(_text, levels)),
        )
    change = sum(amount * found.values.get(column, 0) for column, amount in question.target.items())
    sign, columns = (
        1 if change > 0 else -1,
        sorted(found.values, key=lambda at: (at not in question.target, at)),
    )
    return EffectProof(
        estimable=False,
        shift={question.level(column): sign * found.values[column] for column in columns},
        reason=reason,
        _is_row=question.is_row,
        _change=abridged(abs(change)) + f"/{abridged(question.scale)}" * (question.scale > 1),
    )


def proves(design: Design, question: Question, proof: Mapping[str, Any] | EffectProof) -> bool:
    """Return whether a proof, or its JSON form, holds for this question."""
    try:
        written = proof.to_dict() if isinstance(proof, EffectProof) else proof
        if written["estimable"] is True:
            row_at = {at: row for row, at in enumerate(np.flatnonzero(design.is_used).tolist())}
            weights = {
                row_at[at["position"]]: question.scale * integer(at["weight"]) for at in written["rows"]
            }
            return holds(question.rows, question.target, Weights(integer(written["multiple"]), weights))
        levels = [(each["term"], _hashable(each["level"])) for each in written["shift"]]
        if isinstance(proof, EffectProof):
            levels = list(proof.shift)  # as they are, since JSON cannot hold every value
        amounts = [integer(each["amount"]) for each in written["shift"]]
        shift = Shift({question.column(*level): each for level, each in zip(levels, amounts, strict=True)})
        return written["estimable"] is False and holds(question.rows, question.target, shift)
    except (KeyError, TypeError, ValueError):
        return False


def _hashable(level: Any) -> Any:
    return tuple(map(_hashable, level)) if isinstance(level, list) else level


def _text(levels: Iterable[Level]) -> str:
    """Write levels on one line, each run of one term's after its name."""

    def written(level: Any) -> str:
        return ":".join(map(written, level)) if isinstance(level, tuple) else one_line(str(level))

    runs = groupby(levels, itemgetter(0))
    return "; ".join(
        f"{one_line(term)} {listed([written(each) for _, each in run], 5)}" for term, run in runs
    )
