"""Download the public data that the benchmarks and some tests read, into ../shared/data.

scripts/public_data.toml lists the sources. A file is kept only if it has its listed checksum, and one that is
already there is never replaced.
"""

import argparse
import gzip
import hashlib
import io
import json
import sys
import tarfile
import tomllib
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from urllib.parse import quote

import httpx

LISTING = Path(__file__).with_name("public_data.toml")
DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
RESULT_FILES = {
    "apart": ("expected.json", "edgeCount frameCount classCount frameEdgeCount signalDimension digest", []),
    "together": (
        "expected-together.json",
        "frameCount classCount frameEdgeCount rank digest",
        ["--sizes", "together"],
    ),
}


def address(source: dict[str, Any]) -> str:
    repository, commit = source["repository"], source.get("commit", "HEAD")
    if "path" in source:
        return f"{repository}/raw/{commit}/{quote(source['path'])}"
    return f"{repository}/archive/{commit}.tar.gz"


def contents(name: str, content: bytes) -> Iterator[bytes]:
    """Yield a file's content, decompressed, or that of every file in it if it is an archive."""
    if name.endswith(".tar.gz"):
        with tarfile.open(fileobj=io.BytesIO(content)) as tar:
            yield from (tar.extractfile(member).read() for member in tar if member.isfile())
    elif name.endswith(".zip"):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            yield from map(archive.read, archive.namelist())
    else:
        yield gzip.decompress(content) if name.endswith(".gz") else content


def checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def save(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f"{path.name}.part")
    partial.write_bytes(gzip.compress(content, 1, mtime=0) if path.suffix == ".gz" else content)
    partial.replace(path)


def fetch(client: httpx.Client, source: dict[str, Any], folder: Path) -> list[str]:
    """Download those of a source's files that are missing. Returns a sentence for each thing that failed."""
    wanted = {name: digest for name, digest in source["files"].items() if not (folder / name).exists()}
    if not wanted:
        return []
    where = address(source)
    print(f"Fetching {where}", file=sys.stderr)
    try:
        for content in contents(where, client.get(where).raise_for_status().content):
            found = checksum(content)
            for name in [name for name, digest in wanted.items() if digest == found]:
                save(folder / name, content)
                del wanted[name]
    except (httpx.HTTPError, tarfile.TarError, zipfile.BadZipFile, OSError, EOFError) as error:
        return [f"Could not fetch {where}: {str(error).partition(chr(10))[0]}"]
    return [f"Nothing in {where} has the checksum of {name}." for name in wanted]


def write_results(results: dict[str, Any], folder: Path) -> None:
    """Write the listed results in the form that the tests read, unless they are there already."""
    for sizes, (name, keys, options) in RESULT_FILES.items():
        rows = [
            {"file": file, "args": each.get("options", []) + options}
            | dict(zip(keys.split(), each[sizes], strict=True))
            for file, each in results.items()
            if sizes in each
        ]
        if not (folder / name).exists():
            save(folder / name, json.dumps(rows, indent=1).encode())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--into", type=Path, default=DATA, help="the folder to fill")
    parser.add_argument("--server", default="https://github.com", help="GitHub, or a mirror of it")
    arguments = parser.parse_args()
    listing = tomllib.loads(LISTING.read_text())
    with httpx.Client(base_url=arguments.server, follow_redirects=True, timeout=60) as client:
        failures = [each for source in listing["source"] for each in fetch(client, source, arguments.into)]
    write_results(listing["results"], arguments.into)
    sys.exit("\n".join(failures) or None)


if __name__ == "__main__":
    main()
