"""Fetching the public data from a server on loopback that lays it out as its repositories do."""

import gzip
import io
import json
import subprocess
import sys
import tarfile
import tomllib
import zipfile

import httpx
import pytest

from scripts import fetch_data
from tests.service.local.mirror import serving
from tests.shared import shared

LISTING = tomllib.loads(fetch_data.LISTING.read_text())


@pytest.fixture
def server():
    with serving() as server:
        yield server


def plain(path):
    return gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()


def packed(name, contents):
    """What a download of this name would be, if it held these contents."""
    buffer = io.BytesIO()
    members = {f"../{at}.txt": content for at, content in enumerate([b"something else", *contents])}
    if name.endswith(".tar.gz"):
        with tarfile.open(fileobj=buffer, mode="w:gz", compresslevel=1) as tar:
            for member, content in members.items():
                (entry := tarfile.TarInfo(member)).size = len(content)
                tar.addfile(entry, io.BytesIO(content))
    elif name.endswith(".zip"):
        with zipfile.ZipFile(buffer, "w") as archive:
            for member, content in members.items():
                archive.writestr(member, content)
    else:
        buffer.write(gzip.compress(contents[0], 1) if name.endswith(".gz") else contents[0])
    return buffer.getvalue()


def test_every_file_and_result_arrives_and_a_second_run_asks_for_nothing(server, tmp_path):
    names = [name for source in LISTING["source"] for name in source["files"]]
    for source in LISTING["source"]:
        where = fetch_data.address(source)
        server.files[where] = packed(where, [plain(shared(f"data/{name}")) for name in source["files"]])
    command = [sys.executable, fetch_data.__file__, "--into", tmp_path, "--server", server.url]

    subprocess.run(command, check=True)

    assert all(plain(tmp_path / name) == plain(shared(f"data/{name}")) for name in names)
    for name in "expected.json", "expected-together.json":
        rows = json.loads((tmp_path / name).read_text())
        assert rows == json.loads(shared(f"data/{name}").read_text())
        assert {row["file"] for row in rows} <= set(names)
    server.requests.clear()
    subprocess.run(command, check=True)
    assert server.requests == []


@pytest.mark.parametrize(
    ("served", "message"),
    [
        (packed("x.zip", [b"changed"]), "Nothing in a/b/raw/c0ffee/x.zip has the checksum of x.txt."),
        (b"<html>", "Could not fetch a/b/raw/c0ffee/x.zip: File is not a zip file"),
        (None, "404 Not Found"),
    ],
    ids=["changed", "damaged", "gone"],
)
def test_what_is_not_the_listed_file_is_named_and_not_kept(server, tmp_path, served, message):
    files = {"x.txt": fetch_data.checksum(b"a b c")}
    source = {"repository": "a/b", "commit": "c0ffee", "path": "x.zip", "files": files}
    server.files = {fetch_data.address(source): served} if served else {}
    with httpx.Client(base_url=server.url) as client:
        [failure] = fetch_data.fetch(client, source, tmp_path)
    assert message in failure
    assert list(tmp_path.iterdir()) == []
