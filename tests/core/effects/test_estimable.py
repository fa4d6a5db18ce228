"""Essential rows, new rows, combinations and their proofs, against exact ranks and on public data."""

import json
from collections import Counter
from dataclasses import replace
from fractions import Fraction

import flint
import numpy as np
import pandas as pd
import pytest

from hyperfuse import InputError, TooLargeError, check_proof, fixed_effects, team

CONSTANT = "(constant)", 1
TERMS = ["a", "b", ("a", "c"), ("c", "d"), team("p", "q", "r"), team("p", "s"), team("crew")]


def random_table(rng, size, blocks, levels, gaps):
    """Rows in blocks that share no level, with repeats. `gaps` makes teams vary and rows go missing."""
    block = 10 * rng.integers(0, blocks, size)
    table = pd.DataFrame({name: block + rng.integers(0, levels, size) for name in "abcdpqrs"}, dtype=float)
    table = table.mask(rng.random(table.shape) < gaps * np.array([0.1] * 4 + [1] * 4))
    sizes = rng.integers(0, 4, size) if gaps else [2] * size
    table["crew"] = [
        list(at + rng.integers(0, levels, count)) for at, count in zip(block, sizes, strict=True)
    ]
    return table.iloc[rng.integers(0, size, size + 2)]


def dummies(row, terms):
    """A row's count of each (term, level), with the constant; or None if it lacks a value."""
    counts = Counter([CONSTANT])
    for term in terms:
        if term == team("crew"):
            levels = row["crew"]
        elif hasattr(term, "columns"):
            levels = [row[column] for column in term.columns if pd.notna(row[column])]
        else:
            cells = tuple(row[column] for column in term)
            levels = [] if pd.isna(list(cells)).any() else [cells if cells[1:] else cells[0]]
        if not levels:
            return None
        counts.update((term, level) for level in levels)
    return counts


def rank(vectors):
    keys = list({key: 0 for vector in vectors for key in vector})
    return flint.fmpz_mat([[vector.get(key, 0) for key in keys] for vector in vectors]).rank() if keys else 0


def singleton_count(rows):
    rest = list(rows)
    while True:
        degrees = Counter(level for row in rest for level in row)
        if len(kept := [row for row in rest if all(degrees[level] > 1 for level in row)]) == len(rest):
            return len(rows) - len(rest)
        rest = kept


def assert_proved(effects, question, expected):
    proof = effects.explain(question)
    assert proof.estimable == expected and str(proof).startswith("This ")
    assert check_proof(effects, question, proof)
    assert check_proof(effects, question, json.loads(json.dumps(proof.to_dict())))
    return proof


@pytest.mark.parametrize("seed", range(70))
def test_every_answer_agrees_with_exact_ranks(seed):
    rng = np.random.default_rng(seed)
    choices = TERMS[4:] if seed % 3 == 0 else TERMS
    terms = [choices[at] for at in rng.choice(len(choices), rng.integers(1, 4), replace=False)]
    shape = rng.integers(1, 4), rng.integers(2, 5)
    data, new = random_table(rng, 20, *shape, 0.3 * (seed % 2)), random_table(rng, 5, *shape, 0.15)
    of_data, of_new = ([dummies(row, terms) for row in each.to_dict("records")] for each in (data, new))
    rows = [row for row in of_data if row]
    whole, effects = rank(rows), fixed_effects(data, terms)

    assert (effects.rank, effects.row_count) == (whole, len(rows))
    without = [[row for row in of_data[:at] + of_data[at + 1 :] if row] for at in range(len(data))]
    assert effects.essential.tolist() == [rank(each) < whole for each in without]
    assert effects.singleton_row_count == singleton_count(rows)
    assert fixed_effects(data[~effects.essential], terms).rank == whole - effects.essential.sum()

    predictable = [bool(row) and rank([*rows, row]) == whole for row in of_new]
    assert effects.predictable(new).tolist() == predictable
    for at in (at for at, row in enumerate(of_new) if row):
        proof = assert_proved(effects, new.iloc[at], predictable[at])
        total = Counter()
        for position, weight in proof.weights.items():
            total.update({level: weight * count for level, count in of_data[position].items()})
        if proof.estimable:
            assert total == Counter({level: proof.multiple * count for level, count in of_new[at].items()})

    if CONSTANT[0] not in set(effects.levels["term"]):
        rows = [{level: count for level, count in row.items() if level != CONSTANT} for row in rows]
    levels = list({level: 0 for row in rows for level in row})
    assert effects.level_count == len(levels)
    mixture = {level: 3 * rows[0].get(level, 0) - 2 * rows[-1].get(level, 0) for level in levels}
    for combination in mixture, {levels[0]: 2}, {levels[0]: 1, levels[-1]: -1}, mixture | {levels[-1]: 7}:
        expected = rank([*rows, combination]) == whole
        asked = {level: Fraction(amount, 6) for level, amount in combination.items()}
        assert effects.estimable(asked) == expected
        assert_proved(effects, asked, expected)
    listed = list(effects.levels.itertuples(index=False, name=None))
    for term, level, number, _ in listed[1:]:
        assert effects.estimable({listed[0][:2]: 1, (term, level): -1}) == (number == listed[0][2])


