"""The same levels from every kind of table, however it marks a gap or spells a number."""

from datetime import date, datetime

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet
import pyreadstat
import pytest

from hyperfuse import InputError, fixed_effects, team

JOBS = {
    "worker": [1.0, 2.0, 2.0, 3.0, float("nan"), 4.0, 4.0, -0.0, 0.0],
    "firm": ["mill", "mill", "shop", "farm", "mill", "", " ", "farm", "farm"],
}


def as_file(path):
    table = pd.DataFrame(JOBS).assign(worker=lambda table: table["worker"].abs())
    if path.suffix == ".parquet":
        pyarrow.parquet.write_table(pa.table(JOBS), path)
    elif path.suffix == ".dta":
        table.to_stata(path, write_index=False)
    else:
        (table.to_csv if path.suffix == ".csv" else table.to_excel)(path, index=False)
    return path


@pytest.mark.parametrize(
    "kind",
    [
        *(pd.DataFrame, pl.DataFrame, pl.LazyFrame, pa.table),
        lambda columns: pd.DataFrame(columns).set_index(["worker", "firm"]),
        lambda columns: pd.DataFrame(columns).set_index("worker", drop=False),
        lambda columns: pd.DataFrame(columns).astype("category"),
        lambda columns: pa.table(columns).to_pandas(types_mapper=pd.ArrowDtype),
        lambda columns: pa.concat_tables([pa.table(columns)[:4], pa.table(columns)[4:]]),
        *(".csv", ".parquet", ".xlsx", ".dta"),
    ],
)
def test_blank_text_and_nan_are_missing_in_every_kind_of_table(kind, tmp_path):
    data = as_file(tmp_path / f"jobs{kind}") if isinstance(kind, str) else kind(JOBS)
    effects = fixed_effects(data, ["worker", "firm"])
    assert (effects.level_count, effects.rank, effects.dropped_row_count) == (7, 5, 3)
    assert np.flatnonzero(effects.essential).tolist() == [0, 1, 2, 3]
    assert np.flatnonzero(~effects.predictable(data)).tolist() == [4, 5, 6]
    assert effects.predictable(pa.table({"worker": [1, 1], "firm": ["shop", "farm"]})).tolist() == [
        True,
        False,
    ]


def test_statas_extended_missing_values_are_missing(tmp_path):
    path, ages = tmp_path / "ages.DTA", pd.DataFrame({"age": [30, "a", "z", None, 31]})
    pyreadstat.write_dta(ages, path, missing_user_values={"age": ["a", "z"]})
    (text := tmp_path / "ages.csv").write_text("age,n\n30,1\n.a,1\n.z,1\nNA,1\n31,1\n")
    for data in path, pd.read_stata(path, convert_missing=True), text:
        effects = fixed_effects(data, ["age"])
        assert (effects.level_count, effects.dropped_row_count) == (2, 3)
    assert "'.a', '.z', 'NA', which was read as missing" in effects.notes[0]


def test_what_may_be_a_gap_or_one_number_is_noted_and_has_an_option(tmp_path):
    (path := tmp_path / "trade.csv").write_text("country,code\nNA,17\nZA,017\nBW,17.0\n")
    effects = fixed_effects(path, ["country", "code"])
    assert effects.level_count == 6
    assert "missing='NA'" in effects.notes[0] and "numbers=True" in effects.notes[1]
    effects = fixed_effects(path, ["country", "code"], missing="NA", numbers=True)
    assert (effects.levels["level"].tolist(), effects.notes) == (["ZA", "BW", "17"], ())
    assert effects.predictable(path).tolist() == [False, True, True]


@pytest.mark.parametrize(
    ("seen", "same", "other"),
    [
        ([17], "17.0", "17.5"),
        (["17"], 17.0, 170.0),
        ([2.5], "2.50", "2.05"),
        ([2**62 + 1], str(2**62 + 1), str(2**62)),
        ([date(2020, 1, 2)], "2020-01-02", "2020-02-01"),
        ([datetime(2020, 1, 2)], date(2020, 1, 2), date(2020, 1, 3)),
        (["2020-01-02T10:30:00"], "2020-01-02 10:30:00", "2020-01-02"),
        ([True], "TRUE", "FALSE"),
        (["17", "017"], "017", "17.0"),  # which of the two is meant is not known
    ],
)
def test_a_new_value_finds_the_level_that_is_the_same_number_or_date(seen, same, other):
    data, new = (pa.table({"a": values, "b": ["x"] * len(values)}) for values in (seen, [same, other]))
    for terms in ["a"], [("a", "b")]:
        assert fixed_effects(data, terms).predictable(new).tolist() == [True, False]


