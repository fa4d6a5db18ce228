"""Whatever the bytes, each parser gives a sound hypergraph or our own error."""

import gzip
import io
import json
import zipfile

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hyperfuse_core.errors import InputError
from hyperfuse_core.formats.read import read
from hyperfuse_core.limits import check_storable
from tests.core.formats.helpers import parquet, upload, workbook

SAMPLES = {
    "edgelist": b'# trips\na,b,"c d"\na,b,e\n1,2,3\n',
    "csv": b'hyperedge,vertex,multiplicity\ne,"u v",2\ne,w,1\n',
    "tsv": b"Title\n\na\tb\tc\nu\tv\tw\nu\t\t0.5\n",
    "hif": b'{"nodes":[{"node":1,"attrs":{"a":[1]}}],"incidences":[{"edge":"e","node":1,"weight":2}]}',
    "xgi": b'{"node-data":{"a":{}},"edge-dict":{"e":["a",1]}}',
    "hmetis": b"2 3 11\n5 1 2\n6 2 3\n1\n2\n3\n",
    "obj": b"v 0 0 0\nv 0 0 1\nv 0 1 0\nf 1/1 2 -1\n",
    "xlsx": workbook(one=[["a", "b", "c"], [1, "x", 2.5]]),
    "parquet": parquet(a=[1, 2], b=["x", None], c=[["y"], []]),
    None: gzip.compress(b"a b c\n", mtime=0),
}
MARKS = [*'\n\r\t ,;|"#%\\/-.019{}[]:=é\ufeff\x85²', "9" * 30, "null", "NaN", "1e999", "\\ud800"]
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
    try:
        hypergraph = reader()
    except InputError as error:
        assert str(error).strip()
        return
    check_storable(hypergraph)
    offsets, members = hypergraph.offsets, hypergraph.members
    assert (len(offsets), offsets[0], offsets[-1]) == (hypergraph.edge_count + 1, 0, len(members))
    assert (np.diff(offsets) >= 0).all()
    assert ((members >= 0) & (members < hypergraph.vertex_count)).all()
    assert len(set(hypergraph.vertex_ids)) == hypergraph.vertex_count


@pytest.mark.parametrize("format", SAMPLES)
@settings(max_examples=80)
@given(data=st.data())
def test_any_bytes(format, data):
    content = data.draw(any_bytes(SAMPLES[format]))
    assert_sound_or_refused(lambda: upload(content, format=format))


@settings(max_examples=60)
@given(
    sizes=st.just(b"2\n1\n") | any_bytes(b"2\n1\n"),
    members=any_bytes(b"1\n2\n3\n"),
    labels=any_bytes(b"1 a\n"),
)
def test_any_simplices(tmp_path, sizes, members, labels):
    for part, content in (("nverts", sizes), ("simplices", members), ("node-labels", labels)):
        (tmp_path / f"m-{part}.txt").write_bytes(content)
    assert_sound_or_refused(lambda: read(tmp_path / "m-simplices.txt"))


@settings(max_examples=60)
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


@settings(max_examples=40)
@given(data=st.data())
def test_any_sheet_in_a_sound_archive(data):
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(SAMPLES["xlsx"])) as old, zipfile.ZipFile(stream, "w") as new:
        for name in old.namelist():
            new.writestr(name, data.draw(damaged(old.read(name))) if "sheet1" in name else old.read(name))
    assert_sound_or_refused(lambda: upload(stream.getvalue()))
