import pytest

from hyperfuse_core.formats.read import read
from hyperfuse_core.frames import frames
from tests.shared import expected_rows, expected_totals, shared, totals


@pytest.mark.parametrize("row", expected_rows("data"))
def test_each_file_gives_its_totals_and_digest(row):
    path = shared(row["path"])
    flags, values = row["args"][::2], row["args"][1::2]
    options = {flag[2:].replace("-", "_"): value for flag, value in zip(flags, values, strict=True)}
    hypergraph = read(path, **options)
    assert totals(frames(hypergraph).to_dict()) == expected_totals(row)
    assert [sentence for sentence in hypergraph.reading.assumptions if "look alike" not in sentence] == []