PATENTS = [["ann", "bob"], ["bob"], None, ["cy", "ann", "cy"], []]


@pytest.mark.parametrize(
    "data",
    [
        pd.DataFrame({"x": PATENTS}),
        pa.table({"x": PATENTS}),
        pl.DataFrame({"x": PATENTS}),
        pa.table({"x": PATENTS}).to_pandas(),
        pa.table({"x": ["ann; bob", "bob", None, "cy;ann;cy", ""]}),
        pa.table({"x": [None if each is None else str(each) for each in PATENTS]}),
        pd.DataFrame(
            {"x": ["ann", "", None, "cy", None], "y": [["bob"], "bob", None, ("ann", "cy"), [None]]}
        ),
    ],
)
def test_a_team_in_lists_in_text_or_in_columns(data):
    effects = fixed_effects(data, [team(*(data.columns if isinstance(data, pd.DataFrame) else "x"))])
    assert sorted(map(str, effects.levels["level"])) == ["1", "ann", "bob", "cy"]
    assert (effects.rank, effects.essential.tolist()) == (3, [True, True, False, True, False])
    assert effects.estimable({("x", "ann"): 1}) and not effects.estimable({("x", "bob"): 1})


def test_new_lists_are_split_as_those_of_the_data_were():
    effects = fixed_effects(pa.table({"x": ["Doe, J.; Roe, R.", "Doe, J."]}), [team("x")])
    assert effects.predictable(pa.table({"x": ["Doe, J."]})).all() and effects.estimable({"x": "Doe, J."})
    effects = fixed_effects(pa.table({"x": ["1,2", "01"]}), [team("x")], numbers=True)
    assert effects.levels["level"].tolist() == ["1", "2", 1]


def test_a_member_is_the_same_in_a_column_that_pandas_wrote_as_floats(tmp_path):
    pd.DataFrame({"x": [1, 2, 3], "y": [2, None, 1]}).to_csv(tmp_path / "teams.csv", index=False)
    assert fixed_effects(tmp_path / "teams.csv", [team("x", "y")]).levels["level"].tolist() == [
        "1",
        "2",
        "3",
        1,
    ]


def test_what_is_no_table_is_refused(tmp_path):
    (tmp_path / "bad.dta").write_bytes(b"<stata_dta>" + bytes(200))
    for data, options, message in [
        ([(1, 2)], {}, "a pandas, polars or Arrow table, or a path, not list"),
        (tmp_path / "bad.dta", {}, "bad.dta: This cannot be read as a Stata file"),
        (tmp_path / "none.dta", {}, "none.dta: No such file"),
        (pa.table(JOBS), {"sheet": "1"}, "sheet does not apply"),
    ]:
        with pytest.raises(InputError, match=message):
            fixed_effects(data, ["firm"], **options)


def test_parts_may_differ_in_a_column_that_no_term_uses(tmp_path):
    pd.DataFrame({"firm": ["mill"]}).to_parquet(tmp_path / "part-0.parquet")
    pd.DataFrame({"firm": ["shop"], "note": ["new"]}).to_parquet(tmp_path / "part-1.parquet")
    assert fixed_effects(tmp_path, ["firm"]).rank == 2
    with pytest.raises(InputError, match="Use only columns that every part has"):
        fixed_effects(tmp_path, ["note"])


@pytest.mark.parametrize("twin", ["CAFÉ", "cafe\u0301", "café "])
def test_levels_that_look_alike_stay_apart_and_are_pointed_out(twin):
    effects = fixed_effects(pd.DataFrame({"firm": ["café", twin, "mill"]}), ["firm"])
    [note] = effects.notes
    assert effects.rank == 3 and note.startswith("Column 'firm': ") and "read as two levels" in note
