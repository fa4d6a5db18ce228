"""Whatever the bytes, each parser gives a sound hypergraph or our own error."""

import bz2
import gzip
import json
import lzma
import time

import numpy as np
import pyarrow
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hyperfuse_core.errors import InputError
from hyperfuse_core.formats.read import read
from hyperfuse_core.limits import check_storable
from tests.core.formats.helpers import unzipped, upload, zipped
from tests.core.formats.samples import SAMPLES

PACKED = {
    "gzip": gzip.compress(b"a b c\n", mtime=0),
    "bzip2": bz2.compress(b"a b c\n"),
    "xz": lzma.compress(b"a b c\n"),
    "zstd": pyarrow.compress(b"a b c\n", "zstd", asbytes=True),
    "zip": zipped({"t.txt": "a b c\n"}),
}
LAYOUTS = [
    (b"a b c 0.5\nb NA 1\n", {"weight_last": True, "missing": "NA", "numbers": True}),
    (b"o,a,b,n\n1,u,v,x\n2,u,,y\n", {"id_column": "o", "name_column": "n=a"}),
    (
        b"o,i,n,t\n1,u,2,x\n,v,1,y\n",
        {"edge_column": 1, "vertex_column": 2, "count_column": 3, "fill_down": True},
    ),
    (b"o,i\n1,\"['u', 'v']\"\n2,[w]\n", {"members_column": "i"}),
    (b",e,f\nu,1,0\nv,2,x\n", {"edges_in": "columns"}),
    (b"e,f,g\n1,1,0\n2,0,1\n3,1,1\n", {"edges_in": "rows"}),
]
MARKS = [*'\n\r\t ,;|"#%\\/-.019{}[]()<>:=é\ufeff\x85²', "9" * 30, "null", "NaN", "1e999", "\\ud800"]
PIECES = st.binary(max_size=4) | st.sampled_from(MARKS).map(str.encode)
KEYS = st.sampled_from(["edge", "node", "weight", "direction", "attrs", "multiplicity"])
VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.sampled_from(["head", "", "\ud800"]),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(KEYS, inner, max_size=3),
    max_leaves=5,
)


@st.composite
def damaged(draw, sample):
    for _ in range(draw(st.integers(1, 4))):
        at = draw(st.integers(0, len(sample)))
        piece = draw(PIECES)
        sample = sample[:at] + piece + sample[at + draw(st.sampled_from([0, 1, len(piece), 9])) :]
    return sample


def any_bytes(sample):
    return damaged(sample) | st.lists(PIECES, max_size=20).map(b"".join)


def assert_sound_or_refused(reader):
    started = time.thread_time()
    try:
        hypergraph = reader()
    except InputError as error:
        assert str(error).strip()
        return
    finally:
        assert time.thread_time() - started < 10  # no measure of speed: it catches a runaway
    check_storable(hypergraph)
    offsets, members = hypergraph.offsets, hypergraph.members
    assert (len(offsets), offsets[0], offsets[-1]) == (hypergraph.edge_count + 1, 0, len(members))
    assert (np.diff(offsets) >= 0).all()
    assert ((members >= 0) & (members < hypergraph.vertex_count)).all()
    assert len(set(hypergraph.vertex_ids)) == hypergraph.vertex_count


@pytest.mark.parametrize("format", SAMPLES)
@settings(max_examples=25)
@given(data=st.data(), named=st.booleans())
def test_any_bytes(format, data, named):
    content = data.draw(any_bytes(SAMPLES[format]))
    assert_sound_or_refused(lambda: upload(content, format=format if named else None))


@pytest.mark.parametrize("kind", PACKED)
@settings(max_examples=15)
@given(data=st.data())
def test_any_compressed_bytes(kind, data):
    content = data.draw(damaged(PACKED[kind]))
    assert_sound_or_refused(lambda: upload(content))


@pytest.mark.parametrize(("sample", "options"), LAYOUTS, ids=range(len(LAYOUTS)))
@settings(max_examples=20)
@given(data=st.data())
def test_any_bytes_in_each_layout(sample, options, data):
    content = data.draw(damaged(sample))
    assert_sound_or_refused(lambda: upload(content, **options))


@settings(max_examples=30)
@given(
    sizes=st.just(b"2\n1\n") | any_bytes(b"2\n1\n"),
    members=any_bytes(b"1\n2\n3\n"),
    labels=any_bytes(b"1 a\n"),
)
def test_any_simplices(tmp_path, sizes, members, labels):
    for part, content in (("nverts", sizes), ("simplices", members), ("node-labels", labels)):
        (tmp_path / f"m-{part}.txt").write_bytes(content)
    assert_sound_or_refused(lambda: read(tmp_path / "m-simplices.txt"))


@settings(max_examples=30)
@given(part=st.sampled_from(["incidences", "nodes", "metadata", "edge-dict", "node-data"]), value=VALUES)
def test_any_json(part, value):
    base = {"edge-dict": {}} if "-" in part else {"incidences": []}
    for content in (value, [value], [{"edge": 1, "node": 1, "attrs": value}]):
        text = json.dumps({**base, part: content})
        assert_sound_or_refused(lambda text=text: upload(text, "h.json"))


def test_a_wrong_repetition_in_a_parquet_schema_does_not_abort_the_process():
    optional, required = b"\x25\x02\x18\x01a", b"\x25\x00\x18\x01a"
    assert optional in SAMPLES["parquet"]
    with pytest.raises(InputError, match="damaged"):
        upload(SAMPLES["parquet"].replace(optional, required))


@pytest.mark.parametrize(("format", "part"), [("xlsx", "xl/worksheets/sheet1.xml"), ("ods", "content.xml")])
@settings(max_examples=20)
@given(data=st.data())
def test_any_sheet_in_a_sound_archive(format, part, data):
    parts = unzipped(SAMPLES[format])
    content = zipped({**parts, part: data.draw(damaged(parts[part]))})
    assert_sound_or_refused(lambda: upload(content))