@pytest.fixture
def jobs():
    table = pd.DataFrame({"worker": [9, 1, 2, 2, 3], "firm": [None, "mill", "mill", "shop", "farm"]})
    return fixed_effects(table, ["worker", "firm"])


def test_the_words_of_each_kind_of_proof(jobs):
    assert str(jobs.explain({"worker": 1, "firm": "shop"})).splitlines() == [
        "This row can be predicted.",
        "With these weights, the sum of 3 rows is this:",
        "    1 × row 1: worker 1; firm mill",
        "   -1 × row 2: worker 2; firm mill",
        "    1 × row 3: worker 2; firm shop",
    ]
    assert str(jobs.explain({"worker": 9, "firm": "mine"})).splitlines() == [
        "This row cannot be predicted.",
        "The data never has worker 9; firm mine.",
    ]
    assert str(jobs.explain({("worker", 3): Fraction(1, 2)})).splitlines() == [
        "This combination cannot be estimated.",
        "Adding these amounts changes no fitted value, but changes this by 1/2:",
        "    1 to worker 3",
        "   -1 to firm farm",
    ]


def test_a_proof_holds_only_for_its_own_question_and_numbers(jobs):
    can, cannot = {"worker": 1, "firm": "shop"}, {"worker": 1, "firm": "farm"}
    weights, shift = jobs.explain(can), jobs.explain(cannot)
    for question, proof in [
        (cannot, weights),
        (can, shift),
        (can, replace(weights, multiple=2)),
        (can, replace(weights, multiple=0, weights={})),
        (can, replace(weights, weights={0: 1, 2: -1, 3: 1})),  # row 0 was left out
        (can, replace(weights, probable=True)),
        (cannot, replace(shift, shift={("firm", "farm"): 1})),
        (cannot, shift.to_dict() | {"estimable": None}),
        (cannot, {"estimable": False, "shift": [{"term": "city", "level": 1, "amount": "1"}]}),
        (cannot, "no"),
    ]:
        assert not check_proof(jobs, question, proof)


def test_past_the_limit_a_verdict_comes_without_a_proof(jobs, monkeypatch):
    def refuse(*_):
        raise TooLargeError("Too long.")

    monkeypatch.setattr("hyperfuse_core.effects.proof.prove", refuse)
    proofs = [jobs.explain({"worker": 1, "firm": firm}) for firm in ("shop", "farm")]
    assert [(proof.estimable, proof.probable) for proof in proofs] == [(True, True), (False, True)]
    assert str(proofs[1]).startswith("This row probably cannot be predicted.\nToo long.")


def test_a_team_of_a_new_size_is_confounded_with_the_constant():
    effects = fixed_effects(pd.DataFrame({"drugs": [["a", "b"], ["b", "c"], ["a", "c"]]}), [team("drugs")])
    assert effects.predictable(pd.DataFrame({"drugs": [["a", "a"], ["a", "b", "c"]]})).tolist() == [
        True,
        False,
    ]
    proof = assert_proved(effects, {"drugs": ["a", "b", "c"]}, expected=False)
    assert "has 3 members. Every team in the data has 2" in proof.reason and proof.shift[CONSTANT] == -2


def test_unseen_levels_count_unless_they_cancel(jobs):
    assert not jobs.estimable({("worker", 7): 1, ("worker", 8): -1})
    assert jobs.estimable({("worker", 7): 1, ("worker", "7.0"): -1, ("firm", "mine"): 0})
    assert_proved(jobs, {}, expected=True)


@pytest.mark.parametrize(
    ("question", "message"),
    [
        ({("worker", 1): 0.5}, "must be an integer or a fractions.Fraction, not 0.5"),
        ({("city", 1): 1}, "no term 'city'. There are: worker, firm"),
        ({"worker": 1}, "no column 'firm'"),
        ({"worker": 1, "firm": " "}, "no value for firm"),
        (pd.DataFrame({"worker": [1, 2], "firm": "mill"}), "one row, but this table has 2"),
        ([1, "mill"], "Ask about"),
    ],
)
def test_a_bad_question_is_named(jobs, question, message):
    with pytest.raises(InputError, match=message):
        jobs.explain(question)
