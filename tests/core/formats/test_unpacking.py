import bz2
import gzip
import lzma

import pyarrow
import pytest

from hyperfuse_core import limits
from tests.core.formats.helpers import members, refusal, upload, workbook, zipped

STREAMS = {
    "gz": gzip.compress,
    "bz2": bz2.compress,
    "xz": lzma.compress,
    "zst": lambda data: pyarrow.compress(data, "zstd", asbytes=True),
}
PACKERS = {**STREAMS, "zip": lambda data: zipped({"trips.csv": data})}
TABLE = b"a,b,c\n" + b"u,v,w\n" * 200


@pytest.mark.parametrize("ending", PACKERS)
def test_the_format_is_seen_through_compression(ending, monkeypatch):
    monkeypatch.setattr("hyperfuse_core.formats.text.unpacking._SMALL", 10)  # so that it is measured first
    assert members(upload(PACKERS[ending](TABLE), f"Trips.CSV.{ending}")) == [["u", "v", "w"]] * 200


@pytest.mark.parametrize("ending", STREAMS)
def test_joined_streams_are_all_read(ending):
    assert members(upload(STREAMS[ending](b"a b\n") + STREAMS[ending](b"c d\n"))) == [["a", "b"], ["c", "d"]]


@pytest.mark.parametrize("ending", PACKERS)
def test_what_is_cut_short_or_too_large_is_refused(ending, monkeypatch):
    assert "damaged or cut short" in refusal(PACKERS[ending](TABLE)[:-3])
    monkeypatch.setattr(limits, "MAX_DECOMPRESSED_BYTES", 1000)
    assert "decompresses to more than the limit of 1,000 bytes" in refusal(PACKERS[ending](TABLE))


def test_a_zip_archive_holds_one_data_file():
    extras = {"d/": "", "__MACOSX/d/._t.csv": "?", "d/.DS_Store": "?", "README.md": "?"}
    assert members(upload(zipped({**extras, "d/t.csv.gz": gzip.compress(b"a,b\nu,v\n")}))) == [["u", "v"]]
    assert members(upload(zipped({"t.xlsx": workbook(one=[["a"], ["u"]])}))) == [["u"]]
    assert "this holds 'a.csv', 'b.csv'" in refusal(zipped({"a.csv": "", "b.csv": ""}))
    assert "this holds nothing" in refusal(zipped({}))


def test_layers_of_compression_are_bounded():
    data = b"a b\n"
    for _ in range(4):
        data = gzip.compress(data)
    assert "more than 3 times over" in refusal(data)
