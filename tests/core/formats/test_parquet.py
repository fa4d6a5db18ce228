import pandas as pd
import pytest

from hyperfuse_core.errors import InputError
from hyperfuse_core.formats.read import read
from tests.core.formats.helpers import members, parquet, upload


@pytest.mark.parametrize("index", ["__index_level_0__", "__null_dask_index__"])
def test_an_index_that_a_library_added_is_no_column(index):
    assert members(upload(parquet(a=["u"], b=["v"], **{index: [0]}))) == [["u", "v"]]


def test_binary_ids_are_their_hex_and_never_merge():
    ids = [b"\xff", b"\\xff", b" a", b"a"]
    assert members(upload(parquet(a=ids))) == [["ff"], ["5c786666"], ["2061"], ["61"]]


def test_a_folder_of_parts_is_one_table(tmp_path):
    (tmp_path / "part.10.parquet").write_bytes(parquet(b=["x"], a=[3.0]))
    (tmp_path / "part.2.parquet").write_bytes(parquet(a=[1, 2], b=["u", "v"]))
    (tmp_path / "part.3.parquet").write_bytes(parquet(a=[], b=[]))
    for name in ("_SUCCESS", "_metadata", ".part.2.parquet.crc"):
        (tmp_path / name).write_bytes(b"?")
    assert members(read(tmp_path)) == [["1", "u"], ["2", "v"], ["3", "x"]]


def test_partition_folders_give_columns(tmp_path):
    pd.DataFrame({"shop": ["a/b", "a/b", "c"], "item": ["tea", "jam", "tea"]}).to_parquet(
        tmp_path, partition_cols=["shop"]
    )
    found = read(tmp_path, edge_column="shop", vertex_column="item")
    assert dict(found.edges()) == {"a/b": ["tea", "jam"], "c": ["tea"]}


@pytest.mark.parametrize(
    ("name", "data", "message"),
    [
        ("part-1.parquet", parquet(a=[1], c=[2]), r"part-1.parquet has the columns \['a', 'c'\], but part-0"),
        (
            "part-1.parquet",
            parquet(a=[1], b=[2])[:-5],
            "part-1.parquet is not a Parquet file, or it is damaged",
        ),
        ("more.csv", b"a,b\n1,2\n", "holds 'more.csv' besides Parquet parts"),
    ],
    ids=["columns", "damage", "stranger"],
)
def test_a_folder_is_read_whole_or_not_at_all(tmp_path, name, data, message):
    (tmp_path / "part-0.parquet").write_bytes(parquet(a=[1], b=[2]))
    (tmp_path / name).write_bytes(data)
    with pytest.raises(InputError, match=message):
        read(tmp_path)
